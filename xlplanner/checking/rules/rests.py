"""The rules about hours without work: Rest after, and At least some Unbroken rest."""

from collections.abc import Iterable, Iterator
from itertools import pairwise

from xlplanner.checking.rules.applied import Applied, Breach, Found
from xlplanner.checking.rules.counts import Count, within_limits
from xlplanner.model import DAY, Calendar, Roster, Rule, Shift
from xlplanner.model.result import Margin
from xlplanner.model.rule_words import a_shift, cited
from xlplanner.model.windows import rest_windows
from xlplanner.model.words import hours, number


def rest_after(applied: Applied, roster: Roster, names: Iterable[str]) -> Found:
    """Each start that comes too soon after the end of a run."""
    problem, rule, calendar = applied.problem, applied.rule, applied.problem.calendar
    for name in names:
        own, chosen, rests = roster.of(name), applied.amounts(roster, name), []
        pairs = [(a, b, 0) for a, b in pairwise(problem.history.of(name)[-1:] + own)]
        if calendar.repeats and own:
            pairs.append((own[-1], own[0], calendar.days))
        for before, after, later in pairs:
            goes_on = after.day + later - before.day <= 1 and after.day in chosen
            run = (before.day - back for back in range(max(rule.run, 1)))
            is_due = all(
                (day % calendar.days if calendar.repeats else day) in chosen for day in run
            )
            if is_due and not (goes_on and rule.run) and before.span and after.span:
                rest = calendar.elapsed(before.span[1], after.span[0] + later * DAY)
                rests.append((rest, before.day, after.day + later))
                if rest < rule.value:
                    yield _too_soon(rule, name, after.day, rest)
        if rests:
            rest, first, last = min(rests)
            yield Margin(name, rest, rule.value, rest - rule.value, (first, last))


def rest_after_calls(applied: Applied, roster: Roster, names: Iterable[str]) -> Found:
    """Each shift of a later day that starts too soon after a run of on-call duties."""
    problem, rule, calendar = applied.problem, applied.rule, applied.problem.calendar
    for name in names:
        chosen = applied.amounts(roster, name)
        for call in problem.history.on_call.of(name) + roster.on_call.of(name):
            days = range(call.day + 1, call.day + 3 + rule.value // DAY)
            on = {day: day % calendar.days if calendar.repeats else day for day in days}
            if call.day not in chosen or on[days[0]] in chosen or call.span is None:
                continue
            for day in days:
                if (shift := roster.on(name, on[day])) and shift.span:
                    rest = calendar.elapsed(call.span[1], shift.span[0] + (day - on[day]) * DAY)
                    yield Margin(name, rest, rule.value, rest - rule.value, (call.day, day))
                    if rest < rule.value:
                        yield _too_soon(rule, name, shift.day, rest)


def _too_soon(rule: Rule, name: str, day: int, rest: int) -> Breach:
    after_what = f" after {a_shift(rule.shift)}" * bool(rule.shift or rule.run)
    text = (
        f"%who has {hours(max(rest, 0))} of rest{after_what} before starting on %day; "
        f"{cited(rule)} says at least {number(rule.value / 60)}."
    )
    return Breach(name, day, (rule.value - rest) / 60, text)


def unbroken_rest(applied: Applied, roster: Roster, names: Iterable[str]) -> Found:
    """Each window in which someone's longest time without work is too short."""
    problem, rule = applied.problem, applied.rule

    def counts(name: str) -> Iterator[Count]:
        on: dict[int, list[Shift]] = {}
        for shift in problem.history.of(name) + roster.of(name):
            on.setdefault(shift.day, []).append(shift)
        for window in rest_windows(problem, rule, problem.person(name), applied.windows):
            found = _longest_rest(problem.calendar, on, window.days, rule.overhang)
            owed = rule.value
            if found < owed and window.days.start <= bool(
                rule.overhang
            ):  # History may have left no room for it
                past = {day: shifts for day, shifts in on.items() if day < 0}
                owed = min(owed, _longest_rest(problem.calendar, past, window.days, rule.overhang))
            yield window, found, rule.value, owed - found

    return within_limits(applied, names, counts)


def _longest_rest(
    calendar: Calendar, on: dict[int, list[Shift]], days: range, overhang: int
) -> int:
    """In real minutes. A shift without times takes up the whole of its day."""
    free_from, end, longest = days.start * DAY - overhang, days.stop * DAY + overhang, 0
    for day in range(days.start - 2, days.stop + 1):
        for shift in on.get(day % calendar.days if calendar.repeats else day, ()):
            span = shift.span or (shift.day * DAY, (shift.day + 1) * DAY)
            starts, ends = (minute + (day - shift.day) * DAY for minute in span)
            longest = max(longest, calendar.elapsed(free_from, min(starts, end)))
            free_from = max(free_from, ends)
    return max(longest, calendar.elapsed(free_from, end))
