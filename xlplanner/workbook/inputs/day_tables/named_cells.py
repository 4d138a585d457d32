"""Splits a cell that holds people, such as "Ada, Bo (9-13)" or "Late: Cy & Di"."""

import re

from xlplanner.workbook.inputs.day_tables.found import Known
from xlplanner.workbook.inputs.day_tables.vocabulary import (
    NOBODY,
    RANGE,
    is_away,
    is_duty,
    shift_likeness,
)
from xlplanner.workbook.inputs.names import plain, text

_BETWEEN = re.compile(r"(?:[,;|&+、]|(?<!\b\w)/|/(?!\w\b)| and | und )(?![^()]{0,80}\))")


def people_in(cell: object, known: Known) -> list[tuple[str, str]]:
    """Returns each name in a cell, with whatever is said beside it."""
    if not isinstance(cell, str):
        return [(name, "")] if (name := known.staff.find(cell)) else []
    found: list[tuple[str, str]] = []
    for line in cell.splitlines():
        duty, rest = _at_colon(text(line))
        if duty and _is_name_first(duty, rest, known):
            found.append((duty, rest))
            continue
        items = [item.strip() for item in _BETWEEN.split(rest) if item.strip()]
        if known.staff.find(rest) or (len(items) == 2 and _is_one_person(rest, items, known)):
            items = [rest]
        for item in items:
            for name, beside in _named(item, known):
                if name:
                    found.append((name, f"{duty} {beside}".strip()))
                elif found and beside:  # the second half of "Ada 10-14, 17-22"
                    found[-1] = (found[-1][0], f"{found[-1][1]}, {beside}".strip(", "))
    return found


def _is_one_person(both: str, items: list[str], known: Known) -> bool:
    """Whether two items are one name written as "Okafor, Ada"."""
    return bool(known.person(both)) and not any(map(known.staff.find, items))


def _at_colon(line: str) -> tuple[str, str]:
    """Returns the halves of a line such as "Late: Cy" or "Cy - Late". The first may be empty."""
    times = [found.span() for found in RANGE.finditer(line)]
    for found in re.finditer(r":(?!\d\d)| - ", line):
        if not any(start < found.start() < end for start, end in times):
            first, rest = line[: found.start()].strip(), line[found.end() :].strip()
            return (first, rest) if not _BETWEEN.search(first) else ("", line)
    return "", line


def _is_name_first(first: str, rest: str, known: Known) -> bool:
    if known.person(first) or known.duties.find(first):
        return bool(known.person(first))
    return shift_likeness(rest) > shift_likeness(first) and not known.person(rest)


def _is_beside(words: str, known: Known) -> bool:
    return bool(is_duty(words) or is_away(words) or known.duties.find(words))


def _named(item: str, known: Known) -> list[tuple[str, str]]:
    """Returns the name in one item and the rest of it. Known names may have just spaces between."""
    if known.staff.find(item):
        return [(item, "")]
    if plain(item) in NOBODY:
        return []
    spans = [found[0] for found in RANGE.finditer(item)]
    brackets = [text(RANGE.sub("", words)) for words in re.findall(r"\(([^()]*)\)", item)]
    words = RANGE.sub(" ", re.sub(r"\([^()]*\)", " ", item)).strip(" :-").split()
    words = [word.rstrip(":?*") for word in words[:12] if word.strip(":-?*")]
    if len(words) > 1 and all(map(known.staff.find, words)):
        return [(word, " ".join([*spans, *brackets]).strip()) for word in words]
    cuts = [(words[:n], words[n:]) for n in range(len(words), 0, -1)]
    cuts += [(words[n:], words[:n]) for n in range(1, len(words))]
    texts = [(" ".join(name), " ".join(rest)) for name, rest in cuts]
    name, rest = next(
        (pair for pair in texts if known.person(pair[0]) and _may_follow(pair[1], spans, known)),
        next((pair for pair in texts[1:] if not known.staff and _is_word(pair[1])), texts[0])
        if texts
        else ("", ""),
    )
    if not known.person(name) and (known.duties.find(name) or not re.search(r"[^\W\d]", name)):
        name, rest = "", name
    return [(name, " ".join(filter(None, [*spans, rest, *brackets])))]


def _is_word(rest: str) -> bool:
    """Whether the rest of an item is a shift or an absence, and could hardly be a surname."""
    return (
        " " not in rest
        and plain(rest) not in ("day", "long")
        and (is_duty(rest) or is_away(rest))
        and len(rest) > 2
    )


def _may_follow(rest: str, spans: list[str], known: Known) -> bool:
    """Whether what follows a known name is about their day, and not someone else's surname."""
    return not rest or _is_beside(rest, known) or len(rest) < 3 or bool(spans)
