"""Solves sites in worker processes on this computer."""

import multiprocessing
import signal
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ProcessPoolExecutor, wait
from concurrent.futures.process import BrokenProcessPool
from pathlib import Path

from xlplanner.multisite.site import DIED, ReadSite, SiteInput, SiteOutcome, failed, solve_site

_interrupted = threading.Event()  # in a worker process: whether Ctrl-C was pressed


def locally(
    sites: Iterable[Path], read_site: ReadSite, cores: int, stop: Callable[[], bool]
) -> Iterator[tuple[Path, SiteOutcome]]:
    """Yields each site's outcome as it finishes. A site whose worker dies is tried once more.

    Each core has a pool of its own, so that a death takes one site with it and no more.
    """

    def new_pool() -> ProcessPoolExecutor:
        return ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), _stop_on_interrupt)

    waiting = deque(sites)
    idle = [new_pool() for _ in range(cores)]
    retried = set()
    running: dict[Future[SiteOutcome], tuple[Path, ProcessPoolExecutor]] = {}
    try:
        while running or (waiting and not stop()):
            while idle and waiting and not stop():
                site = waiting.popleft()
                pool = idle.pop()
                try:
                    running[pool.submit(_solve_on_worker, read_site(site))] = site, pool
                except BrokenProcessPool:  # it died while it had nothing to do
                    waiting.appendleft(site)
                    idle.append(new_pool())
            for future in wait(running, 0.2, FIRST_COMPLETED).done:
                site, pool = running.pop(future)
                died = isinstance(future.exception(), BrokenProcessPool)
                idle.append(new_pool() if died else pool)
                if died and site not in retried:
                    retried.add(site)
                    waiting.append(site)
                else:
                    yield site, failed(DIED) if died else future.result()
    finally:
        for pool in [*idle, *(pool for _, pool in running.values())]:
            pool.shutdown(cancel_futures=True)


def _stop_on_interrupt() -> None:
    """Makes a worker keep its best so far on Ctrl-C, which reaches every process."""
    signal.signal(signal.SIGINT, lambda *_: _interrupted.set())


def _solve_on_worker(site_input: SiteInput) -> SiteOutcome:
    return solve_site(site_input, _interrupted.is_set)
