"""A person's pattern, as primitives. model.patterns.Pattern says what departs from one."""

from collections import defaultdict
from collections.abc import Iterator, Mapping

from xlplanner.constraints.day_options import DayOptions
from xlplanner.constraints.kinds import WORKS, DayKind, between, named, on_call
from xlplanner.constraints.primitives import FIRM, DayCost, Price, Source, priced
from xlplanner.constraints.requests import MISSED
from xlplanner.model import DAY, Person, Problem, Shift


def pattern_costs(
    problem: Problem, person: Person, absent: Mapping[int, DayKind]
) -> Iterator[DayCost]:
    """The price of each departure. `absent` has, by day, the shifts that they are kept from."""
    if (pattern := person.pattern) is None:
        return
    days: dict[tuple[DayKind, Price], list[int]] = defaultdict(list)

    def ask(day: int, wanted: Shift | None, is_call: bool) -> None:
        anything, kind = WORKS, _kind_of(wanted) if wanted else None
        if is_call:
            anything, kind = on_call(), kind and on_call(kind)
        days[anything & ~kind if kind else anything, priced(pattern.weight, FIRM)].append(day)
        if kind and not (day in absent and DayOptions.of(problem, [wanted]).matching(absent[day])):
            days[~anything, priced(pattern.weight, MISSED)].append(day)

    for day in range(problem.calendar.days):
        if problem.pattern_on(person.name, day).works is not None:
            ask(day, problem.pattern_shift(person.name, day), is_call=False)
        if pattern.has_calls and problem.kind.is_roster:
            call = pattern.on(day).call
            ask(day, problem.shift_type(call).on(day) if call else None, is_call=True)
    source = Source("Pattern", pattern.place, pattern)
    for (kind, price), alike in days.items():
        yield DayCost(source, price, tuple(alike), kind)


def _kind_of(wanted: Shift) -> DayKind:
    if wanted.name or wanted.span is None:
        return named([wanted.name]) if wanted.name else WORKS
    start, end = (minute - wanted.day * DAY for minute in wanted.span)
    return between("start", start, start) & between("end", end, end) & between("count", 1, 1)
