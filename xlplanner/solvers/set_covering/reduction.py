"""Namiranian's Rules 0 to 10, and the methods made of them (her Table 20)."""

from collections.abc import Iterable
from itertools import pairwise

import numpy as np

from xlplanner.model.arrays import Flags, Ints
from xlplanner.solvers.set_covering.candidates import Opening

COMBINED = "M8+M9"
RULES = {
    "M2": (0, 1, 2),
    "M3": (0, 1, 2, 3),
    "M4": (0, 1, 2, 4),
    "M5": (1, 2, 5),
    "M6": (0, 1, 2, 6),
    "M7": (0, 1, 2, 7),
    "M8": (0, 1, 7, 8),
    "M9": (2, 6, 9, 10),
}
REDUCTIONS = ("M1", *RULES, COMBINED)


def reduced(method: str, opening: Opening, need: Ints) -> Flags:
    """Which of the opening's shifts a method keeps."""
    if method == "M1":
        return np.ones(len(opening.start), bool)
    day = Profile(opening, need)
    return day.combined() if method == COMBINED else day.rules(RULES[method])


class Profile:
    """Where demand rises and falls, and which shifts start and end there."""

    def __init__(self, opening: Opening, need: Ints) -> None:
        self.opening = opening
        self.closing = opening.slots * opening.interval
        self.changes = np.diff(need, prepend=need[-1] if opening.endless else need[0])
        self.rises = np.flatnonzero(self.changes > 0) * opening.interval
        falls = np.flatnonzero(self.changes < 0) * opening.interval
        end = opening.start + opening.length
        self.at_opening = opening.start == 0
        self.at_closing = end == self.closing
        self.at_rise = np.isin(opening.start, self.rises)
        self.at_fall = np.isin((end - opening.shape.handover) % self.closing, falls)
        self.extreme = np.isin(opening.length, (opening.shortest, opening.longest))

    def rules(self, numbers: Iterable[int]) -> Flags:
        """The shifts that any of these rules keeps."""
        return np.asarray(np.any([self.rule(number) for number in numbers], axis=0))

    def rule(self, number: int) -> Flags:
        """The shifts that one rule keeps."""
        if number == 3:
            return self._chains(self._p_areas())
        if number == 4:
            return self._chains([(0, self.closing)])
        rules: dict[int, Flags] = {
            0: self.at_rise,
            1: self.at_opening,
            2: self.at_closing,
            5: self.extreme,
            6: self.at_fall,
            7: self.at_fall & self.extreme,
            8: self.at_closing & self.extreme,
            9: self.at_opening & self.extreme,
            10: self.at_rise & self.extreme,
        }
        return rules[number]

    def combined(self) -> Flags:
        """Section 4.6: M9's rules where demand is rising, and M8's where it is not.

        A shift from a rise to a fall belongs to both parts, and both methods would keep it.
        """
        trend = self.changes[self.changes != 0].tolist() or [0]
        edges = 9 if trend[0] > 0 else 1, 2 if trend[-1] > 0 else 8
        in_both = self.rules((0, 1)) & self.rules((2, 6))
        return self.rules((10, 7, *edges)) | in_both

    def _p_areas(self) -> list[tuple[int, int]]:
        """The thesis's P areas: longer than the shortest shift, and without a rise."""
        edges = pairwise([0, *self.rises.tolist(), self.closing])
        return [(begin, end) for begin, end in edges if end - begin > self.opening.shortest]

    def _chains(self, areas: Iterable[tuple[int, int]]) -> Flags:
        """Shifts of one length laid end to end from an area's start until they pass its end."""
        start, length = self.opening.start, self.opening.length
        kept = np.zeros(len(start), bool)
        for begin, end in areas:
            kept |= (begin <= start) & (start <= end) & ((start - begin) % length == 0)
        return kept
