"""Better plans from the implicit model, starting from turns that already cover the task."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from xlplanner.model.arrays import Flags
from xlplanner.solvers.mip import Model, Programme, Values, each
from xlplanner.solvers.run import Run
from xlplanner.solvers.set_covering import tuning
from xlplanner.solvers.set_covering.covering import Covering, Task, Turn, with_shifts_of


def cheaper(
    task: Task, turns: list[Turn], offered: Flags, step: float, run: Run, seconds: float
) -> tuple[list[Turn], float]:
    """The best turns found, and a bound on all plans of the offered shifts."""
    model = Model()
    covering = Covering(model, task, with_shifts_of(turns, offered))
    programme, values = _loaded(model, covering, turns, run)
    found = programme.search(values, seconds, nodes=tuning.PROOF_NODES, gap=max(0.99 * step, 1e-7))
    turns = turns if found.values is None else covering.turns(found.values)
    return turns, task.total(turns) if found.proved else max(found.bound, 0)


def simpler(task: Task, turns: list[Turn], offered: Flags, run: Run, seconds: float) -> list[Turn]:
    """Turns that cost no more, on the fewest different shifts."""
    model = Model()
    covering = Covering(model, task, with_shifts_of(turns, offered))
    model.at_most(model.forget_prices(), task.total(turns) * (1 + 1e-9))
    people = Counter(turn.shift for turn in turns)
    used = {shift: model.variable(1, 1) for shift in covering.people}
    for shift, flag in used.items():
        most = max(_most_useful(task, shift), people[shift])
        model.at_most([*each(covering.people[shift]), (flag, -most)], 0)
    programme, values = _loaded(model, covering, turns, run)
    values[[used[shift].index for shift in people]] = 1
    found = programme.search(values, seconds, nodes=tuning.SIMPLIFY_NODES, gap=0.99)
    return turns if found.values is None else covering.turns(found.values)


def sparser(
    task: Task, turns: list[Turn], offered: Flags, run: Run, seconds: float
) -> Iterator[list[Turn]]:
    """Plans that tend to ever fewer different shifts, for models too large for `simpler`.

    A shift's small fixed charge is spread over the people who worked it in the plan before.
    """
    until, model = run.seconds + seconds, Model()
    covering = Covering(model, task, with_shifts_of(turns, offered))
    programme, values = _loaded(model, covering, turns, run)
    charge = 1e-3 * task.cost.min() * programme.whole
    for softness in (8, 4, 2, 1, 0.5, 0.2):
        programme.reprice(programme.costs + charge / (softness + values))
        if (relaxed := programme.relax(until - run.seconds)) is None:
            return
        values = relaxed
        if not programme.fractions(values).any():
            yield covering.turns(values)


def _loaded(
    model: Model, covering: Covering, turns: list[Turn], run: Run
) -> tuple[Programme, Values]:
    """The finished model in HiGHS, and the turns as its values."""
    programme = Programme(model, run)
    values = np.zeros(len(programme.costs))
    covering.write(turns, values)
    return programme, values


def _most_useful(task: Task, shift: int) -> int:
    form = task.opening.form(shift)
    need = task.need.take(task.opening.slot[shift] + np.array(form.slots), mode="wrap")
    return int(need.max()) * (2 if form.layouts[0] else 1)  # some may be on a break
