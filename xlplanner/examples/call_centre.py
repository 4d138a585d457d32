"""An invented support line: a week's shifts and breaks, from a forecast of calls."""

import datetime as dt

from xlplanner.examples import Sheets

# fmt: off
# Calls in each hour from 08:00 on an ordinary day, and how each day compares with that.
CALLS = {
    "Support": (70, 140, 190, 180, 150, 160, 170, 150, 130, 100, 70, 45),
    "Orders":  (20,  40,  55,  60,  70,  65,  50,  45,  50,  60, 50, 30),
}
DAYS = {"Mon": (1.2, 8, 20), "Tue-Fri": (1.0, 8, 20), "Sat": (0.6, 9, 17)}  # and opening hours

SERVICE = (
    {"Activity": "Support", "Model": "Erlang C", "Handling time": 270, "Service level": 0.8,
     "Answer within": 20, "Max occupancy": 0.85, "Shrinkage": 0.1, "Minimum": 2},
    {"Activity": "Orders", "Model": "Erlang A", "Handling time": 180, "Patience": 120,
     "Max abandoned": 0.05, "Shrinkage": 0.1, "Minimum": 1},
)

BREAK = ("Break", "Shifts longer than", "Minutes", "Earliest", "Latest", "Paid")
BREAKS = (
    ("Tea",   0, 15, 1.5, 2.5, "yes"),
    ("Lunch", 6, 30, 3.5, 5,   "no"),
)

SHAPE = {"Shortest shift": 4, "Longest shift": 8.5, "Start step": 30, "Length step": 30}
# fmt: on


def example(start: dt.date) -> Sheets:
    """Returns the call centre's input sheets, for a period from `start`."""
    forecast = [
        {
            "Day": day,
            "From": dt.time(hour),
            "To": dt.time(hour + 1),
            "Activity": activity,
            "Volume": round(scale * calls[hour - 8]),
        }
        for activity, calls in CALLS.items()
        for day, (scale, opens, closes) in DAYS.items()
        for hour in range(opens, closes)
    ]
    settings = {"Title": "Brightwater Support Line", "Start date": start, "Days": 7} | SHAPE
    return {
        "Settings": [{"Setting": name, "Value": value} for name, value in settings.items()],
        "Forecast": forecast,
        "Service": SERVICE,
        "Breaks": [dict(zip(BREAK, row, strict=True)) for row in BREAKS],
        "Costs": [],
        # With people on Staff, the plan becomes a roster with names.
        **{title: [] for title in ("Staff", "Contracts", "Requests")},
    }
