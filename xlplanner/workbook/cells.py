"""Cell addresses, Excel's error values, and formulas with no saved result."""

import re
from functools import cache

ERRORS = frozenset({
    "#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#CALC!",
    "#ERROR!", "#GETTING_DATA", "#FIELD!", "#BLOCKED!", "#UNKNOWN!", "#CONNECT!", "#BUSY!",
    "#NV", "#WERT!", "#BEZUG!", "#VALEUR!", "#¡VALOR!", "#¡REF!", "#N/D", "#N/B",
})  # fmt: skip


class Formula(str):
    """A formula whose result the file does not hold, such as `=B2*2`."""

    __slots__ = ()


@cache
def letters(column: int) -> str:
    """Returns a column's letters: A for 0, AA for 26."""
    return (letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


@cache
def _column(name: str) -> int:
    if not re.fullmatch("[A-Z]{1,3}", name):
        raise ValueError("no such column")
    return sum((ord(letter) - 64) * 26**n for n, letter in enumerate(reversed(name))) - 1


def position(cell: str) -> tuple[int, int]:
    """Returns the row and column of an address, counted from 0."""
    name = cell.rstrip("0123456789")
    return int(cell[len(name) :]) - 1, _column(name)


def address(row: int, column: int) -> str:
    """Returns an address such as B3, for a row and column counted from 0."""
    return f"{letters(column)}{row + 1}"
