"""The kinds of day that weekend counters look for. A weekend counts at its first such day."""

from collections import defaultdict

import numpy as np

from xlplanner.constraints.primitives import Constraints, Measure, WindowSum
from xlplanner.model.arrays import Flags
from xlplanner.solvers.choices import Choices


class WeekendKinds:
    """`tables[number][day, duty]` says whether a duty is of each kind. Most problems have one."""

    def __init__(self, constraints: Constraints, usual: Choices) -> None:
        days: dict[object, set[int]] = defaultdict(set)
        sums = [
            p for p in constraints if isinstance(p, WindowSum) and p.measure is Measure.WEEKENDS
        ]
        for total in sums:
            days[total.source[:2], total.kind].update(total.days)
        self.tables: list[Flags] = []
        self._numbers: dict[object, int] = {}
        known: dict[bytes, int] = {}
        for key, total in {(total.source[:2], total.kind): total for total in sums}.items():
            table = usual.matching(total.kind).copy()
            for weekend in constraints.problem.calendar.weekends:
                if not days[key].isdisjoint(weekend):  # only some of its days may count
                    table[[day for day in weekend if day not in days[key]]] = False
            self._numbers[key] = known.setdefault(table.tobytes(), len(known))
            self.tables += [table] * (len(known) - len(self.tables))
        self.states = np.arange(2 ** max(len(self.tables), 1))  # a bit for each kind not yet met

    def number(self, total: WindowSum) -> int:
        """Which kind a sum of weekends looks for."""
        return self._numbers[total.source[:2], total.kind]
