"""The parts of a rule as a manager reads them, for findings and for saying the rule back."""

from xlplanner.model.calendar import Calendar
from xlplanner.model.rules import Counting, Rule, Selection, TimeTest, Timing
from xlplanner.model.words import clock, count, day_name, hours, listed, number, times

ADJECTIVES = {Timing.OPENING: "opening", Timing.CLOSING: "closing", Timing.NIGHT: "night"}
CLOCK_TESTS = {
    Timing.STARTS_BEFORE: "starting before",
    Timing.STARTS_AFTER: "starting after",
    Timing.ENDS_BEFORE: "ending before",
    Timing.ENDS_AFTER: "ending after",
}
# Letters whose names begin with a vowel, as in "an N shift".
SPELT_WITH_A_VOWEL = "AEFHILMNORSX"


def shifts(selection: Selection, plural: bool = True) -> str:
    """Returns the shifts of a Shift cell, such as "Early or closing shifts"."""
    noun = "shifts" if plural else "shift"
    before = sorted(selection.names)
    before += [ADJECTIVES[test.timing] for test in selection.times if test.timing in ADJECTIVES]
    after = [f"on {listed(sorted(selection.activities), 'or')}"] * bool(selection.activities)
    after += [_timed(test) for test in selection.times if test.timing not in ADJECTIVES]
    kinds = [f"{listed(before, 'or')} {noun}"] * bool(before)
    kinds += [f"{noun} {listed(after, 'or')}"] * bool(after)
    duties = "duties" if plural else "duty"
    kinds += [f"{listed(sorted(selection.calls), 'or')} {duties}"] * bool(selection.calls)
    return " or ".join(kinds) or noun


def _timed(test: TimeTest) -> str:
    if test.timing is Timing.TOUCHES:
        return f"touching {times(test.minutes, test.until)}"
    if test.timing in CLOCK_TESTS:
        is_midnight = test.minutes and clock(test.minutes) == "00:00"
        return f"{CLOCK_TESTS[test.timing]} {'midnight' if is_midnight else clock(test.minutes)}"
    return f"{test.timing} {hours(test.minutes)}"


def a_shift(selection: Selection) -> str:
    """Returns one such shift with its article, such as "an Early shift", or "a day off"."""
    said = shifts(selection, plural=False)
    first = said.split()[0]
    is_spelt_out = first[0].isupper() and (len(first) == 1 or not first[1].isalpha())
    vowels = SPELT_WITH_A_VOWEL if is_spelt_out else "AEIO8"
    said = f"{'an' if first[0].upper() in vowels else 'a'} {said}"
    if not selection.off:
        return said
    return "a day off" if selection == Selection(off=True) else f"{said} or a day off"


def things(rule: Rule, plural: bool = True) -> str:
    """Returns what a rule counts, such as "Night shifts" or "weekends off"."""
    s, selection = "s" * plural, rule.shift
    match rule.counting:
        case Counting.HOURS if selection and selection == Selection(
            activities=selection.activities
        ):
            return f"hour{s} on {listed(sorted(selection.activities), 'or')}"
        case Counting.HOURS:
            return f"hour{s} of {shifts(selection)}" if selection else f"hour{s}"
        case Counting.UNBROKEN_REST:
            return f"hour{s} of unbroken rest"
        case Counting.WEEKENDS:
            return f"weekend{s} with {a_shift(selection)}" if selection else f"working weekend{s}"
        case Counting.DAYS_OFF | Counting.WEEKENDS_OFF:
            unit = "weekend" if rule.counting.is_by_weekend else "day"
            return f"{unit}{s} without {a_shift(selection)}" if selection else f"{unit}{s} off"
    return shifts(selection, plural)


def is_in_minutes(rule: Rule) -> bool:
    """Whether what a rule counts is kept in minutes, and shown in hours."""
    return rule.counting in (Counting.HOURS, Counting.UNBROKEN_REST)


def figure(rule: Rule, amount: float) -> float:
    """Returns an amount of what a rule counts as the manager types it: minutes become hours."""
    return amount / 60 if is_in_minutes(rule) else amount


def counted(rule: Rule, amount: float) -> str:
    """Returns an amount of what a rule counts, such as "3 Night shifts" or "7.5 hours"."""
    return count(figure(rule, amount), things(rule, plural=False), things(rule))


def bare(rule: Rule, amount: float) -> str:
    """Returns the same without its noun."""
    return number(figure(rule, amount))


def on_days(rule: Rule) -> str:
    """Returns a rule's Day cell with a space before it, such as " on Sundays"; or nothing."""
    return f" on {rule.days.words or 'the chosen days'}" if rule.days else ""


def sequence(rule: Rule) -> str:
    """Returns the steps of Never in sequence, such as "a Night shift, then a day off"."""
    return ", then ".join(map(a_shift, rule.steps))


def between(calendar: Calendar, first: int, last: int) -> str:
    """Returns some days, such as "from Mon 1 Mar to Sun 7 Mar" or "on Mon 1 Mar"."""
    if first == last:
        return f"on {day_name(calendar.date(first % calendar.days if calendar.repeats else first))}"
    if calendar.repeats and not 0 <= first <= last < calendar.days:
        start = day_name(calendar.date(first % calendar.days))
        length = last - first + 1 + calendar.days * (last < first)
        return f"in the {length} days from {start} as the period repeats"
    return f"from {day_name(calendar.date(first))} to {day_name(calendar.date(last))}"


def cited(rule: Rule) -> str:
    """Returns where a rule stands: on Rules, or in an article of a working-time set."""
    return str(rule.law or "Rules")
