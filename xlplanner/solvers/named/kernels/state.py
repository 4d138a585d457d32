"""A roster of named shifts as flat arrays.

A *duty* is what someone does on a day: 0 for a day off, or a named shift's number from 1. A *line*
is one person's duties for the period. Every rule is one of four things:

- a cost of a duty on a day (wishes, wages, absences);
- a toll on a step of the person's *automaton* (rest, successions, runs);
- a *counter* that the line adds up (hours, weekends, shifts of a kind, fairness);
- a *row* that several people's duties add up (cover, pairs).
"""

from typing import Any, NamedTuple

import numpy as np

from xlplanner.solvers.records import Array, record

OFF = 0

PERSON = record("automaton start first_counter last_counter")
COUNTER = record(
    "first last "  # days
    "amounts "  # its place in Ward.amounts
    "family "  # counters that follow one another, week after week, share one
    "binding pushed "  # learnt by the search: it has mattered; which way it last moved `multiplier`
    "firm_least",  # missing `least` is a shortfall, not just a cost
    "least under most over "  # the prices are per unit; `over` is infinite if `most` is firm
    "low high unfair "  # the fair share, and the price of the squared distance from it
    "multiplier step",  # the price per unit that stands in for it where it is not tracked
)
ROW = record("day firm_least firm_most", "least most under over")


class Ward(NamedTuple):
    costs: Array  # [person, day, duty]; infinite where barred
    unmet: Array  # [person, day, duty]: Work requests that it fails, already priced in `costs`
    pinned: Array  # [person, day]
    people: Array  # PERSON[person]
    variant: Array  # [day]: rest by the clock differs just after a clock change
    following: Array  # [automaton, variant, state, duty]: the next state
    tolls: Array  # [automaton, variant, state, duty]; infinite where a firm rule forbids it
    lacking: Array  # like `tolls`: days short of a minimum, already priced in them
    idle: Array  # [automaton, state]: days since the last shift, as far as that matters
    into_weekend: Array  # [day]: how many days of its weekend came before it
    counters: Array
    amounts: Array  # [counter.amounts, day, duty, whether it is the weekend's first shift]
    rows: Array
    first_entry: Array  # [person, day, duty], and one more duty: where its rows are listed in
    entries: Array  # [entry, row | coefficient]
    short: float  # the price of a shift short
    repeats: bool


class Desk(NamedTuple):
    """One thread's workspace for finding a best line."""

    prices: Array  # [day, duty]: what to minimise, with tolls and counters
    line: Array  # [day]: the answer
    table: Array
    random: Any


def new_desk(ward: Ward, seed: np.random.SeedSequence, table_size: int = 12_000_000) -> Desk:
    _, days, duties = ward.costs.shape
    # Pages that are never touched take no memory.
    table = np.empty(table_size, np.float32)
    return Desk(
        np.zeros((days, duties)), np.zeros(days, np.int64), table, seed.generate_state(1, np.uint64)
    )
