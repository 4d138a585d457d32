"""The search's flat arrays. The kernels' types are fixed here, so they compile only once.

Times are slots counted from the midnight of a shift's own day, unless a field says otherwise.
"""

from typing import NamedTuple

import numpy as np

from xlplanner.solvers.records import Array, Record, record

FIRM = 1e9  # the price of a firm rule: steps of one move may break it, but never a whole move
AWAY = 1 << 14  # added to a slot's activity when it covers no demand
NEVER = np.float32(1e30)  # in the dynamic programme
NOWHERE = -1  # the place of a break that is yet to be chosen

MAX_RUN, MIN_RUN, MIN_RUN_OFF, MAX_DAYS, MIN_DAYS, MAX_WEEKENDS = range(6)
DAY_OFF, TIME_OFF, PREFERRED, FIXED = range(4)

SITE = record(
    "days per_day slots interval repeats activities shortest_activity handover day_slots dawn",
    "overstaffing activity_change roster_change unsteadiness small_hours",
)
PERSON = record(
    "shortest longest rest "  # real minutes
    "rest_days "  # how many days apart two shifts can be and still be too close
    "past_run past_whole "  # History's last streak (negative: days off), and if its start is known
    "first_pattern last_pattern first_link last_link weekend_days nights days_short",
    "wage pattern_cost weight",  # weight: the present price of a slot's worth of days short
)
BAND = record("", "low high price")
HOURS, WEEKEND_DAYS, NIGHTS = range(3)
ACCOUNT = record("minutes least most days most_days", "weight")
DAY_FACTS = record("week weekend")  # weekend: which one, or -1
TERMS = record("pinned skills starts first_wish last_wish published")  # of one person's day
PATTERN = record("kind value", "price")  # a price below zero: a shortfall, at the person's weight
LINK = record("partner always", "price")
WISH = record("kind start end paid", "price")  # minutes from the period's start
SHIFT = record(
    "person day works start end "
    "begins ends "  # real minutes from the period's start
    "paid night unmet as_published",
    "cost",  # what depends on this shift alone
)
CELL = np.dtype([("needed", "i4"), ("most", "i4"), ("present", "i4"), ("weight", "f4")], align=True)
STEP = np.dtype([("sum", "f4"), ("entry", "f4")], align=True)
LANE = np.dtype(
    [
        ("random", "u8"),
        *record(
            "steps "  # of the move being tried, already applied
            "members first_slot width first_day days",  # the part of the roster that it may change
            "change threshold temperature floor ceiling credit accepted",
        ).descr,
    ],
    align=True,
)


class State(NamedTuple):
    # What the problem says.
    site: Record
    calendar: Array  # DAY_FACTS[day]
    clock: Array  # [slot of the period]: real minutes since its start
    terms: Array  # TERMS[person, day]
    starts: Array  # [person, day, n]: the slots at which a shift may start
    reach: Array  # [person, slot of the period]: the most slots that a shift from here may last
    lengths: Array  # [person, slots]: whether steps and breaks allow that length
    unpaid: Array  # [length]: minutes
    break_windows: Array  # [length, break]: first and last start, slots away, slots to the next
    skill_costs: Array  # [terms.skills, activity]: per slot; FIRM where it is not allowed
    bands: Array  # BAND[person, HOURS | WEEKEND_DAYS | NIGHTS]
    patterns: Array
    links: Array
    wishes: Array
    # The roster, and running totals of it.
    live: Array  # [person, day]: a row of the next three
    shifts: Array  # SHIFT[row]
    tasks: Array  # [row, slot]: the activity, plus AWAY
    breaks: Array  # [row, break]: its first slot
    works: Array  # [person, day]
    people: Array  # PERSON[person]
    accounts: Array  # ACCOUNT[person, week], and last the whole period
    cells: Array  # CELL[slot of the period, activity]
    gain: Array  # [slot of the period, activity]: the price of one more person
    loss: Array  # and of one fewer
    # Each thread's own.
    lane: Record
    members: Array  # the people whom it may move
    drafts: Array  # [step]: spare rows
    tally: Array  # [move, tried | accepted]
    table: Array  # the dynamic programme's workspace: STEP[length, column]
    cheapest: Array  # [length]
    able: Array  # [column]


ROSTER = ("live", "shifts", "tasks", "breaks")
TOTALS = ("works", "people", "accounts", "cells", "gain", "loss")
