"""One need, so many people for eight hours a day, written as each kind of plan."""

from tests.books import demand

NAMED, FLEXIBLE, DAYS_OFF = PLANS = ("named", "flexible", "days off")


def needing(plan, people, Settings=None, **sheets):
    """The sheets that ask for `people`, a number by day, from 09:00 to 17:00."""
    if plan == NAMED:
        settings = {}
        work = {
            "Shifts": [{"Shift": "D", "Start": "09:00", "End": "17:00"}],
            "Cover": [{"Day": days, "Shift": "D", "Min": n} for days, n in people.items()],
        }
    elif plan == FLEXIBLE:
        settings = {"Interval": 60, "Shortest shift": 8, "Longest shift": 8}
        work = {"Demand": [demand(days, "09:00", "17:00", Desk=n) for days, n in people.items()]}
    else:
        settings = {"Plan": "Days off", "Usual day": 8}
        work = {"Workload": [{"Day": days, "Desk": 8 * n} for days, n in people.items()]}
    return {"Settings": settings | (Settings or {})} | work | sheets
