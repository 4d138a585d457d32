"""Parses numbers, money, percentages, and yes or no."""

import datetime as dt
import math
import re

from xlplanner.workbook.inputs.declare import CellError
from xlplanner.workbook.inputs.names import plain

LARGEST = 1e12
_YES = "yes y x true 1 on ok ja j oui si sim tak wahr vrai verdadero vero waar ✓ ✔ ☑ ✅ √ ☒ • ●"
_NO = "no n false 0 off none - nein non nee nej nei nao nie falsch faux falso onwaar ☐ ✗ ✘ ❌"
YES, NO = frozenset(_YES.split()), frozenset(_NO.split())


def parse_number(value: object) -> float:
    """Returns the number in a cell, with either decimal mark. Raises CellError."""
    if isinstance(value, str):
        value = _written_number(plain(value))
    if isinstance(value, dt.date):
        raise CellError(
            "is a date, and a number is needed. Excel may have changed what was typed: set the "
            "cell's format to General, and type the number again."
        )
    if isinstance(value, bool) or not isinstance(value, int | float):
        raise CellError
    if abs(value) > LARGEST or math.isnan(value):
        raise CellError
    return float(value)


def _written_number(word: str) -> float:
    word = word.removeprefix("'")
    if re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", word):
        whole, part = re.split("[.,]", word)
        decimal = f"{whole}.{part}0" if part[-1] != "0" else f"{float(f'{whole}.{part}'):g}"
        raise CellError(f"could be thousands or a decimal. Type {whole}{part} or {decimal}.")
    if grouped := re.fullmatch(r"[-+]?[1-9]\d{0,2}([ ,.'])\d{3}(\1\d{3})*((?!\1)[.,]\d+)?", word):
        word = word.replace(grouped[1], "")
    if not re.fullmatch(r"[-+]?(\d+[.,]?|\d*[.,]\d+)(e[-+]?\d{1,3})?", word):
        raise CellError
    return float(word.replace(",", "."))


def parse_whole(value: object) -> int:
    """Returns the whole number in a cell. Raises CellError."""
    number = parse_number(value)
    if abs(number - round(number)) > 1e-6:
        raise CellError
    return round(number)


def parse_money(value: object) -> float:
    """Returns an amount, ignoring any currency or "per hour". Raises CellError."""
    if isinstance(value, str):
        currency = "[$£€¥₹₩₪₺]|eur|usd|gbp|chf|sek|nok|dkk|pln|kr\\.?|zł|(/|per )(hour|hr|h)"
        value = re.sub(currency, "", plain(value))
    return parse_number(value)


def parse_share(value: object) -> float:
    """Returns a fraction: 80%, 80 and 0.8 are all 0.8. A bare 1 is 100%, as Excel stores it."""
    if isinstance(value, str) and "%" in (word := plain(value)):
        return parse_number(word.replace("%", "", 1)) / 100
    number = parse_number(value)
    return number / 100 if number > 1 else number


def tick(value: object) -> bool | None:
    """Returns True for a yes or a tick, False for a no or a cross, and otherwise None."""
    word = plain(value).removesuffix("\ufe0f")  # which asks for the coloured form of a tick
    return True if word in YES else False if word in NO else None


def parse_yes_no(value: object) -> bool:
    """Returns a cell's yes or no. Raises CellError."""
    if (answer := tick(value)) is None:
        raise CellError
    return answer
