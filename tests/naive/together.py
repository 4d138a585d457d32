"""The rows of Rules that link people."""

from itertools import combinations, permutations

from tests.naive.cells import DAY, pieces
from tests.naive.requests import bars


def never_together(rule):
    """Each pair of their duties that meet."""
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


def always_together(rule):
    """Each duty that a partner could share and does not."""
    for name, partner in permutations(rule.people, 2):
        for mine in rule.of(name):
            theirs = rule.diary.on(partner, mine.date)
            shared = theirs and _slot(theirs) == _slot(mine)
            barred = any(barred for _, barred in bars(rule.cells, partner, mine))
            sick = (partner, mine.date) in rule.diary.sick
            yield name, mine.date, int(not (shared or barred or sick))


def _slot(duty):
    return duty.shift, duty.start, duty.end


def only_with(rule):
    """The part of each duty that is spent without any of With."""
    seniors, hours = rule.cells.members(rule.row["With"]), rule.cells.hours_between
    # Nothing is asked of them in return, unless the row is about nobody else.
    for name in [name for name in rule.people if name not in seniors] or rule.people:
        partners = [other for other in seniors if other != name]
        for mine in rule.of(name):
            near = rule.diary.around(partners, mine.date)
            if not mine.start:
                met = any((duty.date, duty.shift) == (mine.date, mine.shift) for duty in near)
                yield name, mine.date, int(not met)
                continue
            alone = sum(
                hours(start, end) / hours(mine.start, mine.end)
                for start, end in pieces(mine.start, mine.end, near)
                if not any(duty.overlaps(start, end) for duty in near)
            )
            yield name, mine.date, alone
