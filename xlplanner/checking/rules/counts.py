"""The rules that count: At most, At least and Share fairly."""

from collections.abc import Callable, Iterable, Iterator

from xlplanner.checking.rules.applied import Applied, Breach, Found
from xlplanner.model import Calendar, Roster, Rule, RuleKind
from xlplanner.model.result import Margin
from xlplanner.model.rule_words import bare, between, cited, counted, figure, on_days
from xlplanner.model.rules import Span
from xlplanner.model.windows import Window, credited_leave, maximum, minimum
from xlplanner.model.words import count
from xlplanner.policy.turns import Bands

Count = tuple[Window, int, int, int]  # what is found in it, the limit, and the units of breach


def at_most(applied: Applied, roster: Roster, names: Iterable[str]) -> Found:
    """Each window in which someone is over the maximum."""
    return within_limits(applied, names, lambda name: _most(applied, roster, name))


def at_least(applied: Applied, roster: Roster, names: Iterable[str]) -> Found:
    """Each window in which someone is under the minimum."""
    return within_limits(applied, names, lambda name: _least(applied, roster, name))


def _most(applied: Applied, roster: Roster, name: str) -> Iterator[Count]:
    problem, rule, most = applied.problem, applied.rule, maximum(applied.rule)
    amounts, past = applied.amounts(roster, name), applied.past(name)
    for window in applied.windows:
        parts = window.parts
        if rule.counting.is_time_off:
            parts = tuple(p for p in parts if not all(problem.is_excused(name, day) for day in p))
            found = len(parts) - applied.total(amounts, parts)
            settled = sum(max(p) < 0 and past.keys().isdisjoint(p) for p in parts)
        else:
            leave = credited_leave(problem, rule, name, window)
            found = applied.total(amounts, parts) + leave
            settled = applied.total(past, parts) + leave if found > most else 0
        yield window, found, most, found - max(most, settled)


def above_so_far(applied: Applied, roster: Roster) -> Iterator[tuple[str, str]]:
    """Those who keep an average only because so much of its last window is unknown, and why."""
    rule = applied.rule
    for name in rule.people if applied.windows and applied.windows[-1].unknown else ():
        *_, (window, found, most, _) = _most(applied, roster, name)
        weeks = -(-len(window.parts) * rule.per.number // (len(window.parts) + window.unknown))
        if rule.value * weeks < found <= most:
            text = (
                f"%who averages {counted(rule, found / weeks)} a week over the "
                f"{count(weeks, 'week')} known. {cited(rule)} says at most "
                f"{bare(rule, rule.value)} over {rule.per.number} weeks, so other weeks must be "
                "lighter."
            )
            yield name, text


def _least(applied: Applied, roster: Roster, name: str) -> Iterator[Count]:
    problem, rule = applied.problem, applied.rule
    amounts, past = applied.amounts(roster, name), applied.past(name)
    for window in applied.windows:
        parts, least = window.parts, minimum(rule, problem.person(name), window)
        if not least:
            continue
        work = applied.total(amounts, parts)
        if rule.counting.is_time_off:
            found = len(parts) - work
            yield window, found, least, min(least - found, work - applied.total(past, parts))
        else:
            found = work + credited_leave(problem, rule, name, window)
            is_open = any(max(p) >= 0 and past.keys().isdisjoint(p) for p in parts)
            yield window, found, least, (least - found) * is_open


def within_limits(
    applied: Applied, names: Iterable[str], counts: Callable[[str], Iterator[Count]]
) -> Found:
    """Each person's breaches of At most or At least, and the window nearest to its limit."""
    rule, calendar = applied.rule, applied.problem.calendar
    sign = 1 if rule.kind is RuleKind.AT_MOST else -1
    for name in names:
        each_window = list(counts(name))
        for window, found, limit, units in each_window:
            if units > 0:
                text = f"%who has {_had(calendar, rule, window, found)}; {_asked(rule, limit)}."
                yield Breach(name, _day(rule, window), figure(rule, units), text, window.days)
        if each_window:
            window, found, limit, _ = min(each_window, key=lambda each: sign * (each[2] - each[1]))
            yield Margin(name, found, limit, sign * (limit - found), _shown(rule, window))


def _shown(rule: Rule, window: Window) -> tuple[int, int] | None:
    """A window's first and last days, unless it is simply the period or the days listed."""
    return None if rule.per.span is Span.PERIOD else (window.days[0], window.days[-1])


def _day(rule: Rule, window: Window) -> int | None:
    """A day of the period in the window: its last, if windows overlap, and else its first."""
    if rule.per.span is Span.PERIOD:
        return None
    return window.inside[-1 if rule.per.span in (Span.ANY_DAYS, Span.AVERAGE) else 0]


def _had(calendar: Calendar, rule: Rule, window: Window, found: int) -> str:
    days = _shown(rule, window)
    said = counted(rule, found) + on_days(rule) * (len(window.days) > 1)
    return f"{said} {between(calendar, *days)}" if days else said


def _asked(rule: Rule, limit: int) -> str:
    said = f"{cited(rule)} says {rule.kind.lower()} {bare(rule, rule.value)}"
    if rule.per.span is Span.AVERAGE:
        return f"{said} a week on average, which is {bare(rule, limit)}"
    return said if limit == rule.value else f"{said}, which is {bare(rule, limit)} pro rata"


def share_fairly(applied: Applied, roster: Roster, names: Iterable[str]) -> Found:
    """Each person outside their band, at the level that suits the roster best."""
    rule, calendar = applied.rule, applied.problem.calendar
    for window in applied.windows:
        past = {name: applied.total(applied.past(name), window.parts) for name in names}
        added = {n: applied.total(applied.amounts(roster, n), window.parts) - past[n] for n in past}
        for name, (low, high) in _best_level(applied, window, added).items():
            found, room = past[name] + added[name], min(added[name] - low, high - added[name])
            low, high = past[name] + low, past[name] + high
            yield Margin(name, found, high, high - found, _shown(rule, window))
            if room < 0:
                had = _had(calendar, rule, window, found) + ", with History" * bool(past[name])
                share = bare(rule, low) + f" to {bare(rule, high)}" * (high > low)
                text = f"%who has {had}; a fair share is {share}."
                yield Breach(name, _day(rule, window), figure(rule, -room), text)


def _best_level(applied: Applied, window: Window, added: dict[str, int]) -> Bands:
    """The lowest level with the least outside its bands. Bands only rise from level to level."""
    problem = applied.problem
    days = [day for part in window.parts if part[-1] >= 0 for day in part]
    sharing = [name for name in added if not all(problem.is_excused(name, day) for day in days)]
    best: tuple[int, Bands] | None = None
    for level in applied.levels(window):
        under = sum(max(level[name][0] - n, 0) for name, n in added.items())
        over = sum(max(n - level[name][1], 0) for name, n in added.items())
        if best is None or under + over < best[0]:
            best = under + over, level
        if under >= best[0] or all(added[name] <= level[name][1] for name in sharing):
            break
    return best[1] if best else {}
