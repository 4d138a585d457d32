"""What shifts cost in a Shifts plan, where nobody is named and so nobody has a wage."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True, eq=False)
class Costs:
    """Rates by time. A shift costs its paid hours at their mean, plus a fixed sum for its start."""

    hourly: NDArray[np.float64]  # [activity, slot], as in Demand
    per_shift: NDArray[np.float64]  # [activity, the slot in which it starts]
