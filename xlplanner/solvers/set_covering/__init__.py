"""Set covering on Namiranian's reduced sets of shifts, with Igbinosa and Ekoko's breaks."""

from functools import partial

from xlplanner.solvers.run import Method
from xlplanner.solvers.set_covering.design import design
from xlplanner.solvers.set_covering.reduction import REDUCTIONS
from xlplanner.solvers.set_covering.rostering import roster

METHODS: dict[str, Method] = {"auto": design} | {m: partial(design, method=m) for m in REDUCTIONS}
ROSTER_METHODS: dict[str, Method] = {m: partial(roster, method=m) for m in REDUCTIONS}
