"""An invented restaurant: twelve people, lunch and dinner, and split days between them."""

import datetime as dt

from xlplanner.examples import Sheets

ACTIVITIES = ("Kitchen", "Floor", "Bar")

# fmt: off
# Name, contract, group, hourly cost, then what they can do.
STAFF = (
    ("Marco Bellandi", "Full time", "Keyholder", 18.00, "Kitchen"),
    ("Noemi Farkas",   "Full time", None,        16.00, "Kitchen"),
    ("Tomas Reyes",    "Full time", None,        15.00, "Kitchen"),
    ("Lena Osei",      "Part time", None,        13.50, "Kitchen"),
    ("Ruth Calloway",  "Full time", "Keyholder", 17.00, "Floor, Bar"),
    ("Idris Benali",   "Full time", "Keyholder", 15.00, "Floor, Bar"),
    ("Sofia Marin",    "Full time", None,        13.50, "Floor, Bar"),
    ("Callum Frost",   "Part time", None,        13.00, "Floor, Bar"),
    ("Hana Kimura",    "Part time", None,        13.00, "Floor"),
    ("Yusuf Demir",    "Part time", None,        13.00, "Kitchen, Floor"),
    ("Bryony Hale",    "Part time", None,        13.00, "Floor, Bar"),
    ("Finn Ashworth",  "Student",   None,        10.00, "Floor"),
)

CONTRACT = ("Contract", "Min hours per week", "Max hours per week", "Shortest shift",
            "Longest shift", "Max days per week", "Max shifts per day", "Min gap", "Max spread")
CONTRACTS = (
    ("Full time", 32, 42, 3, 9, 5, 2,    2,    13),
    ("Part time", 10, 24, 3, 8, 4, None, None, None),
    ("Student",    6, 12, 3, 6, 2, None, None, None),
)

# From, to, then the people needed for each activity. It closes on Mondays, and in the afternoon.
DEMAND = {
    "Tue-Thu": ((11, 12, 2, 1, 0), (12, 15, 2, 2, 0), (17, 18, 2, 1, 0), (18, 22, 2, 2, 1)),
    "Fri-Sat": ((11, 12, 2, 1, 0), (12, 15, 2, 2, 1), (17, 18, 3, 2, 1), (18, 22, 3, 3, 1),
                (22, 23, 1, 1, 1)),
    "Sun":     ((11, 12, 2, 1, 0), (12, 16, 3, 3, 1)),
}
# fmt: on


def example(start: dt.date) -> Sheets:
    """Returns the restaurant's input sheets, for a period from `start`."""
    settings = {"Title": "The Copper Pot", "Start date": start, "Days": 14, "Interval": 30}
    settings |= {"Shortest activity": 3, "Working time": "Great Britain", "Currency": "£"}
    staff: list[dict[str, object]] = [
        dict(zip(("Name", "Contract", "Groups", "Hourly cost", "Skills"), person, strict=True))
        for person in STAFF
    ]
    staff[-1]["Date of birth"] = start - dt.timedelta(days=17 * 365 + 100)
    services = {
        "Tue-Thu": ((11, 15), (17, 22)),
        "Fri-Sat": ((11, 15), (17, 23)),
        "Sun": ((11, 16),),
    }
    leave = {"Day": start + dt.timedelta(9), "Until": start + dt.timedelta(10), "Hours": 8}
    return {
        "Settings": [{"Setting": name, "Value": value} for name, value in settings.items()],
        "Staff": staff,
        "Contracts": [dict(zip(CONTRACT, contract, strict=True)) for contract in CONTRACTS],
        "Demand": [
            {"Day": days, **_times(*row[:2]), **dict(zip(ACTIVITIES, row[2:], strict=True))}
            for days, rows in DEMAND.items()
            for row in rows
        ],
        "Cover": [
            {"Day": days, **_times(*service), "Group": "Keyholder", "Min": 1}
            for days, each in services.items()
            for service in each
        ],
        "Requests": [
            {"Name": "Sofia Marin", "Request": "Leave", **leave},
            {"Name": "Finn Ashworth", "Day": "Mon-Fri", **_times(8, 17), "Request": "Unavailable"},
            {"Name": "Hana Kimura", "Day": "Wed", "Request": "Prefer off"},
        ],
        "Rules": [],
        "Past shifts": [],
    }


def _times(first: int, last: int) -> dict[str, object]:
    return {"From": dt.time(first), "To": dt.time(last)}
