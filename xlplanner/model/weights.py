"""The weights of everything that is a trade-off."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Weights:
    """How much each trade-off matters."""

    overstaffing: float = 1.0  # per quarter-hour, times the extra people squared
    wage_cost: float = 0.1  # per unit of money
    wishes: float = 10.0  # per missed wish, times its own weight
    fairness: float = 1.0  # see policy.fairness
    skill: float = 0.1  # per hour and level below the best person at that activity
    activity_changes: float = 2.0  # per change within a shift
    steadiness: float = 1.0  # see policy.prices
    roster_changes: float = 100.0  # per person and day that differs from the published roster
