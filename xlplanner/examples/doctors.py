"""An invented department of ten doctors, for four weeks with two public holidays in them."""

import datetime as dt

from xlplanner.examples import Sheets

CALL = "On call"
# fmt: off
STAFF = (
    ("Dr Adeyemi",   "Consultant", "Ward, Clinic, Theatre"),
    ("Dr Brandvold", "Consultant", "Ward, Clinic, Theatre"),
    ("Dr Castell",   "Consultant", "Ward, Clinic, Theatre"),
    ("Dr Dhillon",   "Consultant", "Ward, Clinic"),
    ("Dr Ellery",    "Consultant", "Ward, Clinic, Theatre"),
    ("Dr Fontaine",  "Registrar",  "Ward, Clinic, Theatre"),
    ("Dr Gorski",    "Registrar",  "Ward, Clinic"),
    ("Dr Huang",     "Registrar",  "Ward, Clinic, Theatre"),
    ("Dr Iqbal",     "Registrar",  "Ward, Clinic"),
    ("Dr Joyner",    "Registrar",  "Ward, Clinic"),
)
# fmt: on


def example(start: dt.date) -> Sheets:
    """Returns the department's input sheets, for a period from `start`."""
    monday = start - dt.timedelta(start.weekday())

    def day(number: int) -> dt.date:
        return monday + dt.timedelta(days=number)

    settings = {"Title": "General Surgery", "Start date": start, "Days": 28}
    settings |= {"Max days per week": 5, "Max days in a row": 6}
    quiet = "Weekend, Holidays"
    return {
        "Settings": [{"Setting": name, "Value": value} for name, value in settings.items()],
        "Staff": [dict(zip(("Name", "Groups", "Skills"), each, strict=True)) for each in STAFF],
        "Shifts": [
            {"Shift": "Day", "Start": dt.time(8), "End": dt.time(17)},
            {
                "Shift": CALL,
                "Start": dt.time(17),
                "End": dt.time(8),
                "Hours": 4,
                "On call": "yes",
                "Colour": "#1F3A5F",
            },
        ],
        "Cover": [
            {"Day": "Mon-Fri", "Shift": "Day", "Activity": "Ward", "Min": 3},
            {"Day": "Mon-Fri", "Shift": "Day", "Activity": "Clinic", "Min": 2},
            {"Day": "Mon-Fri", "Shift": "Day", "Activity": "Theatre", "Min": 2},
            {"Day": "Mon-Fri", "Shift": "Day", "Group": "Consultant", "Min": 2},
            {"Day": "Mon-Fri", "Shift": CALL, "Min": 1, "Max": 1},
            {"Day": quiet, "Shift": "Day", "Activity": "Ward", "Min": 2},
            {"Day": quiet, "Shift": "Day", "Group": "Consultant", "Min": 1},
            {"Day": quiet, "Shift": CALL, "Min": 1, "Max": 1},
        ],
        "Requests": [
            {"Name": "Dr Castell", "Day": day(7), "Until": day(10), "Request": "Leave"},
            {"Name": "Dr Iqbal", "Day": day(21), "Until": day(25), "Request": "Leave"},
            {"Name": "Dr Huang", "Day": "Wed", "Shift": CALL, "Request": "Prefer off"},
        ],
        "Rules": [
            {"Rule": "Days off after", "Value": 1, "Shift": CALL},
            {"Rule": "Max in a row", "Value": 2, "Shift": CALL},
            {"Rule": "All or none", "Shift": CALL, "Day": "Weekend"},
            {"Rule": "Never in sequence", "Shift": f"{CALL} > {CALL}", "Day": "Sun-Fri"},
            {"Rule": "All or none", "Day": "Weekend"},
            {"Rule": "Max in a row", "Value": 1, "Counting": "Weekends"},
            {"Rule": "Share fairly", "Shift": f"Day, {CALL}", "Day": "Holidays"},
        ],
        "Dates": [{"Name": "Holidays", "Day": day(number)} for number in (11, 14)],
        "Past shifts": [],
    }
