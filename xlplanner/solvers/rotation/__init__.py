"""Designs the cycle of a rotation. docs/methods/rotation.md has the method."""

from typing import NamedTuple

import numpy as np

from xlplanner.constraints.cycle import Cycle
from xlplanner.model.arrays import Ints
from xlplanner.solvers.named.encoding import encode
from xlplanner.solvers.rotation.flow import Flow
from xlplanner.solvers.rotation.rows import Rows
from xlplanner.solvers.rotation.tours import best_tour
from xlplanner.solvers.run import Run


class Design(NamedTuple):
    """A cycle, and how it stands against Cover."""

    duties: Ints  # [day of the cycle]: 0 for off, and else the shift's place on Shifts, from 1
    cover_short: float  # shifts a week
    is_proved: bool  # that no cycle of this length has nothing short


def design(cycle: Cycle, run: Run, patience: float) -> Design:
    """The best cycle found. `patience` is the seconds that may go on closing its last gaps."""
    rows, days = Rows(cycle), cycle.line.problem.calendar.days
    flow = Flow(encode(cycle.line).data, rows, run)
    arcs = flow.solve()
    duties = np.zeros(days, np.int64) if arcs is None else best_tour(arcs, rows, run)
    broken, short, _ = rows.score(duties)
    if arcs is None or broken or short > flow.least_short + 1e-6:
        from xlplanner.solvers.rotation.repair import repaired  # OR-Tools is slow to load

        duties, is_proved = repaired(cycle.line, rows, duties, run, patience)
        return Design(duties, rows.cover_short(duties), is_proved or flow.least_short > 0)
    return Design(duties, rows.cover_short(duties), flow.least_short > 0)
