"""A random case for each of our parsers. fuzz_reading.py runs them, and so do the tests.

Each writes input whose meaning it knows, and asserts that it is read as that or refused. Then it
damages the input, which may be read or refused, but must raise nothing else.
"""

import datetime as dt
import io
import math
import re
import struct
import zipfile
from contextlib import suppress
from fractions import Fraction
from pathlib import Path

import xlwt

from tests.workbook.xlsb import save_xlsb
from xlplanner.constraints.compiler import compile_problem
from xlplanner.model import InputError, words
from xlplanner.planning.revising import foresee
from xlplanner.views.rules_applied import rules_applied
from xlplanner.workbook import rule_examples
from xlplanner.workbook.inputs import dates, read_sheets, rule_cells, times
from xlplanner.workbook.inputs.declare import CellError
from xlplanner.workbook.sources import binary, formulas
from xlplanner.workbook.sources.package import Package
from xlplanner.workbook.sources.sheets import reading

REFUSALS = (InputError, CellError, formulas.Unknown)
START = dt.date(2027, 3, 1)
PIECES = [
    *"0129:.,;-–/ ()[]>+*&'\"%h²٣½\n\0\ud800ßİ", "00", "24", "31", "60", "99999", "2027", "1e9",
    "9" * 400, "am", "pm", " to ", " or ", " and ", "mon", "mar", "any ", "week", "noon", "off",
]  # fmt: skip


def mutated(text, rng):
    """Text with a few pieces added, dropped, swapped or repeated many times."""
    pieces = re.findall(r"\d+|[^\W\d]+|.", text, re.DOTALL) if rng.random() < 0.7 else list(text)
    for _ in range(rng.choice([1, 1, 2, 5])):
        at, how = rng.randint(0, len(pieces)), rng.random()
        if how < 0.6:
            pieces[at : at + (how < 0.3)] = [rng.choice(PIECES)]
        elif how < 0.8:
            del pieces[at : at + rng.randint(1, 3)]
        elif how < 0.95:
            pieces[at : at + 2] = pieces[at : at + 2][::-1]
        else:  # which is what makes a pattern backtrack
            pieces[at:at] = pieces[at : at + rng.randint(1, 4)] * 200
    return "".join(pieces)[:1000]  # the reader refuses a longer cell


def _right_or_refused(parse, cell, meant):
    with suppress(*REFUSALS):
        found = parse(cell)
        assert found == meant, (cell, found, meant)
        # A parser that skips what it does not know would take "9-17 not" for 9-17.
        for stray in (f"{cell} not", f"not {cell}"):
            with suppress(*REFUSALS):
                raise AssertionError((stray, parse(stray)))


def _clock(minute, form):
    h, m = divmod(minute % 1440, 60)
    half = f"{h % 12 or 12}{f':{m:02}' * bool(m)}"
    forms = [f"{h:02}:{m:02}", f"{h:02}{m:02}", f"{h}h{m:02}", f"{h:02}.{m:02}", f"{h:02},{m:02}",
             f"{half}{'ap'[h // 12]}m", f"{half} {'AP'[h // 12]}.M.",
             f"{h:02}:{m:02}:00"]  # fmt: skip
    return forms[form % len(forms)]


def times_of_day(rng):
    form, step = rng.randrange(100), rng.choice([5, 15, 30, 60])
    starts = [rng.randrange(0, 1440, step) for _ in range(rng.randint(1, 3))]
    meant = tuple((start, start + rng.randrange(step, 12 * 60, step)) for start in starts)
    dash = rng.choice(["-", " - ", "–", " to ", " until ", "~", " -> "])
    joint = rng.choice([", ", ",", "; ", " & ", " and ", "/", "\n", " "])
    cell = joint.join(_clock(start, form) + dash + _clock(end, form) for start, end in meant)
    _right_or_refused(times.parse_ranges, cell, meant)
    _right_or_refused(times.parse_time, _clock(starts[0], form), starts[0])
    start, end = (_clock(minute, 5) for minute in meant[0])
    for half in (f"{start}{dash}{end[:-2]}", f"{start[:-2]}{dash}{end}"):  # 9am-5 and 9-5pm
        _right_or_refused(times.parse_range, half, meant[0])
    lone = joint.join(_clock(start, form) for start in starts)
    if "," not in _clock(0, form) or (step >= 30 and joint != ","):  # 16,10 is two times
        _right_or_refused(times.parse_start_times, lone, tuple((start, start) for start in starts))
    cell = mutated(rng.choice([cell, lone, "7.5", "37:30", "1h 30min", "2027-03-01 9:00"]), rng)
    for parse in (times.parse_start_times, times.parse_moment, times.parse_minutes):
        with suppress(CellError):
            parse(cell)
    with suppress(CellError):
        assert 0 <= times.parse_time(cell) <= 1440, cell
    for start, end in times.parse_ranges(cell):
        assert 0 <= start < 1440 and start < end <= start + 1440, cell
        assert end - start == 1440 or times.parse_range(f"{_clock(start, 2)}-{_clock(end, 2)}") == (
            start,
            end,
        ), cell


def days(rng):
    form = rng.choice(["%Y-%m-%d", "%d.%m.%Y", "%d %b %Y", "%a %d %b %Y", "%B %d, %Y", "%d/%m/%Y",
                       "%m/%d/%Y", "%d-%b-%y", "%Y/%m/%d", "%d.%m.%y", "%Y%m%d"])  # fmt: skip
    dash = rng.choice(["-", " - ", " to ", "..", " until "])
    language = rng.choice(list(dates.WEEKDAY_NAMES.values())).split()
    letters = rng.choice([3, 4, 20])
    items, weekdays, dated = [], set(), set()
    for _ in range(rng.randint(1, 3)):
        length = rng.choice([0, 0, rng.randint(1, 5)])
        if rng.random() < 0.5:
            first = rng.randrange(7)
            weekdays |= {(first + n) % 7 for n in range(length + 1)}
            ends = [language[day % 7][:letters] for day in (first, first + length)]
        else:
            first = START + dt.timedelta(rng.randrange(-400, 400))
            dated |= {first + dt.timedelta(n) for n in range(length + 1)}
            ends = [f"{date:{form}}" for date in (first, first + dt.timedelta(length))]
        items.append(dash.join(ends) if length else ends[0])
    joint = rng.choice([", ", "; ", " and ", " & ", "\n"])
    if joint == ", ":  # a weekday, a comma and a date are one day
        items.sort(key=lambda item: not re.search(r"\d", item))
    cell = joint.join(items)
    one, other = sorted(rng.sample(range(1, 29), 2))
    yearless = [f"{one}{dash}{other} March", f"March {one}{dash}{other}", f"{one} & {other} Mar"]
    _right_or_refused(dates.parse_days, rng.choice(yearless), "refused")
    _right_or_refused(dates.parse_days, cell, dates.Days(frozenset(weekdays), frozenset(dated)))
    cell = mutated(rng.choice([cell, cell, "First Monday of the month", "Odd weeks"]), rng)
    found = dates.parse_days(dates.in_order(cell, rng.random() < 0.5))
    assert found != dates.Days() and all(dates.FIRST <= d <= dates.LAST for d in found.dates), cell


def _plan(rng, **more):
    sheets = {
        "Settings": [["Start date", START], ["Days", rng.choice([1, 7, 10])], ["Interval", 60]],
        "Staff": [["Name", "Groups"], ["Ana", "Student, Trainee"], ["Ben", "Senior"]],
        "Dates": [["Name", "Day"], ["School days", "Mon-Fri"], ["Holidays", START]],
    }
    if rng.random() < 0.5:
        return sheets | {"Demand": [["Day", "From", "To", "Till"], ["Mon", 9, 17, 1]]} | more
    shifts = [["Shift", "Time"], ["Early", "06:00-14:00"], ["Night", "22:00-06:00"]]
    cover = [["Day", "Shift", "Min"], ["Mon", "Early", 1]]
    return sheets | {"Shifts": shifts, "Cover": cover} | more


def rules(rng):
    number = rng.randint(1, 60)
    cell, length = rng.choice([(f"any {number} days", number), (f"{number} weeks", 7 * number),
                               (f"Week, averaged over {number} weeks", 7 * number)])  # fmt: skip
    _right_or_refused(lambda cell: rule_cells.days_in(rule_cells.parse_per(cell)), cell, length)
    row = dict(rng.choice(rule_examples.ROWS))
    columns = ["Rule", "Who", "Value", "Counting", "Shift", "Day", "Per", "With", "Weight"]
    for column in rng.sample(columns, rng.randint(1, 2)):
        others = [example[column] for example in rule_examples.ROWS if example.get(column)]
        cell = rng.choice([*others, row.get(column)])
        row[column] = mutated(str(cell), rng) if cell and rng.random() < 0.6 else cell
    problem = read_sheets(_plan(rng, Rules=[columns, [row.get(name) for name in columns]]))
    # Whatever the reader lets through, the later stages must be able to use.
    compile_problem(problem)
    rules_applied(foresee(problem))


def requests_from_staff(rng):
    date = START + dt.timedelta(rng.randrange(7))
    day = rng.choice([f"{date:%A}", f"{words.day_name(date)}", f"{date:%A, %B} {date.day}"])
    line = f"Request from Ana: Unavailable (09:00-12:00) on {words.day_name(date)} 2027."
    heading = "Roster requests: 1 from Ana for 1 Mar 2027 to 7 Mar 2027, written 1 Feb 2027 09:00."
    top, sent = ["Timestamp", "Name"], ["2/1/2027 9:00:00", "Ana"]
    rows = rng.choice([
        [[heading], [line]],
        [[*top, f"When can't you work? [{day}]"], [*sent, "Morning (9am-12pm)"]],
        [[*top, "Which days are you away?"], [*sent, f"{day}: away 9am-12pm"]],
        [[*top, "Week", "Which days are you away?"], [*sent, "1-7 March", f"{day} 9-12;"]],
        [[*top, "Date you need off", "From", "To"], [*sent, f"{date}", "9:00", "12:00"]],
    ])  # fmt: skip
    plan = _plan(rng, Requests=rows)
    plan["Settings"][1][1] = 7
    midnight = (date - START).days * 1440
    found = {(r.kind, r.window) for r in read_sheets(plan).requests if 0 <= r.day < 7}
    assert found == {("Unavailable", (midnight + 540, midnight + 720))}, rows
    for _ in range(rng.randint(1, 2)):
        row = rng.choice(rows)
        at = rng.randrange(len(row))
        row[at] = rng.choice([mutated(str(row[at]), rng)] * 5 + [None, 7, 1e300, START, True])
    read_sheets(plan)


CELLS = {(0, 0): 2, (1, 0): -0.5, (2, 0): "Ana", (0, 1): 40}  # by row and column
_REFERENCES = {"A1": 2, "$A$2": Fraction(-1, 2), "B1": 40, "Z9": 0, "'A b'!B1": 40}
_RANGES = {"A1:A4": [2, Fraction(-1, 2)], "A3": [], "A1:B1": [2, 40], "Y1:Z9": []}


def _expression(rng, depth):
    """A formula, its exact value or None for an error, and how tightly it binds."""
    how = rng.random() if depth else 0
    if how < 0.2:
        number = rng.choice([0, 1, 3, 13, 27, 60, 2027, 40_000])
        return *rng.choice([(str(number), number), *_REFERENCES.items()]), 3
    texts, values, binds = zip(*(_expression(rng, depth - 1) for _ in range(3)), strict=True)

    def operand(at, least):
        return texts[at] if binds[at] >= least else f"({texts[at]})"

    if how < 0.3:
        return f"-{operand(0, 2)}", values[0] and -values[0], 2
    if how < 0.7:
        sign, (a, b, _) = rng.choice("+-*/"), values
        text = operand(0, sign in "*/") + sign + operand(1, 1 + (sign in "*/"))
        if None in (a, b) or (sign == "/" and not b):
            return text, None, int(sign in "*/")
        value = {"+": a + b, "-": a - b, "*": a * b, "/": b and Fraction(a) / b}[sign]
        return text, value, int(sign in "*/")
    if how < 0.85:
        name, (cells, numbers) = (
            rng.choice(["SUM", "MIN", "MAX"]),
            rng.choice(list(_RANGES.items())),
        )
        work = {"SUM": sum, "MIN": min, "MAX": max}[name]
        return (
            f"{name}({cells},{texts[0]}+0)",
            None if values[0] is None else work([*numbers, values[0]]),
            3,
        )
    a, b, c = (rng.choice([-1, 0, 1, 3, 13, 27, 60, 1900, 2027, 40_000]) for _ in range(3))
    if how < 0.92:
        seconds = a * 3600 + b * 60 + c
        is_valid = seconds >= 0 and max(a, b, c) < 2**15
        return f"TIME({a},{b},{c})", Fraction(seconds % 86_400, 86_400) if is_valid else None, 3
    year, month = divmod((a + 1900 * (a < 1900)) * 12 + b - 1, 12)  # Excel reads 27 as 1927
    if not (0 <= a < 10_000 and c < 2**15):
        return f"DATE({a},{b},{c})", None, 3
    first = (dt.date(year, month + 1, 1) - dt.date(1899, 12, 30)).days
    serial = first - (first < 61) + c - 1  # Excel has a 29 February 1900
    return f"DATE({a},{b},{c})", serial if serial >= 0 else None, 3


def formulas_without_results(rng):
    def evaluate(text):
        return formulas.evaluate(text, lambda _, *at: CELLS.get(at), dt.date(1899, 12, 30))

    text, meant, _ = _expression(rng, rng.randint(1, 3))
    with suppress(formulas.Unknown):
        found = evaluate(text)
        assert meant is not None and math.isclose(found, meant, abs_tol=1e-6), (text, found, meant)
    found = evaluate(mutated(text, rng)[: rng.choice([formulas.LONGEST, 1000])])
    assert isinstance(found, str) or math.isfinite(found)


def _numbers(rng):
    """Rows of numbers, which between them are stored in every way that the formats have."""

    def number():
        whole = rng.randint(-(2 ** rng.randint(1, 33)), 2 ** rng.randint(1, 33))
        return rng.choice([whole, whole / 100, whole / 4, rng.uniform(-1e6, 1e6), None, "x"])

    return [["Name", *(number() for _ in range(rng.randint(1, 6)))] for _ in range(3)]


def _check_scan(scan, rows):
    meant = {(r, c): v for r, row in enumerate(rows) for c, v in enumerate(row) if v is not None}
    (survey,) = scan.surveys
    found = {at: number for at, (number, _) in survey.stored.items()}
    assert found == {at: value for at, value in meant.items() if not isinstance(value, str)}, rows
    assert (survey.rows, survey.columns) == tuple(max(ats) + 1 for ats in zip(*meant, strict=True))


def damage_fields(data, rng, among=None):
    """Bytes of the same length, in which a few lengths, positions or types are extreme."""
    damaged = bytearray(data)
    for _ in range(rng.choice([1, 2, 8])):
        field = struct.pack("<i", rng.choice([0, 1, 6, 0x809, 0x0A, 0xBD, 255, 2**15, 2**20, -1]))
        at, size = rng.choice(among or range(len(data))), rng.choice([1, 2, 4])
        damaged[at : at + size] = field[: min(size, len(data) - at)]
    return bytes(damaged)


def xls_records(rng):
    rows, workbook = _numbers(rng), xlwt.Workbook()
    page = workbook.add_sheet("Staff")
    for row, values in enumerate(rows):
        for column, value in enumerate(values):
            page.write(row, column, value)
    workbook.save(file := io.BytesIO())
    data, path = file.getvalue(), Path("a.xls")
    _check_scan(binary.scan_xls(path, data), rows)
    used = [at for at, byte in enumerate(data) if 0 < byte < 255]  # the rest is mostly padding
    with reading(path):
        binary.scan_xls(path, damage_fields(data, rng, used))


def xlsb_records(rng):
    rows, path = _numbers(rng), Path("a.xlsb")
    source = zipfile.ZipFile(save_xlsb(io.BytesIO(), {"Staff": rows}))
    _check_scan(binary.scan_xlsb(Package(path, source)), rows)
    victim = rng.choice([name for name in source.namelist() if name.endswith(".bin")])
    with zipfile.ZipFile(file := io.BytesIO(), "w") as target:
        for name in source.namelist():
            data = source.read(name)
            target.writestr(name, damage_fields(data, rng) if name == victim else data)
    with reading(path):
        binary.scan_xlsb(Package(path, zipfile.ZipFile(file)))


PARSERS = {
    "times": times_of_day,
    "days": days,
    "rules": rules,
    "forms and messages": requests_from_staff,
    "formulas": formulas_without_results,
    ".xls records": xls_records,
    ".xlsb records": xlsb_records,
}
