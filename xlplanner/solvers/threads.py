"""Controls the threads that HiGHS starts."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any


def use_one_thread(highs: Any) -> None:
    """Keeps a `highspy.Highs` to the calling thread, so that a run uses only its own workers.

    By default HiGHS starts a pool of half the cores for each thread that calls it.
    """
    highs.setOptionValue("threads", 1)
    # HiGHS refuses to run beside a pool of another size, which the caller's own code may have left.
    highs.resetGlobalScheduler(False)


@contextmanager
def tidying_highs() -> Iterator[None]:
    """Shuts down, on leaving, the pool that HiGHS keeps for the calling thread.

    A thread that ends with its pool alive can deadlock (ERGO-Code/HiGHS, pull request 1886).
    """
    try:
        yield
    finally:
        if highspy := sys.modules.get("highspy"):
            highspy.Highs.resetGlobalScheduler(False)
