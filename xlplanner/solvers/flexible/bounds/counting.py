"""A bound from counting hours, which is instant."""

import numpy as np

from xlplanner.model.arrays import Floats, Ints, Records
from xlplanner.solvers.flexible.kernels.state import State


def counting_bound(empty: State, limits: Records) -> float:
    """A lower bound: minimum hours must be worked somewhere, and the demand must be paid for."""
    presence = _slots_per_paid_minute(empty)
    if empty.terms["pinned"].any() or not len(presence):
        return 0.0
    weeks, period = limits[:, :-1], limits[:, -1]
    least = np.maximum(weeks["least"].sum(axis=1), period["least"])
    most = np.minimum(weeks["most"].sum(axis=1), period["most"])
    # Paid minutes that a clock change could add to, or take from, the slots worked.
    leeway = np.abs(np.diff(empty.clock) - empty.site["interval"]).sum() * len(least)

    present = int(np.ceil((least.sum() - leeway) * presence.min() - 1e-9))
    needed = np.maximum(empty.cells["needed"] - empty.cells["present"], 0).sum()
    paid = needed / max(presence.max(), 1e-9) - leeway
    return _overstaffing(empty, present) + _wages(empty, least, most, paid)


def _slots_per_paid_minute(empty: State) -> Floats:
    """Slots of cover for each paid minute, for each length of shift that anyone may have."""
    interval = empty.site["interval"]
    lengths = 1 + np.flatnonzero((empty.day_costs[..., 1:] < np.inf).any(axis=(0, 1)))
    away = empty.break_windows[..., 2].sum(axis=2)[:, lengths] + empty.site["handover"]
    return np.asarray((lengths - away) / (lengths * interval - empty.unpaid[:, lengths])).ravel()


def _overstaffing(empty: State, present: int) -> float:
    """The least cost of spare people, which comes from spreading them evenly."""
    room = np.maximum(empty.cells["most"] - empty.cells["present"], 0).sum()
    cells = max(_open_slots(empty) * empty.cells.shape[1], 1)
    each, odd = divmod(max(present - int(room), 0), cells)
    return float(empty.site["overstaffing"] * (cells * each**2 + odd * (2 * each + 1)))


def _wages(empty: State, least: Ints, most: Ints, paid: float) -> float:
    """The least wages: everyone has their minimum, and the cheapest have the rest."""
    wages, order = empty.people["wage"], np.argsort(empty.people["wage"])
    room = np.maximum(most - least, 0)[order]
    beyond = np.clip(paid - least.sum() - (np.cumsum(room) - room), 0, room)
    return float(wages @ least + wages[order] @ beyond)


def _open_slots(empty: State) -> int:
    """How many slots some shift could reach."""
    by_day = (empty.reach[np.unique(tables)].max(axis=0) for tables in empty.terms["table"].T)
    reach = np.concatenate(list(by_day))
    ends = np.maximum.accumulate(np.pad(np.arange(len(reach)) + reach, (0, empty.site["per_day"])))
    return min(int((ends > np.arange(len(ends))).sum()), int(empty.site["slots"]))
