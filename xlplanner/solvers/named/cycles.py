"""Softening and stiffening the rows, in cycles of growing length.

These are generators that pause often, so that a caller can stop them at any time.
"""

from collections import deque
from collections.abc import Iterator
from concurrent.futures import Executor

import numpy as np

from xlplanner.solvers.exact import GapCloser
from xlplanner.solvers.named import shortlisting, tuning
from xlplanner.solvers.named.incumbent import Incumbent
from xlplanner.solvers.named.search import RIGID, WHOLE, Search
from xlplanner.solvers.named.units import lines_of
from xlplanner.solvers.run import Run, Score

# Through a cycle: the part done, and the stiffness then, in small changes.
DONE, STIFFNESS = (0, 0.2, 0.9, 1), (5, 0.3, 5, 200)
RATE = 0.6  # of the way that a multiplier moves towards its row's slope, each sweep
NOISE = 0.2
# The same where a shift counts in three rows or more, whose multipliers would overshoot together.
OVERLAPPING = (5, 0.8, 8, 200), 0.25, 0.5
# A long period gets few sweeps, in which a multiplier must be able to reach its row's price.
TRAVEL = 6.0  # the least stiffness times the sweeps, in such prices
STIFFEST_TRAVEL = 4.0  # the most that this asks for, in small changes
TRAVEL_FACTORS = 5, 1, 3, 0  # on that, at each point of DONE
FIRST_CYCLE, LONGEST_CYCLE = 20, 5000  # sweeps; beyond that, another try does better
SLOWER = 3
CUTS = 4  # sweeps without a gain, where each cuts a repeating line in another place
ONCE_MORE = 2.5  # seconds for the cycle after the one that closed the last gap
WORTH_A_PERCENT = 1.0  # seconds, when no limit says how long to wait
WORTH_A_GAP = 6.0  # percents


def soft_sweep(
    search: Search, scale: float, done: float, pool: Executor | None = None, sweeps: float = np.inf
) -> Iterator[None]:
    """One sweep, as stiff as it should be when this part of a cycle of `sweeps` is done."""
    overlap = min(max(search.rows_a_shift - 1, 0) / 2, 1)
    course, rate, noise = (
        (1 - overlap) * np.array(apart) + overlap * np.array(together)
        for apart, together in zip((STIFFNESS, RATE, NOISE), OVERLAPPING, strict=True)
    )
    softest = min(TRAVEL * search.dearest_row / sweeps, STIFFEST_TRAVEL * scale)
    course = np.maximum(scale * course, softest * np.array(TRAVEL_FACTORS))
    stiffness = float(np.exp(np.interp(done, DONE, np.log(course))))
    return search.sweeps(stiffness, float(rate), scale * float(noise), pool)


def press(search: Search, incumbent: Incumbent, pool: Executor | None) -> Iterator[None]:
    """Stiff and noisy sweeps, until nothing is short.

    Where preferences pull hard, a cycle ends a few shifts short. These close such gaps, and unlike
    `filling` they keep most of what the cycle gained.
    """
    stiffness, rate, noise = tuning.PRESSING
    for swept in range(tuning.PRESSING_SWEEPS[1]):
        incumbent.offer(now := search.found())
        best = incumbent.best.score
        is_far_better = not best.short and now.score.penalty < tuning.FAR_BETTER * best.penalty
        if not is_far_better and (not now.score.short or swept >= tuning.PRESSING_SWEEPS[0]):
            break
        scale = incumbent.scale * tuning.PRESSING_HARDER**swept
        yield from search.sweeps(scale * stiffness, rate, scale * noise, pool)


def settle(search: Search, incumbent: Incumbent, pool: Executor | None = None) -> Iterator[None]:
    """Rigid sweeps, until nobody can do better by themselves."""
    scores = deque[Score](maxlen=CUTS if search.data.repeats else 1)
    while scores.count((now := search.found()).score) != scores.maxlen:
        incumbent.offer(now)
        scores.append(now.score)
        yield from search.sweeps(RIGID, 0.0, 0.0, pool)


def cycles(
    search: Search,
    incumbent: Incumbent,
    run: Run,
    pool: Executor | None,
    closer: GapCloser | None = None,
) -> Iterator[None]:
    """Under a limit, the last is stretched to fill the time. Without one, they end when they no
    longer pay. `closer` takes a turn after any that leaves something short.
    """
    sweeps, calm = FIRST_CYCLE, search.multipliers.copy()
    is_long = search.lines.size > tuning.MOST_FOR_COLUMNS and search.lines.shape[1] > WHOLE
    while True:
        before, began = incumbent.best.score, run.seconds
        time_left = 0.96 * (closer.time_for_search(before.short) if closer else run.remaining)
        for swept in range(sweeps):
            done = max(swept / sweeps, (run.seconds - began) / max(time_left, 1e-9))
            if done >= 1:
                break
            expected = max(swept, 1) / max(done, 1 / sweeps) if is_long else np.inf
            yield from soft_sweep(search, incumbent.scale, done, pool, expected)
            incumbent.offer(search.found())
            if done <= DONE[-2]:
                calm = search.multipliers.copy()  # from here on they grow with the stiffness
        yield from settle(search, incumbent, pool)
        seconds = run.seconds - began  # without pressing, which a longer cycle does not lengthen
        if search.found().score.short and not (closer and closer.proved):
            search.multipliers[:] = calm
            yield from press(search, incumbent, pool)
            yield from settle(search, incumbent, pool)
        if shortlisting.is_worth_it(search.data) and not incumbent.best.score.short:
            yield from quick_cycles(search, incumbent, run)
            before = incumbent.best.score  # an ordinary cycle is unlikely to match their gain
        last = not _is_worth_more(before, incumbent, seconds, run, closer)
        if closer and closer.is_due(incumbent.best.score.short, last):
            yield from close_gaps(search, incumbent, closer, last, pool)
        if not _is_worth_more(before, incumbent, seconds, run, closer):
            return
        if run.open_ended and before.short and not incumbent.best.score.short:
            sweeps = int(sweeps * np.clip(ONCE_MORE / max(seconds, 1e-3), 1, SLOWER))
            continue
        sweeps = min(sweeps, LONGEST_CYCLE)
        longer = min(sweeps * SLOWER, LONGEST_CYCLE)
        next_seconds = seconds * longer / sweeps
        room_for_two = next_seconds * (1 + min(SLOWER, LONGEST_CYCLE / longer) / 2) <= run.remaining
        if is_long and run.options.time_limit and not incumbent.best.score.short:
            room_for_two &= run.remaining * sweeps > seconds * 2 * LONGEST_CYCLE
        sweeps = longer if room_for_two else 10**9


def quick_cycles(search: Search, incumbent: Incumbent, run: Run) -> Iterator[None]:
    """Cycles on shortlists, for as long as they pay."""
    for swept in range(tuning.FIRST_SWEEPS // 2):  # to bring the multipliers near the true prices
        yield from soft_sweep(search, incumbent.scale, 0.6 * swept / tuning.FIRST_SWEEPS)
    (sweeps, most), idle = tuning.QUICK_SWEEPS, 0
    while idle < tuning.QUICK_PATIENCE:
        before, began = incumbent.best.score, run.seconds
        yield from shortlisting.quick_cycle(search, incumbent, sweeps)
        yield from settle(search, incumbent)
        if not _is_worth_more(before, incumbent, run.seconds - began, run, None):
            return
        sweeps, idle = min(2 * sweeps, most), 0 if incumbent.best.score < before else idle + 1


def _is_worth_more(
    before: Score, incumbent: Incumbent, seconds: float, run: Run, closer: GapCloser | None
) -> bool:
    """Whether to go round again, after a cycle that took so many seconds."""
    now = incumbent.best.score
    if not run.open_ended or (before.short and not now.short):
        return True  # where the last gap has just closed, the penalties cannot be compared
    # In a small penalty, a percent is less than anyone would notice.
    gain = (before.penalty - now.penalty) / max(before.penalty / 100, 2 * incumbent.scale)
    if now.short and not (closer and closer.proved):
        gain = WORTH_A_GAP
    return seconds * SLOWER <= max(gain, 1) * WORTH_A_PERCENT


def close_gaps(
    search: Search, incumbent: Incumbent, closer: GapCloser, last: bool, pool: Executor | None
) -> Iterator[None]:
    """Gives the best roster to the exact model, and polishes what comes back."""
    encoded = incumbent.encoded
    roster = closer.mend(encoded.roster(incumbent.best.lines), last)
    search.take(lines_of(encoded.problem, encoded.units, roster))
    yield from settle(search, incumbent, pool)
