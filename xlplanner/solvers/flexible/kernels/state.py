"""The search's flat arrays. The kernels' types are fixed here, so they compile only once.

Times are slots counted from the midnight of a shift's own day, unless a field says otherwise.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from xlplanner.model.arrays import Flags, Floats, Ints, Records
from xlplanner.solvers import totals
from xlplanner.solvers.records import Record, record
from xlplanner.solvers.rng import Rng

FIRM = 1e9  # the price of a firm rule: steps of one move may break it, but never a whole move
AWAY = 1 << 14  # added to a slot's activity when it covers no demand
NEVER = np.float32(1e30)  # in the dynamic programme
NOWHERE = -1  # the place of a break that is yet to be chosen
ANY_SPLIT = -1  # for a best shift: it draws one
WORKS_BIT = 1  # of a day's kinds: any shift
WHOLE = 1 << 40  # one shift, in a spell's count of those who need company

MINUTES, DAYS, WEEKENDS = range(3)  # what a sum adds up: the values of primitives.Measure

SITE = record(
    "days per_day slots interval repeats activities shortest_activity handover "
    "day_slots "  # slots short that weigh as much as a shift short
    "splits "  # whether anyone may work a split shift
    "into_week "  # how many days into its week the first day is
    "steady "  # minutes by which starts in one week may differ for nothing
    "past "  # days of History in State.kinds
    "crews",  # whether any people are firmly together
    "overstaffing activity_change roster_change drift earlier wander "
    "uneven "  # primitives.UNEVEN
    "dearest_change",  # roughly the most that changing one shift can add to the penalty
)
PERSON = record(
    "shortest "  # slots: no shift is shorter
    "rest "  # real minutes
    "rest_days "  # how many days apart two shifts can be and still be too close
    "sequence_bits "  # the kinds of day that their sequences look at
    "activity_bits "  # those that are told by a shift's activities, and that their sums look at
    "guiding_bits "  # those that the choice of a best shift must heed
    "guided "  # whether they have any such bits, or any role
    "in_runs "  # whether a rule asks for their shifts to come in runs or pairs
    "first_sum last_sum first_sequence last_sequence first_link last_link "
    "first_rest last_rest first_role last_role",
    "wage weight",  # weight: the present price of a slot short, in sequences and fixed days
)
SUM = record(
    "measure bit total "  # it adds up the days whose kinds have this bit
    "cap "  # the most minutes that a day adds
    "activities "  # the row of State.activity_sets that it is about, or -1
    "last " + totals.WHOLE_FIELDS,  # its last day, if its days are all in a row; or else -1
    "weight " + totals.REAL_FIELDS,  # if `firm_least`, `under` is in slots short, at this weight
)
TERMS = record(  # of one person's day
    "pinned skills "
    "table shape "  # of day costs; and of breaks
    "splits "  # how many tables from that one on are theirs: one for each way to split the day
    "first_entry last_hours last_entry "  # of State.entries; sums of all paid minutes come first
    "last_spent "  # and after last_entry come those of minutes on some activities
    "published"  # the row of the published shift, or -1
)
SEQUENCE = record("first_step length ends", "price short")  # short: shifts, each time it occurs
LINK = record("partner always bit days", "price")  # for shifts with the bit, on a row of `ends`
REST = record(
    "minutes bit "  # it follows the shifts with this bit; with none, it lies in a window
    "first days "  # whose shifts could reach into the window; or how many days a rest can reach
    "opens closes "  # the window, in real minutes; or the first day that earns it, and the last + 1
    "run",  # as in RestAfter
    "price",  # of a minute
)
ROLE = record(  # of one person in one layer
    "layer counts "  # whether they are of its group
    "bit days firm"  # the shifts on which they need its company, as in LINK
)
SPELL = record(  # a slot of a layer, or a part in which no settled shift starts or ends
    "present least most firm_least "
    "insiders outsiders",  # the shifts that need company, of the group and not: WHOLE / minutes
    "under over weight "  # as in SUM
    "lonely",  # the price of a unit of those two, while it has no company
)
SHIFT = record(
    "person day works start end "
    "split "  # which of the day's ways to split it has; 0 is in one piece
    "begins ends "  # real minutes from the period's start
    "place "  # in a flat [start, length]; for a pinned shift, the nearest
    "paid kinds unmet as_published",  # unmet: shifts short by its own day's costs
    "cost",  # what depends on this shift alone
)
CELL = np.dtype([("needed", "i4"), ("most", "i4"), ("present", "i4"), ("weight", "f4")], align=True)
STEP = np.dtype([("sum", "f4"), ("entry", "f4")], align=True)
LANE = record(
    "steps "  # of the move being tried, already applied
    "members first_slot width first_day days",  # the part of the roster that it may change
    "change threshold temperature floor ceiling credit leniency accepted",
)


class State(NamedTuple):
    """The problem, the roster with its running totals, and one thread's (lane's) workspace."""

    # What the problem says.
    site: Record
    clock: Ints  # [slot of the period]: real minutes since its start
    clock_of: Ints  # [day]: its first table of `kinds_of`, as a clock change alters lengths
    gaps: Ints  # [clock_of + shift.split]: how many, and then where each begins and ends
    weekend_of: Ints  # [day, n]: the other days of its weekend, padded with -1
    terms: Records  # TERMS[person, day]
    day_costs: Floats  # [terms.table + split, start, length]; infinite if barred. Length 0 is off
    day_short: Ints  # likewise: shifts short
    absent: Flags  # [terms.table, shift.place]: whether an absence would keep them from it
    starts: Ints  # [terms.table, n]: the slots at which a shift may start, and last how many
    reach: Ints  # [terms.table, start]: the most slots that a shift from here may last
    kinds_of: Ints  # [clock_of + split, start, length]: a bit for each kind of day that it is
    unpaid: Ints  # [terms.shape, length]: minutes
    break_windows: Ints  # [shape, length, break]: first and last start, slots away, and to the next
    skill_costs: Floats  # [terms.skills, activity]: per slot; FIRM where it is not allowed
    entries: (
        Ints  # [entry, sum | how often the day counts | a bit for each of weekend_of that does]
    )
    sequences: Records  # SEQUENCE[sequence]
    steps: Ints  # [step of a sequence]: the bit of its kind
    ends: (
        Flags  # [sequence.ends, day]: whether it may end there; and likewise for other rules' days
    )
    links: Records  # LINK[link]
    rests: Records  # REST[rest]
    history: Ints  # [person, day before the period, begins | ends]
    activity_sets: Flags  # [set, activity]
    activity_bits: Ints  # [set]: the kind of a shift with any of them
    roles: Records  # ROLE[role]
    layers: Ints  # [layer, slot of the period]: its first spell; they run up to the next slot's

    # The roster, and running totals of it.
    live: Ints  # [person, day]: a row of the next three
    shifts: Records  # SHIFT[row]
    tasks: Ints  # [row, slot]: the activity, plus AWAY
    breaks: Ints  # [row, break of the first part, then of the second...]: its first slot
    works: Ints  # [person, day]
    kinds: Ints  # [person, site.past + day]: bits; none for a day that is not known
    people: Records  # PERSON[person]
    sums: Records  # SUM[sum]
    cells: Records  # CELL[slot of the period, activity]
    gain: Floats  # [slot of the period, activity]: the price of one more person
    loss: Floats  # and of one fewer
    spells: Records  # SPELL[spell]

    # Each thread's own.
    lane: Record
    rng: Rng
    members: Ints  # the people whom it may move
    drafts: Ints  # [step]: spare rows
    tally: Ints  # [move, tried | accepted]
    table: Records  # the dynamic programme's workspace: STEP[length, column]
    cheapest: Floats  # [length]
    able: NDArray[np.uint16]  # [column]: its activity
    guide: Floats  # [length]
    leaning: Floats  # [activity]


ROSTER = ("live", "shifts", "tasks", "breaks")
TOTALS = ("works", "kinds", "people", "sums", "cells", "gain", "loss", "spells")
WORKSPACE = ("members", "tally", "table", "cheapest", "able", "guide", "leaning")
