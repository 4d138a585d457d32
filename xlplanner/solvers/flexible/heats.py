"""The temperature and the prices of gaps at each point of a cooling, scaled to the problem."""

import math

import numpy as np

from xlplanner.model import HOUR
from xlplanner.model.arrays import Floats
from xlplanner.solvers.flexible.kernels.state import FIRM, State
from xlplanner.solvers.flexible.search import Heat

# Through a cooling: the part done, then the temperature and the least weight, in small changes.
DONE = (0.0, 0.3, 0.92)
TEMPERATURES = (2.0, 0.15, 0.1)
FLOORS = (0.07, 0.3, 5)
FALLS = (0.8, 0.3, 0.01)  # how fast a weight falls while its slot is covered, against its rise
CREDITS = (0.6, 0.35, -0.5)  # for hours beyond a minimum; none once it is below zero
# In a large team, others can make up for anyone's choice. So while it is hot, spare people and gaps
# cost only this share, by the number of people, and each settles first on days that suit them.
TEAMS, SOFTNESS = (25, 100, 400), (1.0, 0.2, 0.05)
OF_A_WAGE = 0.9  # what a slot short then costs at least, or nobody would come
OF_A_CHANGE = (1.1, 0.2, 0)  # the least temperatures then, in changes of activity
POLISHING = (0.4, 0.04)  # temperatures for the rest, which lets no shortfall grow
PRESSING = (0.3, 10, 30)  # for the last gaps: the temperature, the least weight and the first most
PRESSING_RISE_AND_FALL = 4.0, 0.7
RISE = 1.0
CHANGES_AN_HOUR = 8  # the most that a re-plan makes, for each hour of shortfall that it mends


def scales(state: State) -> tuple[float, float]:
    """What a small change costs, and a price for a slot short that no saving could outweigh."""
    site = state.site
    wages = state.people["wage"] * site["interval"]
    skills = state.skill_costs[state.skill_costs < FIRM].max(initial=0)
    by_the_slot = max(site["overstaffing"], wages.mean() / 2, skills / 4)
    small = float(
        by_the_slot or max(site["activity_change"] / 2, site["dearest_change"] / 100) or 1
    )
    per_slot = 20 * small + wages.max() + skills
    whole_shift = site["dearest_change"] + site["activity_change"]
    return small, float(per_slot * state.day_costs.shape[2] + 8 * whole_shift)


def _between(done: float, values: Floats | tuple[float, ...]) -> float:
    """Geometric interpolation between the values at each point of DONE."""
    return float(np.exp(np.interp(done, DONE, np.log(values))))


class Heats:
    """The Heat of each stage of the default method, for one problem."""

    def __init__(self, empty: State) -> None:
        self.site = site = empty.site
        self.scale, self.ceiling = scales(empty)
        # A re-plan will not turn everyone's week upside down to close a small gap.
        worth = CHANGES_AN_HOUR * site["roster_change"] * site["interval"] / 60
        self.trades_gaps = worth > 20 * self.scale
        self.ceiling = worth if self.trades_gaps else self.ceiling
        softness = np.exp(np.interp(np.log(len(empty.people)), np.log(TEAMS), np.log(SOFTNESS)))
        self.softness = 1.0 if self.trades_gaps else float(softness)
        self.wage = empty.people["wage"].mean() * site["interval"]  # of a slot

    def cooling(self, done: float, sweeps: float) -> Heat:
        """When this part of a cooling of so many sweeps is done."""
        site, soft = self.site, np.array([self.softness, self.softness, 1])
        small = self.scale * np.sqrt(soft)
        # What does not get softer must still come and go: a change of activity, or of start.
        change = max(site["activity_change"] * (site["activities"] > 1), site["wander"] * 2 * HOUR)
        temperatures = np.maximum(TEMPERATURES * small, (1 - soft) * change * OF_A_CHANGE)
        # A re-plan must start hot enough to trade one changed shift for another.
        temperatures[0] = max(temperatures[0], site["roster_change"] / 10)
        floor = _between(done, FLOORS * small) + (1 - self.softness) * OF_A_WAGE * self.wage
        # The longer the cooling, the more gently weights move, until its end presses for cover.
        pressure = np.interp(done, DONE, (0, 0, 1))
        rise = 1 + RISE / math.sqrt(sweeps) * (1 + 5 * pressure)
        fall = rise ** -_between(done, FALLS)
        credit = max(np.interp(done, DONE, CREDITS), 0)
        temperature, leniency = _between(done, temperatures), 1 - _between(done, soft)
        return Heat(temperature, floor, self.ceiling, rise, fall, credit, leniency)

    def polishing(self, done: float) -> Heat:
        """In the last part of a cooling, which lets no shortfall grow."""
        temperature = np.exp(np.interp(done, (DONE[-1], 1), np.log(POLISHING)))
        return Heat(self.scale * temperature, self.ceiling, self.ceiling)

    def pressing(self, first: bool) -> Heat:
        """For the last gaps: weights that start low and move fast."""
        temperature, floor, first_ceiling = (self.scale * each for each in PRESSING)
        ceiling = first_ceiling if first else self.ceiling
        return Heat(temperature, floor, ceiling, *PRESSING_RISE_AND_FALL)
