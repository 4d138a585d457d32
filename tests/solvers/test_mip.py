"""HiGHS keeps to one thread, to each call's deadline, and to Stop."""

from itertools import count
from types import SimpleNamespace

import highspy
import numpy as np
import pytest

from xlplanner.solvers import mip
from xlplanner.solvers.mip import Columns, Model, Programme
from xlplanner.solvers.run import Run

INTERRUPTED = highspy.HighsModelStatus.kInterrupt


def knapsacks(run):
    random, model = np.random.default_rng(0), Model()
    items = [model.variable(-int(worth), 1) for worth in random.integers(50, 99, 20)]
    for weights in random.integers(50, 99, (3, 20)).tolist():
        model.at_most(zip(items, weights, strict=True), sum(weights) // 2)
    return Programme(model, run)


def covering(run):
    columns = Columns(np.full(40, 3), 100.0, run)
    columns.add(np.ones(38), np.arange(38)[:, None] + np.arange(3))
    return columns


@pytest.fixture
def racing_clock(monkeypatch):
    """A second passes at each look, on our clock but not on that of HiGHS or of the run."""
    monkeypatch.setattr(mip, "time", SimpleNamespace(monotonic=count().__next__))


@pytest.mark.usefixtures("racing_clock")
def test_a_search_from_a_partial_start_ends_at_its_deadline_and_can_run_again(monkeypatch):
    model, start = knapsacks(Run()), np.array([1, *[np.nan] * 19])
    assert not model.search(start, seconds=3, nodes=10**6).proved
    monkeypatch.setattr(mip, "time", SimpleNamespace(monotonic=lambda: 0))
    assert model.search(start, seconds=50, nodes=10**6).proved


@pytest.mark.usefixtures("racing_clock")
def test_stop_is_heard_within_a_solve_of_columns():
    asked = count()
    columns = covering(Run(stop=lambda: next(asked) > 0))
    assert columns.solve() is None
    assert columns.highs.getModelStatus() == INTERRUPTED


def test_highs_takes_one_thread_even_after_a_caller_gave_it_more():
    highspy.Highs.resetGlobalScheduler(True)
    theirs = highspy.Highs()
    theirs.silent()
    theirs.setOptionValue("threads", 3)
    theirs.maximize(theirs.addVariable(0, 3))
    model, columns = knapsacks(Run()), covering(Run())
    assert model.relax() is not None
    assert columns.solve() is not None
    assert [each.highs.getOptions().threads for each in (model, columns)] == [1, 1]
