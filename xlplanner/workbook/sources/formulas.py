"""Works out simple formulas whose results a file does not hold, as after a script has saved it.

That is + - * /, references, and the functions below. Anything else is left as a Formula.
"""

import ast
import datetime as dt
import math
import operator
import re
from collections.abc import Callable

from xlplanner.workbook.cells import position

Lookup = Callable[[str | None, int, int], object]  # a number, text or None, by sheet and position

LONGEST = 500  # characters
LARGEST_RANGE = 1000  # cells
LARGEST_PART = 32_767  # of a time or a date; Excel makes an error of more

_TOKEN = re.compile(
    r"""\s*(?:"(?P<text>[^"]*)"|(?P<name>[A-Z]+)\(|(?P<sign>[-+*/(),])
    |(?:(?:'(?P<quoted>[^']+)'|(?P<sheet>\w+))!)?
     (?P<first>\$?[A-Z]{1,3}\$?[0-9]+)(?::(?P<last>\$?[A-Z]{1,3}\$?[0-9]+))?
    |(?P<number>[0-9]+\.?[0-9]*|\.[0-9]+))""",
    re.VERBOSE,
)
_OPERATORS: dict[type, Callable[[float, float], float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
}


class Unknown(Exception):
    """The formula uses something that is not supported, or has no valid result."""


def evaluate(formula: str, lookup: Lookup, epoch: dt.date) -> float | str:
    """Returns the result of a formula, given without its "=". Raises Unknown if it cannot."""
    if len(formula) > LONGEST:
        raise Unknown
    values: list[object] = []
    pieces = []
    at = 0
    while at < len(formula):  # operands become v0, v1 and so on, which Python's parser accepts
        if not (token := _TOKEN.match(formula, at)):
            raise Unknown
        if token["name"] or token["sign"]:
            pieces.append(token[0])
        else:
            pieces.append(f"v{len(values)}")
            values.append(_operand(token, lookup))
        at = token.end()
    try:
        result = _value(ast.parse(" ".join(pieces).strip(), mode="eval").body, values, epoch)
    except (
        SyntaxError,
        ArithmeticError,
        ValueError,
        TypeError,
        MemoryError,
        RecursionError,
    ) as error:
        raise Unknown from error
    return result if isinstance(result, str) else _number(result)


def _operand(token: re.Match[str], lookup: Lookup) -> object:
    if not token["first"]:
        return float(token["number"]) if token["number"] else token["text"]
    sheet = token["quoted"] or token["sheet"]
    top, left = position(token["first"].replace("$", ""))
    if not token["last"]:
        return [lookup(sheet, top, left)]
    bottom, right = position(token["last"].replace("$", ""))
    if top > bottom or left > right or (bottom - top + 1) * (right - left + 1) > LARGEST_RANGE:
        raise Unknown
    return [lookup(sheet, r, c) for r in range(top, bottom + 1) for c in range(left, right + 1)]


def _number(value: object) -> float:
    if value is None:
        return 0.0
    if isinstance(value, int | float) and math.isfinite(value):
        return float(value)
    raise Unknown


def _value(node: ast.expr, values: list[object], epoch: dt.date) -> object:
    def number(node: ast.expr) -> float:
        return _number(_value(node, values, epoch))

    def numbers(node: ast.expr) -> list[float]:
        """As in SUM, which passes over the text and blanks of a range."""
        if isinstance(node, ast.Name) and isinstance(cells := values[int(node.id[1:])], list):
            return [float(cell) for cell in cells if isinstance(cell, int | float)]
        return [number(node)]

    match node:
        case ast.Name(name):
            found = values[int(name[1:])]
            return found[0] if isinstance(found, list) and len(found) == 1 else found
        case ast.UnaryOp(sign, operand):
            return -number(operand) if isinstance(sign, ast.USub) else number(operand)
        case ast.BinOp(left, sign, right) if type(sign) in _OPERATORS:
            return _OPERATORS[type(sign)](number(left), number(right))
        case ast.Call(ast.Name("SUM" | "MIN" | "MAX" as name), arguments):
            found = [each for argument in arguments for each in numbers(argument)] or [0.0]
            return sum(found) if name == "SUM" else min(found) if name == "MIN" else max(found)
        case ast.Call(ast.Name("TIME"), [hours, minutes, seconds]):
            parts = [int(number(part)) for part in (hours, minutes, seconds)]
            whole = parts[0] * 3600 + parts[1] * 60 + parts[2]
            if whole >= 0 and max(parts) <= LARGEST_PART:
                return whole % 86_400 / 86_400
        case ast.Call(ast.Name("DATE"), [year, month, day]):
            first = dt.date(int(number(year)), int(number(month)), 1)
            date = first + dt.timedelta(days=int(number(day)) - 1)
            # Excel reads the year 27 as 1927, and counts a 29 February in 1900.
            if min(first, date).year >= 1904 and number(day) <= LARGEST_PART:
                return (date - epoch).days
    raise Unknown
