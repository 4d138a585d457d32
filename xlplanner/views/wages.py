"""The wage bill: how it splits into plain, overtime and premium pay, and how each week fares."""

from collections.abc import Sequence

from xlplanner.model import Problem, Result
from xlplanner.model.pay import Split, summed
from xlplanner.model.words import count, day_name, hours, money
from xlplanner.views import palette
from xlplanner.views.table import Column, Entry, Form, Marked, Table, in_hours

PARTS = "Plain", "Overtime", "Premium"
CALL_TITLES = ("On-call duties", "On-call hours paid")
FLAT_TITLES = tuple(f"{part} {what}" for what in ("hours", "pay") for part in PARTS)
HOURS_WORKED, PAY = "Hours worked", "Pay"
OVER = palette.BROKEN._replace(label="Over budget", sign="▲")
EXPLAINED = (
    "Overtime and Premium hold the whole pay of those hours, and Premium any extra per shift."
)


def split_columns(problem: Problem) -> list[Column]:
    """Returns the columns of hours and of pay, part by part; none, unless Pay has rows."""
    forms = {HOURS_WORKED: Form.NUMBER, PAY: Form.MONEY} if problem.pay.rules else {}
    return [Column(part, form, group) for group, form in forms.items() for part in PARTS]


def split_entries(problem: Problem, minutes: Split, pay: Split | None) -> list[float | None]:
    """Returns the entries under those columns."""
    money: Sequence[float | None] = [None] * 3 if pay is None else [round(n, 2) for n in pay]
    return [*map(in_hours, minutes), *money] if problem.pay.rules else []


def minutes_by_week(result: Result) -> list[Split]:
    """Returns everyone's paid minutes."""
    each = (tally.earnings.minutes for tally in result.verdict.tallies.values())
    return [summed(week) for week in zip(*each, strict=True)]


def weeks(result: Result) -> list[tuple[float, float | None, float | None]]:
    """Returns each week's bill, budget and sales."""
    terms, calendar = result.problem.pay, result.problem.calendar
    return [
        (
            round(sum(bill), 2),
            terms.budget_for(len(days)),
            round(sum(terms.sales[day] for day in days), 2) if terms.sales else None,
        )
        for days, bill in zip(calendar.weeks, result.verdict.bill_by_week, strict=False)
    ]


def over_budget(result: Result) -> list[float]:
    """Returns the excess of each week that is over its budget."""
    excess = (round(bill - budget, 2) for bill, budget, _ in weeks(result) if budget is not None)
    return [amount for amount in excess if amount > 0]


def wage_bill(result: Result) -> Table | None:
    """Returns the Wage bill table; None if it would only repeat the total on Hours."""
    problem, terms, bills = result.problem, result.problem.pay, result.verdict.bill_by_week
    has_sales = terms.sales and result.verdict.wage_bill
    if not bills or not (terms.rules or terms.budget is not None or has_sales):
        return None

    def row(title: str, minutes: Split, pay: Split, *week: float | None) -> list[Entry]:
        bill, budget, sales = week
        assert bill is not None
        over = None if budget is None else round(bill - budget, 2)
        return [
            *(title, *split_entries(problem, minutes, pay), bill, budget),
            Marked(over, OVER) if over and over > 0 else None,
            -over if over and over < 0 else None,
            *(sales, bill / sales if sales else None),
        ]

    calendar, minutes, figures = problem.calendar, minutes_by_week(result), weeks(result)
    rows = [
        row(day_name(calendar.date(days[0])) + " (part)" * (len(days) < 7), worked, bill, *week)
        for days, worked, bill, week in zip(calendar.weeks, minutes, bills, figures, strict=True)
    ]
    sums = (None if None in each else round(sum(each), 2) for each in zip(*figures, strict=True))
    total = row("Total", summed(minutes), summed(bills), *sums)
    against = [Column(title, Form.MONEY) for title in ("Bill", "Budget", "Over", "Under", "Sales")]
    columns = [Column("Week from"), *split_columns(problem), *against]
    columns.append(Column("Bill as a share of sales", Form.SHARE))
    note = "A shift counts in the week in which it starts." + f" {EXPLAINED}" * bool(terms.rules)
    if terms.budget is not None and any(len(days) < 7 for days in calendar.weeks):
        note += " A part week has its share of the budget."
    if uncosted := result.verdict.uncosted:
        note += f" The bill is incomplete: {count(len(uncosted), 'wage')} missing on Staff."
    table = Table(columns, rows, total, note, [OVER] * bool(over_budget(result)), terms.currency)
    return table.without_empty({column.title for column in columns[-5:]})


def lines(result: Result) -> dict[str, str]:
    """Returns the wage bill's lines for Summary."""
    terms, found = result.problem.pay, {}
    if wage_bill(result) is None:
        return {}

    def said(amount: float) -> str:
        return money(amount, terms.currency)

    parts = zip(
        PARTS, summed(minutes_by_week(result)), summed(result.verdict.bill_by_week), strict=True
    )
    for part, minutes, pay in parts if terms.rules else ():
        found[f"{part} pay"] = f"{said(pay)}, for {hours(minutes)}." if minutes else f"{said(pay)}."
    if terms.budget is not None:
        over, each = over_budget(result), f"{said(terms.budget)} a week"
        missed = f"{said(sum(over))} over, in {count(len(over), 'week')}"
        found["Budget"] = f"{each}: {missed if over else 'kept in every week'}."
    if sales := sum(terms.sales):
        found["Sales"] = f"Wages are {result.verdict.wage_bill / sales:.1%} of {said(sales)}."
    return found
