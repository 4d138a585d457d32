"""The cycle in the exact model, for what a flow cannot settle, such as sums over several weeks."""

import numpy as np

from xlplanner.constraints.primitives import Constraints, Source
from xlplanner.model.arrays import Ints
from xlplanner.model.rotation import WEEK
from xlplanner.solvers.duties import duties_in, named_roster
from xlplanner.solvers.exact.amounts import Aim, Gap, total
from xlplanner.solvers.exact.days import Catalogue, Scope
from xlplanner.solvers.exact.effort import Effort
from xlplanner.solvers.exact.solving import ExactModel
from xlplanner.solvers.rotation.rows import Row, Rows
from xlplanner.solvers.run import Run

FOR_THE_PENALTY = 2.0  # seconds


def repaired(
    line: Constraints, rows: Rows, duties: Ints, run: Run, seconds: float
) -> tuple[Ints, bool]:
    """A cycle that breaks nothing and has the least short, and whether some is proved to be."""
    effort, problem, is_proved = Effort(run, seconds), line.problem, False
    for start in (
        duties,
        duties * 0,
    ):  # what the first breaks may stay broken, but the second has none
        roster = named_roster(problem, start[None])
        model = ExactModel(Catalogue(line), roster, Scope((0,), range(len(start))), priced=True)
        for row in rows.all:
            _add(model, row, rows)
        share = 0.5 if rows.score(start).broken else 1.0
        outcome = model.minimise(Aim.SHORT, effort.part(share * effort.left))
        is_proved = outcome.bound > 0 and (outcome.proved or not rows.score(start).broken)
        roster = outcome.roster or roster
        if outcome.roster:
            roster = model.minimise(Aim.PENALTY, effort.part(FOR_THE_PENALTY)).roster or roster
        found = duties_in(problem, roster, problem.people[0].name)
        if not rows.score(found).broken:
            break
    return found, is_proved


def _add(model: ExactModel, row: Row, rows: Rows) -> None:
    """The row, once for each of its moves."""
    price = row.price._replace(amount=row.price.amount / row.moves)
    for move in range(row.moves):
        parts = []
        for days, amounts in zip(
            (row.days + WEEK * move) % rows.calendar.days, row.amounts, strict=True
        ):
            each = []
            for day, by_duty in zip(days.tolist(), amounts, strict=True):
                choice = model.choice(0, day)
                places = list(map(rows.choices.days[day].names.index, choice.options.names))
                each.append(choice.amount(np.asarray(by_duty[places])))
            parts.append(model.any_of(each) if len(each) > 1 else each[0])
        model.limit(total(parts), price, Gap(Source("Cycle"), 0, ()), row.least, row.most)
