"""Normalises and matches text and names, in any case, spacing, Unicode form or script."""

import datetime as dt
import re
import unicodedata
from collections.abc import Iterable, Iterator
from difflib import get_close_matches
from functools import lru_cache

from xlplanner.workbook.inputs.declare import CellError

LONGEST_TEXT = 20_000  # characters in a cell; enough for a list of every name
LONGEST_NAME = 200
MOST_HINTS = 30  # each one searches every name, and nobody reads more

_UNSEEN = re.compile("[\x00-\x08\x0e-\x1b\x7f\xad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff"
                     "\ud800-\udfff\ufffe\uffff]")  # fmt: skip
_MARKS = str.maketrans("‐‑‒–—―−〜’‘", "--------''")


def text(value: object) -> str:
    """What a cell shows, on one line, without stray or invisible characters."""
    if value is None:
        return ""
    if type(value) is str and len(value) < 64:
        return _short_line(value)
    if isinstance(value, float):
        return f"{value:.15g}"
    if isinstance(value, dt.datetime):
        return value.isoformat(" ", "minutes").removesuffix(" 00:00")
    if isinstance(value, dt.time):
        return value.isoformat("minutes")
    if isinstance(value, dt.timedelta):
        return "{}:{:02}".format(*divmod(round(value.total_seconds() / 60), 60))
    return _line(str(value))


def _line(cell: str) -> str:
    return unicodedata.normalize("NFC", " ".join(_UNSEEN.sub("", cell).split()))


_short_line = lru_cache(maxsize=16_384)(_line)


def is_blank(value: object) -> bool:
    """Whether a cell is empty, or holds only spaces and invisible characters."""
    return value is None or (isinstance(value, str) and not value.isalnum() and not text(value))


def key(value: object) -> str:
    """Returns text normalised so that two spellings of a name are equal."""
    return _short_key(value) if type(value) is str and len(value) < 64 else _key(value)


def _key(value: object) -> str:
    folded = unicodedata.normalize("NFKC", text(value)).casefold().translate(_MARKS)
    return folded.replace("i\u0307", "i").replace("ı", "i")  # Turkish has two kinds of I


_short_key = lru_cache(maxsize=16_384)(_key)


def plain(value: object) -> str:
    """Returns `key` without accents, for matching keywords. People's names keep theirs."""
    if (folded := key(value)).isascii():
        return folded
    letters = unicodedata.normalize("NFKD", folded)
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def label(value: object) -> str:
    """Returns a heading normalised so that `Max. hours/week` equals `maximum_hours_per_week`."""
    return _label(text(value)[:LONGEST_NAME])


@lru_cache(maxsize=4096)
def _label(heading: str) -> str:
    joined = "".join(re.findall(r"[^\W_]+", plain(heading).replace("/", "per")))
    return joined.replace("maximum", "max").replace("minimum", "min").replace("hrs", "hours")


def heading_words(value: object) -> list[str]:
    """Returns the words of a heading such as `Calls_Offered` or `CallsOffered`, in lower case."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text(value)[:LONGEST_NAME])
    return re.findall(r"[^\W_]+|[#%]", plain(spaced))


def quoted(value: object) -> str:
    """Returns a cell's text in quotation marks, shortened for a message."""
    shown = text(value)
    return f'"{shown}"' if len(shown) <= 60 else f'"{shown[:57]}..."'


def parse_name(value: object) -> str:
    """Returns a cell's text as a name. Raises CellError if it is too long."""
    if len(name := text(value)) > LONGEST_NAME:
        raise CellError(f"is too long. Type at most {LONGEST_NAME} characters.")
    return name


def parse_list(value: object) -> tuple[str, ...]:
    """Returns the distinct names in a cell, split at commas and other separators."""
    items = re.split("[,;\n|、，；،]", value) if isinstance(value, str) else [value]
    return tuple(dict.fromkeys(name for item in items if (name := parse_name(item))))


def closest(word: str, known: Iterable[str], cutoff: float = 0.8) -> str | None:
    """Returns the known word that this one is probably a misspelling of."""
    known = list(known)
    swaps = {word[:i] + word[i + 1] + word[i] + word[i + 2 :] for i in range(len(word) - 1)}
    found = [other for other in known if other in swaps] or get_close_matches(
        word, known, 1, cutoff
    )
    return found[0] if found else None


class Names:
    """A set of names, which finds the first spelling of each from any other."""

    def __init__(self, names: Iterable[str] = ()) -> None:
        self._names: dict[str, str] = {}
        self._hints: dict[str, str | None] = {}
        self._exact: set[str] = set()
        for name in names:
            self.add(name)

    def add(self, name: str) -> str:
        """Adds a name if it is new, and returns its first spelling."""
        first = self._names.setdefault(key(name), name)
        self._exact.add(first)
        return first

    def find(self, value: object) -> str | None:
        """Returns the first spelling of a name; None if it is not known."""
        if isinstance(value, str) and value in self._exact:
            return value
        return self._names.get(key(value))

    def split(self, value: object) -> list[str]:
        """The items of a list, in which a known name may itself hold a comma."""
        if whole := self.find(value) or self.find(str(value).replace(",", " ")):
            return [whole]
        parts = [text(part) for part in re.split("[,;\n|]", str(value))]
        items = []
        while parts:
            pair = self.find(", ".join(parts[:2]))
            items.append(pair or parts[0])
            del parts[: 2 if pair else 1]
        return [item for item in items if item]

    def either(self, value: object) -> list[str]:
        """The items of a list that has commas or the word "or" between them."""
        items: list[str] = []
        for item in self.split(value):
            items += [item] if self.find(item) else re.split(r"(?i)(?:^| )or ", item)
        return [item for item in items if item]

    def near(self, value: object, cutoff: float = 0.65) -> str | None:
        """Returns the known name that a value is probably a misspelling or the start of."""
        word = plain(value)[:LONGEST_NAME]
        if word not in self._hints and len(self._hints) < MOST_HINTS:
            spellings = {plain(name): name for name in self}
            begun = [known for known in spellings if known.startswith(word + " ")]
            found = begun[0] if len(begun) == 1 else closest(word, spellings, cutoff)
            self._hints[word] = spellings.get(found or "")
        return self._hints.get(word)

    def hint(self, value: object) -> str:
        """Returns a sentence that suggests the nearest name; empty if none is near."""
        return f" Did you mean {quoted(near)}?" if (near := self.near(value)) else ""

    def __iter__(self) -> Iterator[str]:
        return iter(self._names.values())

    def __len__(self) -> int:
        return len(self._names)
