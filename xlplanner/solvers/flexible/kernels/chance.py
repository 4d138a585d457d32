"""Random numbers from each lane's own generator (SplitMix64), so that threads repeat exactly."""

import numpy as np

from xlplanner.solvers.compiled import inner_kernel
from xlplanner.solvers.flexible.kernels.state import State


@inner_kernel
def _bits(s: State) -> int:
    """31 random bits."""
    s.lane.random += np.uint64(0x9E3779B97F4A7C15)
    mixed = s.lane.random
    mixed = (mixed ^ (mixed >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    mixed = (mixed ^ (mixed >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return np.int64(mixed >> np.uint64(33))  # type: ignore[return-value]


@inner_kernel
def below(s: State, limit: int) -> int:
    return (_bits(s) * limit) >> 31


@inner_kernel
def fraction(s: State) -> float:
    """Above 0 and below 1."""
    return (_bits(s) + 0.5) / 2.0**31


@inner_kernel
def nudge(s: State, most: int) -> int:
    """Up to `most` either way, never zero, and more often small."""
    size = 1 + below(s, 1 + below(s, most))
    return size if below(s, 2) else -size
