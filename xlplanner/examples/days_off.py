"""An invented garden centre: sixteen people, four activities, half a year."""

import datetime as dt

from xlplanner.examples import Sheets

ACTIVITIES = ("Plants", "Till", "Cafe", "Yard")

# fmt: off
# Name, contract, then a skill level for each activity.
STAFF = (
    ("Adaeze Nwosu",    "Full time", 12,   10,   None, 8),
    ("Bram de Wit",     "Full time", 11,   None, None, 12),
    ("Chiara Bellini",  "Full time", None, 10,   12,   None),
    ("Dylan Pryce",     "Full time", 8,    6,    None, 12),
    ("Eszter Halasz",   "Full time", 12,   9,    None, None),
    ("Femi Adeyemi",    "Full time", None, 12,   9,    None),
    ("Greta Lindqvist", "Full time", 9,    12,   7,    None),
    ("Hamid Rahimi",    "Four days", None, 8,    12,   None),
    ("Ines Carvalho",   "Four days", 12,   None, None, 9),
    ("Jonas Keller",    "Four days", None, 11,   None, 11),
    ("Kavya Menon",     "Part time", 10,   12,   None, None),
    ("Lorna Baird",     "Part time", None, 9,    12,   None),
    ("Mateo Vidal",     "Part time", 11,   None, None, 10),
    ("Noor Siddiqui",   "Part time", None, 12,   10,   None),
    ("Oskar Nowak",     "Student",   6,    10,   None, 9),
    ("Phoebe Lang",     "Student",   None, 10,   11,   None),
)

CONTRACT = ("Contract", "Usual day", "Min hours per week", "Max hours per week",
            "Max days per week", "Max weekends")
CONTRACTS = (
    ("Full time", 7.5, 37.5, 37.5, 5, 20),
    ("Four days", 8,   32,   32,   4, 20),
    ("Part time", 6,   18,   30,   5, None),
    ("Student",   6,   6,    18,   3, None),
)

WORKLOAD = {
    "Mon-Thu": (20, 18, 14, 12),
    "Fri":     (24, 22, 16, 14),
    "Sat":     (26, 28, 22, 14),
    "Sun":     (20, 22, 18, 8),
}
# fmt: on


def example(start: dt.date) -> Sheets:
    """Returns the garden centre's input sheets, for a period from `start`."""

    def day(number: int) -> dt.date:
        return start + dt.timedelta(days=number)

    def ask(name: str, when: object, kind: str, why: str, **more: object) -> dict[str, object]:
        return {"Name": name, "Day": when, "Request": kind, "Notes": why, **more}

    def leave(name: str, first: int, hours: float) -> dict[str, object]:
        return ask(name, day(first), "Leave", "Holiday", Until=day(first + 4), Hours=hours)

    settings = {
        "Title": "Larkfield Garden Centre",
        "Start date": start,
        "Days": 182,
        "Plan": "Days off",
        "Shortest shift": 4,
        "Longest shift": 9,
        "Max days in a row": 6,
    }
    workload = WORKLOAD | {day(40): (32, 34, 26, 18), day(91): (0, 0, 0, 0)}
    notes: dict[object, str] = {day(40): "Open day", day(91): "Closed for stocktaking"}
    return {
        "Settings": [{"Setting": name, "Value": value} for name, value in settings.items()],
        "Staff": [{"Name": name, "Contract": contract} for name, contract, *_ in STAFF],
        "Skills": [{"Name": p[0], **dict(zip(ACTIVITIES, p[2:], strict=True))} for p in STAFF],
        "Contracts": [dict(zip(CONTRACT, contract, strict=True)) for contract in CONTRACTS],
        "Workload": [
            {"Day": when, **dict(zip(ACTIVITIES, hours, strict=True)), "Notes": notes.get(when)}
            for when, hours in workload.items()
        ],
        "Requests": [
            leave("Adaeze Nwosu", 21, 7.5),
            leave("Chiara Bellini", 56, 7.5),
            leave("Dylan Pryce", 77, 7.5),
            leave("Femi Adeyemi", 119, 7.5),
            leave("Greta Lindqvist", 147, 7.5),
            leave("Lorna Baird", 105, 4),
            ask("Oskar Nowak", "Mon-Thu", "Unavailable", "College"),
            ask("Phoebe Lang", "Mon-Thu", "Unavailable", "College"),
            ask("Adaeze Nwosu", day(40), "Work", "Runs the open day"),
            ask("Bram de Wit", day(10), "Work", "Tree delivery", Hours=7.5, Activity="Yard"),
            ask("Kavya Menon", "Wed", "Prefer off", "Choir"),
            ask("Eszter Halasz", day(68), "Prefer off", "A wedding", Until=day(69), Weight=3),
            ask("Noor Siddiqui", "Sun", "Prefer work", "Has childcare then"),
        ],
        "Rules": [],
        "Past shifts": [
            {"Name": "Dylan Pryce", "Date": day(number), "Hours": 7.5} for number in range(-4, 0)
        ],
    }
