"""Reads the Costs sheet, with which a Shifts plan minimises cost in place of paid hours."""

import numpy as np

from xlplanner.model import Demand, words
from xlplanner.model.costs import Costs
from xlplanner.workbook.inputs import kinds
from xlplanner.workbook.inputs.book import Book
from xlplanner.workbook.inputs.declare import Column, Sheet
from xlplanner.workbook.inputs.names import Names
from xlplanner.workbook.inputs.overlaps import by_slot
from xlplanner.workbook.inputs.sheets import DAY, FROM, TIME, TO
from xlplanner.workbook.inputs.table import Row

# fmt: off
COSTS = Sheet("Costs", "For a Shifts plan: what shifts cost. Left empty, the plan has the fewest "
              "paid hours.", (
    DAY, FROM, TO, TIME,
    Column("Activity", kinds.TEXT, "Blank means every activity. An activity's own rows come first.",
           ("Task",)),
    Column("Hourly cost", kinds.MONEY, "What a paid hour costs at these times. Leave From and To "
           "blank for the whole day.", ("Hourly rate", "Rate", "Cost per hour")),
    Column("Cost per shift", kinds.MONEY, "Added once for each shift that starts at these times.",
           ("Shift cost", "Allowance")),
), ("Shift costs",))
# fmt: on

SHEETS = (COSTS,)


def read(book: Book, demand: Demand) -> Costs | None:
    """Returns the costs by activity and interval; None if the sheet is empty."""
    table = book.table(COSTS)
    names = Names(demand.activities)
    rows: dict[str | None, list[Row]] = {}
    for row in table:
        name = row["Activity"] and book.find(names, row["Activity"], row, "Activity", "an activity")
        rows.setdefault(name or None, []).append(row)
    if not rows:
        return None

    rates = np.full((2, *demand.needed.shape), np.nan)
    for rate, column in zip(rates, ("Hourly cost", "Cost per shift"), strict=True):
        for line, activity in zip(rate, demand.activities, strict=True):
            for source in (None, activity):
                if given := [row for row in rows.get(source, ()) if row[column] is not None]:
                    winner = by_slot(book, given, value_of=lambda row, c=column: row[c])  # type: ignore[misc]
                    line[winner >= 0] = np.array([r[column] for r in given])[winner[winner >= 0]]

    # A time left out would be free, and the plan would crowd into it.
    priced = ~np.isnan(rates[0] if np.isfinite(rates[0]).any() else rates[1])
    if len(gaps := np.argwhere(demand.open & ~priced)):
        row, slot = gaps[0].tolist()
        moment = book.calendar.moment(slot * book.calendar.interval)
        book.error(
            table.place("Day"),
            f"{demand.activities[row]} has no cost on {words.day_name(moment.date())} at "
            f"{moment:%H:%M}. Add a row for Every day with the usual cost, and no times.",
        )
    hourly, per_shift = np.nan_to_num(rates)
    return Costs(hourly, per_shift)
