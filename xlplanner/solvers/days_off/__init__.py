"""Plan Days off: who works on which days (Summanen, 2021)."""

from xlplanner.constraints.primitives import (
    Accompanied,
    Apart,
    DayCost,
    Sequence,
    Together,
    WindowSum,
)
from xlplanner.solvers.days_off import heuristics
from xlplanner.solvers.days_off.methods import (
    auto,
    consolidate_idle,
    exact,
    fix_and_optimize,
    warm_up,
)
from xlplanner.solvers.days_off.splitting import with_activities
from xlplanner.solvers.run import Method, handling

HANDLED = handling(DayCost, WindowSum, Sequence, Apart, Together, Accompanied)
METHODS = {
    "auto": Method(auto, HANDLED),
    "exact": Method(exact, HANDLED),
    "fix-and-optimize": Method(fix_and_optimize, heuristics.handles, simple_only=True),
    "consolidate-idle": Method(consolidate_idle, heuristics.handles, simple_only=True),
}

__all__ = ["METHODS", "warm_up", "with_activities"]
