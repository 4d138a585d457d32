"""An invented fire station: four watches on two days, two nights and four off, for four weeks."""

import datetime as dt

from xlplanner.examples import Sheets

PATTERN = "Two days, two nights"
WATCHES = {
    "Red": "Alan Brightwell, Bianca Toth, Cormac Lyle, Dina Haddad, Eli Sorensen",
    "White": "Freya Dunmore, Gus Okonkwo, Helen Parry, Ivan Mraz, Jo Whitaker",
    "Blue": "Karim Nassar, Lucy Fenwick, Milo Grant, Nadia Petrov, Oscar Quinn",
    "Green": "Priya Anand, Rob Tiller, Sian Vaughan, Theo Marsh, Una Devlin",
}
ROLES = ("Officer", "Officer, Driver", "Driver", "Firefighter", "Firefighter")
# Who, their first day of leave, and for how many days.
LEAVE = (
    ("Bianca Toth", 8, 4), ("Eli Sorensen", 8, 4), ("Freya Dunmore", 6, 4), ("Milo Grant", 20, 4),
    ("Nadia Petrov", 20, 2),
    ("Una Devlin", 10, 4),
)  # fmt: skip


def example(start: dt.date) -> Sheets:
    """Returns the station's input sheets, for a period from `start`."""
    settings = {"Title": "Millbrook Fire Station", "Start date": start, "Days": 28, "Min rest": 11}
    settings["Max days in a row"] = 5
    return {
        "Settings": [{"Setting": name, "Value": value} for name, value in settings.items()],
        "Staff": [
            {
                "Name": name,
                "Groups": f"{watch}, {role}",
                "Hourly cost": 22 if role == "Officer" else 18,
                "Pattern": PATTERN,
                "Offset": 2 * at,
            }
            for at, (watch, names) in enumerate(WATCHES.items())
            for name, role in zip(names.split(", "), ROLES, strict=True)
        ],
        "Shifts": [
            {"Shift": "Day", "Start": dt.time(8), "End": dt.time(19)},
            {"Shift": "Night", "Start": dt.time(19), "End": dt.time(8)},
        ],
        "Cover": [
            {"Day": "Every day", "Shift": "Day, Night", "Group": group, "Min": least}
            for group, least in ((None, 4), ("Officer", 1), ("Driver", 1))
        ],
        "Patterns": [
            {"Pattern": PATTERN, "Days": "D D N N - - - -", "Starts": start, "Weight": 100}
        ],
        "Requests": [
            {
                "Name": name,
                "Day": start + dt.timedelta(first),
                "Until": start + dt.timedelta(first + days - 1),
                "Request": "Leave",
            }
            for name, first, days in LEAVE
        ],
        "Rules": [{"Rule": "Rest after", "Value": 24, "Shift": "Night"}],
        "Past shifts": [],
    }
