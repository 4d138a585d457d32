"""The cheapest of a person's shortlisted lines: those that were nearly the best at earlier prices.

They are the paths of a small graph in which every counter is already priced, so this is many times
quicker than `best_line`.
"""

from typing import NamedTuple

import numpy as np

from xlplanner.model.arrays import Floats, Ints, Records
from xlplanner.solvers.jit import inner_kernel


class Shortlists(NamedTuple):
    """Everyone's graph, and room to search one. Node 0 is its first, and `end` its last."""

    links: Records  # LINK[link], day by day. A duty stands for all that are alike
    first_link: Ints  # [person], and one more
    end: int
    to_go: Floats  # [node]
    chosen: Ints  # [node]: the link that gives `to_go`
    cheapest: Ints  # [day, the first of some alike duties]: the cheapest of them


@inner_kernel
def best_shortlisted(
    lists: Shortlists, person: int, prices: Floats, alike: Ints, line: Ints
) -> None:
    """Writes it into `line`, unless the shortlist is empty. `prices` is by [day, duty]."""
    links, to_go, cheapest = lists.links, lists.to_go, lists.cheapest
    for day in range(len(line)):
        for duty in range(len(alike)):
            first = alike[duty]
            if first == duty or prices[day, duty] < prices[day, first]:
                cheapest[day, first], prices[day, first] = duty, prices[day, duty]
    for node in range(lists.end):
        to_go[node] = np.inf
    to_go[lists.end] = 0.0
    for index in range(lists.first_link[person + 1] - 1, lists.first_link[person] - 1, -1):
        link = links[index]
        through = link.cost + prices[link.day, link.duty] + to_go[link.target]
        if through < to_go[link.source]:
            to_go[link.source], lists.chosen[link.source] = through, index
    node = 0 if to_go[0] < np.inf else lists.end
    while node != lists.end:
        link = links[lists.chosen[node]]
        line[link.day], node = cheapest[link.day, link.duty], link.target
