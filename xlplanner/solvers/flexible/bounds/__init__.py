"""Penalties that no roster with nothing short can beat: an instant one, and a closer one."""

from xlplanner.solvers.flexible.bounds.counting import counting_bound
from xlplanner.solvers.flexible.bounds.lagrangian import lagrangian_bound
from xlplanner.solvers.flexible.bounds.limits import weekly_limits

__all__ = ["counting_bound", "lagrangian_bound", "weekly_limits"]
