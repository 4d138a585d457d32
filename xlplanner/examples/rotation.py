"""An invented control room, for which the planner designs a rotation of nine weeks."""

import datetime as dt

from xlplanner.examples import Sheets

NAMES = (
    "Asha Verma, Bram Koster, Cleo Danvers, Dan Mercer, Esme Rowntree, Felix Aune, Gwen Talbot, "
    "Hamid Rostami, Iris Lund"
)
# The people on Early, Late and Night.
COVER = {"Mon-Fri": (2, 2, 2), "Weekend": (2, 1, 1)}
SHIFTS = {"Early": 6, "Late": 14, "Night": 22}


def example(start: dt.date) -> Sheets:
    """Returns the control room's input sheets, for a period from `start`."""
    settings = {"Title": "Harbour Control", "Start date": start, "Days": 28, "Plan": "Rotation"}
    settings |= {"Min rest": 11, "Max hours per week": 48, "Max days in a row": 6}
    settings["Min days off in a row"] = 2
    return {
        "Settings": [{"Setting": name, "Value": value} for name, value in settings.items()],
        "Staff": [{"Name": name} for name in NAMES.split(", ")],
        "Shifts": [
            {"Shift": name, "Start": dt.time(hour), "End": dt.time((hour + 8) % 24)}
            for name, hour in SHIFTS.items()
        ],
        "Cover": [
            {"Day": days, "Shift": shift, "Min": least}
            for days, people in COVER.items()
            for shift, least in zip(SHIFTS, people, strict=True)
        ],
        "Requests": [],
        "Rules": [
            {"Rule": "Min in a row", "Value": 2, "Shift": "Night"},
            {"Rule": "Rest after", "Value": 46, "Shift": "Night"},
        ],
        "Past shifts": [],
    }
