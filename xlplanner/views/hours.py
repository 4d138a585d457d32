"""Each person's hours against their contract."""

from collections.abc import Iterable

from xlplanner.model import Calendar, Person, PlanKind, Result
from xlplanner.model.pay import summed
from xlplanner.model.words import MONTHS, day_name, listed, number
from xlplanner.views import palette, wages
from xlplanner.views.table import Column, Entry, Form, Marked, Table, in_hours, marked

WEEKS = "Week from"
FEW = 5
UNDER = palette.SHORT._replace(label="Under contract")
OVER = palette.BROKEN._replace(label="Over contract", sign="▲")
TONES = {
    "min_hours_per_week": UNDER,
    "max_hours_per_week": OVER,
    "min_hours": UNDER,
    "max_hours": OVER,
}


def hours(result: Result) -> Table:
    """Returns the Hours table: each person's contract, weekly hours, totals and cost."""
    problem = result.problem
    calendar = result.problem.calendar
    # The two ends of a repeating period may make one week, which has one column.
    joined = calendar.repeats and calendar.days % 7 == 0
    shown = [week.days for week in calendar.contract_weeks] if joined else calendar.weeks
    column_of = {calendar.date(day): at for at, days in enumerate(shown) for day in days}
    marks = {
        (finding.name, finding.date and column_of[finding.date]): tone
        for finding in result.verdict.findings
        if (tone := TONES.get(finding.rule))
    }
    columns = [Column("Name"), *(Column(c, group="Contract") for c in ("Type", "A week", "Period"))]
    columns.append(Column("Employed", group="Contract"))
    for days in shown:
        date = calendar.date(days[0])
        title = f"{date.day} {MONTHS[date.month - 1]}" + " (part)" * (len(days) < 7)
        columns.append(Column(title, Form.NUMBER, WEEKS))
    columns += [Column(title, Form.NUMBER, "Hours") for title in ("Worked", "Leave", "In all")]
    counted = "Days" if problem.kind is PlanKind.DAYS_OFF else "Shifts", "Weekends", "Nights"
    columns += [Column(title, Form.NUMBER) for title in counted]
    calls = wages.CALL_TITLES if problem.call_types and problem.kind.is_roster else ()
    columns += [Column(title, Form.NUMBER) for title in calls]
    columns += [*wages.split_columns(problem), Column("Cost", Form.MONEY)]

    rows: list[list[Entry]] = []
    for name, tally in result.verdict.tallies.items():
        person = problem.person(name)
        contract = person.contract
        due = _pro_rata(contract.min_minutes, person, range(calendar.days), calendar.days)
        leave = sum(tally.leave_by_week)
        weeks = list(map(sum, zip(tally.minutes_by_week, tally.leave_by_week, strict=True)))
        if len(weeks) > len(shown):
            weeks = [*weeks[1:-1], weeks[-1] + weeks[0]]
        rows.append(
            [
                name,
                contract.name,
                _between(contract.min_minutes_per_week, contract.max_minutes_per_week),
                _between(due, contract.max_minutes),
                _employment(calendar, person),
                *(Marked(m / 60, marks.get((name, week))) for week, m in enumerate(weeks)),
                tally.minutes / 60,
                leave / 60,
                Marked((tally.minutes + leave) / 60, marks.get((name, None))),
                tally.shifts,
                tally.weekends,
                tally.nights,
                *(tally.calls, tally.call_minutes / 60)[: len(calls)],
                *wages.split_entries(problem, summed(tally.earnings.minutes), tally.pay),
                tally.cost,
            ]
        )
    total: list[Entry] = ["Total", None, None, None, None]
    for at in range(len(total), len(columns)):
        figures = (marked(row[at]).value for row in rows)
        total.append(round(sum(n for n in figures if isinstance(n, int | float)), 6))
    note = "Paid hours. Each week includes any leave that counts as hours." + _ends(calendar)
    if any(_employment(calendar, person) for person in problem.people):
        note += " Minimums go pro rata to the days employed."
    note += f" {wages.EXPLAINED}" * bool(problem.pay.rules)
    if uncosted := result.verdict.uncosted:
        who = listed(uncosted) if len(uncosted) <= FEW else f"{len(uncosted):,} people"
        note += f" The total cost is incomplete: Staff has no Hourly cost for {who}."
        total[0] = "Total (cost incomplete)"  # a wide table is printed without its note
    legend = [tone for tone in (UNDER, OVER) if tone in marks.values()]
    table = Table(columns, rows, total, note, legend, problem.pay.currency)
    if len(calendar.weeks) > 6:  # the totals would be out of sight beyond so many weeks
        table = table.pick(sorted(range(len(columns)), key=lambda at: columns[at].group == WEEKS))
    optional = {"Type", "A week", "Period", "Employed", "Leave", "Nights"}
    return table.without_empty(optional if uncosted else optional | {"Cost"})


def _pro_rata(least: int | None, person: Person, days: Iterable[int], out_of: int) -> int:
    return (least or 0) * sum(map(person.is_employed, days)) // out_of


def _employment(calendar: Calendar, person: Person) -> str:
    """Returns when someone joins or leaves in the period, and the minimum of a week so cut."""
    days = list(filter(person.is_employed, range(calendar.days)))
    if len(days) in (0, calendar.days):
        return "" if days else "not in this period"
    ends = [f"from {day_name(calendar.date(days[0]))}"] * (days[0] > 0)
    ends += [f"until {day_name(calendar.date(days[-1]))}"] * (days[-1] < calendar.days - 1)
    said = [" ".join(ends)]
    for week in calendar.weeks:
        least = _pro_rata(person.contract.min_minutes_per_week, person, week, 7)
        if least and not all(map(person.is_employed, week)):
            first = day_name(calendar.date(week[0]))
            said.append(f"{_between(least, None)} in the week from {first}")
    return "; ".join(said)


def _ends(calendar: Calendar) -> str:
    """Returns a sentence on how the first and last weeks are judged, if they are not whole."""
    if calendar.repeats and calendar.days % 7:
        return " As the plan repeats, any 7 days in a row are a week: see Problems for any marked."
    if all(len(days) == 7 for days in calendar.weeks):
        return ""
    if calendar.repeats:
        return " The last week runs on into the first days, as the plan repeats."
    return " A part week's limits also count History and leave outside the period."


def _between(least: int | None, most: int | None) -> str:
    low, high = (number(in_hours(minutes or 0)) for minutes in (least, most))
    if most is None:
        return f"{low} h or more" if least else ""
    if not least:
        return f"up to {high} h"
    return f"{high} h" if least == most else f"{low} to {high} h"
