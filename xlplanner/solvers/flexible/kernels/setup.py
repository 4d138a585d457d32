"""The kernel that sets up a first roster and its running totals."""

from xlplanner.solvers.by_address import by_reference
from xlplanner.solvers.flexible.kernels.drafts import blank, finish
from xlplanner.solvers.flexible.kernels.pricing import exchange
from xlplanner.solvers.flexible.kernels.state import State
from xlplanner.solvers.flexible.kernels.sums import add_to_sums
from xlplanner.solvers.jit import lean_kernel


@lean_kernel
def count_totals(state: State) -> None:
    """Counts the pinned shifts into the totals, and prices every other day as a day off."""
    s = by_reference(state)
    for person in range(len(s.people)):
        for day in range(s.site.days):
            if s.terms[person, day].pinned:
                add_to_sums(s, s.shifts[s.live[person, day]], 0, 0)
            else:
                row = blank(s, person, day)
                finish(s, row)
                s.drafts[0] = exchange(s, row)


@lean_kernel
def take_draft(state: State) -> None:
    """Puts the first draft on the roster, whatever it costs, if its shape is allowed."""
    s = by_reference(state)
    if finish(s, s.drafts[0]):
        s.drafts[0] = exchange(s, s.drafts[0])
