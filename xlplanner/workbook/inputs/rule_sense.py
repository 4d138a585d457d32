"""Finds the rules whose cells mean nothing together, and says what the nearest one that does is."""

from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from xlplanner.model import DAY, PlanKind, Problem, Rule, RuleKind, Shift, Stretch, words
from xlplanner.model.rules import Counting, Selection, Span, Timing
from xlplanner.workbook.inputs.rule_cells import LENGTHS, days_in
from xlplanner.workbook.limits import LONGEST_REST

COUNTINGS: dict[RuleKind, tuple[Counting, ...]] = dict.fromkeys(RuleKind, (Counting.SHIFTS,)) | {
    RuleKind.AT_MOST: tuple(each for each in Counting if each is not Counting.UNBROKEN_REST),
    RuleKind.AT_LEAST: tuple(Counting),
    RuleKind.MAX_IN_A_ROW: (
        Counting.SHIFTS, Counting.DAYS_OFF, Counting.WEEKENDS, Counting.WEEKENDS_OFF,
    ),
    RuleKind.MIN_IN_A_ROW: (Counting.SHIFTS, Counting.DAYS_OFF),
    RuleKind.SHARE_FAIRLY: (Counting.SHIFTS, Counting.HOURS, Counting.WEEKENDS),
}  # fmt: skip
_COUNTS = (RuleKind.AT_MOST, RuleKind.AT_LEAST)
_EVERY_DAY = (
    RuleKind.MIN_IN_A_ROW, RuleKind.DAYS_BETWEEN_RUNS, RuleKind.DAYS_OFF_AFTER, RuleKind.REST_AFTER,
)  # fmt: skip
_OF_ACTIVITIES = (*_COUNTS, RuleKind.MAX_IN_A_ROW, RuleKind.SHARE_FAIRLY)
_GIVE_TIMES = "Give them a Start and an End on Shifts"


class Fault(NamedTuple):
    """The cell that makes a rule mean nothing, and what to type."""

    column: str
    message: str


def faults(problem: Problem, rule: Rule) -> Iterator[Fault]:
    """Yields what is wrong with a rule. Later faults may only follow from the first."""
    yield from _counting(rule)
    yield from _people(rule)
    yield from _per(problem, rule)
    yield from _days(problem, rule)
    for selection in (rule.shift, *rule.steps):
        yield from _activities(problem, rule, selection)
        yield from _times(problem, selection)
    yield from _calls(problem, rule)
    yield from _rest(problem, rule)


def _counting(rule: Rule) -> Iterator[Fault]:
    kind, counting = rule.kind, rule.counting
    if counting not in COUNTINGS[kind]:
        own = words.listed(COUNTINGS[kind], "or")
        first = f"Type {own}" if len(COUNTINGS[kind]) > 1 else "Clear the cell"
        others = words.listed((other for other in RuleKind if counting in COUNTINGS[other]), "or")
        message = f"{kind} cannot count {counting}. {first}, or set Rule to {others}."
        yield Fault("Counting", message)
    if rule.shift and (counting.is_time_off or counting is Counting.UNBROKEN_REST):
        instead = {Counting.DAYS_OFF: "count Shifts", Counting.WEEKENDS_OFF: "count Weekends"}
        message = f"{counting} is time with no work at all, so it takes no Shift. Clear the cell,"
        yield Fault("Shift", f"{message} or {instead.get(counting, 'set Rule to Rest after')}.")


def _people(rule: Rule) -> Iterator[Fault]:
    kind = rule.kind
    if kind is RuleKind.ONLY_WITH:
        if not rule.partners:
            yield Fault("With", "Only with needs With. Type the names or group who must be there.")
        elif len(rule.partners) == 1 and rule.partners == rule.people:
            yield Fault("With", f"{rule.people[0]} is in both Who and With. Type someone else.")
    elif rule.partners:
        instead = "move the names to Who" if kind.ties_people else "clear the cell"
        yield Fault("With", f"{kind} takes no With. Set Rule to Only with, or {instead}.")
    elif kind.ties_people and len(rule.people) < 2:
        message = f"{kind} needs two people or more. Type their names, with commas between."
        yield Fault("Who", message)


def _per(problem: Problem, rule: Rule) -> Iterator[Fault]:
    kind, span, calendar = rule.kind, rule.per.span, problem.calendar
    if kind is RuleKind.ALL_OR_NONE:
        if span not in (Span.PERIOD, Span.WEEK):
            yield Fault("Per", f"{kind} goes by days in a row or by Week. Type Week, or clear Per.")
    elif kind is RuleKind.SHARE_FAIRLY:
        if span in (Span.ANY_DAYS, Span.AVERAGE):
            message = f"{kind} needs windows that do not overlap. Type Week, Month or 4 weeks,"
            yield Fault("Per", f"{message} or clear Per.")
    elif kind not in _COUNTS and span is not Span.PERIOD:
        yield Fault("Per", f"{kind} takes no Per. Clear it, or set Rule to At most or At least.")
    if rule.counting.is_by_weekend and span is Span.DAY:
        yield Fault("Per", "Weekends cannot be counted by the Day. Type Month or any 3 weeks.")
    if rule.counting.is_by_weekend and calendar.repeats and days_in(rule.per) > calendar.days:
        message = f"The plan repeats after {words.count(calendar.days, 'day')}, so weekends cannot"
        yield Fault("Per", f"{message} be counted over more. Shorten Per, or raise Days.")


def _days(problem: Problem, rule: Rule) -> Iterator[Fault]:
    days = rule.days
    if days and rule.kind in _EVERY_DAY:
        message = f"{rule.kind} takes no Day. Clear the cell, or use Never in sequence,"
        yield Fault("Day", f"{message} whose Day is that of its first step.")
    if days and rule.counting is Counting.UNBROKEN_REST:
        yield Fault("Day", "Unbroken rest takes no Day. Clear the cell, or count Days off.")
    only_weekdays = days.weekdays if days and not days.dates else frozenset()
    is_midweek = only_weekdays and not only_weekdays & problem.calendar.weekend_days
    if rule.counting.is_by_weekend and is_midweek:
        yield Fault("Day", "None of these days is at the weekend. Clear Day, or count Shifts.")
    if rule.kind is not RuleKind.ALL_OR_NONE:
        return
    if len(only_weekdays) == 1:
        yield Fault("Day", "All or none needs two days or more. Type days such as Fri-Sun.")
    elif rule.per.span is not Span.WEEK and days is None:
        message = "All or none needs a Day. Type days such as Weekend or Fri-Sun,"
        yield Fault("Day", f"{message} or type Week under Per.")
    elif rule.per.span is not Span.WEEK and not _forms_runs(problem, rule):
        message = "All or none needs runs of two to seven days in a row, such as Fri-Sun."
        yield Fault("Day", f"{message} To tie these days within each week, type Week under Per.")


def _forms_runs(problem: Problem, rule: Rule) -> bool:
    """Whether a rule's days lie in runs of two to seven. Among Holidays, some may stand alone."""
    assert rule.days
    calendar, dates = problem.calendar, rule.days.dates
    period = range(max(calendar.days, 7))
    near = range(min([0, *dates]) - 7, max([period.stop, *dates]) + 7)
    runs = [list(run) for on, run in groupby(near, lambda day: rule.is_on(calendar, day)) if on]
    inside = [len(run) for run in runs if run[-1] >= 0 and run[0] < period.stop]
    if dates and not rule.days.listed:
        return max(inside, default=0) <= 7 and any(len(run) > 1 for run in runs)
    return all(2 <= length <= 7 for length in inside)


def _activities(problem: Problem, rule: Rule, selection: Selection) -> Iterator[Fault]:
    if not selection.activities or problem.kind is PlanKind.NAMED:
        return
    start = f"{min(selection.activities)} is an activity, which may fill only a part of a shift."
    if rule.kind not in _OF_ACTIVITIES:
        message = f"{start} Set Rule to {words.listed(_OF_ACTIVITIES, 'or')},"
        yield Fault("Shift", f"{message} or tell the shift by its times, such as Closing.")
    elif rule.counting not in (Counting.SHIFTS, Counting.HOURS):
        yield Fault("Counting", f"{start} Count Shifts or Hours, or clear Shift.")
    elif selection.times or selection.names:
        yield Fault("Shift", f"{start} Give it a row of its own, apart from the other words.")


def _times(problem: Problem, selection: Selection) -> Iterator[Fault]:
    for timing in (test.timing for test in selection.times if test.timing not in LENGTHS):
        if problem.kind is PlanKind.FLEXIBLE and timing in (Timing.OPENING, Timing.CLOSING):
            days = range(problem.calendar.days)
            if problem.demand and not any(map(problem.opening_hours, days)):
                like = "starts before 07:00" if timing is Timing.OPENING else "ends after 21:00"
                message = f"{timing} needs opening hours, and Demand never opens and closes."
                yield Fault("Shift", f'{message} Type words such as "{like}".')
        elif lacks_times(problem) and not (timing is Timing.NIGHT and _names_a_night(problem)):
            message = (
                f'"{timing}" needs shifts with times. {_GIVE_TIMES}, or type their names here.'
            )
            yield Fault("Shift", message)


def _calls(problem: Problem, rule: Rule) -> Iterator[Fault]:
    is_apart = rule.kind.ties_people or rule.kind is RuleKind.REST_AFTER
    if rule.shift.calls and rule.shift.takes_shifts and (is_apart or not problem.shift_types):
        message = f"{min(rule.shift.calls)} is an on-call duty, and here it cannot go with shifts."
        yield Fault("Shift", f"{message} Give it a row of its own.")


def lacks_times(problem: Problem, names: frozenset[str] = frozenset()) -> bool:
    """Whether none of these named shifts, or of all of them, has times."""
    shifts = [problem.shift_type(name) for name in names] or problem.shift_types
    is_named = problem.kind is PlanKind.NAMED or bool(names)
    return is_named and all(shift.start is None for shift in shifts)


def _names_a_night(problem: Problem) -> bool:
    untimed = (Shift("", 0, (Stretch(None, None),), shift.name) for shift in problem.shift_types)
    return any(map(problem.is_night, untimed))


def _rest(problem: Problem, rule: Rule) -> Iterator[Fault]:
    if rule.kind is RuleKind.REST_AFTER:
        if lacks_times(problem, rule.shift.names | rule.shift.calls):
            message = f"Rest after needs shifts with times. {_GIVE_TIMES}, or use Days off after."
            yield Fault("Rule", message)
        if rule.value > LONGEST_REST * DAY:
            message = f"Rest after may be {words.hours(LONGEST_REST * DAY)} at most."
            yield Fault("Value", f"{message} For longer, use Days off after.")
    elif rule.counting is Counting.UNBROKEN_REST:
        if lacks_times(problem):
            message = f"Unbroken rest needs shifts with times. {_GIVE_TIMES}, or count Days off."
            yield Fault("Counting", message)
        if rule.per.span is Span.AVERAGE:
            message = "Unbroken rest is one stretch, so it cannot be averaged."
            yield Fault("Per", f'{message} Type Week, or "any {rule.per.number} weeks".')
        days = days_in(rule.per) or (28 if rule.per.span is Span.MONTH else problem.calendar.days)
        if rule.value > days * DAY:
            message = f"{words.hours(rule.value)} do not fit in {words.count(days, 'day')}."
            yield Fault("Value", f"{message} Type fewer hours, or a longer Per.")
