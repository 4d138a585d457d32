"""Each person's sums, sequences, rest and partners, as the search's records."""

from collections import Counter, defaultdict
from functools import cache

import numpy as np

from xlplanner.constraints.kinds import WORKS, DayKind, DayOptions
from xlplanner.constraints.primitives import (
    SHIFT_MINUTES,
    Apart,
    Constraints,
    Days,
    Level,
    Measure,
    Personal,
    RestGap,
    Sequence,
    Together,
    WindowSum,
)
from xlplanner.model import DAY, HOUR, InputError
from xlplanner.model.arrays import Ints, Records
from xlplanner.solvers.flexible.kernels.state import FIRM, LINK, PERSON, SEQUENCE, SUM
from xlplanner.solvers.records import Record
from xlplanner.solvers.shift_grid import ShiftGrid, slots_for
from xlplanner.solvers.totals import limits_of, merged

MOST_KINDS = 63  # bits


class People:
    """Builds the fields of State with the same names, and fills in the entries of `terms`."""

    def __init__(self, constraints: Constraints, grid: ShiftGrid, terms: Records) -> None:
        self.problem, self.grid = constraints.problem, grid
        self._bits = {WORKS: 1}
        self._sums: list[Records] = []
        self._entries: list[tuple[int, int]] = []
        self._sequences: list[tuple[int, int, int, float, float]] = []
        self._steps: list[int] = []
        self._ends: dict[Days, int] = {}
        self._counted = cache(_counted)
        self.people, links = np.zeros(len(constraints.people), PERSON), _links(constraints)
        for at, (record, person) in enumerate(zip(self.people, constraints.people, strict=True)):
            self._add_times(record, person)
            self._add_sums(record, person, terms[at])
            self._add_sequences(record, person)
        self.people["last_link"] = np.cumsum([len(own) for own in links])
        self.people["first_link"][1:] = self.people["last_link"][:-1]
        self.links = np.array([link for own in links for link in own], LINK)
        self.sums = np.array(self._sums, SUM)
        self.entries = np.array(self._entries, np.int64).reshape(-1, 2)
        self.sequences = np.array(self._sequences, SEQUENCE)
        self.steps = np.array(self._steps, np.int64)
        days = np.arange(self.problem.calendar.days)
        may_end = [np.isin(days, list(ends)) for ends in self._ends]
        self.ends = np.array(may_end, bool).reshape(-1, len(days))

    def kinds_of(self, options: DayOptions) -> Ints:
        """For each option, a bit for each kind of day that anyone's records look at."""
        return np.asarray(
            sum(bit * options.matching(kind) for kind, bit in self._bits.items()), np.int64
        )

    def _bit(self, kind: DayKind) -> int:
        if kind not in self._bits and len(self._bits) == MOST_KINDS:
            message = f"The rules tell more than {MOST_KINDS} kinds of day apart. Use fewer."
            raise InputError.saying("too_large", message)
        return self._bits.setdefault(kind, 1 << len(self._bits))

    def _add_times(self, record: Record, person: Personal) -> None:
        calendar, interval = self.problem.calendar, self.grid.interval
        clock_change = HOUR * bool(calendar.time_zone)
        record["shortest"] = max(person.shift_limits.shortest - clock_change, 0) // interval
        record["rest"] = rest = max((gap.minutes for gap in person.of(RestGap)), default=0)
        record["rest_days"] = slots_for(self.grid.longest * interval + rest, DAY)
        record["rest_days"] += bool(self.problem.pinned or clock_change)
        record["wage"] = person.wage

    def _add_sums(self, record: Record, person: Personal, terms: Records) -> None:
        short = slots_for(SHIFT_MINUTES, self.grid.interval)
        asked = (
            ((total.measure, self._bit(total.kind), total.days), limits_of(total, FIRM, short))
            for total in person.of(WindowSum)
        )
        hours: dict[int, list[tuple[int, int]]] = defaultdict(list)
        others: dict[int, list[tuple[int, int]]] = defaultdict(list)
        record["first_sum"] = len(self._sums)
        for (measure, bit, days), limits in merged(asked, FIRM):
            total, counted = np.zeros(1, SUM)[0], self._counted(days)
            total["measure"], total["bit"], total["most"] = measure.value, bit, np.inf
            for field, value in limits.items():
                total[field] = value
            in_a_row = counted and len(counted) == len(days) == counted[-1][0] + 1 - counted[0][0]
            total["last"] = counted[-1][0] if in_a_row else -1
            entries = hours if (measure, bit) == (Measure.MINUTES, 1) else others
            for day, times in counted:
                if measure is not Measure.WEEKENDS or self.problem.calendar.is_weekend(day):
                    entries[day].append((len(self._sums), times))
            self._sums.append(total)
        record["last_sum"] = len(self._sums)
        edges = []
        for day in range(len(terms)):
            first = len(self._entries)
            self._entries += hours[day] + others[day]
            edges.append((first, first + len(hours[day]), len(self._entries)))
        terms["first_entry"], terms["last_hours"], terms["last_entry"] = np.array(edges).T

    def _add_sequences(self, record: Record, person: Personal) -> None:
        record["first_sequence"] = len(self._sequences)
        for sequence in person.of(Sequence):
            (level, amount), bits = sequence.price, list(map(self._bit, sequence.steps))
            ends = self._ends.setdefault(sequence.ends, len(self._ends))
            prices = amount * (FIRM, 0, 1)[level], amount * (level is Level.SHORT)
            self._sequences.append((len(self._steps), len(bits), ends, *prices))
            self._steps += bits
            record["sequence_bits"] |= sum(set(bits))
        record["last_sequence"] = len(self._sequences)


def _counted(days: Days) -> list[tuple[int, int]]:
    """Each of a sum's days, and how often it counts."""
    return sorted(Counter(days).items())


def _links(constraints: Constraints) -> list[list[tuple[int, bool, float]]]:
    """Each person's partners, as LINK records."""
    links: list[list[tuple[int, bool, float]]] = [[] for _ in constraints.people]
    for rule in (rule for rule in constraints.shared if isinstance(rule, Apart | Together)):
        price = FIRM if rule.price.level is Level.FIRM else rule.price.amount
        for person in rule.people:
            partners = (partner for partner in rule.people if partner != person)
            links[person] += ((partner, isinstance(rule, Together), price) for partner in partners)
    return links
