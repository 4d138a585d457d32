"""An invented food shop: twenty people, four activities, two weeks."""

import datetime as dt

from xlplanner.examples import Sheets

ACTIVITIES = ("Till", "Floor", "Stock", "Bakery")

# fmt: off
# Name, contract, hourly cost, then a skill for each activity.
STAFF = (
    ("Amara Okafor",   "Full time", 16.50, "x",  "x",  "x",  None),
    ("Ben Whitlock",   "Full time", 15.00, "x",  "x",  "x",  None),
    ("Carmen Ruiz",    "Full time", 14.50, "x",  "x",  None, "x"),
    ("Dev Malhotra",   "Full time", 14.00, "x",  "x",  "x",  None),
    ("Elin Sandberg",  "Full time", 14.50, None, "x",  "x",  "x"),
    ("Farid Haddad",   "Full time", 13.50, 8,    "x",  "x",  None),
    ("Grace Tan",      "Full time", 14.00, "x",  "x",  None, "x"),
    ("Hugo Lemaire",   "Part time", 13.00, "x",  "x",  "x",  None),
    ("Isla Drummond",  "Part time", 13.00, "x",  "x",  None, None),
    ("Jakub Sikora",   "Part time", 13.00, None, "x",  "x",  None),
    ("Keiko Arai",     "Part time", 13.50, "x",  "x",  None, "x"),
    ("Liam Costello",  "Part time", 13.00, "x",  "x",  "x",  None),
    ("Maya Feldman",   "Part time", 13.00, "x",  "x",  None, 6),
    ("Nikos Vlachos",  "Part time", 13.00, "x",  "x",  "x",  None),
    ("Olivia Marsh",   "Part time", 13.00, "x",  "x",  None, None),
    ("Pedro Antunes",  "Student",   12.50, "x",  "x",  "x",  None),
    ("Quinn Harper",   "Student",   12.50, "x",  "x",  None, None),
    ("Rania Aziz",     "Student",   12.50, "x",  "x",  None, None),
    ("Sam Oduya",      "Student",   12.50, 6,    "x",  "x",  None),
    ("Tess Verhoeven", "Student",   12.50, "x",  "x",  None, 6),
)

CONTRACT = ("Contract", "Min hours per week", "Max hours per week", "Shortest shift",
            "Longest shift", "Max days per week")
CONTRACTS = (
    ("Full time", 32, 40, 6, 9, 5),
    ("Part time", 16, 25, 4, 8, 5),
    ("Student",    6, 14, 4, 8, 3),
)

# From, to, then the people needed for each activity.
DEMAND = {
    "Mon-Thu": ((7, 8, 0, 0, 2, 1), (8, 10, 1, 1, 2, 1), (10, 12, 2, 2, 1, 1), (12, 14, 3, 2, 0, 1),
                (14, 16, 2, 2, 1, 0), (16, 18, 3, 2, 0, 0), (18, 20, 2, 1, 1, 0)),
    "Fri":     ((7, 8, 0, 0, 2, 1), (8, 10, 1, 1, 2, 1), (10, 12, 2, 2, 1, 1), (12, 14, 3, 2, 1, 1),
                (14, 16, 3, 2, 1, 0), (16, 18, 4, 2, 0, 0), (18, 20, 2, 2, 1, 0)),
    "Sat":     ((7, 8, 0, 0, 2, 1), (8, 10, 2, 1, 2, 1), (10, 14, 4, 3, 1, 1), (14, 18, 3, 3, 1, 0),
                (18, 20, 2, 1, 1, 0)),
    "Sun":     ((10, 14, 2, 2, 1, 1), (14, 16, 2, 2, 0, 0)),
}
# fmt: on


def example(start: dt.date) -> Sheets:
    """Returns the shop's input sheets, for a period from `start`."""

    def day(number: int) -> dt.date:
        return start + dt.timedelta(days=number)

    settings = {
        "Title": "Orchard Lane Foods",
        "Start date": start,
        "Days": 14,
        "Interval": 30,
        "Shortest activity": 1,
        "Min rest": 11,
        "Max days in a row": 5,
    }
    return {
        "Settings": [{"Setting": name, "Value": value} for name, value in settings.items()],
        "Staff": [{"Name": p[0], "Contract": p[1], "Hourly cost": p[2]} for p in STAFF],
        "Skills": [{"Name": p[0], **dict(zip(ACTIVITIES, p[3:], strict=True))} for p in STAFF],
        "Contracts": [dict(zip(CONTRACT, contract, strict=True)) for contract in CONTRACTS],
        "Demand": [
            {"Day": days, **_times(*row[:2]), **dict(zip(ACTIVITIES, row[2:], strict=True))}
            for days, rows in DEMAND.items()
            for row in rows
        ],
        "Breaks": [
            {"Break": "Lunch", "Shifts longer than": 6, "Minutes": 30}
            | {"Earliest": 2.5, "Latest": 5.5, "Paid": "no"}
        ],
        "Requests": [
            _ask("Ben Whitlock", day(7), "Leave", "Holiday", Until=day(11), Hours=7),
            _ask("Isla Drummond", day(3), "Leave", "Moving house", Until=day(4), Hours=5),
            _ask("Amara Okafor", day(1), "Work", "Supplier's visit", **_times(9, 13)),
            _ask("Olivia Marsh", "Mon-Fri", "Available", "School hours", **_times(9, 15)),
            _ask("Pedro Antunes", "Mon-Fri", "Unavailable", "College", **_times(7, 16)),
            _ask("Quinn Harper", "Weekend", "Available", "Weekends only"),
            _ask("Rania Aziz", "Mon-Fri", "Unavailable", "College", **_times(7, 14)),
            _ask("Sam Oduya", "Mon-Wed", "Unavailable", "College"),
            _ask("Farid Haddad", "Fri", "Prefer off", None, **_times(12, 15)),
            _ask("Grace Tan", day(5), "Prefer off", "A wedding", Weight=3),
            _ask("Hugo Lemaire", "Wed", "Prefer off", "Choir", **_times(17, 20)),
            _ask("Maya Feldman", "Sun", "Prefer off", None),
            _ask("Tess Verhoeven", "Sat", "Prefer work", None),
        ],
        "Cover": [dict.fromkeys(("Day", "From", "To"))],
        "Rules": [],
        "Past shifts": [
            {"Name": name, "Date": day(number), "Start": dt.time(first), "End": dt.time(last)}
            for name, number, first, last in (
                ("Dev Malhotra", -2, 12, 20),
                ("Dev Malhotra", -1, 10, 16),
                ("Keiko Arai", -1, 10, 14),
            )
        ],
    }


def _times(first: int, last: int) -> dict[str, object]:
    return {"From": dt.time(first), "To": dt.time(last)}


def _ask(name: str, day: object, kind: str, why: str | None, **more: object) -> dict[str, object]:
    return {"Name": name, "Day": day, "Request": kind, "Notes": why, **more}
