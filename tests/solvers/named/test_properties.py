"""Named shifts against the checker and against brute force, on random workbooks."""

from itertools import product

import numpy as np
import pytest

import xlplanner
from tests import random_books, random_duties
from xlplanner.checking import check
from xlplanner.constraints import compile_problem
from xlplanner.model import InputError, Severity
from xlplanner.solvers.duties import named_roster
from xlplanner.solvers.named.encoding import encode
from xlplanner.solvers.named.kernels.lines import line_cost
from xlplanner.solvers.named.kernels.sweeps import price_lines, quick_sweep
from xlplanner.solvers.named.search import Search, scored
from xlplanner.solvers.named.shortlisting import draw_up

pytestmark = pytest.mark.usefixtures("without_proofs")


def broken(verdict):
    return [f.message for f in verdict.findings if f.severity is Severity.BROKEN]


@pytest.mark.parametrize("seed", range(24))
@pytest.mark.parametrize("books", [random_books, random_duties])
def test_any_lines_cost_what_the_checker_says(books, seed):
    problem, draw = books.named(seed), np.random.default_rng(seed)
    encoded = encode(compile_problem(problem))
    data, lines = encoded.data, encoded.lines
    for _ in range(25):  # a walk that keeps the lines legal, so that costs are compared too
        trial = lines.copy()
        person, day = (draw.integers(size) for size in lines.shape)
        trial[person, day : day + draw.integers(1, 4)] = draw.integers(data.costs.shape[2])
        too_many, short, penalty = scored(data, trial).score
        verdict = check(problem, encoded.roster(trial))
        assert bool(broken(verdict)) == bool(too_many or penalty == np.inf)
        if not broken(verdict):
            assert bool(verdict.problems) == bool(short)
            assert penalty == pytest.approx(verdict.penalty, abs=1e-4)
            lines = trial


@pytest.mark.parametrize("seed", range(300, 306))
def test_the_default_finds_the_best_of_all_rosters(seed):
    problem = random_books.named(seed, days=3, people=2)
    duties = range(len(problem.shift_types) + 1)
    everything = (np.array(cells).reshape(2, 3) for cells in product(duties, repeat=6))
    verdicts = (check(problem, named_roster(problem, lines)) for lines in everything)
    best = min((verdict.penalty for verdict in verdicts if not verdict.problems), default=None)
    result = xlplanner.solve(problem, budget=150, workers=1)
    assert not broken(result.verdict)
    if best is not None:
        assert not result.problems
        assert result.penalty == pytest.approx(best, abs=0.01)
        assert (result.bound or 0) <= best + 1e-6


@pytest.mark.parametrize("seed", range(400, 410))
def test_no_firm_rule_is_ever_broken(seed):
    result = xlplanner.solve(random_books.named(seed), budget=40)
    assert not broken(result.verdict)


def finished(generator):
    while True:
        try:
            next(generator)
        except StopIteration as end:
            return end.value


def test_a_shortlist_holds_the_best_line_and_only_lines_that_break_nothing():
    choices = 0
    for seed in range(30):
        encoded, draw = (
            encode(compile_problem(random_books.named(seed))),
            np.random.default_rng(seed),
        )
        if (data := encoded.data).repeats:
            continue
        search = Search(data, encoded.lines, np.random.SeedSequence(seed))
        lists = finished(draw_up(search, np.zeros(len(data.rows)), margin=30.0))
        states, best = np.zeros(encoded.lines.shape[1] + 1, np.int64), encoded.lines.copy()
        people, days = (np.arange(size) for size in best.shape)
        costs, space = np.zeros((len(people), 2)), search.workspaces[0]
        price_lines(data, space, best, search.multipliers, people, days, search.exact, costs)
        for noise in 0.0, 50.0, 50.0:
            state = search.lines, search.counts, search.multipliers
            quick_sweep(data, space, *state, draw.permutation(people), days, lists, 0.0, 0.0, noise)
            for person, line in enumerate(search.lines):
                cost, least = (line_cost(data, person, x, states)[0] for x in (line, best[person]))
                assert cost < np.inf if noise else cost <= least + 0.1, seed
                choices += cost > least + 0.1
    assert choices > 20


def test_packing_breaks_no_firm_rule_or_refuses_by_name():
    solved = 0
    for seed in range(500, 700):
        try:
            result = xlplanner.solve(random_books.named(seed), method="rcpsp", budget=1)
        except InputError as error:
            assert {problem.rule for problem in error.problems} == {"method"}
        else:
            assert not broken(result.verdict), seed
            solved += 1
    assert solved > 10
