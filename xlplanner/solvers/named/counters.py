"""A unit's window sums, as the counters that its line adds up."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from xlplanner.constraints.primitives import Measure, WindowSum
from xlplanner.model import Calendar
from xlplanner.model.arrays import Flags, Ints, Records
from xlplanner.solvers.choices import times_counted
from xlplanner.solvers.named.kernels.state import COUNTER
from xlplanner.solvers.named.units import Member, Unit
from xlplanner.solvers.named.weekends import WeekendKinds
from xlplanner.solvers.totals import Limits, limits_of, merged


class Sum(NamedTuple):
    """What a counter adds up."""

    amounts: int  # its place in ProblemData.amounts
    first: int  # day
    last: int


class Counters:
    """Builds each unit's counters, and the tables of amounts that they share."""

    def __init__(
        self, calendar: Calendar, units: list[Unit], kinds: WeekendKinds, short: float
    ) -> None:
        self.calendar, self.kinds, self.short = calendar, kinds, short
        choices = {member.choices for unit in units for member in unit.members}
        caps = {t.cap or 0 for unit in units for m in unit.members for t in m.person.of(WindowSum)}
        days = {options for each in choices for options in each.days}
        paid = (each.paid for options in days for each in (options, options.calls) if each)
        self.unit = math.gcd(*caps, *(int(minutes) for each in paid for minutes in each)) or 1
        self.tables = [np.zeros((*choices.pop().paid.shape, len(kinds.states)), np.int32)]
        self.overcounts = False  # a weekend of a crew's member, who can work only some shifts of it
        self._places: dict[bytes, int] = {}
        self._sums: dict[object, Sum] = {}

    def of(self, unit: Unit) -> Records:
        """Its counters, in the order in which they deserve to be tracked exactly."""
        found = merged(self._limits(unit), np.inf)
        counters = np.zeros(len(found), COUNTER)
        counters["most"] = np.inf
        families: list[Sum] = []  # the last counter of each
        for counter, (total, limits) in zip(counters, found, strict=True):
            for field, value in (total._asdict() | limits).items():
                counter[field] = value
            follows = [f.amounts == total.amounts and f.last < total.first for f in families]
            family = counter["family"] = [*follows, True].index(True)
            families[family : family + 1] = [total]
            days = np.arange(total.first, total.last + 1)
            amounts = self.tables[total.amounts]
            if counter["over"] == np.inf:  # what is pinned stands, even past a maximum
                pinned = amounts[days, unit.line[days], -1]
                counter["most"] = max(counter["most"], self._once(total, days, pinned))
            counter["step"] = 1 / max(amounts[days].max(), 1)
            counter["binding"] = counter["firm_least"] or family == 0
        return counters[np.argsort(counters["family"], kind="stable")]

    def _once(self, total: Sum, days: Ints, amounts: Ints) -> int:
        """The sum of these amounts, where a weekend counts once."""
        table = self.tables[total.amounts]
        if (table[..., 0] == table[..., -1]).all():
            return int(amounts.sum())
        return sum(bool(amounts[np.isin(days, w)].any()) for w in self.calendar.weekends)

    def _limits(self, unit: Unit) -> Iterator[tuple[Sum, Limits]]:
        for member in unit.members:
            for total in member.person.of(WindowSum):
                by_weekend = total.measure is Measure.WEEKENDS and self.kinds.number(total)
                counted = total.measure, total.kind, total.calls, total.cap, by_weekend
                key = member.choices, total.days, counted
                if key not in self._sums:
                    self._sums[key] = self._sum(unit, member, total)
                size = self.unit if total.measure is Measure.MINUTES else 1
                yield self._sums[key], limits_of(total, np.inf, self.short, size)

    def _sum(self, unit: Unit, member: Member, total: WindowSum) -> Sum:
        amounts, days = member.choices.amounts(total), sorted(total.days)
        amounts //= self.unit if total.measure is Measure.MINUTES else 1
        if not self._is_a_stretch(days):
            amounts *= times_counted(total, len(amounts))[:, None]
            days = [0, len(amounts) - 1]
        later, kind = amounts, 0  # what a shift adds if it is not the first of its weekend
        if total.measure is Measure.WEEKENDS:
            kind = self.kinds.number(total)
            amounts, later = self._by_weekend(unit, amounts, self.kinds.tables[kind])
        opens = self.kinds.states >> kind & 1
        table = np.where(opens, amounts[..., None], later[..., None]).astype(np.int32)
        if self._places.setdefault(table.tobytes(), len(self.tables)) == len(self.tables):
            self.tables.append(table)
        return Sum(self._places[table.tobytes()], days[0], days[-1])

    def _is_a_stretch(self, days: list[int]) -> bool:
        """Days in a row. A repeating line is cut where a week starts, so there only weeks are."""
        if not days or days != list(range(days[0], days[-1] + 1)):
            return False
        calendar = self.calendar
        return not calendar.repeats or (calendar.days % 7 == 0 and tuple(days) in calendar.weeks)

    def _by_weekend(self, unit: Unit, amounts: Ints, kind: Flags) -> tuple[Ints, Ints]:
        """A later shift counts too, unless each earlier one of the unit would have counted."""
        first, later = np.zeros((2, *amounts.shape), np.int64)
        for weekend in self.calendar.weekends:
            earlier = np.zeros(0, np.int64)
            for day in weekend:
                first[day], later[day] = amounts[day], amounts[day] * (not earlier.all())
                self.overcounts |= bool(later[day].any() and earlier.any())
                duties = unit.line[day : day + 1] if unit.pinned[day] else np.arange(len(first[0]))
                earlier = np.append(earlier, amounts[day, duties[kind[day, duties]]])
        return first, later
