"""Each day's shifts and cover as bars on a time axis, in minutes from that day's midnight."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

from xlplanner.model import DAY, HOUR, Kind, PlanKind, Result, Shift
from xlplanner.model.words import all_times, count
from xlplanner.views import coverage, palette
from xlplanner.views.cover_lines import limits
from xlplanner.views.palette import Tone


class Bar(NamedTuple):
    """A labelled span of time: a stretch of a shift, or a number of people."""

    start: int
    end: int
    text: str | int
    tone: Tone


class Lane(NamedTuple):
    """One row of bars, with its labels."""

    label: str
    detail: str
    bars: list[Bar]


class Day(NamedTuple):
    """One day's lanes: the shifts, and the cover beneath them."""

    day: int
    shifts: list[Lane]
    cover: list[Lane]


@dataclass(frozen=True)
class Timeline:
    """The days to draw, with their shared time axis and legend."""

    start: int
    end: int
    step: int  # the finest time on which a bar starts or ends
    days: list[Day]
    legend: list[Tone]


def timeline(result: Result, with_cover: bool = True) -> Timeline | None:
    """Returns the timeline of a result; None for a plan without times."""
    problem = result.problem
    clock = coverage.by_clock(result)
    timed = [shift for shift in result.roster.duties if shift.span]
    if problem.kind is PlanKind.DAYS_OFF or not (timed or clock):
        return None
    tones = palette.tones(problem)
    starting = defaultdict(list)
    for shift in (*problem.history.duties, *timed):
        if shift.span:
            starting[shift.day].append(shift)
    cover = _cover_by_clock(clock) if clock else [[] for _ in range(problem.calendar.days)]
    _add_cover_rows(result, cover)
    days = []
    for day, lanes in enumerate(cover):
        shifts = _lanes(starting[day], day, tones)
        if clock:  # last night's people are among those present this morning
            eve = (day - 1) % len(cover) if problem.calendar.repeats else day - 1
            late = [shift for shift in starting[eve] if shift.parts[-1][1] > (eve + 1) * DAY]
            shifts = [*_carried_over(_lanes(late, eve, tones), clock.axis.start), *shifts]
        if shifts or (lanes and with_cover):
            days.append(Day(day, shifts, lanes if with_cover else []))

    bars = {bar for day in days for lane in day.shifts + day.cover for bar in lane.bars}
    if not bars:
        return None
    edges = {edge for bar in bars for edge in bar[:2]}
    used = {bar.tone for bar in bars}
    legend = [t for t in (*tones.values(), palette.BREAK, palette.HANDOVER) if t in used]
    for at, tone in enumerate(legend):  # a bar too short for a word shows its initial
        if tone in (palette.BREAK, palette.HANDOVER):
            names = sorted({str(bar.text) for bar in bars if bar.tone == tone})
            legend[at] = tone._replace(label=", ".join(f"{name} ({name[0]})" for name in names))
    legend += [tone for tone in (*coverage.LEGEND, palette.FEWER) if tone in used]
    start, end = min(edges) // HOUR * HOUR, -(-max(edges) // HOUR) * HOUR
    return Timeline(start, end, math.gcd(HOUR, *edges), days, legend)


def _lanes(shifts: list[Shift], day: int, tones: dict[str, Tone]) -> list[Lane]:
    """Returns a lane for each shift. Identical shifts with no person share one."""
    lanes = []
    named = [(shift, 1) for shift in shifts if shift.person]
    nameless = Counter(shift for shift in shifts if not shift.person).items()
    for shift, people in sorted([*named, *nameless], key=lambda item: item[0].span or (0, 0)):
        bars = []
        for stretch in (each for each in shift.stretches if each.kind is not Kind.GAP):
            text = " ".join(filter(None, (shift.name, stretch.activity)))
            tone = tones.get(shift.post or "") or tones.get(shift.name or text, palette.PLAIN)
            if stretch.kind is Kind.BREAK:
                text, tone = stretch.activity or "Break", palette.BREAK
            elif stretch.kind is Kind.HANDOVER:
                text, tone = "Handover", palette.HANDOVER
            start, end = (stretch.start or 0) - day * DAY, (stretch.end or 0) - day * DAY
            bars.append(Bar(start, end, text, tone))
        label = shift.person or count(people, "person", "people")
        lanes.append(Lane(label, all_times(shift.parts), bars))
    return lanes


def _carried_over(lanes: list[Lane], start: int) -> Iterator[Lane]:
    """Yields the parts of the previous day's lanes that run past `start` on this day."""
    for lane in lanes:
        bars = [
            bar._replace(start=max(bar.start - DAY, start), end=bar.end - DAY)
            for bar in lane.bars
            if bar.end - DAY > start
        ]
        if bars:
            yield Lane(lane.label, f"until {lane.detail.rpartition('-')[2]}", bars)


def _cover_by_clock(clock: coverage.ByClock) -> list[list[Lane]]:
    days: list[list[Lane]] = [[] for _ in range(clock.axis.days)]
    for day, lanes in enumerate(days):
        for at, activity in enumerate(clock.activities):
            needed, present = [], []
            end = clock.axis.start
            for (people, need, most), slots in groupby(clock.levels(at, day)):
                start, end = end, end + len(list(slots)) * clock.axis.calendar.interval
                if people or need:
                    needed.append(Bar(start, end, need, palette.PLAIN))
                    present.append(Bar(start, end, people, palette.level(people, need, most)))
            if needed:
                lanes += [Lane(activity, "needed", needed), Lane("", "present", present)]
    return days


def _add_cover_rows(result: Result, days: list[list[Lane]]) -> None:
    """Adds a lane for each line of Cover that has times."""
    for line, by_day in limits(result).items():
        named = map(result.problem.shift_type, line.shifts)
        spans = [(s.start, s.end) for s in named if s.start is not None and s.end is not None]
        if not (spans := [line.window] if line.window else spans):
            continue
        start, end = min(spans)[0], max(end for _, end in spans)
        for day, limit in by_day.items():
            # A group or post has a lane only when something is amiss; Coverage lists them all.
            is_part = line.who and not line.window
            if (limit.tone != palette.MET) if is_part else (limit.present or limit.least):
                text = f"{limit.present} present{' at worst' * bool(line.window)}"
                text += f", {limit._replace(preferred=0).needed} needed"
                text += f", {limit.preferred} preferred" * (limit.preferred > limit.least)
                bar = Bar(start, end, text, limit.tone)
                days[day].append(Lane(line.when, line.who or "in all", [bar]))
