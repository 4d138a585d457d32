"""What replacing one shift would change, doing it, and the same totals counted afresh."""

from xlplanner.solvers.compiled import inner_kernel, lean_kernel
from xlplanner.solvers.flexible.kernels.patterns import clash_price, pattern_price
from xlplanner.solvers.flexible.kernels.state import AWAY, FIRM, HOURS, NIGHTS, WEEKEND_DAYS, State
from xlplanner.solvers.records import Record
from xlplanner.solvers.reference import by_reference

FIXED_DAY = 3  # a Work request outranks a day's cover


@inner_kernel
def cell_of(s: State, day: int, slot: int) -> int:
    """The slot of the period; a repeating one wraps."""
    slot += day * s.site.per_day
    return slot - s.site.slots if slot >= s.site.slots else slot


@inner_kernel
def refresh(s: State, slot: int, activity: int) -> None:
    cell = s.cells[slot, activity]
    extra, price = cell.present - cell.most, s.site.overstaffing
    s.gain[slot, activity] = (
        -cell.weight if cell.present < cell.needed else price * max(2 * extra + 1, 0)
    )
    s.loss[slot, activity] = (
        cell.weight if cell.present <= cell.needed else -price * max(2 * extra - 1, 0)
    )


@inner_kernel
def unfairness(band: Record, value: float) -> float:
    distance = max(band.low - value, value - band.high, 0.0)
    return band.price * distance * distance


@inner_kernel
def _unfairness_change(band: Record, value: float, more: float) -> float:
    return unfairness(band, value + more) - unfairness(band, value) if band.price else 0.0


@inner_kernel
def _account_change(s: State, account: Record, more: int) -> float:
    before, after = account.minutes, account.minutes + more
    short = max(account.least - after, 0) - max(account.least - before, 0)
    over = max(after - account.most, 0) - max(before - account.most, 0)
    # While the search is hot, minutes beyond a minimum earn part of its weight. Hours can then pass
    # through one person on their way to another.
    beyond = more + short if account.least > 0 else 0
    return account.weight * (short - s.lane.credit * beyond) + FIRM * over


@inner_kernel
def hours_change(s: State, person: int, day: int, more: int) -> float:
    """The price of `more` paid minutes on a day."""
    period = s.accounts[person, -1]
    return (
        _account_change(s, s.accounts[person, s.calendar[day].week], more)
        + _account_change(s, period, more)
        + _unfairness_change(s.bands[person, HOURS], period.minutes / 60, more / 60)
    )


@inner_kernel
def _working_day_change(s: State, person: int, day: int, more: int) -> float:
    totals, week = s.people[person], s.accounts[person, s.calendar[day].week]
    s.works[person, day] += more
    cost, short = pattern_price(s, person)
    s.works[person, day] -= more
    change = cost - totals.pattern_cost
    change += totals.weight * s.site.day_slots * (short - totals.days_short)
    change += FIRM * (week.days + max(more, 0) > week.most_days) * more
    if s.calendar[day].weekend >= 0:
        change += _unfairness_change(s.bands[person, WEEKEND_DAYS], totals.weekend_days, more)
    return change


@inner_kernel
def _changed_slots(old: Record, new: Record) -> tuple[int, int]:
    if not old.works:
        return new.start, new.end
    if not new.works:
        return old.start, old.end
    return min(old.start, new.start), max(old.end, new.end)


@inner_kernel
def price(s: State, row: int) -> float:
    """The change in cost if the draft in `row` took the place of its person's shift that day."""
    new = s.shifts[row]
    person, day = new.person, new.day
    old_row = s.live[person, day]
    old, totals = s.shifts[old_row], s.people[person]
    change: float = new.cost - old.cost
    change += totals.weight * s.site.day_slots * FIXED_DAY * (new.unmet - old.unmet)
    if new.paid != old.paid:
        change += hours_change(s, person, day, new.paid - old.paid)
    if new.begins != old.begins or new.ends != old.ends:
        change += clash_price(s, new) - clash_price(s, old)
        change += _unfairness_change(s.bands[person, NIGHTS], totals.nights, new.night - old.night)
    if new.works != old.works:
        change += _working_day_change(s, person, day, new.works - old.works)

    before, after = s.tasks[old_row], s.tasks[row]
    first, last = _changed_slots(old, new)
    for slot in range(max(first, 0), last):
        if before[slot] != after[slot]:
            cell = cell_of(s, day, slot)
            if before[slot] < AWAY:
                change += s.loss[cell, before[slot]]
            if after[slot] < AWAY:
                change += s.gain[cell, after[slot]]
    return change


@inner_kernel
def exchange(s: State, row: int) -> int:
    """Puts a draft into the roster. Returns the row that it replaces, whose exchange undoes it."""
    new = s.shifts[row]
    person, day = new.person, new.day
    old_row: int = s.live[person, day]
    old, totals = s.shifts[old_row], s.people[person]
    s.live[person, day] = row

    week = s.accounts[person, s.calendar[day].week]
    week.minutes += new.paid - old.paid
    s.accounts[person, -1].minutes += new.paid - old.paid
    totals.nights += new.night - old.night
    if new.works != old.works:
        s.works[person, day] = new.works
        week.days += new.works - old.works
        totals.weekend_days += (new.works - old.works) * (s.calendar[day].weekend >= 0)
        totals.pattern_cost, totals.days_short = pattern_price(s, person)

    before, after = s.tasks[old_row], s.tasks[row]
    first, last = _changed_slots(old, new)
    for slot in range(max(first, 0), last):
        if before[slot] != after[slot]:
            cell = cell_of(s, day, slot)
            if before[slot] < AWAY:
                s.cells[cell, before[slot]].present -= 1
                refresh(s, cell, before[slot])
            if after[slot] < AWAY:
                s.cells[cell, after[slot]].present += 1
                refresh(s, cell, after[slot])
    return old_row


@inner_kernel
def days_short(s: State, person: int) -> int:
    short: int = s.people[person].days_short
    for day in range(s.site.days):
        short += FIXED_DAY * s.shifts[s.live[person, day]].unmet
    return short


@lean_kernel
def score(state: State) -> tuple[float, float, float]:
    """Firm rules broken, as pinned shifts can force; the shortfall in slots; and the penalty."""
    s = by_reference(state)
    broken, short, penalty = 0.0, 0.0, 0.0
    for slot in range(s.site.slots):
        for cell in s.cells[slot]:
            short += max(cell.needed - cell.present, 0)
            penalty += s.site.overstaffing * max(cell.present - cell.most, 0) ** 2
    for person in range(len(s.people)):
        totals, bands = s.people[person], s.bands[person]
        short += s.site.day_slots * days_short(s, person)
        for account in s.accounts[person]:
            short += max(account.least - account.minutes, 0) / s.site.interval
            broken += max(account.minutes - account.most, 0)
            broken += max(account.days - account.most_days, 0)
        broken += totals.pattern_cost // FIRM
        penalty += totals.pattern_cost % FIRM
        penalty += unfairness(bands[HOURS], s.accounts[person, -1].minutes / 60)
        penalty += unfairness(bands[WEEKEND_DAYS], totals.weekend_days)
        penalty += unfairness(bands[NIGHTS], totals.nights)
        for day in range(s.site.days):
            shift = s.shifts[s.live[person, day]]
            penalty += shift.cost
            if totals.last_link > totals.first_link or s.site.roster_change or s.site.unsteadiness:
                clashes = clash_price(s, shift)
                broken += clashes // FIRM
                penalty += clashes % FIRM / 2  # the other shift counts the other half
    return broken, short, penalty
