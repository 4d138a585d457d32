"""Where a shift's breaks may lie, and the cheapest way to lay them out."""

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from xlplanner.model import BreakRule, Kind, ShiftShape, Stretch
from xlplanner.model.arrays import Floats

LEAST_WORK = 15  # minutes before and after a break that does not start with a slot


class Spot(NamedTuple):
    """One possible time for a break. Minutes and slots count from the shift's start."""

    start: int
    end: int
    first: int  # of the slots that the shift covers, those that this break takes away
    last: int  # exclusive
    name: str

    def precedes(self, later: "Spot") -> bool:
        """Whether this break can be followed by `later`, with work between them."""
        return self.end < later.start and self.last <= later.first


Window = tuple[Spot, ...]  # earliest first
Layout = tuple[Window, ...]  # a shift's breaks, in the order in which they are taken


def covered(shape: ShiftShape, interval: int, phase: int, length: int) -> range:
    """The slots that a shift works in full, if it starts `phase` minutes into slot 0."""
    return range(-(-phase // interval), (phase + length - shape.handover) // interval)


@lru_cache(maxsize=4096)
def layouts(shape: ShiftShape, interval: int, phase: int, length: int) -> tuple[Layout, ...]:
    """A layout for each order of the breaks that is worth having; none if they do not fit."""
    rules = shape.breaks_for(length)
    windows = [window_of(rule, shape, interval, phase, length) for rule in rules]
    return tuple(orders(windows)) if all(windows) else ()


def spot(rule: BreakRule, start: int, interval: int, phase: int, slots: range) -> Spot:
    """A break that begins `start` minutes into a shift that works these slots."""
    end = start + rule.minutes
    first, last = (phase + start) // interval, -(-(phase + end) // interval)
    first, last = (min(max(slot, slots.start), slots.stop) for slot in (first, last))
    return Spot(start, end, first, last, rule.name)


@lru_cache(maxsize=4096)
def window_of(rule: BreakRule, shape: ShiftShape, interval: int, phase: int, length: int) -> Window:
    """A break's possible times: one for each smallest set of slots that it can take."""
    room, slots = length - shape.handover - rule.minutes, covered(shape, interval, phase, length)
    latest = room - 1 if rule.latest is None else min(room - 1, rule.latest)
    allowed = range(max(rule.earliest, 1), latest + 1)
    starts = [s for s in allowed if (phase + s) % interval == 0]
    starts += [s for s in allowed if (phase + s) % 5 == 0 and LEAST_WORK <= s <= room - LEAST_WORK]
    best: dict[tuple[int, int], Spot] = {}
    for start in starts or allowed:
        here = spot(rule, start, interval, phase, slots)
        best.setdefault((here.first, here.last), here)
    kept = (s for (a, b), s in best.items() if (a + 1, b) not in best and (a, b - 1) not in best)
    return tuple(sorted(kept))


def orders(windows: Sequence[Window], before: Layout = ()) -> Iterator[Layout]:
    """Every order in which the breaks fit, less those that only swap two of the same length."""
    if not windows:
        yield _narrowed(before)
    for at, window in enumerate(windows):
        if any(_goes_first(other, window, i < at) for i, other in enumerate(windows) if i != at):
            continue
        if rest := tuple(s for s in window if not before or before[-1][0].precedes(s)):
            yield from orders([*windows[:at], *windows[at + 1 :]], (*before, rest))


def _goes_first(one: Window, other: Window, listed_first: bool) -> bool:
    if one[0].end - one[0].start != other[0].end - other[0].start:
        return False
    ends, other_ends = (one[0].start, one[-1].start), (other[0].start, other[-1].start)
    if ends == other_ends:
        return listed_first
    return ends[0] <= other_ends[0] and ends[1] <= other_ends[1]


def _narrowed(layout: Layout) -> Layout:
    """The layout without the times that leave no room for the next break."""
    kept = list(layout)
    for at in reversed(range(len(kept) - 1)):
        kept[at] = tuple(s for s in kept[at] if s.precedes(kept[at + 1][-1]))
    return tuple(kept)


def least_loss(layout: Layout, totals: Floats) -> Floats:
    """For many shifts, the price of their cheapest breaks, given [shift, slot] running totals."""
    best = np.zeros((len(totals), 1))
    for before, window in pairwise(((), *layout)):
        loss = totals[:, [s.last for s in window]] - totals[:, [s.first for s in window]]
        latest = latest_before(before, window) if before else [0]
        best = np.minimum.accumulate(best[:, latest] + loss, axis=1)
    return best[:, -1]


@lru_cache(maxsize=4096)
def latest_before(before: Window, window: Window) -> list[int]:
    """For each spot of `window`, the index of the last in `before` that can precede it, or -1."""
    return [sum(earlier.precedes(later) for earlier in before) - 1 for later in window]


def cheapest(layout: Layout, prices: Iterable[Sequence[float]]) -> tuple[float, tuple[Spot, ...]]:
    """The best spots for one shift, given a price for every spot of every window."""
    best: list[tuple[float, tuple[Spot, ...]]] = [(0.0, ())]
    for (before, window), price in zip(pairwise(((), *layout)), prices, strict=True):
        latest = latest_before(before, window) if before else [0] * len(window)
        reached: list[tuple[float, tuple[Spot, ...]]] = []
        for here, cost, at in zip(window, price, latest, strict=True):
            reached.append(min([*reached[-1:], (best[at][0] + cost, (*best[at][1], here))]))
        best = reached
    return best[-1]


def fits(spots: Sequence[Spot], layout: Layout) -> bool:
    """Whether each of these breaks lies in its window of the layout."""
    return len(spots) == len(layout) and all(map(tuple.__contains__, layout, spots))


def off_centre(window: Window, here: Spot) -> float:
    """How far a break is from its window's middle, which people prefer: 0 there, 1 at the ends."""
    first, last = window[0].start, window[-1].start
    return ((2 * here.start - first - last) / max(last - first, 1)) ** 2


def with_breaks(line: Iterable[Stretch], start: int, spots: Sequence[Spot]) -> tuple[Stretch, ...]:
    """Cuts the breaks out of a shift that has none."""
    parts = [Stretch(start + s.start, start + s.end, s.name, Kind.BREAK) for s in spots]
    for stretch in line:
        begin, end = stretch.start or 0, stretch.end or 0
        for away in spots:
            if begin < (until := min(start + away.start, end)):
                parts.append(Stretch(begin, until, stretch.activity, stretch.kind))
            begin = max(begin, start + away.end)
        if begin < end:
            parts.append(Stretch(begin, end, stretch.activity, stretch.kind))
    return tuple(sorted(parts, key=lambda part: part.start or 0))
