"""Which of a person's counters matter on the free days, and which the table tracks exactly.

Tracked counters are the digits of one index, so that a duty moves every entry of the table by the
same distance and the inner loop is a plain vector minimum. Each digit has spare values above its
top, priced at infinity, so that it never carries into the next.
"""

import numpy as np

from xlplanner.model.arrays import Flags, Ints, Records
from xlplanner.solvers.jit import helper_kernel, inner_kernel
from xlplanner.solvers.named.kernels.lines import amount, counter_cost
from xlplanner.solvers.named.kernels.state import ProblemData
from xlplanner.solvers.records import Record, record

TALLY = record(
    "counter first last "  # its place in ProblemData.counters, and its first and last layers
    "fixed top largest "  # what the other days add; the most that all free days, and one, can add
    "stride radix"  # of its digit; 0 if a multiplier stands in for it
)


@helper_kernel
def find_tallies(
    data: ProblemData,
    person: int,
    line: Ints,
    states: Ints,
    days: Ints,
    offered: Flags,
    ahead: int,
) -> Records:
    """A TALLY for each counter whose cost the free days can change.

    The last `ahead` days are not planned yet, and are left their share of each limit.
    """
    own = data.people[person]
    tallies, found = np.zeros(own.last_counter - own.first_counter, TALLY), 0
    for index in range(own.first_counter, own.last_counter):
        counter, tally = data.counters[index], tallies[found]
        tally.counter, tally.first, tally.fixed, tally.top, tally.largest = index, -1, 0, 0, 0
        if not data.repeats and (counter.last < days[0] or counter.first > days[-1]):
            continue
        for layer in range(len(days)):
            day = days[layer]
            if counter.first <= day <= counter.last:
                tally.first, tally.last = layer if tally.first < 0 else tally.first, layer
                largest = 0
                for duty in range(offered.shape[1]):
                    if offered[layer, duty]:
                        largest = max(largest, data.amounts[counter.amounts, day, duty, -1] + 0)
                tally.top, tally.largest = tally.top + largest, max(tally.largest, largest)
                tally.fixed -= amount(data, person, counter, day, states[day], line[day])
        if tally.top == 0:
            continue
        for day in range(counter.first, counter.last + 1):
            tally.fixed += amount(data, person, counter, day, states[day], line[day])
        if counter.last - counter.first + 1 == len(line):
            tally.fixed += _set_aside(counter, tally.fixed, ahead / len(line))
        at_ends = counter_cost(counter, tally.fixed)
        at_ends += counter_cost(counter, tally.fixed + tally.top)
        if counter.over == np.inf:
            tally.top = min(tally.top, max(int(counter.most) - tally.fixed, 0))
        found += at_ends > 0
    return tallies[:found]


@inner_kernel
def _set_aside(counter: Record, used: int, part: float) -> int:
    aim = min(counter.most, max(counter.least, counter.high) or counter.most)
    return max(int(min(aim * part, counter.most - used)), 0) if aim < np.inf else 0


@inner_kernel
def choose_digits(data: ProblemData, tallies: Records, most_levels: int) -> int:
    """Tracks families in their order while they fit, and returns how many levels that makes."""
    levels, first = 1, 0
    while first < len(tallies):
        family = data.counters[tallies[first].counter].family
        last, top, largest, binding = first, 0, 0, 0
        while last < len(tallies) and data.counters[tallies[last].counter].family == family:
            top, largest = max(top, tallies[last].top), max(largest, tallies[last].largest)
            binding |= data.counters[tallies[last].counter].binding
            last += 1
        radix = top + largest + 1
        if binding and levels * radix <= most_levels:
            for tally in tallies[first:last]:
                tally.stride, tally.radix, tally.largest = levels, radix, largest
            levels *= radix
        first = last
    return levels
