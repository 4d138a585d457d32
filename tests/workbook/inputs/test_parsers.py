import datetime as dt
import unicodedata

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from xlplanner.workbook.inputs import catalogue, dates, kinds, names, numbers, times
from xlplanner.workbook.inputs.declare import CellError

minutes = st.integers(0, 1439)
days = st.dates(dt.date(2000, 1, 1), dt.date(2099, 12, 31))


def spellings(minute):
    h, m = divmod(minute, 60)
    half = "am" if h < 12 else "P.M."
    return [f"{h}:{m:02}", f"{h:02}{m:02}", f"{h}h{m:02}", f"{h:02}.{m:02}", f"{h:02}:{m:02}:00",
            f"{h % 12 or 12}:{m:02} {half}", f"{h}:{m:02} Uhr"]  # fmt: skip


@given(minutes, st.floats(-1e-9, 1e-9))
def test_every_spelling_of_a_time(minute, noise):
    time = dt.time(*divmod(minute, 60))
    cells = [time, dt.timedelta(minutes=minute), abs(minute / 1440 + noise)]
    cells.append(dt.datetime.combine(dt.date(1899, 12, 30), time))
    assert {times.parse_time(cell) for cell in cells + spellings(minute)} == {minute}


@pytest.mark.parametrize(
    ("cell", "minute"),
    [(9, 540), ("9", 540), ("9am", 540), (900, 540), (9.3, 570), ("9.30", 570), ("9,30", 570),
     (9.75, 585), ("17h", 1020), ("12am", 0), ("12pm", 720), ("noon", 720), ("24:00", 1440),
     (24, 1440), (dt.timedelta(days=1), 1440), (dt.timedelta(days=9), 540), ("0.375", 540),
     (0.51249999999999996, 738), (dt.time(12, 17, 59, 999_000), 738), ("９：００", 540),
     (dt.datetime(1900, 1, 1), 1440)],
)  # fmt: skip
def test_times(cell, minute):
    assert times.parse_time(cell) == minute


@pytest.mark.parametrize(
    "cell", [9.5, "9.25", "25:00", "9:60", "13pm", -1, 975, True, "soon", dt.date(2027, 3, 1)]
)
def test_what_is_not_a_time(cell):
    with pytest.raises(CellError):
        times.parse_time(cell)


@given(minutes, minutes, st.sampled_from(["-", " - ", "–", " to "]), st.sampled_from([1, 2, 4, 5]))
def test_a_range_ends_after_it_starts(start, end, dash, form):
    cell = spellings(start)[form] + dash + spellings(end)[form]
    assert times.parse_range(cell) == (start, end if end > start else end + 1440)


@pytest.mark.parametrize(
    ("cell", "hours"),
    [("9-17", [(9, 17)]), ("9-5pm", [(9, 17)]), ("1-5pm", [(13, 17)]), ("22-6", [(22, 30)]),
     ("8-10, 12-17", [(8, 10), (12, 17)]), ("8-10,12-17", [(8, 10), (12, 17)]), ("0-24", [(0, 24)]),
     ("8-10 12-17", [(8, 10), (12, 17)]), ("8-10\n12-17", [(8, 10), (12, 17)]),
     ("9,30-17,30", [(9.5, 17.5)]), (dt.date(2026, 9, 17), [(9, 17)]),
     (dt.datetime(2017, 9, 1), [(9, 17)]), ("10-6am", [(22, 30)]), ("9am-5", [(9, 17)]),
     ("5pm to 11", [(17, 23)]), ("10pm-6", [(22, 30)]), ("9,00-12,00;14-17", [(9, 12), (14, 17)])],
)  # fmt: skip
def test_ranges(cell, hours):
    assert times.parse_ranges(cell) == tuple((a * 60, b * 60) for a, b in hours)


@pytest.mark.parametrize("cell", ["9-5", "9-9", dt.date(2026, 8, 12), dt.date(2026, 6, 22)])
def test_a_range_that_reads_two_ways_is_refused_with_both(cell):
    with pytest.raises(CellError, match=" or "):
        times.parse_range(cell)


@pytest.mark.parametrize(
    ("cell", "expected"),
    [("06:00-10:00, 14:00", ((360, 600), (840, 840))), ("6,14,22", ((360, 360), (840, 840),
     (1320, 1320))), ("22:00-02:00", ((1320, 120),)), ("00:00-24:00", ((0, 1440),)),
     ("9:00-9:00", ((540, 540),)), ("00:00-00:00", ((0, 0),)), (dt.time(9), ((540, 540),)),
     ("06:00, 10:00", ((360, 360), (600, 600))), ("6:00-7:00, 10", ((360, 420), (600, 600))),
     ("6,00; 14,30", ((360, 360), (870, 870)))],
)  # fmt: skip
def test_start_times(cell, expected):
    assert times.parse_start_times(cell) == expected


@given(st.integers(0, 200 * 60))
def test_every_spelling_of_a_length(length):
    h, m = divmod(length, 60)
    cells = [length / 60, f"{h}:{m:02}", f"{h}h {m}min", f"{length / 60:.4f}".replace(".", ",")]
    cells += [dt.timedelta(minutes=length), f"{length} min"]
    assert {times.parse_hours(cell) for cell in cells} == {length}


def test_a_bare_length_is_in_the_columns_unit():
    assert (times.parse_hours(3), times.parse_minutes(3), times.parse_seconds(3)) == (180, 3, 3)
    assert (times.parse_minutes("0:30"), times.parse_seconds("3:00")) == (30, 180)
    assert times.parse_hours(dt.datetime(1900, 1, 1, 13, 30)) == 37.5 * 60
    with pytest.raises(CellError, match="7:30"):
        times.parse_hours("7.30")


@given(st.integers(0, 10**9))
def test_every_spelling_of_a_number(cents):
    english = f"{cents / 100:,.2f}"
    german = english.translate(str.maketrans(",.", ".,"))
    cells = [cents / 100, english, german, english.replace(",", ""), german.replace(".", "\xa0")]
    assert {numbers.parse_number(cell) for cell in cells} == {cents / 100}
    assert numbers.parse_money(f"{german} €") == numbers.parse_money(f"£{english}") == cents / 100


@pytest.mark.parametrize("cell", ["1,200", "1.200", "1,2,3", "nan", "1e999", float("inf"), True])
def test_what_is_not_clearly_a_number(cell):
    with pytest.raises(CellError):
        numbers.parse_number(cell)


@given(st.integers(2, 100))
def test_every_spelling_of_a_share(n):
    assert {numbers.parse_share(c) for c in (n, n / 100, f"{n}%", f"{n} %", str(n))} == {n / 100}


def test_ticks():
    assert all(map(numbers.parse_yes_no, ["yes", "Y", "x", "TRUE", True, 1, "✓", "✔️", "Sí"]))
    assert not any(map(numbers.parse_yes_no, ["no", "N", False, 0, "FALSE", "✗"]))
    assert [kinds.LEVEL.parse(c) for c in ("x", True, 1, "1", 7.0, "no")] == [12, 12, 1, 1, 7, 0]


@given(days)
def test_every_spelling_of_a_date(date):
    serial = (date - dt.date(1899, 12, 30)).days
    forms = ["%Y-%m-%d", "%Y/%m/%d", "%d.%m.%Y", "%d.%m.%y", "%d %b %Y", "%d-%b-%y", "%B %d, %Y",
             "%a %d %b %Y", "%A, %B %d, %Y", "%Y%m%d", "%Y-%m-%d 00:00:00"]  # fmt: skip
    cells = [date, serial, float(serial), str(serial), *map(date.strftime, forms)]
    assert {dates.parse_date(cell) for cell in cells} == {date}
    assert {dates.parse_days(cell).dates for cell in cells} == {frozenset({date})}


@given(days, st.booleans())
def test_day_and_month_are_never_guessed(date, day_first):
    cell = date.strftime("%d/%m/%Y" if day_first else "%m/%d/%Y")
    if date.day > 12 or date.day == date.month:
        assert dates.parse_date(cell) == date
    else:
        with pytest.raises(CellError, match="could be"):
            dates.parse_date(cell)
    assert dates.parse_date(dates.in_order(cell, day_first)) == date


@pytest.mark.parametrize(
    ("cell", "why"),
    [
        ("Tue 1 Mar 2027", "is a Monday"),
        ("30 Feb 2027", "not in the calendar"),
        ("3 May", "no year"),
    ],
)
def test_a_wrong_date_says_why(cell, why):
    with pytest.raises(CellError, match=why):
        dates.parse_days(cell)


def test_weekdays_in_every_language():
    for week in dates.WEEKDAY_NAMES.values():
        assert [dates.parse_weekday(day.upper()) for day in week.split()] == list(range(7))


@pytest.mark.parametrize(
    ("cell", "weekdays"),
    [("Tues", {1}), ("Thurs.", {3}), ("Mon-Fri", {0, 1, 2, 3, 4}), ("Fri–Mon", {4, 5, 6, 0}),
     ("Sat, Sun", {5, 6}), ("Mon/Wed", {0, 2}), ("Mon Wed Fri", {0, 2, 4}), ("Mondays", {0}),
     ("Sat & Sun", {5, 6}), ("Mo-Do", {0, 1, 2, 3}), ("lundi au mercredi", {0, 1, 2}),
     ("ma-wo", {0, 1, 2}), ("terça-feira", {1}), ("Every day", set(range(7))), ("mar.", {1})],
)  # fmt: skip
def test_days(cell, weekdays):
    assert dates.parse_days(cell) == dates.Days(frozenset(weekdays))


def test_a_range_of_dates():
    expected = {dt.date(2027, 3, n) for n in (1, 2, 3)}
    for cell in ("2027-03-01 to 2027-03-03", "1.3.2027-3.3.2027", "1 Mar 2027 - 3 Mar 2027"):
        assert dates.parse_days(cell).dates == expected


@given(st.text(st.characters(categories=["Lu", "Ll", "Lo", "Nd"]), min_size=1))
def test_a_name_is_found_in_any_case_spacing_or_form(name):
    known = names.Names([name])
    for other in (f"  {name}\xa0", unicodedata.normalize("NFD", name), name.upper(), name.lower()):
        assert known.find(other) == name


def test_accents_tell_people_apart():
    assert names.Names(["Rene", "René"]).find("RENÉ") == "René"


def test_a_list_may_hold_names_with_commas():
    known = names.Names(["Tan, Grace", "Ben"])
    assert known.split("ben, Tan,Grace; Zoe") == ["ben", "Tan, Grace", "Zoe"]


COLUMNS = [*catalogue.SETTINGS, *(c for s in catalogue.SHEETS for c in (*s.columns, s.others) if c)]
TYPES = {column.type for column in COLUMNS} - {kinds.ZONE}
PIECES = [
    *"0129:.,-/ %h²٣",
    "24",
    "2027",
    "mon",
    "mar",
    "pm",
    "to",
    "e9",
    "min",
    "\n",
    "T",
    "99999",
]
anything = st.one_of(
    st.lists(st.sampled_from(PIECES), max_size=10).map("".join), st.text(), st.floats(),
    st.integers(), st.booleans(), st.dates(), st.times(), st.datetimes(), st.timedeltas(),
)  # fmt: skip


@settings(max_examples=400)
@given(anything)
def test_any_cell_is_read_or_plainly_refused(cell):
    for kind in TYPES:
        try:
            value = kind.parse(cell)
        except CellError:
            continue
        assert value is not None
