"""Who is on a shift, group by group: the price of too few, too many, and those left alone.

Each group has a layer of spells, which are slots or parts of slots. So a lane that keeps to its own
slots shares nothing, however many people a rule names.
"""

from xlplanner.solvers.flexible.kernels.parts import in_gap
from xlplanner.solvers.flexible.kernels.state import FIRM, WHOLE, WORKS_BIT, State
from xlplanner.solvers.jit import inner_kernel
from xlplanner.solvers.records import Record


@inner_kernel
def _cost(spell: Record, more: int, needy: int, counts: int) -> float:
    """A spell's cost with `more` of the group, and `needy` more from someone in it or not."""
    present = spell.present + more
    alone = (spell.outsiders + needy * (1 - counts)) * (present == 0)
    alone += (spell.insiders + needy * counts) * (present == 1)
    cost = spell.weight * spell.under * max(spell.least - present, 0) + spell.lonely * alone
    return cost + spell.over * max(present - spell.most, 0)


@inner_kernel
def _need(s: State, role: Record, day: int, kinds: int, minutes: int) -> int:
    """What a shift of these kinds and real minutes adds to `insiders` or `outsiders`."""
    if not (kinds & role.bit and s.ends[role.days, day]):
        return 0
    return WHOLE if role.firm else WHOLE // max(minutes, 1)


@inner_kernel
def _length(s: State, shift: Record) -> int:
    """A shift's minutes on duty."""
    minutes, gaps = shift.ends - shift.begins, s.gaps[s.clock_of[shift.day] + shift.split]
    for index in range(gaps[0]):
        minutes -= (gaps[2 * index + 2] - gaps[2 * index + 1]) * s.site.interval
    return minutes


@inner_kernel
def _holds(s: State, shift: Record, slot: int) -> int:
    """Whether a shift holds a slot; in a period of one repeating day, even a round later."""
    slot += s.site.slots * (slot < shift.start)
    return int(shift.start <= slot < shift.end and not in_gap(s, shift, slot))


@inner_kernel
def presence_change(s: State, old: Record, new: Record, keep: bool) -> float:
    """The price of replacing one shift by another. With `keep`, the spells count the new one."""
    change, person, day = 0.0, s.people[new.person], new.day
    first = min(old.start if old.works else new.start, new.start if new.works else old.start)
    last = min(max(old.end, new.end), first + s.site.slots)
    for index in range(person.first_role, person.last_role):
        role = s.roles[index]
        needed = _need(s, role, day, old.kinds, _length(s, old))
        needs = _need(s, role, day, new.kinds, _length(s, new))
        for slot in range(first, last):
            was, now = _holds(s, old, slot), _holds(s, new, slot)
            more, needy = (now - was) * role.counts, now * needs - was * needed
            if more or needy:
                cell = (day * s.site.per_day + slot) % s.site.slots
                for at in range(s.layers[role.layer, cell], s.layers[role.layer, cell + 1]):
                    spell = s.spells[at]
                    if keep:
                        spell.present += more
                        spell.insiders += needy * role.counts
                        spell.outsiders += needy * (1 - role.counts)
                    else:
                        change += _cost(spell, more, needy, role.counts)
                        change -= _cost(spell, 0, 0, role.counts)
    return change


@inner_kernel
def slot_price(s: State, old: Record, slot: int) -> float:
    """Roughly the price of holding a slot, for a shift that is to replace `old`."""
    price, person = 0.0, s.people[old.person]
    cell, was = (old.day * s.site.per_day + slot) % s.site.slots, _holds(s, old, slot)
    for index in range(person.first_role, person.last_role):
        role = s.roles[index]
        needed = was * _need(s, role, old.day, old.kinds, _length(s, old))
        needs = _need(s, role, old.day, WORKS_BIT | old.kinds, s.site.day_slots * s.site.interval)
        for at in range(s.layers[role.layer, cell], s.layers[role.layer, cell + 1]):
            price += _cost(s.spells[at], (1 - was) * role.counts, needs - needed, role.counts)
            price -= _cost(s.spells[at], -was * role.counts, -needed, role.counts)
    return price


@inner_kernel
def presence_score(s: State) -> tuple[float, float, float]:
    """The spells' part of the score: what is broken, what is short, and the penalty."""
    broken, short, penalty = 0.0, 0.0, 0.0
    for spell in s.spells:
        under = spell.under * max(spell.least - spell.present, 0)
        alone = spell.outsiders * (spell.present == 0) + spell.insiders * (spell.present == 1)
        cost = spell.lonely * alone + spell.over * max(spell.present - spell.most, 0)
        cost += under * (not spell.firm_least)
        short += under * spell.firm_least
        broken += cost // FIRM * (cost >= FIRM)
        penalty += cost * (cost < FIRM)
    return broken, short, penalty
