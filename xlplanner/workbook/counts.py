"""Imports a CSV file of past counts as a new workbook, whose Forecast is their typical week."""

import codecs
import datetime as dt
import io
import re
import warnings
from collections.abc import Iterator
from pathlib import Path

import pandas as pd

from xlplanner.model import DAY, HOUR, InputError, Place
from xlplanner.model.words import WEEKDAYS
from xlplanner.staffing.typical import step_of, typical_week
from xlplanner.views.table import time_of_day
from xlplanner.workbook.cells import address
from xlplanner.workbook.count_columns import choose
from xlplanner.workbook.inputs.names import quoted
from xlplanner.workbook.limits import MOST_ACTIVITIES
from xlplanner.workbook.template import write_input

KIND_HEADINGS = ("activity", "queue", "skill", "channel")
ZONE = r"(?<=\d:\d\d)(\.\d+)?\s*(?:Z|UTC|[+-]\d\d:?\d\d)$"  # the clock on the wall is what counts
DATE = r"\d{1,4}[-/.]\d\d?[-/.]\d{2,4}|\d[ -][A-Za-z]{3,9}[ -]\d\d"
MIDNIGHT = r"[ T]00?:00(?::00)?$"
RANGE_END = r"(?<=[ T]\d\d:\d\d) ?[-–] ?\d\d:\d\d$|(?<= \d:\d\d) ?[-–] ?\d\d?:\d\d$"  # 09:00-09:30
LONGEST_GAP = HOUR  # a longer time with no rows is taken for being closed


def import_counts(source: Path, target: Path) -> list[str]:
    """Writes a Shifts plan workbook from the counts in `source`. Returns what was assumed."""
    counts = read_counts(source)
    step = step_of(counts)
    last = counts.index.max().date()
    settings = {
        "Start date": last + dt.timedelta(days=7 - last.weekday()),
        "Days": 7,
        "Plan": "Shifts",
        "Interval": next(n for n in (15, 10, 5, 1) if step % n == 0),
        "Shortest shift": 4,
        "Longest shift": 8,
    }
    target_service = {"Handling time": None, "Service level": 0.8, "Answer within": 20}
    sheets = {
        "Settings": [{"Setting": name, "Value": value} for name, value in settings.items()],
        "Forecast": list(_forecast(typical_week(counts, step), step)),
        "Service": [{"Activity": name, "Model": "Erlang C", **target_service} for name in counts],
        "Breaks": [],
    }
    about = (
        f"Forecast is the average week from {counts.index.min().date()} to {last}. Type each "
        "Handling time on Service, and check its targets and the shift lengths on Settings."
    )
    write_input(target, sheets, about)
    return list(counts.attrs["said"])


def _forecast(week: pd.DataFrame, step: int) -> Iterator[dict[str, object]]:
    for activity in week:
        for weekday, day in week[activity].groupby(level="weekday"):
            volumes = dict(zip(day.index.get_level_values("minute"), day, strict=True))
            minutes = sorted(volumes)
            for minute, following in zip(minutes, [*minutes[1:], DAY + 2 * HOUR], strict=True):
                gap = following - minute - step
                for start in range(minute, following if gap <= LONGEST_GAP else minute + 1, step):
                    yield {
                        "Day": WEEKDAYS[int(str(weekday))][:3],
                        "From": time_of_day(start),
                        "To": time_of_day(start + step),
                        "Activity": activity,
                        "Volume": round(volumes.get(start, 0.0), 2),
                    }


def read_counts(path: Path) -> pd.DataFrame:
    """Returns counts by time, with a column for each activity.

    In a file with no column of counts, each row is one arrival. `attrs["said"]` has the sentences
    that tell what was assumed.
    """
    table, decimal = _table(path)
    when = _time_columns(table)
    stamps = table[when[0]]
    if when[1:]:
        stamps = stamps.str.replace(MIDNIGHT, "", regex=True) + " " + table[when[1]]
    times = _times(path, stamps.str.replace(RANGE_END, "", regex=True), list(table).index(when[0]))
    rest = table.drop(columns=when)
    kinds = [heading for heading in rest if str(heading).casefold() in KIND_HEADINGS][:1]
    headings, serial, said = choose(rest.drop(columns=kinds), times)
    counts = pd.DataFrame({"Arrivals": 1.0}, index=table.index)
    if serial:  # a receipt may have a row for each item
        again = pd.DataFrame({"serial": table[serial], "time": times}).duplicated()
        counts["Arrivals"] = (~again | (table[serial] == "")).astype(float)
    elif headings:
        counts = pd.DataFrame({h: _numbers(path, table, h, decimal) for h in headings})
    if kinds and len(counts.columns) > 1:
        raise _error(path, f"With a column for {kinds[0]}, keep just one column of counts.")
    if (activities := rest[kinds[0]].nunique() if kinds else len(headings)) > MOST_ACTIVITIES:
        raise _error(path, f"It has {activities:,} activities. Keep at most {MOST_ACTIVITIES}.")
    if kinds:
        grouped = counts.iloc[:, 0].groupby([times, rest[kinds[0]].replace("", "Other")]).sum()
        counts = grouped.unstack(fill_value=0)
    else:
        counts = counts.groupby(times).sum()
    counts.attrs["said"] = said
    return counts


def _time_columns(table: pd.DataFrame) -> list[str]:
    """Returns the column of dates, and after it the column of times if those are apart."""
    first = {str(heading): str(cell) for heading, cell in table.iloc[0].items()}
    dates = next((h for h, cell in first.items() if re.search(DATE, cell)), next(iter(first)))
    is_stamped = ":" in re.sub(MIDNIGHT, "", first[dates])
    clocks = [h for h, cell in first.items() if h != dates and re.match(r"\d\d?:\d\d", cell)]
    if is_stamped or (":" in first[dates] and not table[dates].str.contains(MIDNIGHT).all()):
        return [dates]
    return [dates, *clocks[:1]]


def _table(path: Path) -> tuple[pd.DataFrame, str]:
    """Returns the cells as text, indexed by their row in the file, and the decimal mark."""
    try:
        data = path.read_bytes()
    except OSError as error:
        raise _error(path, f"It cannot be read: {error.strerror}.") from None
    try:
        wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        text = data.decode("utf-16" if wide else "utf-8-sig")
    except UnicodeDecodeError:
        text = data.decode("cp1252", "replace")
    separator = max(",;\t", key=text.partition("\n")[0].count)
    try:
        table = pd.read_csv(
            io.StringIO(text), sep=separator, dtype=str, na_filter=False, skip_blank_lines=False
        )
    except ValueError:
        table = pd.DataFrame()
    if isinstance(table.index, pd.RangeIndex) and not table.empty:
        table = table.apply(lambda column: column.str.strip()).rename(columns=str.strip)
        table = table.set_axis(table.index + 1).loc[lambda t: (t != "").any(axis=1)]
        table = table[[h for h in table if not h.startswith("Unnamed: ") or (table[h] != "").any()]]
    if (
        table.empty
        or table.index[0] == 0
        or any(h[:1].isdigit() and ":" in h for h in table.columns)
    ):
        raise _error(
            path,
            "It is not a table of counts. It needs a row of headings such as DateTime,Calls and "
            "then rows such as 2027-03-01 09:00,42.",
        )
    return table, "," if separator == ";" else "."


def _times(path: Path, stamps: "pd.Series[str]", column: int) -> "pd.Series[pd.Timestamp]":
    stamps = stamps.str.replace(ZONE, "", regex=True)
    with warnings.catch_warnings(action="ignore"):
        readings = [pd.to_datetime(stamps, format="ISO8601", errors="coerce")]
        if pd.isna(readings[0].iloc[0]):
            readings = [pd.to_datetime(stamps, dayfirst=d, errors="coerce") for d in (True, False)]
    # Of day first and month first, the right one reads every row and keeps the dates together.
    readings.sort(key=lambda times: (times.isna().sum(), times.max() - times.min()))
    best = readings[0]
    other = readings[-1]
    unread = best.isna() | ~stamps.str.contains(r"\d.*[ T]\d\d?:\d\d")
    if unread.any():
        row = unread.index[unread][0]
        message = (
            f"{quoted(stamps[row])} is not a date and time. Type one such as 2027-03-01 09:00."
        )
        raise _error(path, message, address(row, column))
    same_span = other.notna().all() and other.max() - other.min() == best.max() - best.min()
    if same_span and not best.equals(other):
        message = "Its dates could be day first or month first. Write them as 2027-03-01."
        raise _error(path, message)
    return best


def _numbers(path: Path, table: pd.DataFrame, heading: str, decimal: str) -> "pd.Series[float]":
    cells = table[heading]
    numbers = pd.to_numeric(cells.replace("", "0").str.replace(decimal, "."), errors="coerce")
    if (wrong := ~numbers.between(0, 1e9)).any():
        row = wrong.index[wrong][0]
        message = f"{quoted(cells[row])} is not a count. Type a number, or remove the column."
        raise _error(path, message, address(row, list(table).index(heading)))
    return numbers.astype(float)


def _error(path: Path, message: str, cell: str | None = None) -> InputError:
    return InputError.saying("counts", message, Place(path.name, cell))
