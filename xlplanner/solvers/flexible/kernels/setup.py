"""Kernels that run between rounds: rebuilding the totals, and laying the first roster."""

from xlplanner.solvers.compiled import lean_kernel
from xlplanner.solvers.flexible.kernels.drafts import blank, finish
from xlplanner.solvers.flexible.kernels.patterns import pattern_price
from xlplanner.solvers.flexible.kernels.pricing import exchange
from xlplanner.solvers.flexible.kernels.state import State
from xlplanner.solvers.reference import by_reference


@lean_kernel
def open_books(state: State) -> None:
    """Counts the pinned shifts into the totals, and prices every other day as a day off."""
    s = by_reference(state)
    for person in range(len(s.people)):
        totals = s.people[person]
        for day in range(s.site.days):
            shift, week = s.shifts[s.live[person, day]], s.accounts[person, s.calendar[day].week]
            s.works[person, day] = shift.works
            week.days += shift.works
            week.minutes += shift.paid
            s.accounts[person, -1].minutes += shift.paid
            totals.nights += shift.night
            totals.weekend_days += shift.works * (s.calendar[day].weekend >= 0)
            if not s.terms[person, day].pinned:
                row = blank(s, person, day)
                finish(s, row)
                s.drafts[0] = exchange(s, row)
        totals.pattern_cost, totals.days_short = pattern_price(s, person)
