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
from xlplanner.solvers.set_covering.covering import Task, Turn

SAVED = -1  # in place of the slot that a move adds, when it adds none


class Move(NamedTuple):
    old: Turn
    new: Turn


class Trimmer:
    def __init__(self, task: Task, turns: list[Turn], allowed: Flags) -> None:
        self.task, self.people = task, Counter(turns)
        self.spare = (-task.missing(turns)).tolist()
        opening, shifts = task.opening, np.flatnonzero(allowed)
        times = zip(opening.start[shifts].tolist(), opening.length[shifts].tolist(), strict=True)
        self._shifts = dict(zip(times, shifts.tolist(), strict=True))
        self._moves: dict[int, dict[int, list[Move]]] = defaultdict(lambda: defaultdict(list))

    def trim(self, run: Run) -> list[Turn]:
        for turn in list(self.people):
            if run.should_stop():
                break
            self._learn(turn)
        for slot in range(len(self.spare)):
            while self.spare[slot] > 0 and not run.should_stop() and (chain := self._chain(slot)):
                self.spare[slot] -= 1
                for move in chain:
                    known = move.new in self.people
                    self.people.update({move.old: -1, move.new: 1})
                    if not known:
                        self._learn(move.new)
        return list(self.people.elements())

    def _chain(self, spare: int) -> list[Move]:
        """The shortest, with nobody in it twice; empty if there is none."""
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

    def _learn(self, turn: Turn) -> None:
        task, slots = self.task, self.task.opening.slots
        for new, lost, gained in (*self._other_breaks(turn), *self._other_times(turn)):
            saving = task.cost[turn.shift] - task.cost[new.shift]
            if len(lost) == 1 and len(gained) <= 1 and saving > (-1e-9 if gained else 1e-9):
                takes, gives = lost.pop() % slots, gained.pop() % slots if gained else SAVED
                self._moves[takes][gives].append(Move(turn, new))

    def _other_breaks(self, turn: Turn) -> Iterator[tuple[Turn, set[int], set[int]]]:
        opening = self.task.opening
        slot, spots = int(opening.slot[turn.shift]), turn.spots
        layout = next(each for each in opening.form(turn.shift).layouts if fits(spots, each))
        for at, (now, window) in enumerate(zip(spots, layout, strict=True)):
            away = set(range(slot + now.first, slot + now.last))
            for other in window:
                moved = (*spots[:at], other, *spots[at + 1 :])
                if all(a.precedes(b) for a, b in pairwise(moved)):
                    then = set(range(slot + other.first, slot + other.last))
                    yield Turn(turn.shift, moved), then - away, away - then

    def _other_times(self, turn: Turn) -> Iterator[tuple[Turn, set[int], set[int]]]:
        """A slot shorter at either end, or a slot earlier or later. Breaks keep their times."""
        opening, works = self.task.opening, set(self.task.works(turn).tolist())
        start, length = int(opening.start[turn.shift]), int(opening.length[turn.shift])
        for later, shorter in ((0, 1), (1, 1), (1, 0), (-1, 0)):
            delay = later * opening.interval
            shift = self._shifts.get((start + delay, length - shorter * opening.interval))
            spots = tuple(
                Spot(s.start - delay, s.end - delay, s.first - later, s.last - later, s.name)
                for s in turn.spots
            )
            if shift is not None and any(fits(spots, each) for each in opening.form(shift).layouts):
                then = set(self.task.works(Turn(shift, spots)).tolist())
                yield Turn(shift, spots), works - then, then - works
