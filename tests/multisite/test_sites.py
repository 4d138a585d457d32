"""Many sites, on local cores and on a real Dask scheduler with workers on loopback."""

import json
import multiprocessing
import os
import signal
import threading
import time

import pytest
from openpyxl import load_workbook

from tests.books import book, demand, staff
from tests.commands import as_json, run

QUICK = ("--budget", 10)


def site(folder, name, people):
    return book(
        folder,
        f"{name}.xlsx",
        Settings={"Days": 1, "Shortest shift": 8, "Fairness weight": 0},
        Staff=staff("Ada", "Bo", **{"Hourly cost": 10}),
        Demand=[demand("Mon", "09:00", "17:00", Till=people)],
    )


def statuses(result):
    return [(entry["status"], entry["hours"], entry["skipped"]) for entry in result["sites"]]


def test_a_bad_workbook_loses_nothing_else_and_a_rerun_skips_what_is_finished(tmp_path):
    site(tmp_path, "a é", 1), site(tmp_path, "b", 3), site(tmp_path, "c", "lots")

    def solve(code):
        return as_json("solve", *sorted(tmp_path.glob("*.xlsx")), *QUICK, code=code)

    assert statuses(solve(2)) == [
        ("optimal", 8, False),
        ("short", 16, False),
        ("invalid", None, False),
    ]
    header, *rows = load_workbook(tmp_path / "sites.overview.xlsx").active.iter_rows(min_row=3)
    table = {
        row[0].value: {head.value: cell.value for head, cell in zip(header, row, strict=True)}
        for row in rows
    }
    assert list(table) == ["c", "b", "a é", "All sites"]
    assert [table["All sites"][figure] for figure in ("Hours", "Cost", "Hours short")] == [
        24,
        240,
        8,
    ]
    assert table["c"]["The worst problem"].startswith("Demand, cell D2")
    assert [cell.hyperlink.target for cell in rows[1][:2]] == ["b.roster.xlsx", "b.roster.html"]

    site(tmp_path, "c", 2)
    (tmp_path / "b.roster.html").unlink()
    assert statuses(solve(3)) == [
        ("optimal", 8, True),
        ("short", 16, False),
        ("optimal", 16, False),
    ]


def test_a_damaged_journal_costs_only_the_skipping(tmp_path):
    sites = [site(tmp_path, name, "lots") for name in "ab"]
    damaged = dict(zip(map(str, sites), [{"record": 1}, "text"], strict=True))
    (tmp_path / "sites.overview.json").write_text(json.dumps(damaged), encoding="utf-8")
    assert statuses(as_json("solve", *sites, code=2)) == [("invalid", None, False)] * 2


def test_two_sites_of_one_name_never_share_a_result(tmp_path):
    for region in "north", "south":
        (tmp_path / region).mkdir()
        site(tmp_path / region, "shop", 1)
    assert (
        "same name"
        in run("solve", *tmp_path.glob("*/shop.xlsx"), "--out", tmp_path / "out", code=2).output
    )


def kill_when(victim):
    """Kills the process whose id `victim` returns, as soon as it returns one."""

    def watch():
        for _ in range(6000):
            if pid := victim():
                os.kill(pid, getattr(signal, "SIGKILL", signal.SIGTERM))
                return killed.set()
            time.sleep(0.01)
        return None

    killed = threading.Event()
    threading.Thread(target=watch, daemon=True).start()
    return killed


def test_a_killed_local_worker_loses_nothing(tmp_path):
    others = {child.pid for child in multiprocessing.active_children()}
    killed = kill_when(
        lambda: next(
            (c.pid for c in multiprocessing.active_children() if c.pid not in others), None
        )
    )
    result = as_json(
        "solve", site(tmp_path, "a", 1), site(tmp_path, "b", 2), "--workers", 1, *QUICK
    )
    assert killed.is_set()
    assert statuses(result) == [("optimal", 8, False), ("optimal", 16, False)]


@pytest.mark.filterwarnings("ignore::ResourceWarning")
def test_a_cluster_outlives_a_killed_worker(tmp_path):
    from distributed import LocalCluster

    sites = [site(tmp_path, name, 1) for name in "abcd"]
    with LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None, silence_logs=50
    ) as cluster:
        nannies = {nanny.worker_address: nanny for nanny in cluster.workers.values()}
        killed = kill_when(
            lambda: next(
                (
                    nannies[w.address].pid
                    for w in list(cluster.scheduler.workers.values())
                    if w.processing
                ),
                None,
            )
        )
        result = as_json(
            "solve",
            *sites,
            "--scheduler",
            cluster.scheduler_address,
            "--out",
            tmp_path / "out",
            *QUICK,
        )
    assert killed.is_set()
    assert statuses(result) == [("optimal", 8, False)] * 4
    assert len(list((tmp_path / "out").glob("*.roster.*"))) == 8
