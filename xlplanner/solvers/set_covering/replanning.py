"""Improves a full cover by solving the model with implicit breaks."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from xlplanner.model.arrays import Flags
from xlplanner.solvers.mip import Model, Programme, Values, each
from xlplanner.solvers.run import Run
from xlplanner.solvers.set_covering import tuning
from xlplanner.solvers.set_covering.covering import Covering, Duty, Instance, with_shifts_of


def cheaper(
    instance: Instance, duties: list[Duty], offered: Flags, step: float, run: Run, seconds: float
) -> tuple[list[Duty], float]:
    """The cheapest duties that branch and bound finds, and a bound for the offered shifts."""
    model = Model()
    covering = Covering(model, instance, with_shifts_of(duties, offered))
    programme, values = _loaded(model, covering, duties, run)
    found = programme.search(values, seconds, nodes=tuning.PROOF_NODES, gap=max(0.99 * step, 1e-7))
    duties = duties if found.values is None else covering.duties(found.values)
    return duties, instance.total(duties) if found.proved else max(found.bound, 0)


def simpler(
    instance: Instance, duties: list[Duty], offered: Flags, run: Run, seconds: float
) -> list[Duty]:
    """Duties that cost no more, on the fewest different shifts."""
    model = Model()
    covering = Covering(model, instance, with_shifts_of(duties, offered))
    model.at_most(model.forget_prices(), instance.total(duties) * (1 + 1e-9))
    people = Counter(duty.shift for duty in duties)
    used = {shift: model.variable(1, 1) for shift in covering.people}
    for shift, flag in used.items():
        most = max(_most_useful(instance, shift), people[shift])
        model.at_most([*each(covering.people[shift]), (flag, -most)], 0)
    programme, values = _loaded(model, covering, duties, run)
    values[[used[shift].index for shift in people]] = 1
    found = programme.search(values, seconds, nodes=tuning.SIMPLIFY_NODES, gap=0.99)
    return duties if found.values is None else covering.duties(found.values)


def simpler_by_repricing(
    instance: Instance, duties: list[Duty], offered: Flags, run: Run, seconds: float
) -> Iterator[list[Duty]]:
    """Plans with fewer and fewer different shifts, for models too large for `simpler`.

    A shift's small fixed charge is spread over the people who worked it in the plan before.
    """
    until, model = run.seconds + seconds, Model()
    covering = Covering(model, instance, with_shifts_of(duties, offered))
    programme, values = _loaded(model, covering, duties, run)
    charge = 1e-3 * instance.cost.min() * programme.whole
    for softness in (8, 4, 2, 1, 0.5, 0.2):
        programme.reprice(programme.costs + charge / (softness + values))
        if (relaxed := programme.relax(until - run.seconds)) is None:
            return
        values = relaxed
        if not programme.fractions(values).any():
            yield covering.duties(values)


def _loaded(
    model: Model, covering: Covering, duties: list[Duty], run: Run
) -> tuple[Programme, Values]:
    """The finished model in HiGHS, and the duties as its values."""
    programme = Programme(model, run)
    values = np.zeros(len(programme.costs))
    covering.write(duties, values)
    return programme, values


def _most_useful(instance: Instance, shift: int) -> int:
    """An upper limit on the people worth putting on a shift."""
    form = instance.opening.form(shift)
    need = instance.need.take(instance.opening.slot[shift] + np.array(form.slots), mode="wrap")
    return int(need.max()) * (2 if form.layouts[0] else 1)  # some may be on a break
