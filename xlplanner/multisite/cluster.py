"""Solves sites on a Dask cluster. Dask is optional, so it is imported only when it is needed."""

import logging
import threading
import time
import uuid
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import contextmanager, suppress
from importlib import metadata
from pathlib import Path
from typing import Any

from xlplanner.model import InputError
from xlplanner.multisite.site import DIED, ReadSite, SiteInput, SiteOutcome, failed, solve_site

Client = Any  # distributed.Client
POLL = 0.2  # seconds between looks at the sites and at Stop
TIMEOUT = 10.0  # seconds for one answer from the scheduler
LONGEST_WAIT = 60.0  # seconds to wait for a worker, or for a silent scheduler, before giving up

NO_WORKERS = "The cluster has no workers. Each needs this version of xlplanner installed."
NO_ANSWER = "The cluster's scheduler does not answer."
LOST = "The connection to the cluster's scheduler was lost."
AGAIN = "Run the same command again: finished sites are kept."


def on_cluster(
    sites: Sequence[Path],
    read_site: ReadSite,
    address: str,
    stop: Callable[[], bool],
    say: Callable[[str], None],
) -> Iterator[tuple[Path, SiteOutcome]]:
    """Yields each site's outcome as it arrives. The scheduler retries a dead worker's site.

    After `stop`, running sites yield their best so far, and those not begun yield nothing.
    `say` is told the reason for any wait.
    """
    if not sites:
        return
    version = _our_version()
    with _connected(address) as client:
        _require_version(client, version)
        executor = client.get_executor(pure=False)
        event = f"xlplanner-stop-{uuid.uuid4().hex}"
        running: dict[Future[SiteOutcome | None], Path] = {}
        for site in sites:
            if stop():
                break
            site_input = read_site(site)
            try:
                running[executor.submit(_solve_on_worker, site_input, event, version)] = site
            except Exception:  # Dask raises several kinds once it has lost the scheduler
                if client.status == "running":
                    raise
                yield site, failed(f"{LOST} {AGAIN}", "scheduler")
        yield from _collect(client, running, event, stop, say)


def _our_version() -> str:
    return metadata.version("xlplanner")


@contextmanager
def _connected(address: str) -> Iterator[Client]:
    try:
        from distributed import Client
        from distributed.utils import silence_logging_cmgr

        client = Client(address, timeout=TIMEOUT, set_as_default=False)
    except ImportError as error:
        message = 'A scheduler needs Dask. In the project folder, run: pip install ".[cluster]"'
        raise InputError.saying("scheduler", message) from error
    except (OSError, ValueError) as error:
        message = f"There is no Dask scheduler at {address}: {error}"
        raise InputError.saying("scheduler", message) from error
    # Dask logs a traceback for a lost scheduler, which we report in plain words.
    with silence_logging_cmgr(logging.CRITICAL):
        try:
            yield client
        finally:
            with suppress(OSError):
                client.close(TIMEOUT)


def _require_version(client: Client, version: str) -> None:
    """Refuses a cluster where the scheduler or a worker lacks this version of xlplanner.

    It sends none of our own code, since a worker that cannot unpickle a task shuts down.
    """
    question = metadata.version, "xlplanner"
    try:
        found = {"the scheduler": client.run_on_scheduler(*question)}
    except metadata.PackageNotFoundError as error:
        found = {"the scheduler": error}
    except OSError as error:
        raise InputError.saying("scheduler", NO_ANSWER) from error
    # A worker that is too busy to answer is checked when it takes a site.
    with suppress(OSError):
        workers = client.run(*question, on_error="return", callback_timeout=TIMEOUT)
        found |= {f"the worker at {address}": answer for address, answer in workers.items()}
    wrong = [
        f"{who} has {answer if isinstance(answer, str) else 'none'}"
        for who, answer in found.items()
        if answer != version and isinstance(answer, str | metadata.PackageNotFoundError)
    ]
    if wrong:
        raise InputError.saying("scheduler", _wrong_version(version, "; ".join(wrong)))


def _wrong_version(version: str, found: str) -> str:
    return (
        f"The whole cluster needs xlplanner {version}, but {found}. "
        'Install it there with: pip install ".[cluster]"'
    )


def _collect(
    client: Client,
    running: dict[Future[SiteOutcome | None], Path],
    event: str,
    stop: Callable[[], bool],
    say: Callable[[str], None],
) -> Iterator[tuple[Path, SiteOutcome]]:
    """Yields the outcomes, passes Stop on, and gives up on a cluster that cannot go on."""
    from distributed import Event

    stopping = False
    trouble = None
    give_up_at = 0.0
    while running:
        for future in wait(running, POLL, FIRST_COMPLETED).done:
            site = running.pop(future)
            if outcome := _outcome(future):
                yield site, outcome
        if not running or any(future.done() for future in running):
            continue
        earlier = trouble
        trouble = _trouble(client)
        if trouble and not earlier:
            give_up_at = time.monotonic() + LONGEST_WAIT
            say(f"{trouble} Waiting for up to {LONGEST_WAIT:.0f} seconds.")
        elif trouble and (stop() or time.monotonic() >= give_up_at):
            for future, site in running.items():
                outcome = _outcome(future) if future.done() else None
                yield site, outcome or failed(f"{trouble} {AGAIN}", "scheduler")
            return
        elif not trouble and not stopping and stop():
            with suppress(OSError):
                Event(event, client).set()
                stopping = True
                say("Stopping. Collecting the best so far from the sites that are running.")


def _trouble(client: Client) -> str | None:
    """Why no site can make progress just now, if that is so."""
    try:
        return None if client.nthreads(callback_timeout=TIMEOUT) else NO_WORKERS
    except Exception:  # a timeout, a closed connection, or a client that has closed itself
        return NO_ANSWER


def _outcome(future: Future[SiteOutcome | None]) -> SiteOutcome | None:
    from distributed import KilledWorker

    if future.cancelled():  # Dask cancels every future when it loses the scheduler
        return failed(f"{LOST} {AGAIN}", "scheduler")
    if isinstance(fault := future.exception(), KilledWorker):
        return failed(DIED)
    return failed(f"The cluster failed: {fault!r}") if fault else future.result()


def _solve_on_worker(site_input: SiteInput, event: str, version: str) -> SiteOutcome | None:
    """Solves a site until the Dask event is set. Returns None if it was set beforehand."""
    from distributed import Event, get_client

    if (own := metadata.version("xlplanner")) != version:  # it joined after the run began
        return failed(_wrong_version(version, f"a worker has {own}"), "scheduler")
    asked_to_stop = Event(event, get_client())
    over = threading.Event()
    if asked_to_stop.is_set():
        return None

    def watch() -> None:  # in a thread, so that the search never waits for the network
        with suppress(Exception):  # without a scheduler, nobody can receive the result
            while not over.wait(POLL) and not asked_to_stop.is_set():
                pass
        over.set()

    threading.Thread(target=watch, daemon=True).start()
    try:
        return solve_site(site_input, over.is_set)
    finally:
        over.set()
