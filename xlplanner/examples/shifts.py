"""An invented service station that never closes: the cheapest shifts for a repeating week."""

import datetime as dt

from xlplanner.examples import Sheets

# fmt: off
# The hour from which each row runs, until the next; then people for the Shop and the Kitchen.
DEMAND = {
    "Mon-Fri": ((0, 2, 1), (6, 4, 3), (10, 3, 2), (12, 5, 4), (14, 3, 2), (16, 5, 3), (20, 3, 2),
                (22, 2, 1)),
    "Weekend": ((0, 2, 1), (8, 4, 3), (11, 6, 5), (15, 4, 3), (20, 3, 2), (22, 2, 1)),
}

COSTS = (
    {"Day": "Every day", "From": None, "To": None, "Hourly cost": 13, "Cost per shift": 5},
    {"Day": "Every day", "From": dt.time(22), "To": dt.time(6), "Hourly cost": 16},
)
# fmt: on


def example(start: dt.date) -> Sheets:
    """Returns the service station's input sheets, for a period from `start`."""
    settings = {
        "Title": "Ridgeway Services",
        "Start date": start,
        "Days": 7,
        "Plan": "Shifts",
        "Interval": 30,
        "Repeats": "yes",
        "Shortest shift": 4,
        "Longest shift": 9,
        "Start times": "05:00-22:00",
        "Start step": 60,
    }
    demand = [
        {"Day": day, "From": dt.time(hour), "To": dt.time(until), "Shop": shop, "Kitchen": kitchen}
        for day, rows in DEMAND.items()
        for (hour, shop, kitchen), (until, *_) in zip(rows, [*rows[1:], (0,)], strict=True)
    ]
    meal = {"Break": "Meal", "Shifts longer than": 6, "Minutes": 30, "Earliest": 2, "Latest": 6}
    return {
        "Settings": [{"Setting": name, "Value": value} for name, value in settings.items()],
        "Demand": demand,
        "Breaks": [meal | {"Paid": "no"}],
        "Costs": COSTS,
    }
