"""Reads Forecast, Service and Conversion, which together replace Demand."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from xlplanner.model import HOUR, Demand, Forecast, words
from xlplanner.model.forecast import Model, Service
from xlplanner.staffing import required
from xlplanner.workbook.inputs import kinds
from xlplanner.workbook.inputs.book import Book
from xlplanner.workbook.inputs.declare import Column, Sheet
from xlplanner.workbook.inputs.names import Names, label, quoted
from xlplanner.workbook.inputs.overlaps import by_slot
from xlplanner.workbook.inputs.sheets import DAY, FROM, TIME, TO
from xlplanner.workbook.inputs.table import Row
from xlplanner.workbook.limits import MOST_PEOPLE

UNNAMED = "Staff"  # the activity, where no sheet names one

# fmt: off
FORECAST = Sheet("Forecast", "The calls, customers or sales you expect, in place of Demand.", (
    DAY, FROM, TO, TIME,
    Column("Activity", kinds.TEXT, "As on Service. Leave blank for sales that Conversion turns "
           "into people for several activities.", ("Queue", "Task"), lists=("Service",)),
    Column("Volume", kinds.NUMBER, "Calls, customers or sales in all, between From and To.",
           ("Calls", "Customers", "Sales", "Contacts", "Arrivals", "Count", "Offered",
            "Calls offered", "Offered calls", "Calls received", "Transactions", "Footfall",
            "Visitors", "Orders", "Tickets"), required=True),
), ("Forecasts", "Volumes"))

FIELDS = {
    "handling_time": Column(
        "Handling time", kinds.SECONDS, "Erlang C and A: seconds for one call or customer, "
        "wrap-up included.", ("AHT", "Average handling time", "Handle time", "Service time")),
    "max_waiting": Column(
        "Max chance of waiting", kinds.PERCENT, "Erlang C and A: the largest share who may have "
        "to wait at all.", ("Chance of waiting", "Max probability of waiting")),
    "service_level": Column(
        "Service level", kinds.PERCENT, "Erlang C and A: the share to be answered in time.",
        ("SLA", "Target service level")),
    "answer_within": Column(
        "Answer within", kinds.SECONDS, "Seconds that count as in time, for Service level.",
        ("Answer time", "Target answer time")),
    "patience": Column(
        "Patience", kinds.SECONDS, "Erlang A: seconds that people wait, on average, before they "
        "give up.", ("Average patience",)),
    "max_abandoned": Column(
        "Max abandoned", kinds.PERCENT, "Erlang A: the largest share who may give up.",
        ("Abandoned", "Max abandonment")),
    "max_occupancy": Column(
        "Max occupancy", kinds.PERCENT, "The largest share of their time that people may be busy.",
        ("Occupancy",)),
    "shrinkage": Column(
        "Shrinkage", kinds.PERCENT, "The share of rostered people who are away: ill, in training "
        "or in meetings. Leave out the breaks that are on Breaks.", default=0),
    "volume_per_hour": Column(
        "Volume per hour", kinds.NUMBER, "Rate: how much one person handles in an hour.",
        ("Rate", "Per hour", "Volume per person hour")),
    "minimum": Column(
        "Minimum", kinds.PEOPLE, "Fewest people at any time that has a forecast, however quiet.",
        ("Min people", "Min staff"), 0),
}

SERVICE = Sheet("Service", "How each activity's forecast becomes a number of people.", (
    Column("Activity", kinds.TEXT, "As on Forecast. Blank means every activity without a row.",
           ("Queue", "Task", "Name")),
    Column("Model", kinds.choice(Model, {"Conversion": Model.TABLE, "Erlang": Model.ERLANG_C}),
           "Erlang C is a queue that nobody leaves, and Erlang A one where people give up. Rate "
           "divides by Volume per hour. Table looks the volume up on Conversion.", ("Method",)),
    *FIELDS.values(),
), ("Services", "Service levels"))

CONVERSION = Sheet("Conversion", "The people needed at each level of sales, for the Table model.", (
    Column("Volume from", kinds.NUMBER, "The volume an hour from which this row applies.",
           ("Sales from", "From", "Volume", "Sales"), required=True),
), ("Conversion table",), Column("Activity", kinds.PEOPLE, "People needed from that volume up. "
                                 "Add a column for each activity."))
# fmt: on

SHEETS = (FORECAST, SERVICE, CONVERSION)
SETTINGS = ()

QUEUE = ("handling_time", "max_waiting", "service_level", "answer_within", "max_occupancy")
USES = {
    Model.ERLANG_C: QUEUE,
    Model.ERLANG_A: (*QUEUE, "patience", "max_abandoned"),
    Model.RATE: ("volume_per_hour", "max_occupancy"),
    Model.TABLE: (),
}
NEEDS = {
    Model.ERLANG_A: ("handling_time", "patience"),
    Model.ERLANG_C: ("handling_time",),
    Model.RATE: ("volume_per_hour",),
    Model.TABLE: (),
}
TARGETS = ("max_waiting", "service_level", "max_abandoned", "max_occupancy")
NEVER_MET = {
    "max_waiting": 0, "max_abandoned": 0, "max_occupancy": 0, "service_level": 1, "shrinkage": 1,
}  # fmt: skip

Tables = dict[str, tuple[tuple[float, int], ...]]


def read(book: Book) -> tuple[Demand, Forecast] | None:
    """Returns the forecast's demand, and the forecast; None if it is empty or in error."""
    if not book.table(FORECAST):
        return None
    names = Names()
    earlier_errors = len(book.errors)
    tables = _conversion(book, names)
    services = _services(book, names)
    sources: dict[str, list[Row]] = {}
    for row in book.table(FORECAST):
        sources.setdefault(names.add(row["Activity"] or ""), []).append(row)
    if len(book.errors) > earlier_errors or not sources:
        return None

    volumes: dict[Service, NDArray[np.float64]] = {}
    for source, rows in sources.items():
        per_hour = by_the_hour(book, rows)
        for service in _services_for(book, source, sources, services, tables):
            _check_size(book, service, rows)
            volumes[service] = per_hour
    if len(book.errors) > earlier_errors:
        return None
    for unused in sorted({*services, *tables} - {"", *sources, *(s.activity for s in volumes)}):
        place = book.table(FORECAST).place("Activity")
        book.note(place, f"{quoted(unused)} has no forecast, so nobody is needed for it.")

    per_hour = np.array(list(volumes.values()))
    needed, forecast = required(tuple(volumes), per_hour, book.calendar.interval)
    is_open = np.asarray(np.isfinite(per_hour).any(axis=0))
    return Demand(forecast.activities, needed, needed, is_open), forecast


def sales(book: Book) -> list[list[Row]]:
    """Returns each activity's rows, if a heading or its name says that they are sales."""

    def is_headed_so(sheet: Sheet, column: str) -> bool:
        table = book.table(sheet)
        at = table.columns.get(column)
        return at is not None and label(book.grid(sheet)[table.header][at]).startswith("sales")

    if not book.table(FORECAST):
        return []
    are_all = is_headed_so(FORECAST, "Volume")
    unnamed_are = are_all or is_headed_so(CONVERSION, "Volume from")
    found: dict[str, list[Row]] = {}
    for row in book.table(FORECAST):
        name = label(row["Activity"] or "")
        if are_all or name == "sales" or (unnamed_are and not name):
            found.setdefault(name, []).append(row)
    return list(found.values())


def by_the_hour(book: Book, rows: list[Row]) -> NDArray[np.float64]:
    """Returns the volume an hour in each slot, from the rows of one activity; NaN if none."""
    winner = by_slot(book, rows, value_of=lambda row: row["Volume"])
    return np.array([*map(_rate, rows), np.nan])[winner]


def _rate(row: Row) -> float:
    return float(row["Volume"] * HOUR / (row["To"] - row["From"])) if row.ok else 0.0


def _conversion(book: Book, names: Names) -> Tables:
    table = book.table(CONVERSION)
    rows: dict[float, Row] = {}
    for row in table:
        if (first := rows.setdefault(row["Volume from"], row)) is not row:
            message = f"{first.place('Volume from').cell} has the same volume. Remove one row."
            book.error(row.place("Volume from"), message)
    return {
        names.add(activity): tuple((v, rows[v].others.get(activity, 0)) for v in sorted(rows))
        for activity in (table.others if rows else ())
    }


def _services(book: Book, names: Names) -> dict[str, Service]:
    services: dict[str, Service] = {}
    for row in book.table(SERVICE):
        activity = names.add(row["Activity"] or "")
        if activity in services:
            which = quoted(activity) if activity else "A blank Activity"
            book.error(row.place("Activity"), f"{which} already has a row. Remove one of them.")
        values = {field: row[column.name] for field, column in FIELDS.items()}
        implied = next(model for model, needs in NEEDS.items() if all(map(values.get, needs)))
        services[activity] = Service(activity, Model(row["Model"] or implied), **values)
        _check_service(book, row, services[activity])
    return services


def _check_service(book: Book, row: Row, service: Service) -> None:
    model = service.model

    def error(field: str, message: str) -> None:
        book.error(row.place(FIELDS[field].name), message.format(FIELDS[field].name), "service")

    for field in NEEDS[model]:
        if not getattr(service, field):
            error(field, f"{model} needs a {{}} above 0. Type {FIELDS[field].type.wanted}.")
    for field, value in NEVER_MET.items():
        if getattr(service, field) == value:
            error(field, f"No number of people is enough for a {{}} of {value:.0%}. Change it.")
    for field in FIELDS:
        able = [str(other) for other in Model if field in USES[other]]
        if able and model not in able and getattr(service, field) is not None:
            said = f"{model} takes no account of {{}}. Clear it, or use {words.listed(able, 'or')}."
            if field in TARGETS:
                error(field, said)
            else:
                book.note(row.place(FIELDS[field].name), said.format(FIELDS[field].name))
    if "service_level" in USES[model]:
        if service.service_level is not None and service.answer_within is None:
            error("answer_within", "Service level needs {} as well. Type seconds, such as 20.")
        if all(getattr(service, field) is None for field in TARGETS):
            example = "Service level 80% and Answer within 20, or a Max chance of waiting"
            error("service_level", f"{model} needs a target. Type one, such as {example}.")
    if model is Model.TABLE and not book.table(CONVERSION):
        book.error(row.place("Model"), "The Table model needs rows on a Conversion sheet.")


def _services_for(
    book: Book,
    source: str,
    sources: dict[str, list[Row]],
    services: dict[str, Service],
    tables: Tables,
) -> list[Service]:
    """Returns the service of each activity that one name on Forecast gives work to."""
    service = services.get(source) or services.get("")
    spare = [services[name] for name in services if name not in sources]
    if not source and not service and not tables and len(spare) == 1:
        return spare
    if service and service.model is not Model.TABLE:
        return [replace(service, activity=source or UNNAMED)]

    shared = [name for name in sources if name not in tables and _is_table(services, name)]
    activities = [source] if source in tables else []
    if shared == [source] and (not source or source in services or len(sources) == 1):
        activities = [name for name in tables if name not in sources]
    if not activities:
        known = Names(name for name in (*services, *tables) if name)
        said = f"{quoted(source)} has no row on Service and no column on Conversion."
        said = said if source else "Activity is blank, so it is not clear whose volume this is."
        remedy = known.hint(source) or " Add a row to Service, and type its activity here."
        book.error(sources[source][0].place("Activity"), said + remedy, "unknown_name")
    usual = service or Service("", Model.TABLE)
    return [replace(services.get(a, usual), activity=a, table=tables[a]) for a in activities]


def _is_table(services: dict[str, Service], name: str) -> bool:
    service = services.get(name) or services.get("")
    return service is None or service.model is Model.TABLE


def _check_size(book: Book, service: Service, rows: list[Row]) -> None:
    if service.model is Model.TABLE:
        return
    busiest = max(rows, key=_rate)
    each = 3600 / (service.handling_time or 1)
    each = (service.volume_per_hour or 1) if service.model is Model.RATE else each
    people = _rate(busiest) / each / (service.max_occupancy or 1) / (1 - service.shrinkage)
    if people > MOST_PEOPLE:
        book.error(
            busiest.place("Volume"),
            f"This volume would need over {MOST_PEOPLE:,} people. Check it, and the figures for "
            f"{quoted(service.activity)} on Service.",
        )
