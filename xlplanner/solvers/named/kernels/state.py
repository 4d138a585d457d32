"""A roster of named shifts as flat arrays.

A *duty* is what someone does on a day: 0 for a day off, or the number from 1 of a named shift and
post. A *line* is one person's duties for the period. A crew that is always together counts as one
person here. Each primitive becomes one of four things:

- a cost of a duty on a day (DayCost);
- a cost of a step of the person's *automaton* (Sequence, RestGap, RestAfter, LongRest);
- a *counter* that the line adds up (WindowSum);
- a *row* that several people's duties add up (CoverRow, Presence, Apart, Together, Accompanied).
"""

from typing import NamedTuple

import numpy as np

from xlplanner.model.arrays import Floats, Ints, Records
from xlplanner.solvers import totals
from xlplanner.solvers.records import record
from xlplanner.solvers.rng import Rng, new_rng

OFF = 0
TABLE_SIZE = 12_000_000  # entries of the dynamic programme; untouched pages take no memory
PERSON = record("start first_counter last_counter")  # start: the automaton's state before day 0
COUNTER = record(
    "first last "  # days
    "amounts "  # its place in ProblemData.amounts
    "family "  # counters that follow one another, week after week, share one
    "binding pushed "  # learnt by the search: it has mattered; which way it last moved `multiplier`
    + totals.WHOLE_FIELDS,
    "multiplier step "  # the price per unit that stands in for it where it is not tracked
    + totals.REAL_FIELDS,  # `over` is infinite if `most` is firm
)
# `uneven` is how much dearer each further person missing is than the one before.
ROW = record("day firm_least firm_most", "least most under over uneven")
# A step between two labels of a beam search. `cost` leaves out the duty's price on its day.
LINK = record("day duty source target", "cost")
MOST_LINKS = 100_000


class ProblemData(NamedTuple):
    """Everything that the kernels know about the problem."""

    costs: Floats  # [person, day, duty]; infinite where barred
    unmet: Ints  # [person, day, duty]: shifts short, already priced in `costs`
    people: Records  # PERSON[person]
    table: Ints  # [person, day]: which of the automata's tables of steps applies
    following: Ints  # [table, state, duty]: the next state
    step_costs: Floats  # [table, state, duty]; infinite where a firm rule forbids it
    step_short: Floats  # [table, state, duty]: shifts short, already priced in `step_costs`
    opens: Ints  # [table, state, into_weekend]: a bit for each kind that the weekend has not had
    into_weekend: Ints  # [day]: how many days of its weekend came before it
    alike: Ints  # [duty]: the first that has the same steps and amounts, as posts of one shift do
    counters: Records  # COUNTER[counter]
    amounts: Ints  # [counter.amounts, day, duty, opens]
    rows: Records  # ROW[row]
    first_entry: Ints  # [person, day, duty], and one more duty: where its rows are listed in
    entries: Ints  # [entry, row | coefficient]
    short: float  # the price of a shift short
    repeats: bool


class Workspace(NamedTuple):
    """One thread's room for finding a best line."""

    prices: Floats  # [day, duty]: what to minimise, with the steps and the counters
    line: Ints  # [day]: the answer
    table: Floats  # room for the dynamic programme's costs to go
    rng: Rng
    links: Records  # LINK[link]: the shortlist that the last beam search drew up, if asked to


def new_workspace(data: ProblemData, seed: np.random.SeedSequence) -> Workspace:
    """An empty workspace, with random numbers of its own."""
    _, days, duties = data.costs.shape
    table = np.empty(TABLE_SIZE, np.float32)
    prices, line = np.zeros((days, duties)), np.zeros(days, np.int64)
    return Workspace(prices, line, table, new_rng(seed), np.empty(MOST_LINKS, LINK))
