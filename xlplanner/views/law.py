"""Working time and Pay, said back in plain sentences."""

from xlplanner.model import PlanKind, Problem, Result, Rule, Severity
from xlplanner.model.law import BreakRight, Provision
from xlplanner.model.pay import PayRule
from xlplanner.model.rule_words import shifts
from xlplanner.model.rules import Counting, Span
from xlplanner.model.windows import windows
from xlplanner.model.words import count, day_name, hours, listed, money, number, times

WINDOWS = {
    Span.DAY: "a day",
    Span.WEEK: "a week",
    Span.MONTH: "a month",
    Span.PERIOD: "in the period",
}


def titled(problem: Problem, law: Provision, sentence: str, during: range | None = None) -> str:
    """Returns a sentence of a set, under its name, with the days on which it binds."""
    calendar, when = problem.calendar, []
    if during and during.start > 0:
        when.append(f"from {day_name(calendar.date(during.start))}")
    if during and during.stop < calendar.days:
        when.append(f"until {day_name(calendar.date(during[-1]))}")
    about = " ".join([f"ages {law.ages}"] * bool(law.ages) + when)
    return f"{law.name}{f' ({about})' * bool(about)}: {sentence}"


def break_sentence(right: BreakRight) -> str:
    """Returns a right to breaks as a sentence."""
    parts = (
        f", in parts of at least {right.part}" if right.part < right.minutes else " in one piece"
    )
    owed = f"{count(right.minutes, 'minute')} of {'paid ' * right.paid}break{parts}"
    return f"More than {hours(right.over)} of work must have {owed}."


def pay_sentence(problem: Problem, rule: PayRule) -> str:
    """Returns a row of Pay as a sentence."""
    which = [f"in {shifts(rule.shift)}"] * bool(rule.shift)
    which += [f"on {rule.days.words}"] if rule.days else []
    which += [f"in {times(*rule.window)}"] if rule.window else []
    if rule.after_days:
        which.append(f"on a day after {count(rule.after_days, 'day')} of work in its week")
    if rule.over:
        window = WINDOWS.get(rule.per.span) or f"in each block of {rule.per.number} weeks"
        which.append(f"beyond {number(rule.over / 60)} {window}")
    currency = problem.pay.currency
    paid = [f"{number(rule.times)} times the Hourly cost"] * (rule.times > 1)
    paid += [f"{money(rule.extra_per_hour, currency)} extra an hour"] * bool(rule.extra_per_hour)
    paid += [f"{money(rule.extra_per_shift, currency)} extra a shift"] * bool(rule.extra_per_shift)
    return f"{' '.join(['Hours', *which])} earn {listed(paid) or 'the Hourly cost'}."


def how_much_is_known(problem: Problem, rule: Rule) -> str | None:
    """Returns how much of a rule's last window lies in History and the period, unless all does."""
    if rule.per.span in (Span.PERIOD, Span.DAY) or not problem.in_force(rule):
        return None
    found = windows(problem, rule)
    if not found or not all(window.unknown for window in found):
        return None
    days = min(found, key=lambda window: window.unknown).days
    known = len(range(max(days.start, problem.known_from), min(days.stop, problem.calendar.days)))
    if rule.counting is Counting.UNBROKEN_REST:
        return f"{known} of {len(days)} days: too few"
    if len(days) % 7 == 0 and len(days) > 14:
        return f"{number(known * 10 // 7 / 10)} of {len(days) // 7} weeks"
    return f"{known} of {len(days)} days"


def summary_lines(result: Result) -> dict[str, str]:
    """Returns a line for each set in use: whether the roster keeps the rules listed for it."""
    problem, lines = result.problem, {}
    faults = [f for f in result.verdict.findings if f.rule == "working_time" and f.subject]
    asked = [*(rule.law for rule in problem.rules), *(r.law for r in problem.working_time.breaks)]
    for name in problem.working_time.sources if result.verdict.tallies else ():
        own = {str(law) for law in asked if law and law.set_name == name}
        broken = [f for f in faults if f.subject in own and f.severity is not Severity.NOTE]
        said = (
            "The roster keeps the rules listed on Rules applied. It also lists those not checked."
        )
        if broken:
            said = f"Its rules are broken {count(len(broken), 'time')}: see Problems."
        waits = " Those about times of day and rest wait for Draw shifts."
        lines[name] = said + waits * (problem.kind is PlanKind.DAYS_OFF)
    return lines
