"""The kernels' random numbers (SplitMix64). Each thread has its own state, so a run repeats."""

import numpy as np
from numpy.typing import NDArray

from xlplanner.solvers.jit import inner_kernel

Rng = NDArray[np.uint64]  # one number: the generator's state


def new_rng(seed: int | np.random.SeedSequence) -> Rng:
    """A generator for kernels."""
    seeds = np.random.SeedSequence(seed) if isinstance(seed, int) else seed
    # Padded, so that two threads' generators never share a line of the processor's cache.
    return seeds.generate_state(32, np.uint64).astype(np.uint64)[16:17]


@inner_kernel
def _bits(rng: Rng) -> int:
    """31 random bits."""
    rng[0] += np.uint64(0x9E3779B97F4A7C15)
    mixed = rng[0]
    mixed = (mixed ^ (mixed >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    mixed = (mixed ^ (mixed >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return np.int64(mixed >> np.uint64(33))  # type: ignore[return-value]


@inner_kernel
def below(rng: Rng, limit: int) -> int:
    """A whole number from 0 up to, but not including, `limit`."""
    return (_bits(rng) * limit) >> 31


@inner_kernel
def fraction(rng: Rng) -> float:
    """A number above 0 and below 1."""
    return (_bits(rng) + 0.5) / 2.0**31


@inner_kernel
def nudge(rng: Rng, most: int) -> int:
    """Up to `most` either way, never zero, and more often small."""
    size = 1 + below(rng, 1 + below(rng, most))
    return size if below(rng, 2) else -size
