"""Penalties that no roster with nothing short can beat: an instant one, and a closer one."""

from xlplanner.solvers.flexible.bounds.counting import counting_bound
from xlplanner.solvers.flexible.bounds.lagrangian import priced_bound

__all__ = ["counting_bound", "priced_bound"]
