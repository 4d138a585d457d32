"""A Dask run that meets trouble, on a real scheduler and workers at the loopback address."""

import json
import signal
import threading
from importlib import metadata

import pytest
from distributed import Client, LocalCluster

from tests.books import book, demand
from tests.commands import as_json, run
from xlplanner.multisite import cluster as dask_run
from xlplanner.usecases import tasks

pytestmark = pytest.mark.filterwarnings("ignore::ResourceWarning")


def local_cluster(n_workers=1, processes=False):
    """By default the workers are in this process, so that a test can step into their solves."""
    return LocalCluster(
        n_workers=n_workers,
        processes=processes,
        threads_per_worker=1,
        protocol="tcp://",
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        silence_logs=50,
    )


@pytest.fixture
def sites(tmp_path):
    """Shifts plans, which need nothing compiled."""
    settings = {"Plan": "Shifts", "Days": 1, "Shortest shift": 8, "Longest shift": 8}
    needed = [demand("Mon", "09:00", "17:00", Till=1)]
    return [book(tmp_path, f"{name}.xlsx", Settings=settings, Demand=needed) for name in "abc"]


def solve(sites, cluster, code):
    """The sites' records, those with a roster first, and what was said on the way."""
    done = run("solve", *sites, "--scheduler", cluster.scheduler_address, "--json", code=code)
    assert (sites[0].parent / "sites.overview.xlsx").exists()
    records = json.loads(done.stdout)["sites"]
    return sorted(records, key=lambda record: "workbook" not in record), done.stderr


def reason(record):
    return record["problems"][0]["message"]


def during_second_site(monkeypatch, folder, act):
    """Once the first site is saved and the second is solved, calls `act` with the second's Stop."""
    solve_file, begun = tasks.solve_file, []

    def solve_and_act(source, target, options, stop, *rest):
        begun.append(source)
        if len(begun) == 2:
            until((folder / "sites.overview.json").exists)
            act(stop)
        return solve_file(source, target, options, stop, *rest)

    monkeypatch.setattr(tasks, "solve_file", solve_and_act)


def until(condition):
    assert any(condition() or threading.Event().wait(0.02) for _ in range(3000))


def test_with_no_workers_it_says_so_and_gives_up(sites, monkeypatch):
    monkeypatch.setattr(dask_run, "LONGEST_WAIT", 0)
    with local_cluster(0) as cluster:
        records, said = solve(sites, cluster, code=2)
    assert "no workers" in said
    assert ["no workers" in reason(record) for record in records] == [True] * 3


def test_a_worker_that_comes_late_is_used(sites, monkeypatch):
    trouble = dask_run._trouble
    with local_cluster(0) as cluster:
        monkeypatch.setattr(dask_run, "_trouble", lambda c: (trouble(c), cluster.scale(1))[0])
        records, said = solve(sites, cluster, code=0)
    assert "Waiting" in said
    assert [record["hours"] for record in records] == [8] * 3


def test_a_worker_without_xlplanner_is_named_and_left_running(sites):
    def uninstall():
        from importlib import metadata

        metadata.distribution = lambda _: metadata.Distribution.from_name("not-installed")

    with local_cluster(processes=True) as cluster, Client(cluster, set_as_default=False) as client:
        (worker,) = client.run(uninstall)
        refusal = as_json("solve", *sites, "--scheduler", cluster.scheduler_address, code=2)
        assert list(client.nthreads()) == [worker]
    assert f"but the worker at {worker} has none." in reason(refusal)


def test_a_scheduler_of_another_version_is_refused(sites, monkeypatch):
    monkeypatch.setattr(dask_run, "_our_version", lambda: "9.9")
    with local_cluster(0) as cluster:
        refusal = as_json("solve", *sites, "--scheduler", cluster.scheduler_address, code=2)
    assert f"9.9, but the scheduler has {metadata.version('xlplanner')}." in reason(refusal)


def test_a_worker_of_another_version_that_missed_the_check_solves_nothing(sites, monkeypatch):
    monkeypatch.setattr(dask_run, "_our_version", lambda: "9.9")
    monkeypatch.setattr(dask_run, "_require_version", lambda *_: None)
    with local_cluster() as cluster:
        records, _ = solve(sites, cluster, code=2)
    assert ["9.9, but a worker has" in reason(record) for record in records] == [True] * 3


def test_a_lost_scheduler_keeps_what_is_finished(sites, tmp_path, monkeypatch):
    monkeypatch.setattr(dask_run, "TIMEOUT", 2)
    with local_cluster() as cluster:

        def cut_off(_):
            for stream in list(cluster.scheduler.client_comms.values()):
                cluster.loop.add_callback(stream.abort)
            until((tmp_path / "sites.overview.xlsx").exists)

        during_second_site(monkeypatch, tmp_path, cut_off)
        (first, *others), _ = solve(sites, cluster, code=2)
    assert first["hours"] == 8
    assert ["was lost" in reason(record) for record in others] == [True] * 2
    with local_cluster() as cluster:
        records, _ = solve(sites, cluster, code=0)
    assert sorted(record["skipped"] for record in records) == [False, False, True]


def test_ctrl_c_stops_the_running_site_and_collects_its_best(sites, tmp_path, monkeypatch):
    def press_ctrl_c(stop):
        signal.raise_signal(signal.SIGINT)
        until(stop)

    during_second_site(monkeypatch, tmp_path, press_ctrl_c)
    with local_cluster() as cluster:
        (first, second, third), said = solve(sites, cluster, code=2)
    assert "Stopping" in said
    assert [first["hours"], second["hours"]] == [8, 8]
    assert len(list(tmp_path.glob("*.roster.xlsx"))) == 2
    assert reason(third).startswith("Stopped before its turn")
    journal = json.loads((tmp_path / "sites.overview.json").read_bytes())
    assert len(journal) == 1  # so a rerun gives the stopped site its full time
