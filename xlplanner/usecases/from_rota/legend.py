"""Finds what a rota's own key says of its codes, as in "E = Early 07:00-15:00"."""

import re
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from xlplanner.workbook.inputs.day_tables.parts import is_clock, span
from xlplanner.workbook.inputs.day_tables.vocabulary import RANGE, is_number
from xlplanner.workbook.inputs.names import key, text


class Explained(NamedTuple):
    """What a key gives for one code."""

    words: str
    times: str


def read_legend(rows: Sequence[Sequence[object]], codes: Collection[str]) -> dict[str, Explained]:
    """Returns what is said of each code, by its `key`. `rows` has the cells outside the rota."""
    wanted = {key(code) for code in codes}
    found: dict[str, Explained] = {}
    for row in rows:
        for code, said in _pairs(list(dict.fromkeys(row[:60])), wanted):
            times = ", ".join(match[0] for match in RANGE.finditer(said))
            words = text(re.sub(r"[()=:,;]|\B-|-\B", " ", RANGE.sub(" ", said)))
            old = found.get(code, Explained("", ""))
            if times or words:
                found[code] = Explained(old.words or words, old.times or times)
    return found


def _pairs(cells: list[object], wanted: set[str]) -> Iterator[tuple[str, str]]:
    """Yields each code in a row with what follows it, in its own cell or in the next few."""
    starts = [at for at, cell in enumerate(cells) if key(cell).rstrip(" =:") in wanted]
    for at, end in zip(starts, [*starts[1:], len(cells)], strict=False):
        after = cells[at + 1 : min(end, at + 5)]
        clocks = [cell for cell in after if is_clock(cell) and not is_number(cell)]
        words = [text(c) for c in after if isinstance(c, str) and not (is_clock(c) or is_number(c))]
        times = [span(*clocks[:2])] if clocks[1:] else []
        yield key(cells[at]).rstrip(" =:"), " ".join([*words[:2], *times])
    for cell in (cell for cell in cells if isinstance(cell, str)):
        line = re.sub(r"(?i)^(key|legend|codes) ?:", "", cell[:2_000])
        for item in re.split(r"[;\n|]|[, ] *(?=[^\s=,]+ ?=)|, (?=\D)", line):
            timed = RANGE.search(item)
            code, _, said = item.partition("=")
            if not said and (
                mark := re.search(r":(?!\d\d)| - |\(", item[: timed and timed.start()])
            ):
                code, said = item[: mark.start()], item[mark.end() :]
            elif not said and timed:
                code, said = item[: timed.start()], item[timed.start() :]
            if said and key(code) in wanted:
                yield key(code), said
