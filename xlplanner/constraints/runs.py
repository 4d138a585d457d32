"""Limits on runs of days, as the sequences that break them."""

from collections.abc import Iterator

from xlplanner.constraints.kinds import OFF, WORKS, DayKind
from xlplanner.constraints.primitives import Days, Price, Sequence, Source
from xlplanner.model import Problem


class Runs:
    """Builds one limit's sequences. `later` lists days after the period on which they may end."""

    def __init__(
        self, problem: Problem, source: Source, price: Price, later: tuple[int, ...] = ()
    ) -> None:
        days = problem.calendar.days
        self.source, self.price = source, price
        self.ends: Days = (*range(days), *later) if later else range(days)
        self.seen = max(later, default=days - 1) + 1 - problem.known_from  # no run is longer

    def _sequence(self, *steps: DayKind, units: int = 1) -> Sequence:
        price = self.price._replace(amount=self.price.amount * units)
        return Sequence(self.source, price, steps, self.ends)

    def longer_than(self, most: int, kind: DayKind) -> Iterator[Sequence]:
        """Forbids runs of more than `most` days, at the price for each day too many."""
        yield self._sequence(*[kind] * (min(most, self.seen) + 1))

    def shorter_than(self, least: int, kind: DayKind) -> Iterator[Sequence]:
        """Forbids runs of fewer than `least` days, at the price for each day lacking.

        A run counts only if the days on both sides of it are known.
        """
        other = {WORKS: OFF, OFF: WORKS}.get(kind, ~kind)
        for length in range(1, min(least, self.seen + 1)):
            yield self._sequence(other, *[kind] * length, other, units=least - length)

    def too_soon_after(self, days: int, kind: DayKind, then: DayKind) -> Iterator[Sequence]:
        """Forbids a day of the kind `then` within `days` days of the end of a run of `kind`."""
        if days and then != kind:
            yield self._sequence(kind, then & ~kind)
        for gap in range(1, min(days, self.seen + 1)):
            yield self._sequence(kind, *[~kind] * gap, then)
