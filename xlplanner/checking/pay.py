"""Works out each person's pay, hour by hour, and sets the bill against the budget."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from xlplanner.checking.ledger import Ledger
from xlplanner.checking.rules.applied import is_selected
from xlplanner.model import DAY, HOUR, Calendar, Kind, PlanKind, Problem, Roster, Shift, Tally
from xlplanner.model.pay import Earnings, PayRule, Split
from xlplanner.model.result import weekly_bills
from xlplanner.model.rules import Span
from xlplanner.model.words import money
from xlplanner.policy.prices import OVER_BUDGET_PRICE, hourly_wages

PLAIN, OVERTIME, PREMIUM = range(3)  # the parts of a Split
LONGEST_MONTH = 31
ROUNDING = 1e-9


class Piece(NamedTuple):
    """Some paid minutes of a shift, all on one day and inside or outside each row's times."""

    minutes: float
    day: int
    minute: int | None  # of the day, at which it begins; None for a shift without times
    activity: str


def earnings(problem: Problem, name: str, roster: Roster) -> Earnings:
    """Returns what a person's shifts and on-call duties come to."""
    calendar, rules, history = problem.calendar, problem.pay.rules_of(name), problem.history
    minutes, paid_as, extras = ([[0.0] * 3 for _ in calendar.weeks] for _ in range(3))
    counter = _Counter(problem, rules)
    duties = _with_the_past(problem, history.of(name), roster.of(name), rules)
    if problem.call_types:
        calls = history.on_call.of(name), roster.on_call.of(name)
        duties = sorted(duties + _with_the_past(problem, *calls, rules), key=lambda each: each[0])
    for day, shift in duties:
        once: dict[PayRule, None] = {}
        for length, due in counter.rated(shift, day):
            if day < 0:
                continue
            week, times = calendar.week(day), max((rule.times for rule in due), default=1.0)
            extra = sum(rule.extra_per_hour for rule in due)
            is_overtime = any(rule.over is not None for rule in due)
            part = OVERTIME if is_overtime else PREMIUM if times > 1 or extra else PLAIN
            minutes[week][part] += length
            paid_as[week][part] += length * times
            extras[week][part] += length * extra / HOUR
            once |= dict.fromkeys(due)
        for rule in once:
            part = PREMIUM if rule.over is None else OVERTIME
            extras[calendar.week(day)][part] += rule.extra_per_shift
    return Earnings(*(tuple(Split(*week) for week in each) for each in (minutes, paid_as, extras)))


def _with_the_past(
    problem: Problem, history: Sequence[Shift], shifts: Sequence[Shift], rules: list[PayRule]
) -> list[tuple[int, Shift]]:
    """The shifts with their days, after those that came before: History, or earlier rounds."""
    calendar, own = problem.calendar, [(shift.day, shift) for shift in shifts]
    if not any(rule.spans_days for rule in rules):
        return own
    past = [(shift.day, shift) for shift in history]
    if calendar.repeats:
        rounds = range(-LONGEST_MONTH // calendar.days, 0)
        past = [(day + back * calendar.days, shift) for back in rounds for day, shift in own]
    return [(day, shift) for day, shift in past if day >= -LONGEST_MONTH] + own


class _Counter:
    """Follows one person's shifts in order, counting towards each row's overtime."""

    def __init__(self, problem: Problem, rules: list[PayRule]) -> None:
        self.problem, self.rules = problem, sorted(rules, key=_days_in_a_window)
        self.edges = {0, *(edge % DAY for rule in rules for edge in rule.window or ())}
        self.counted: dict[tuple[int, object], float] = defaultdict(float)  # by row and window
        self.days_worked: dict[int, int] = defaultdict(int)  # by week

    def rated(self, shift: Shift, day: int) -> Iterator[tuple[float, list[PayRule]]]:
        """A shift's paid minutes, part by part, with the rows that apply to each part."""
        problem, calendar = self.problem, self.problem.calendar
        if not self.rules:
            yield problem.paid_minutes(shift), []
            return
        before = self.days_worked[calendar.week(day)]
        self.days_worked[calendar.week(day)] += not shift.is_call
        for piece in _pieces(problem, shift, self.edges):
            about = [
                (rule, (at, _window(calendar, rule, day)))
                for at, rule in enumerate(self.rules)
                if before >= rule.after_days and _is_about(problem, rule, shift, piece)
            ]
            yield from self._split(piece.minutes, about)
            if shift.is_call and not piece.minutes:  # it may be paid nothing but an allowance
                yield 0, [rule for rule, _ in about if rule.over is None]

    def _split(
        self, left: float, about: list[tuple[PayRule, tuple[int, object]]]
    ) -> Iterator[tuple[float, list[PayRule]]]:
        """Cuts some minutes wherever a row's overtime begins."""
        while left > ROUNDING:
            due, counting, length, shortest = [], [], left, float("inf")
            for rule, key in about:
                if rule.over is None:
                    due.append(rule)
                elif _days_in_a_window(rule) <= shortest:
                    counting.append(key)
                    if (room := rule.over - self.counted[key]) > ROUNDING:
                        length = min(length, room)
                    else:
                        due.append(rule)
                        shortest = _days_in_a_window(rule)
            for key in counting:
                self.counted[key] += length
            left -= length
            yield length, due


def _days_in_a_window(rule: PayRule) -> int:
    lengths = {Span.DAY: 1, Span.WEEK: 7, Span.WEEKS: 7 * rule.per.number, Span.MONTH: 30}
    return lengths.get(rule.per.span, 10**6)


def _window(calendar: Calendar, rule: PayRule, day: int) -> object:
    """What the days of one window have in common."""
    if rule.per.span is Span.WEEK:
        return calendar.week(day)
    if rule.per.span is Span.MONTH:
        return calendar.date(day).replace(day=1)
    return day // _days_in_a_window(rule)


def _pieces(problem: Problem, shift: Shift, edges: set[int]) -> list[Piece]:
    paid = problem.paid_minutes(shift)
    if shift.span is None:
        return [Piece(paid, shift.day, None, "")]
    found = []
    for stretch in (each for each in shift.stretches if each.kind is not Kind.GAP):
        start, end = stretch.start or 0, stretch.end or 0
        if stretch.kind is not Kind.BREAK or stretch.activity in problem.paid_breaks:
            cuts = (day * DAY + e for day in range(start // DAY, end // DAY + 1) for e in edges)
            for first, last in pairwise(
                sorted({start, end, *(c for c in cuts if start < c < end)})
            ):
                length = max(problem.calendar.elapsed(first, last), 0)
                found.append(Piece(length, *divmod(first, DAY), stretch.activity))
    scale = paid / (sum(piece.minutes for piece in found) or 1)
    return [piece._replace(minutes=piece.minutes * scale) for piece in found]


def _is_about(problem: Problem, rule: PayRule, shift: Shift, piece: Piece) -> bool:
    if rule.window:
        first, last = rule.window
        if piece.minute is None or (piece.minute - first) % DAY >= last - first:
            return False
    if not rule.is_on(problem.calendar, piece.day):
        return False
    if rule.shift.activities and problem.kind is PlanKind.FLEXIBLE and not shift.is_call:
        return piece.activity in rule.shift.activities
    return is_selected(problem, rule.shift, shift)


def judge(problem: Problem, tallies: Mapping[str, Tally], ledger: Ledger) -> None:
    """Notes each week over the budget, and charges for it.

    A Days off plan weighs only what Pay adds, since its hours are set by the Workload.
    """
    terms, is_roster = problem.pay, problem.kind.is_roster
    if not is_roster and terms.rules:
        wages = hourly_wages(problem)
        added = (
            t.earnings.total(wages[n]) - wages[n] * t.minutes / HOUR for n, t in tallies.items()
        )
        ledger.charge("Overtime and premiums", problem.weights.wage_cost * round(sum(added), 6))
    bills = weekly_bills(tallies.values()) if terms.budget is not None else []
    for days, bill in zip(problem.calendar.weeks, map(sum, bills), strict=False):
        budget = terms.budget_for(len(days)) or 0.0
        if (over := round(bill - budget, 2)) > 0:
            cost, excess, limit = (money(each, terms.currency) for each in (bill, over, budget))
            text = f"The week from %day costs {cost}, which is {excess} over its budget of {limit}."
            why = "The budget gives way to required cover and to contracts." * is_roster
            ledger.note("budget", "", days[0], text, amount=over, place=terms.budget_place, why=why)
            ledger.charge("Over budget", OVER_BUDGET_PRICE * over * is_roster)
