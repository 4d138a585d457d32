"""What overtime and premiums add to one day's pay, for many ways of spending the day at once."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from xlplanner.model import DAY, HOUR
from xlplanner.model.arrays import Flags, Floats, Ints

HUNDREDTHS = 100  # amounts are whole numbers of these, as the exact model needs
ALL_DAY = ((0, 2 * DAY),)


class Rate(NamedTuple):
    """A row of Pay, as it bears on shifts that start on one day."""

    spans: tuple[tuple[int, int], ...] = ALL_DAY  # minutes from that day's midnight
    after: int = 0  # so many of the shift's minutes in those spans are paid as usual
    times: float = 1.0
    per_hour: float = 0.0
    per_shift: float = 0.0


def added_pay(
    parts: Sequence[tuple[Floats, Floats]], paid: Floats, rates: Sequence[tuple[Rate, Flags]]
) -> tuple[Ints, Ints]:
    """For each shift, in hundredths: further minutes at the person's wage, and further money.

    `parts` has the starts and ends of their first parts, and of any later ones. Each rate comes
    with the shifts that it is about. Unpaid time is taken as evenly spread, and a shift without
    times as lying within its day.
    """
    starts, ends = np.array(parts).swapaxes(0, 1)
    ends[0] = np.nan_to_num(ends[0], nan=DAY)
    starts, ends = np.nan_to_num(starts), np.nan_to_num(ends)
    rates = sorted(rates, key=lambda each: -each[0].times)
    counted = np.zeros((len(rates), *paid.shape))
    minutes = np.zeros(paid.shape)
    edges = sorted({edge for rate, _ in rates for span in rate.spans for edge in span})
    for first, last in pairwise(edges):
        inside = (np.minimum(ends, last) - np.maximum(starts, first)).clip(0).sum(axis=0)
        length = inside * paid / (ends - starts).sum(axis=0)
        raised = np.zeros(paid.shape)  # the last so many minutes have a higher rate already
        for at, (rate, about) in enumerate(rates):
            if any(low <= first < high for low, high in rate.spans):
                counted[at] += length * about
                due = (counted[at] - rate.after).clip(0, length) * about
                minutes += (rate.times - 1) * (due - raised).clip(0)
                raised = np.maximum(raised, due)
    money = np.zeros(paid.shape)
    for (rate, _), total in zip(rates, counted, strict=True):
        due = (total - rate.after).clip(0)
        money += rate.per_hour * due / HOUR + rate.per_shift * (due > 1e-9)
    # Rounded down, so that a bound stays true.
    whole = np.floor(np.array([minutes, money]) * HUNDREDTHS + 1e-6).astype(np.int64)
    return whole[0], whole[1]
