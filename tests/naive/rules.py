"""The Rules sheet. Each kind yields who, when, and how many units of breach."""

from functools import partial
from itertools import combinations, permutations

from tests.naive.cells import DAY, listed
from tests.naive.opinion import BROKEN, SHORT
from tests.naive.requests import bars
from tests.naive.runs import too_long


class Rule:
    """One row, and the duties that it is about."""

    def __init__(self, cells, diary, row):
        self.cells, self.diary, self.value = cells, diary, row.get("Value")
        self.people, self.shifts = cells.members(row.get("Who")), listed(row.get("Shift"))

    def on(self, name, date):
        """Someone's duty on a date, if it is among the rule's shifts."""
        duty = self.diary.on(name, date)
        return duty if duty and (not self.shifts or duty.shift in self.shifts) else None

    def of(self, name):
        """Those of the whole period."""
        return [duty for date in self.cells.dates if (duty := self.on(name, date))]

    def follows_a_run(self, name, date):
        """Whether a run ended within Value days before. To carry one on is not to follow it."""
        carries_on = self.on(name, date) and self.on(name, date - DAY)
        recent = (self.on(name, date - DAY * back) for back in range(1, self.value + 1))
        return int(not carries_on and any(recent))


def _at_most(rule):
    for name in rule.people:
        yield name, None, len(rule.of(name)) - rule.value


def _at_least(rule):
    for name in rule.people:
        yield name, None, rule.value - len(rule.of(name))


def _max_in_a_row(rule):
    for name in rule.people:
        for date, excess in too_long(rule.cells, partial(rule.on, name), rule.value):
            yield name, date, excess


def _days_between_runs(rule):
    for name in rule.people:
        for duty in rule.of(name):
            yield name, duty.date, rule.follows_a_run(name, duty.date)


def _days_off_after(rule):
    for name in rule.people:
        for duty in rule.diary.of(name):
            yield name, duty.date, rule.follows_a_run(name, duty.date)


def _never_together(rule):
    cells = rule.cells
    eve = [] if cells.repeats else [cells.first - DAY]
    for name, other in combinations(rule.people, 2):
        for mine in filter(None, (rule.on(name, date) for date in eve + cells.dates)):
            near = (rule.on(other, mine.date + DAY * step) for step in (-1, 0, 1))
            for theirs in filter(None, near):
                if mine.start and theirs.start:
                    met = mine.overlaps(theirs.start, theirs.end)
                else:
                    met = (mine.date, mine.shift) == (theirs.date, theirs.shift)
                if max(mine.date, theirs.date) >= cells.first:  # the past is past
                    yield name, max(mine.date, cells.first), int(met)


def _always_together(rule):
    for name, partner in permutations(rule.people, 2):
        for mine in rule.of(name):
            theirs = rule.diary.on(partner, mine.date)
            shared = theirs and _slot(theirs) == _slot(mine)
            barred = any(barred for _, barred in bars(rule.cells, partner, mine))
            sick = (partner, mine.date) in rule.diary.sick
            yield name, mine.date, int(not (shared or barred or sick))


def _slot(duty):
    return duty.shift, duty.start, duty.end


KINDS = {
    "At most": _at_most,
    "At least": _at_least,
    "Max in a row": _max_in_a_row,
    "Days between runs": _days_between_runs,
    "Days off after": _days_off_after,
    "Never together": _never_together,
    "Always together": _always_together,
}


def judge(cells, diary, opinion):
    """Tests every row. A Days off plan has no shifts for a row to name."""
    for row in cells.rows("Rules"):
        if not (cells.days_off and "Shift" in row):
            kind = row["Rule"]
            severity, key = SHORT if kind == "At least" else BROKEN, kind.lower().replace(" ", "_")
            for name, date, units in KINDS[kind](Rule(cells, diary, row)):
                opinion.test(severity, key, name, date, units, row.get("Weight"))
