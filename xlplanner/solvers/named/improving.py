"""The default method: a first roster at once, then local search and dives side by side."""

import threading
from collections import deque
from collections.abc import Iterator
from concurrent.futures import Executor, ThreadPoolExecutor
from itertools import islice

import numpy as np

from xlplanner.model.words import count
from xlplanner.solvers.exact import GapCloser
from xlplanner.solvers.named import tuning
from xlplanner.solvers.named.cycles import close_gaps, cycles, settle
from xlplanner.solvers.named.diving import Diver
from xlplanner.solvers.named.encoding import Encoded
from xlplanner.solvers.named.filling import filling_first
from xlplanner.solvers.named.incumbent import Incumbent
from xlplanner.solvers.named.search import WHOLE, Search
from xlplanner.solvers.run import Run
from xlplanner.solvers.threads import tidying_highs


def improve(encoded: Encoded, closer: GapCloser) -> Incumbent:
    """The best lines that the run has time for, and a bound."""
    data, lines, run = encoded.data, encoded.lines, closer.run
    incumbent, seeds = Incumbent(encoded), np.random.SeedSequence(run.seed)
    diving = lines.size <= tuning.MOST_FOR_COLUMNS and not data.repeats
    # If shared, all threads work on one roster.
    shared = not diving and lines.shape[1] > WHOLE and encoded.separable
    search = Search(data, lines, seeds.spawn(1)[0], run.workers if shared else 1)
    for _ in search.construct():
        if not run.remaining:
            break
    incumbent.offer(search.found())

    with ThreadPoolExecutor(run.workers) as pool:
        lanes = pool if shared else None
        strategies = [cycles(search, incumbent, run, lanes, closer)]
        for seed in seeds.spawn(0 if shared else max(run.workers - 1, diving)):
            own = Search(data, search.lines, seed)
            if diving and len(strategies) % 2:
                strategies.append(Diver(own, incumbent, seed).run())
            else:
                strategies.append(cycles(own, incumbent, run, None))
            if len(strategies) == 2:
                strategies[1] = filling_first(strategies[1], own, incumbent, closer)
        _side_by_side(strategies, incumbent, closer, pool)
        # A budget, or a proof that prices every gap alike, may have ended the cycles early.
        if closer.is_due(incumbent.best.score.short, last=True):
            deque(close_gaps(search, incumbent, closer, True, lanes), 0)
        if run.stopped:  # a half-stiffened roster is often nearly a much better one
            for _ in islice(settle(search, incumbent, lanes), 3):
                incumbent.offer(search.found())
    return incumbent


def _side_by_side(
    strategies: list[Iterator[None]], incumbent: Incumbent, closer: GapCloser, pool: Executor
) -> None:
    """Until the first of them ends. Under a budget they take turns, so that the run repeats."""
    over, run = threading.Event(), closer.run

    @tidying_highs()
    def follow(strategy: Iterator[None]) -> None:
        for _ in strategy:
            with closer.turn:
                if over.is_set() or incumbent.finished:
                    return

    leader, *rest = strategies
    threads = run.budget is None and run.workers > 1
    others = [pool.submit(follow, strategy) for strategy in rest if threads]
    try:
        for rounds, _ in enumerate(leader, 1):
            for strategy in () if threads else rest:
                next(strategy, None)
            _report(incumbent, run)
            if incumbent.finished or run.should_stop(rounds):
                break
    finally:
        over.set()
    for other in others:
        other.result()


def _report(incumbent: Incumbent, run: Run) -> None:
    _, short, penalty = incumbent.best.score
    if short:
        run.report(f"Filling the gaps: about {count(np.ceil(short), 'shift')} still short")
    else:
        run.report(f"Everything is covered; improving (score {penalty:,.0f})", valid=True)
