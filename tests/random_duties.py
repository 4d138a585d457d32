"""The random workbooks again, with patterns, split shifts and on-call duties added."""

import datetime as dt
import random

from tests import random_books
from tests.books import problem_of
from tests.random_books import some

CALL_RULES = [
    {"Rule": "At most", "Value": 1, "Per": "any 3 days"},
    {"Rule": "At most", "Value": 5, "Counting": "Hours"},
    {"Rule": "At most", "Value": 0, "Counting": "Weekends"},
    {"Rule": "At least", "Value": 1},
    {"Rule": "Max in a row", "Value": 1},
    {"Rule": "Max in a row", "Value": 1, "Day": "Mon-Fri"},
    {"Rule": "Min in a row", "Value": 2},
    {"Rule": "Days between runs", "Value": 2},
    {"Rule": "Days off after", "Value": 2},
    {"Rule": "Rest after", "Value": 11},
    {"Rule": "Rest after", "Value": 30},
    {"Rule": "All or none", "Day": "Fri-Sun"},
    {"Rule": "Never in sequence", "Shift": "Call > Any"},
    {"Rule": "Never in sequence", "Shift": "Any > Call > Off"},
    {"Rule": "Never together", "Who": "Ada, Bo", "Shift": "Call, Backup"},
    {"Rule": "Always together", "Who": "Ada, Bo"},
    {"Rule": "Only with", "Who": "Ada", "With": "Bo"},
]
MIXED_RULES = [
    {"Rule": "At most", "Value": 1, "Shift": "E, Call", "Per": "Day"},
    {"Rule": "At most", "Value": 20, "Counting": "Hours", "Shift": "Any, Call"},
    {"Rule": "Max in a row", "Value": 2, "Shift": "Any, Call"},
]


def add_calls(draw, sheets):
    shifts, start = sheets.setdefault("Shifts", []), sheets["Settings"]["Start date"]
    rules = CALL_RULES + MIXED_RULES * bool(shifts)
    for name, times in ("Call", "17:00-08:00"), ("Backup", "08:00-08:00"):
        shifts.append({"Shift": name, "Time": times, "Hours": draw.choice([0, 3]), "On call": "y"})
    shifts[-2] |= some(draw, 0.3, Cannot_be_followed_by=[shifts[0]["Shift"], "Backup"])
    row = {"Day": "Every day", "Shift": draw.choice(["Call", "Call or Backup"]), "Min": 1}
    sheets.setdefault("Cover", []).append(row | some(draw, 0.4, Max=[1]))
    for rule in draw.sample(rules, draw.randint(0, 3)):
        sheets["Rules"].append({"Shift": "Call", "Weight": draw.choice([None, 7])} | rule)
    for kind in draw.sample(["Unavailable", "Work", "Prefer off", "Prefer work"], 2):
        date = start + dt.timedelta(draw.randrange(sheets["Settings"]["Days"]))
        sheets["Requests"].append({"Name": "Bo", "Day": date, "Request": kind, "Shift": "Call"})
    if sheets["History"]:
        sheets["History"].append({"Name": "Ada", "Date": start - dt.timedelta(1), "Shift": "Call"})
    if draw.random() < 0.4:
        sheets["Pay"] = [{"Shift": "Call", "Day": "Weekend", "Times": 2, "Extra per hour": 1}]


def add_patterns(draw, sheets, words):
    days = " ".join(draw.choice([*words, "-", "-", "?"]) for _ in range(draw.randint(2, 9)))
    starts = sheets["Settings"]["Start date"] + dt.timedelta(draw.randint(-20, 3))
    weight = draw.choice([None, 25])
    sheets["Patterns"] = [{"Pattern": "P", "Days": days, "Starts": starts, "Weight": weight}]
    for row in sheets["Staff"][: draw.randint(1, 2)]:
        row |= {"Pattern": "P", "Offset": draw.randrange(9)}


def named_sheets(seed, **size):
    sheets, draw = random_books.named_sheets(seed, rich=seed % 2, **size), random.Random(-seed)
    sheets["Rules"] = [row for row in sheets["Rules"] if row["Rule"] != "Share fairly"]
    words = [row["Shift"] for row in sheets["Shifts"]]
    if "Start" in (first := sheets["Shifts"][0]) and draw.random() < 0.7:
        del first["Start"], first["End"]
        first["Time"] = "06:00-11:00, 15:00-21:00"
        sheets["Staff"][0] |= some(draw, 0.3, Max_spread=[12], Min_gap=[5], Longest_shift=[9, 11])
    if draw.random() < 0.7:
        add_calls(draw, sheets)
        words += ["E+Call"] * (draw.random() < 0.3)
    if draw.random() < 0.5:
        add_patterns(draw, sheets, [*words, "W"])
    return sheets


def flexible_sheets(seed, calls=False):
    sheets, draw = random_books.flexible_sheets(seed, rich=seed % 2), random.Random(-seed)
    sheets["Rules"] = [row for row in sheets["Rules"] if row["Rule"] != "Share fairly"]
    for row in sheets["Staff"][: draw.randint(1, 6)]:
        row |= {"Max shifts per day": draw.choice([2, 2, 3])}
        row |= some(draw, 0.5, Min_gap=[0.5, 2], Max_spread=[10, 13])
    if draw.random() < 0.3:
        opens = int(sheets["Demand"][0]["From"][:2])
        add_patterns(draw, sheets, ["W", f"{opens:02}:00-{opens + 4:02}:00"])
    if calls:
        add_calls(draw, sheets)
    return sheets


def named(seed, **size):
    return problem_of(**named_sheets(seed, **size))


def flexible(seed, calls=False):
    return problem_of(**flexible_sheets(seed, calls))
