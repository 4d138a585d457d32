"""The inner loop: moves accepted by annealing, under prices that follow what is short."""

import math

from xlplanner.model.arrays import Ints
from xlplanner.solvers.by_address import by_reference
from xlplanner.solvers.flexible.kernels import joint_moves, moves
from xlplanner.solvers.flexible.kernels.drafts import movable
from xlplanner.solvers.flexible.kernels.picking import any_day, any_member
from xlplanner.solvers.flexible.kernels.pricing import days_short, refresh
from xlplanner.solvers.flexible.kernels.state import State
from xlplanner.solvers.jit import inner_kernel, lean_kernel
from xlplanner.solvers.rng import below, fraction

MOVES = (
    "stretch", "slide", "move_hours", "relieve", "repaint", "move_break", "replan", "drop",
    "change_day", "hand_over", "swap_days", "swap_stretch", "replan_pair", "replan_team",
    "restore", "give_back", "trade_days",
)  # fmt: skip
(
    STRETCH, SLIDE, MOVE_HOURS, RELIEVE, REPAINT, MOVE_BREAK, REPLAN, DROP,
    CHANGE_DAY, HAND_OVER, SWAP_DAYS, SWAP_STRETCH, REPLAN_PAIR, REPLAN_TEAM,
    RESTORE, GIVE_BACK, TRADE_DAYS,
) = range(len(MOVES))  # fmt: skip
JOINT_MOVES = ("replan_run", "keep_company", "resplit")  # numbered on from those
REPLAN_RUN, KEEP_COMPANY, RESPLIT = range(len(MOVES), len(MOVES) + len(JOINT_MOVES))


@inner_kernel
def _attempt(s: State, move: int, person: int, day: int) -> bool:
    if move == REPLAN:
        return moves.replan(s, person, day)
    if move == SWAP_DAYS:
        return moves.swap_days(s, person, any_member(s), day, 1 + below(s.rng, 1 + below(s.rng, 5)))
    if move == REPLAN_TEAM:
        return moves.replan_team(s, person, day)
    if move == RESTORE:
        return moves.restore(s, person, day)
    if move == REPLAN_RUN:
        return joint_moves.replan_run(s, person, day)
    if move == KEEP_COMPANY:
        return joint_moves.keep_company(s, person, day)
    if move == RESPLIT:
        return joint_moves.resplit(s, person, day)
    if not s.works[person, day]:
        return False
    if move == STRETCH:
        return moves.stretch(s, person, day)
    if move == SLIDE:
        return moves.slide(s, person, day)
    if move == MOVE_HOURS:
        return moves.move_hours(s, person, day)
    if move == RELIEVE:
        return moves.relieve(s, person, day)
    if move == REPAINT:
        return moves.repaint(s, person, day)
    if move == MOVE_BREAK:
        return moves.move_break(s, person, day)
    if move == DROP:
        return moves.drop(s, person, day)
    if move == CHANGE_DAY:
        return moves.change_day(s, person, day)
    if move == HAND_OVER:
        return moves.hand_over(s, person, day)
    if move == TRADE_DAYS:
        return moves.trade_days(s, person, day)
    if move == GIVE_BACK:
        return moves.give_back(s, person, day)
    if move == SWAP_STRETCH:
        return moves.swap_stretch(s, person, day)
    return moves.replan_pair(s, person, day)


@inner_kernel
def _adapted(s: State, weight: float, short: bool, rise: float, fall: float) -> float:
    return min(max(weight * (rise if short else fall), s.lane.floor), s.lane.ceiling)


@inner_kernel
def _adapt_weights(s: State, rise: float, fall: float) -> None:
    """What is short gets dearer, and what is not gets cheaper."""
    for offset in range(s.lane.width):
        slot = (s.lane.first_slot + offset) % s.site.slots
        for activity in range(s.site.activities):
            cell = s.cells[slot, activity]
            cell.weight = _adapted(s, cell.weight, cell.present < cell.needed, rise, fall)
            refresh(s, slot, activity)
        for layer in range(len(s.layers)):
            for index in range(s.layers[layer, slot], s.layers[layer, slot + 1]):
                spell = s.spells[index]
                if spell.firm_least:
                    short = spell.present < spell.least
                    spell.weight = _adapted(s, spell.weight, short, rise, fall)
    for person in s.members[: s.lane.members]:
        totals = s.people[person]
        # Where rules tie someone's days together, their minimums must be met while it is still hot.
        own_rise = rise**3 if totals.guided or totals.in_runs else rise
        totals.weight = _adapted(s, totals.weight, days_short(s, person) > 0, own_rise, fall)
        for total in s.sums[totals.first_sum : totals.last_sum]:
            total.weight = _adapted(s, total.weight, total.total < total.least, own_rise, fall)


@lean_kernel
def anneal(state: State, mix: Ints, sweeps: int, length: int, rise: float, fall: float) -> None:
    """Adapts the weights and then tries `length` moves drawn from `mix`, `sweeps` times over."""
    s = by_reference(state)
    for _ in range(sweeps):
        _adapt_weights(s, rise, fall)
        for _ in range(length):
            person, day = any_member(s), any_day(s)
            if movable(s, person, day):
                move = mix[below(s.rng, len(mix))]
                s.lane.threshold = -s.lane.temperature * math.log(fraction(s.rng))
                s.tally[move, 0] += 1
                s.tally[move, 1] += _attempt(s, move, person, day)


@lean_kernel
def try_everywhere(state: State, move: int, threshold: float) -> None:
    """Makes the move RESTORE or DROP on each day on which its price is below `threshold`."""
    s = by_reference(state)
    s.lane.threshold = threshold
    for day in range(s.site.days):
        for person in range(len(s.people)):
            if not movable(s, person, day):
                continue
            if move == RESTORE:
                moves.restore(s, person, day)
            else:
                moves.drop(s, person, day)
