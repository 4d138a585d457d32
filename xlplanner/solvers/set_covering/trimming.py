"""Turns spare cover into shorter shifts.

Moving a break, or sliding a shift, carries a spare person from one slot to another. A chain of
such moves that ends where some shift can be cut short saves that time.
"""

from collections import Counter, defaultdict, deque
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from xlplanner.model.arrays import Flags
from xlplanner.solvers.breaks.windows import Spot, fits
from xlplanner.solvers.run import Run
from xlplanner.solvers.set_covering.covering import Duty, Instance

SAVED = -1  # in place of the slot that a move adds, when it adds none


class Move(NamedTuple):
    """A change to one person's duty."""

    old: Duty
    new: Duty


class Trimmer:
    """Searches for such chains, breadth first, among the allowed shifts."""

    def __init__(self, instance: Instance, duties: list[Duty], allowed: Flags) -> None:
        self.instance, self.people = instance, Counter(duties)
        self.spare = (-instance.missing(duties)).tolist()
        opening, shifts = instance.opening, np.flatnonzero(allowed)
        times = zip(opening.start[shifts].tolist(), opening.length[shifts].tolist(), strict=True)
        self._shifts = dict(zip(times, shifts.tolist(), strict=True))
        self._moves: dict[int, dict[int, list[Move]]] = defaultdict(lambda: defaultdict(list))

    def trim(self, run: Run) -> list[Duty]:
        """The duties after every saving that it finds."""
        for duty in list(self.people):
            if run.should_stop():
                break
            self._list_moves(duty)
        for slot in range(len(self.spare)):
            while self.spare[slot] > 0 and not run.should_stop() and (chain := self._chain(slot)):
                self.spare[slot] -= 1
                for move in chain:
                    known = move.new in self.people
                    self.people.update({move.old: -1, move.new: 1})
                    if not known:
                        self._list_moves(move.new)
        return list(self.people.elements())

    def _chain(self, spare: int) -> list[Move]:
        """The shortest chain from a spare slot to a saving, with nobody in it twice; or []."""
        chains: dict[int, list[Move]] = {spare: []}
        queue = deque([spare])
        while queue and SAVED not in chains:
            slot = queue.popleft()
            busy = [move.old for move in chains[slot]]
            for gives, moves in self._moves[slot].items():
                if gives not in chains:
                    free = (m for m in moves if self.people[m.old] > busy.count(m.old))
                    if move := next(free, None):
                        chains[gives] = [*chains[slot], move]
                        queue.append(gives)
        return chains.get(SAVED, [])

    def _list_moves(self, duty: Duty) -> None:
        """Files a duty's moves by the slot that each gives up and the slot that it adds."""
        instance, slots = self.instance, self.instance.opening.slots
        for new, lost, gained in (*self._other_breaks(duty), *self._other_times(duty)):
            saving = instance.cost[duty.shift] - instance.cost[new.shift]
            if len(lost) == 1 and len(gained) <= 1 and saving > (-1e-9 if gained else 1e-9):
                takes, gives = lost.pop() % slots, gained.pop() % slots if gained else SAVED
                self._moves[takes][gives].append(Move(duty, new))

    def _other_breaks(self, duty: Duty) -> Iterator[tuple[Duty, set[int], set[int]]]:
        opening = self.instance.opening
        slot, spots = int(opening.slot[duty.shift]), duty.spots
        layout = next(each for each in opening.form(duty.shift).layouts if fits(spots, each))
        for at, (now, window) in enumerate(zip(spots, layout, strict=True)):
            away = set(range(slot + now.first, slot + now.last))
            for other in window:
                moved = (*spots[:at], other, *spots[at + 1 :])
                if all(a.precedes(b) for a, b in pairwise(moved)):
                    then = set(range(slot + other.first, slot + other.last))
                    yield Duty(duty.shift, moved), then - away, away - then

    def _other_times(self, duty: Duty) -> Iterator[tuple[Duty, set[int], set[int]]]:
        """A slot shorter at either end, or a slot earlier or later. Breaks keep their times."""
        opening, works = self.instance.opening, set(self.instance.works(duty).tolist())
        start, length = int(opening.start[duty.shift]), int(opening.length[duty.shift])
        for later, shorter in ((0, 1), (1, 1), (1, 0), (-1, 0)):
            delay = later * opening.interval
            shift = self._shifts.get((start + delay, length - shorter * opening.interval))
            spots = tuple(
                Spot(s.start - delay, s.end - delay, s.first - later, s.last - later, s.name)
                for s in duty.spots
            )
            if shift is not None and any(fits(spots, each) for each in opening.form(shift).layouts):
                then = set(self.instance.works(Duty(shift, spots)).tolist())
                yield Duty(shift, spots), works - then, then - works
