"""Lower bounds on the penalty of rosters with nothing short."""

from xlplanner.solvers.flexible.bounds.counting import counting_bound
from xlplanner.solvers.flexible.bounds.lagrangian import lagrangian_bound
from xlplanner.solvers.flexible.bounds.limits import weekly_limits

__all__ = ["counting_bound", "lagrangian_bound", "weekly_limits"]
