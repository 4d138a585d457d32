"""Each person's sums, sequences, rest and partners, as the search's records."""

from collections import Counter, defaultdict
from functools import cache

import numpy as np

from xlplanner.constraints.day_options import DayOptions
from xlplanner.constraints.kinds import WORKS, DayKind
from xlplanner.constraints.primitives import (
    SHIFT_MINUTES,
    ActivitySum,
    Apart,
    Constraints,
    Days,
    Level,
    LongRest,
    Measure,
    Personal,
    Price,
    RestAfter,
    RestGap,
    Sequence,
    Together,
    Watch,
    WindowSum,
)
from xlplanner.model import DAY, HOUR, InputError, Rule
from xlplanner.model.arrays import Flags, Ints, Records
from xlplanner.solvers.flexible.kernels.state import (
    FIRM,
    LINK,
    PERSON,
    REST,
    SEQUENCE,
    SUM,
    WORKS_BIT,
)
from xlplanner.solvers.records import Record
from xlplanner.solvers.shift_grid import ShiftGrid, slots_for
from xlplanner.solvers.totals import limits_of, merged

MOST_KINDS = 63  # bits
NO_CAP = 10**6
Entry = tuple[int, int, int]  # a row of State.entries


class People:
    """Builds the fields of State with the same names, and fills in the entries of `terms`."""

    def __init__(
        self, constraints: Constraints, grid: ShiftGrid, terms: Records, watch: Watch
    ) -> None:
        self.problem, self.grid = constraints.problem, grid
        self._bits: dict[DayKind | frozenset[str], int] = {WORKS: WORKS_BIT}
        self.activity_bits: dict[frozenset[str], int] = {}
        self._sums: list[Records] = []
        self._entries: list[Entry] = []
        self._rests: list[tuple[int, int, int, int, int, int, int, float]] = []
        self._sequences: list[tuple[int, int, int, float, float]] = []
        self._steps: list[int] = []
        self._ends: dict[Days, int] = {}
        self._counted = cache(self._count)
        self.people, links = np.zeros(len(constraints.people), PERSON), self._links(constraints)
        for at, (record, person) in enumerate(
            zip(self.people, watch(constraints.people), strict=True)
        ):
            self._add_times(record, person)
            self._add_sums(record, person, terms[at])
            self._add_sequences(record, person)
            self._add_rests(record, person)
        self.people["guided"] = self.people["guiding_bits"] | self.people["activity_bits"] != 0
        self.people["last_link"] = np.cumsum([len(own) for own in links])
        self.people["first_link"][1:] = self.people["last_link"][:-1]
        self.links = np.array([link for own in links for link in own], LINK)
        self.sums = np.array(self._sums, SUM)
        self.entries = np.array(self._entries, np.int64).reshape(-1, 3)
        self.sequences = np.array(self._sequences, SEQUENCE)
        self.steps = np.array(self._steps, np.int64)
        self.rests = np.array(self._rests, REST)

    def day_set(self, days: Days) -> int:
        """The row of `day_sets` that holds these days."""
        return self._ends.setdefault(days, len(self._ends))

    def day_sets(self) -> Flags:
        """State.ends."""
        days = np.arange(self.problem.calendar.days)
        return np.array([np.isin(days, list(e)) for e in self._ends], bool).reshape(-1, len(days))

    def activity_sets(self, width: int) -> Flags:
        """State.activity_sets."""
        sets = np.zeros((len(self.activity_bits), width), bool)
        for row, chosen in zip(sets, self.activity_bits, strict=True):
            row[: len(self.problem.activities)] = [a in chosen for a in self.problem.activities]
        return sets

    def kinds_of(self, options: DayOptions) -> Ints:
        """For each option, a bit for each kind of day that anyone's records look at."""
        by_times = ((kind, bit) for kind, bit in self._bits.items() if isinstance(kind, DayKind))
        return np.asarray(sum(bit * options.matching(kind) for kind, bit in by_times), np.int64)

    def bit(self, kind: DayKind | frozenset[str]) -> int:
        """The bit of a kind of day, or of the shifts with any of some activities."""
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

    def _key(
        self, record: Record, total: WindowSum | ActivitySum
    ) -> tuple[Measure, int, Days, int]:
        """What a sum adds up. The person's record notes the kind of day that it looks at."""
        if isinstance(total, ActivitySum):
            bit = self.activity_bits.setdefault(total.activities, self.bit(total.activities))
            record["activity_bits"] |= bit
        elif (bit := self.bit(total.kind)) != WORKS_BIT and not total.squared:
            record["guiding_bits"] |= bit | WORKS_BIT
        cap = total.cap if isinstance(total, WindowSum) else None
        binds = cap is not None and cap < self.grid.longest * self.grid.interval + HOUR
        return total.measure, bit, total.days, (cap or 0) if binds else NO_CAP

    def _add_sums(self, record: Record, person: Personal, terms: Records) -> None:
        short = slots_for(SHIFT_MINUTES, self.grid.interval)
        totals: list[WindowSum | ActivitySum] = [*person.of(WindowSum), *person.of(ActivitySum)]
        asked = [(self._key(record, t), limits_of(t, FIRM, short)) for t in totals]
        sets = {bit: row for row, bit in enumerate(self.activity_bits.values())}
        hours, others, spent = (defaultdict[int, list[Entry]](list) for _ in range(3))
        record["first_sum"] = len(self._sums)
        for (measure, bit, days, cap), limits in merged(asked, FIRM):
            total, counted = np.zeros(1, SUM)[0], self._counted(days, measure)
            total["measure"], total["bit"], total["most"] = measure.value, bit, np.inf
            for field, value in (limits | {"cap": cap}).items():
                total[field] = value
            in_a_row = counted and len(counted) == len(days) == counted[-1][0] + 1 - counted[0][0]
            total["last"], total["activities"] = (
                counted[-1][0] if in_a_row else -1,
                sets.get(bit, -1),
            )
            entries = others
            if measure is Measure.MINUTES:
                entries = (
                    hours
                    if bit == WORKS_BIT and cap == NO_CAP
                    else spent
                    if bit in sets
                    else others
                )
            for day, times, weekend in counted:
                entries[day].append((len(self._sums), times, weekend))
            self._sums.append(total)
        record["last_sum"] = len(self._sums)
        edges = [len(self._entries)]
        for day in range(len(terms)):
            for entries in hours, others, spent:
                self._entries += entries[day]
                edges.append(len(self._entries))
        terms["first_entry"], terms["last_hours"] = edges[:-1:3], edges[1::3]
        terms["last_entry"], terms["last_spent"] = edges[2::3], edges[3::3]

    def _count(self, days: Days, measure: Measure) -> list[Entry]:
        """Each of a sum's days, how often it counts, and which others of its weekend count too."""
        times = Counter(days)
        if measure is not Measure.WEEKENDS:
            return [(day, times[day], 0) for day in sorted(times)]
        found = []
        for weekend in self.problem.calendar.weekends:
            for day in filter(times.__contains__, weekend):
                others = enumerate(other for other in weekend if other != day)
                found.append((day, times[day], sum(1 << at for at, d in others if d in times)))
        return sorted(found)

    def _add_sequences(self, record: Record, person: Personal) -> None:
        record["first_sequence"] = len(self._sequences)
        for sequence in person.of(Sequence):
            (level, amount), bits = sequence.price, list(map(self.bit, sequence.steps))
            ends = self.day_set(sequence.ends)
            prices = amount * (FIRM, 0, 1)[level], amount * (level is Level.SHORT)
            self._sequences.append((len(self._steps), len(bits), ends, *prices))
            self._steps += bits
            record["sequence_bits"] |= sum(set(bits))
            if isinstance(rule := sequence.source.origin, Rule):
                record["in_runs"] |= rule.needs_work
                if rule.shift or rule.steps:
                    record["guiding_bits"] |= sum({WORKS_BIT, *bits})
        record["last_sequence"] = len(self._sequences)

    def _add_rests(self, record: Record, person: Personal) -> None:
        record["first_rest"] = len(self._rests)
        known = self.problem.calendar.days - self.problem.known_from
        for after in person.of(RestAfter):
            reach, bit = min(slots_for(after.minutes, DAY) + 2, known), self.bit(after.kind)
            terms = after.during.start, after.during.stop, after.run
            self._rests.append((after.minutes, bit, 0, reach, *terms, price_of(after.price)))
        for rest in person.of(LongRest):
            first, last = rest.days.start, rest.days.stop
            opens, closes = self._midnight(first) + rest.trim, self._midnight(last) - rest.trim
            window = first - 1, last - first + 1, opens, closes, 0
            self._rests.append((rest.minutes, 0, *window, price_of(rest.price)))
        record["last_rest"] = len(self._rests)

    def _midnight(self, day: int) -> int:
        """The real minute at which a day begins, as `times_on` counts."""
        calendar = self.problem.calendar
        inside = day % calendar.days if calendar.repeats else day
        return calendar.elapsed(0, inside * DAY) + (day - inside) * DAY

    def _links(self, constraints: Constraints) -> list[list[tuple[int, bool, int, int, float]]]:
        """Each person's partners, as LINK records."""
        links: list[list[tuple[int, bool, int, int, float]]] = [[] for _ in constraints.people]
        for rule in (rule for rule in constraints.shared if isinstance(rule, Apart | Together)):
            always, price = isinstance(rule, Together), price_of(rule.price)
            link = always, self.bit(rule.kind), self.day_set(rule.days), price
            for person in rule.people:
                links[person] += ((other, *link) for other in rule.people if other != person)
        return links


def price_of(price: Price) -> float:
    """The search's price for a unit of a rule that is firm or priced."""
    return FIRM if price.level is Level.FIRM else price.amount
