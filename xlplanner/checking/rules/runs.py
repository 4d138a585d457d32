"""The rules about days in a row: runs, what follows them, sequences, and All or none."""

from collections.abc import Iterable, Iterator

from xlplanner.checking.days import Streak, streaks
from xlplanner.checking.rules.applied import Applied, Breach, Found, is_selected
from xlplanner.model import Roster, RuleKind, Shift
from xlplanner.model.result import Margin
from xlplanner.model.rule_words import between, cited, counted, on_days, sequence, shifts
from xlplanner.model.windows import Part, groups, parts_in_a_row
from xlplanner.model.words import count


def _runs(applied: Applied, roster: Roster, name: str, parts: tuple[Part, ...]) -> Iterator[Streak]:
    """One person's runs of what the rule counts. A weekend stands as its last day."""
    problem, rule, worked = applied.problem, applied.rule, applied.amounts(roster, name).keys()
    is_off = rule.counting.is_time_off
    chosen = [part for part in parts if worked.isdisjoint(part) == is_off]
    if is_off and rule.kind is RuleKind.MAX_IN_A_ROW:
        chosen = [p for p in chosen if not all(problem.is_excused(name, day) for day in p)]
    found = streaks(problem, {part[-1] for part in chosen}, [part[-1] for part in parts])
    return (streak for streak in found if streak.inside)


def max_in_a_row(applied: Applied, roster: Roster, names: Iterable[str]) -> Found:
    """Each run that is too long, from the day on which it becomes so."""
    rule, parts = applied.rule, parts_in_a_row(applied.problem, applied.rule)
    most = f"{counted(rule, rule.value)} in a row{on_days(rule)}"
    for name in names:
        past = applied.past(name).keys()
        settled = {p[-1] for p in parts if p[0] < 0 <= p[-1] and not past.isdisjoint(p)}
        runs = [run for run in _runs(applied, roster, name, parts) if max(run.days) >= 0]
        for run in runs:
            if over := [day for day in run.beyond(rule.value) if day not in settled]:
                length = "never ends" if run.endless else f"is {len(run.days)} long"
                more = "" if rule.is_simple else f"; the run {length}"
                more += f", against {rule.law}" * bool(rule.law)
                yield Breach(name, over[0], len(over), f"%who has more than {most} by %day{more}.")
        if runs:
            days = max((run.days for run in runs), key=len)
            yield Margin(name, len(days), rule.value, rule.value - len(days), (days[0], days[-1]))


def min_in_a_row(applied: Applied, roster: Roster, names: Iterable[str]) -> Found:
    """Each run that is too short, of those whose two ends are known."""
    rule, parts = applied.rule, parts_in_a_row(applied.problem, applied.rule)
    for name in names:
        runs = [run.days for run in _runs(applied, roster, name, parts) if run.whole]
        for days in runs:
            if len(days) < rule.value:
                had = f"{counted(rule, len(days))} in a row{on_days(rule)}"
                text = f"%who has only {had} around %day; {cited(rule)} says at least {rule.value}."
                yield Breach(name, max(days[0], 0), rule.value - len(days), text)
        if runs:
            days = min(runs, key=len)
            yield Margin(name, len(days), rule.value, len(days) - rule.value, (days[0], days[-1]))


def too_soon_after_a_run(applied: Applied, roster: Roster, names: Iterable[str]) -> Found:
    """Days between runs and Days off after: each shift that comes too soon after a run."""
    rule, calendar = applied.rule, applied.problem.calendar
    wanted, run_of = count(rule.value, "day"), f"run of {shifts(rule.shift)}"
    if is_between := rule.kind is RuleKind.DAYS_BETWEEN_RUNS:
        text = f"%who starts a {run_of} on %day, within {wanted} of the last."
    else:
        text = f"%who works on %day, but needs {wanted} off after a {run_of}."
    text += f" See {rule.law}." * bool(rule.law)
    for name in names:
        days, gaps = applied.amounts(roster, name), []
        ended = max(days) - calendar.days if calendar.repeats and days else None
        ended = max(applied.past(name), default=ended)
        for day in sorted({duty.day for duty in applied.duties(roster, name)}):
            if ended is not None and (day > ended + 1 if day in days else not is_between):
                gaps.append((day - ended - 1, ended, day))
            ended = day if day in days else ended
        yield from (Breach(name, day, 1, text) for gap, _, day in gaps if gap < rule.value)
        if gaps:
            gap, *ends = min(gaps)
            yield Margin(name, gap, rule.value, gap - rule.value, (ends[0], ends[1]))


def never_in_sequence(applied: Applied, roster: Roster, names: Iterable[str]) -> Found:
    """Each time that the steps fall on known days in a row, and end in the period."""
    problem, rule, calendar = applied.problem, applied.rule, applied.problem.calendar
    spans = [range(last + 1 - len(rule.steps), last + 1) for last in range(calendar.days)]
    wrapped = [[day % calendar.days if calendar.repeats else day for day in s] for s in spans]
    wrapped = [d for d in wrapped if d[0] >= problem.known_from and rule.is_on(calendar, d[0])]
    for name in names:
        on: dict[int, list[Shift | None]] = {}
        for duty in applied.duties(problem.history, name) + applied.duties(roster, name):
            on.setdefault(duty.day, []).append(duty)
        for days in wrapped:
            steps = zip(rule.steps, days, strict=True)
            if all(
                any(is_selected(problem, s, d) for d in on.get(day, [None])) for s, day in steps
            ):
                when = between(calendar, days[-1] + 1 - len(days), days[-1])
                text = f"%who has {sequence(rule)}, {when}; {cited(rule)} says never."
                yield Breach(name, days[-1], 1, text)


def all_or_none(applied: Applied, roster: Roster, names: Iterable[str]) -> Found:
    """Each group of days that is split, unless History had split it already."""
    rule, calendar = applied.rule, applied.problem.calendar
    every_group = groups(applied.problem, rule)
    for name in names:
        worked = applied.amounts(roster, name)
        for group in every_group:
            days = [day % calendar.days if calendar.repeats else day for day in group]
            found = sum(day in worked for day in days)
            if 0 < found < len(days) and len({day in worked for day in days if day < 0}) < 2:
                does = f"has {shifts(rule.shift)} on" if rule.shift else "works"
                when = between(calendar, group[0], group[-1])
                text = f"%who {does} {found} of {len(days)} days {when}; "
                text += f"{cited(rule)} says all or none."
                yield Breach(name, next(day for day in days if day >= 0), 1, text)
