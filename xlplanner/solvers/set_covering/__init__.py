"""Set covering on Namiranian's reduced sets of shifts, with Igbinosa and Ekoko's breaks."""

from functools import partial

from xlplanner.solvers.run import Method, handling
from xlplanner.solvers.set_covering.design import design
from xlplanner.solvers.set_covering.reduction import REDUCTIONS
from xlplanner.solvers.set_covering.rostering import UNWEIGHED, roster
from xlplanner.solvers.set_covering.tours import handles

METHODS = {"auto": Method(design, handling())} | {
    name: Method(partial(design, method=name), handling()) for name in REDUCTIONS
}
ROSTER_METHODS = {
    name: Method(partial(roster, method=name), handles, UNWEIGHED, replans=False, simple_only=True)
    for name in REDUCTIONS
}
