"""The roster as a grid, with a row for each person and a column for each day."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import filterfalse
from typing import NamedTuple

from xlplanner.model import (
    DAY,
    Calendar,
    Cover,
    Finding,
    Kind,
    PlanKind,
    Problem,
    RequestKind,
    Result,
    Roster,
    Shift,
)
from xlplanner.model.words import all_times, clock, count, times
from xlplanner.views import coverage, palette
from xlplanner.views.cover_lines import people_on_each
from xlplanner.views.groups import Groups, groups_shown
from xlplanner.views.palette import Tone
from xlplanner.views.table import Marked, in_hours

LEAVE = "Leave"
NOT_EMPLOYED = "–"
KEY = "Key"
NOTES = "Notes"
IN_ALL = " in all"
SICK = "sick"
NOW_OFF = "(off)"  # carries a mark, and differs from the "off" that a manager types
NO_SHIFT = (palette.OFF, palette.LEAVE, palette.NOT_EMPLOYED)
Spot = tuple[str, int | None]  # a person's day, or with None their name


class Cell(NamedTuple):
    """One cell of the grid: its text, colour, broken rules, and whether a re-plan changed it."""

    text: str = ""
    tone: Tone = palette.OFF
    faults: tuple[str, ...] = ()
    changed: bool = False
    lines: tuple[str, ...] = ()  # a duty's text as it is laid out, and then its breaks

    @property
    def sign(self) -> str:
        """The marks shown before the text, for a broken rule and for a change."""
        return palette.BROKEN.sign * bool(self.faults) + palette.CHANGED.sign * self.changed


class Row(NamedTuple):
    """One person's name, days, totals and the manager's remark."""

    name: Cell
    days: list[Cell]
    totals: list[float]
    remark: str = ""
    groups: Groups = Groups()


class Count(NamedTuple):
    """A row of daily figures beneath the people, such as how many work."""

    label: str
    days: list[Marked]
    tone: Tone | None = None


@dataclass(frozen=True)
class Grid:
    """Everything that the Roster sheet and the report's roster show."""

    rows: list[Row]
    totals: list[str]  # the headings of Row.totals
    counts: list[Count]
    legend: list[Tone]
    compact: bool  # cells hold a word, so several weeks fit side by side
    remarks: list[str]  # those that are beside nobody


def weeks_shown(calendar: Calendar) -> Sequence[tuple[int, ...]]:
    """Returns the days that belong on one page: calendar weeks, unless sevens take fewer pages."""
    days = range(calendar.days)
    sevens = [tuple(days[first : first + 7]) for first in days[::7]]
    is_shorter = len(sevens) < len(calendar.weeks) and (len(days) < 7 or len(days) % 7 == 0)
    return sevens if is_shorter else calendar.weeks


def day_off_text(problem: Problem) -> str:
    """Returns what Roster shows for a day off."""
    return "off" if problem.kind is PlanKind.DAYS_OFF else ""


def away_text(reason: str) -> str:
    """Returns what Roster shows for a day typed as an absence, such as "(sick)"."""
    return f"({reason})"


def activities_text(shift: Shift) -> str:
    """Returns a shift's activities in order, each once, with commas between."""
    return ", ".join(dict.fromkeys(shift.activities))


def cell_text(problem: Problem, shift: Shift) -> str:
    """Returns what Roster shows for a shift, or for an on-call duty."""
    if problem.kind is PlanKind.DAYS_OFF:
        return "Work"
    if shift.name:
        return f"{shift.name} {shift.post}" if shift.post else shift.name
    return f"{all_times(shift.parts) or 'Work'} {activities_text(shift)}".rstrip()


def day_text(problem: Problem, roster: Roster, name: str, day: int) -> str:
    """Returns what Roster shows for a shift and an on-call duty; nothing if there is neither."""
    return " + ".join(cell_text(problem, duty) for duty in roster.duties_on(name, day))


def day_lines(problem: Problem, roster: Roster, name: str, day: int) -> tuple[str, ...]:
    """Returns a day line by line: times or a named shift, activities, breaks, and on-call duty."""
    lines: list[str] = []
    for duty in roster.duties_on(name, day):
        if duty.is_call:
            lines.append("+ " * bool(lines) + cell_text(problem, duty))
        elif duty.name:
            lines += duty.name, duty.post or ""
        elif duty.span:
            lines += *(times(*part) for part in duty.parts), activities_text(duty)
        else:
            lines.append(cell_text(problem, duty))
        if starts := break_times(duty):
            lines.append(f"(break{'s' * (len(starts) > 1)} {', '.join(map(clock, starts))})")
    return tuple(filter(None, lines))


def break_times(shift: Shift) -> tuple[int, ...]:
    """Returns the minute of the day at which each of a shift's breaks starts."""
    return tuple((s.start or 0) % DAY for s in shift.stretches if s.kind is Kind.BREAK)


def days_at_fault(problem: Problem, finding: Finding) -> tuple[int | None, ...]:
    """Returns the days of Roster to mark for a finding. None stands for the person's name."""
    if finding.days_at_fault is not None:
        return finding.days_at_fault or (None,)
    day = problem.calendar.day(finding.date) if finding.date else None
    return (day if day in range(problem.calendar.days) else None,)


def changed_days(result: Result) -> set[tuple[str, int]]:
    """Returns each (name, day) that a re-plan, or a hand edit before it, has changed."""
    problem = result.problem
    if problem.published is None:
        return set()
    return set(problem.changes(result.roster)) | {
        spot
        for spot, typed in problem.by_hand.items()
        if typed.was != day_text(problem, result.roster, *spot)
    }


def grid(result: Result, for_staff: bool = False) -> Grid:
    """Returns the roster's grid. `for_staff` leaves out faults, remarks and reasons for absence."""
    problem = result.problem
    tones = palette.tones(problem)
    changed = changed_days(result)
    faults = {} if for_staff else _faults(result)
    named = [named.name for named in problem.duty_types] if problem.kind.is_roster else []
    rows = []
    groups = groups_shown(problem, for_staff)
    remarks = () if for_staff else problem.remarks
    for name, tally in result.verdict.tallies.items():
        days = _days(result, name, tones)
        for day, cell in enumerate(days):
            typed = problem.by_hand.get((name, day))
            if typed and typed.away and not for_staff:
                days[day] = cell = Cell(away_text(typed.away), palette.LEAVE)
            if (name, day) in faults or (name, day) in changed:
                marks = faults.get((name, day), ()), (name, day) in changed
                days[day] = Cell(cell.text or NOW_OFF, cell.tone, *marks, cell.lines)
        worked = Counter(shift.name for shift in result.roster.duties_of(name))
        totals = [in_hours(tally.minutes), tally.shifts, *(worked[shift] for shift in named)]
        remark = "; ".join(text for person, text in remarks if person == name)
        label = Cell(name, faults=faults.get((name, None), ()))
        rows.append(Row(label, days, totals, remark, groups[name]))

    used = {cell.tone for row in rows for cell in row.days if cell.text}
    legend = [_with_times(problem, tone) for tone in tones.values() if tone in used]
    legend += [tone for tone in NO_SHIFT if tone in used]
    if problem.kind is not PlanKind.DAYS_OFF and palette.OFF in legend:
        legend.remove(palette.OFF)
    legend += _break_keys(result)
    counts = _counts(result, tones, for_staff)
    marked_tones = {entry.tone for each in counts for entry in each.days}
    legend += [tone for tone in (palette.SHORT, palette.BROKEN) if tone in marked_tones]
    legend += [palette.BROKEN] * bool(faults) + [palette.CHANGED] * bool(changed)
    days_off = problem.kind is PlanKind.DAYS_OFF
    headings = ["Hours", "Days" if days_off else "Shifts", *named]
    loose = [
        f"{person}: {text}" if person else text
        for person, text in remarks
        if person not in result.verdict.tallies
    ]
    compact = days_off or problem.kind is PlanKind.NAMED
    return Grid(rows, headings, counts, list(dict.fromkeys(legend)), compact, loose)


def _days(result: Result, name: str, tones: dict[str, Tone]) -> list[Cell]:
    problem = result.problem
    days = [Cell(day_off_text(problem))] * problem.calendar.days
    for request in problem.requests_of(name):
        if request.kind is RequestKind.LEAVE and 0 <= request.day < len(days):
            days[request.day] = Cell(LEAVE, palette.LEAVE)
    for day in filterfalse(problem.person(name).is_employed, range(len(days))):
        days[day] = Cell(NOT_EMPLOYED, palette.NOT_EMPLOYED)
    for shift in result.roster.duties_of(name):  # a call's colour goes over a shift's
        text = day_text(problem, result.roster, name, shift.day)
        what = shift.name or (_main_activity(shift) if shift.span else text)
        tone = tones.get(shift.post or "") or tones.get(what)
        lines = day_lines(problem, result.roster, name, shift.day)
        days[shift.day] = Cell(text, tone or palette.PLAIN, lines=lines)
    return days


def _break_keys(result: Result) -> list[Tone]:
    """Returns a key for each break that is taken, since a cell says only when it starts."""
    stretches = (stretch for shift in result.roster.shifts for stretch in shift.stretches)
    taken = {stretch.activity for stretch in stretches if stretch.kind is Kind.BREAK}
    return [
        palette.PLAIN._replace(label=f"{rule.name}: {count(rule.minutes, 'minute')}")
        for rule in result.problem.breaks
        if rule.name in taken
    ]


def _main_activity(shift: Shift) -> str:
    minutes: dict[str, int] = defaultdict(int)
    for stretch in shift.stretches:
        if stretch.kind is Kind.WORK:
            minutes[stretch.activity] += (stretch.end or 0) - (stretch.start or 0)
    return max(minutes, key=minutes.__getitem__, default="")


def _with_times(problem: Problem, tone: Tone) -> Tone:
    if problem.kind.is_roster and any(tone.label == each.name for each in problem.duty_types):
        named = problem.shift_type(tone.label)
        return tone._replace(label=f"{named.name} {all_times(named.parts)}".rstrip())
    return tone


def _faults(result: Result) -> dict[Spot, tuple[str, ...]]:
    found: dict[Spot, tuple[str, ...]] = {}
    for finding in result.problems:
        if finding.name not in result.verdict.tallies or finding.name is None:
            continue
        for day in days_at_fault(result.problem, finding):
            found[finding.name, day] = (*found.get((finding.name, day), ()), finding.message)
    return found


def _counts(result: Result, tones: dict[str, Tone], for_staff: bool) -> list[Count]:
    problem = result.problem
    calendar = result.problem.calendar
    counted = [] if for_staff else list(zip(problem.cover, result.verdict.cover, strict=False))
    over = [row for row, found in counted if row.most is not None and found > row.most]
    under = [row for row, found in counted if found < row.least]
    marks = {
        (name, row.day): tone
        for rows, tone in ((over, palette.BROKEN), (under, palette.SHORT))
        for row in rows
        for name in row.shifts
    }
    by_name = [
        Count(
            name,
            [Marked(n, marks.get((name, day))) for day, n in enumerate(people)],
            _with_times(problem, tones[name]),
        )
        for name, people in people_on_each(result).items()
    ]
    if problem.kind is PlanKind.NAMED:
        return by_name + _missing_at_times(counted, calendar.days)
    working = Counter(shift.day for shift in result.roster.shifts)
    counts = [Count("People", [Marked(working[day]) for day in range(calendar.days)])]
    short = [] if for_staff else coverage.minutes_short_by_day(result)
    if any(short):
        hours = [Marked(in_hours(gap), palette.SHORT) if gap else Marked(None) for gap in short]
        counts.append(Count("Hours short", hours))
    return counts + by_name + _missing_at_times(counted, calendar.days)


def _missing_at_times(counted: list[tuple[Cover, int]], days: int) -> list[Count]:
    """Returns, for each group that is ever short between From and To, the most that it lacks."""
    lacking: dict[str | None, list[int]] = defaultdict(lambda: [0] * days)
    for row, found in counted:
        if row.window and found < row.least:
            lacking[row.group][row.day] = max(lacking[row.group][row.day], row.least - found)
    return [
        Count(
            f"{group or 'People'} short",
            [Marked(n or None, palette.SHORT if n else None) for n in people],
        )
        for group, people in lacking.items()
    ]
