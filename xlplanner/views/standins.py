"""The stand-ins for a shift, as a table and as JSON."""

from dataclasses import replace

from xlplanner.model import Shift
from xlplanner.model.standins import Offer, Standins
from xlplanner.model.words import day_name
from xlplanner.views import palette
from xlplanner.views.grid import cell_text
from xlplanner.views.table import Column, Entry, Form, Marked, Table

MONEY = ("Extra pay", "Change in wage bill")
YES, SWAP = palette.Tone("Can take it", "D5EDE3"), palette.Tone("Can swap", "DCE9F5")


def _shift_text(found: Standins, shift: Shift) -> str:
    return (
        f"{cell_text(found.problem, shift)} on {day_name(found.problem.calendar.date(shift.day))}"
    )


def table(found: Standins) -> Table:
    """Returns the Stand-ins table: who can take the shift, who can swap, and who cannot."""
    parts = [_table(each) for each in (found, found.call) if each]
    rows = parts[0].rows
    for call in parts[1:]:
        rows = [*rows, [None, None, None, None, Marked(call.note, palette.PLAIN)], *call.rows]
    return replace(parts[0], rows=rows).without_empty(set(MONEY))


def _table(found: Standins) -> Table:
    absent = found.shift.person
    rows: list[list[Entry]] = [
        [offer.name, Marked(YES.label, YES), offer.cost, offer.extra_cost, "No rule is broken."]
        for offer in found.takers
    ]
    for offer in found.swaps:
        detail = f"{absent} works {_shift_text(found, offer.in_return or found.shift)} in return."
        rows.append([offer.name, Marked(SWAP.label, SWAP), offer.cost, offer.extra_cost, detail])
    refusals = {
        n: why for n, why in found.refusals.items() if all(n != o.name for o in found.swaps)
    }
    rows += ([name, "Cannot", None, None, why] for name, why in refusals.items())
    money = [Column(title, Form.MONEY) for title in MONEY]
    columns = [Column("Name"), Column("Answer"), *money, Column("Details")]
    verdict = (
        "The best choice comes first."
        if found.takers or found.swaps
        else "Nobody can take it within the rules."
    )
    note = f"{absent}, {_shift_text(found, found.shift)}. {verdict}"
    if any(offer.extra_cost is None for offer in found.takers + found.swaps):
        note += " Costs are incomplete: a blank is for want of an Hourly cost on Staff."
    return Table(columns, rows, note=note, currency=found.problem.pay.currency)


def record(found: Standins) -> dict[str, object]:
    """Returns the stand-ins as a record for JSON."""

    def offered(offer: Offer) -> dict[str, object]:
        costs = {"name": offer.name, "cost": offer.cost, "extra_cost": offer.extra_cost}
        back = offer.in_return
        return costs | (
            {
                "date": str(found.problem.calendar.date(back.day)),
                "shift": cell_text(found.problem, back),
            }
            if back
            else {}
        )

    return {
        "name": found.shift.person,
        "date": str(found.problem.calendar.date(found.shift.day)),
        "shift": cell_text(found.problem, found.shift),
        "can_take": [offered(offer) for offer in found.takers],
        "can_swap": [offered(offer) for offer in found.swaps],
        "cannot": [{"name": name, "reason": why} for name, why in found.refusals.items()],
        **({"on_call": record(found.call)} if found.call else {}),
    }
