"""The search's own books against full recounts, on random workbooks that use every rule."""

from dataclasses import replace
from functools import cache, lru_cache

import numpy as np
import pytest

import xlplanner
from tests import random_books, random_duties
from xlplanner.checking import check
from xlplanner.constraints import compile_problem
from xlplanner.model import Severity
from xlplanner.solvers.flexible.cooling import move_mix
from xlplanner.solvers.flexible.encoding import encode
from xlplanner.solvers.flexible.kernels.annealing import JOINT_MOVES, MOVES
from xlplanner.solvers.flexible.rosters import decode
from xlplanner.solvers.flexible.search import Heat, Search

pytestmark = pytest.mark.usefixtures("without_proofs")
WEIGHT = 8.0


def broken(verdict):
    return [f.message for f in verdict.findings if f.severity is Severity.BROKEN]


def wander(search, mix, temperature=30.0):
    search.round(None, Heat(temperature, WEIGHT, WEIGHT), mix, sweeps=5, effort=20)


@cache
def drawn(books, seed):
    return books.flexible(seed)


@lru_cache(32)
def encoded(problem):
    return encode(compile_problem(problem), problem.demand, 1)


def searching(problem, seed):
    return Search(encoded(problem), 1, np.random.SeedSequence(seed))


def published(problem, seed):
    """The problem again, with a roster of its own published and partly pinned."""
    search = searching(problem, seed)
    wander(search, move_mix(search.state))
    pinned = frozenset((person.name, 0) for person in problem.people)
    return replace(problem, published=decode(problem, search.state), pinned=pinned)


@pytest.mark.parametrize("move", [*MOVES, "resplit"])
def test_each_move_changes_the_cost_by_what_it_was_priced_at(move):
    kept = 0
    for seed in range(16):
        problem = drawn(random_duties if move == "resplit" else random_books, seed)
        problem = published(problem, seed) if move in ("restore", "give_back") else problem
        search = searching(problem, seed)
        wander(search, move_mix(search.state), temperature=200.0)
        before, search.whole.lane["accepted"], search.whole.tally[:] = search.score(), 0, 0
        wander(search, np.array([(MOVES + JOINT_MOVES).index(move)]), temperature=200.0)
        _, short, penalty = np.subtract(search.score(), before)
        assert search.whole.lane["accepted"] == pytest.approx(penalty + WEIGHT * short, abs=0.02)
        kept += search.whole.tally[:, 1].sum()
    assert kept


@pytest.mark.parametrize("seed", [seed for seed in range(230) if seed % 7 < 4])
def test_wherever_the_search_wanders_the_checker_agrees(seed):
    problem = (random_books if seed < 200 else random_duties).flexible(seed)
    search = searching(problem, seed)
    wander(search, move_mix(search.state))
    verdict = check(problem, decode(problem, search.state))
    _, short, penalty = search.score()
    assert not broken(verdict)
    assert bool(verdict.problems) == bool(short)
    assert penalty == pytest.approx(verdict.penalty, abs=1e-3)


@pytest.mark.parametrize("method", ["auto", "vns"])
@pytest.mark.parametrize("seed", range(200, 207))
def test_no_firm_rule_is_ever_broken(seed, method):
    result = xlplanner.solve(
        random_books.flexible(seed), method=method, budget=10 if method == "auto" else 1
    )
    assert not broken(result.verdict)
    assert result.bound is None or result.bound <= result.penalty + 1e-6


@pytest.mark.usefixtures("without_exact")
def test_a_replan_starts_from_the_published_roster():
    free_shifts = 0
    for seed in range(16, 40):
        problem = published((random_books if seed < 32 else random_duties).flexible(seed), seed)
        start = decode(problem, searching(problem, seed).state)
        assert set(start.shifts) == set(problem.published.shifts), seed
        free_shifts += sum((s.person, s.day) not in problem.pinned for s in start.shifts)
    assert free_shifts > 50  # pinned ones would be there anyway
