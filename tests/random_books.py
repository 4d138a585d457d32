"""Small random workbooks that use every rule, for property-based tests.

`named` and `flexible` give a Problem, and the functions that end in `_sheets` give the cells.
With `rich`, a seed's workbook gains rows in the whole language of Rules and Cover. `mild` is rich
too, but with enough people and easy limits, so that a roster can usually keep everything.
"""

import datetime as dt
import random

from tests.books import MONDAY, problem_of
from tests.random_rules import RuleDrawer
from xlplanner.model.rules import SIMPLE_KINDS

WEEKDAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]
GROUPS = ["Red", "Blue", "Green"]
NAMES = ["Ada", "Bo", "Cy", "Di", "Ed", "Flo"]
ACTIVITIES = ["Till", "Floor"]
NIGHT_OF_THE_CLOCK_CHANGE = [dt.date(2026, 3, 26), dt.date(2026, 10, 22)]


def hhmm(hour):
    return f"{int(hour) % 24:02}:{round(hour % 1 * 60):02}"


def some(draw, chance, **options):
    return {
        name.replace("_", " "): draw.choice(values)
        for name, values in options.items()
        if draw.random() < chance
    }


def random_settings(draw, days):
    settings = {"Start date": MONDAY + dt.timedelta(draw.randrange(7)), "Days": days}
    if draw.random() < 0.15:
        settings |= {
            "Start date": draw.choice(NIGHT_OF_THE_CLOCK_CHANGE),
            "Time zone": "Europe/London",
        }
    elif draw.random() < 0.35:
        settings["Repeats"] = "yes"
    weekends = ["Fri, Sat", "Sun", "Fri, Sat, Sun", "Sun, Mon"]
    return settings | some(draw, 0.4, Week_starts=WEEKDAYS, Weekend_days=weekends)


def random_staff(draw, names):
    most_groups = draw.choice([1, 2])  # with one each, groups share nobody
    return [
        {
            "Name": name,
            "Groups": ", ".join(draw.sample(GROUPS, draw.randint(1, most_groups))),
            "Hourly cost": draw.choice([None, 0, 10, 14.5]),
        }
        | some(
            draw,
            0.3,
            Min_hours_per_week=[8, 16],
            Max_hours_per_week=[16, 24, 37.5],
            Min_hours=[4, 10],
            Max_hours=[20, 40],
        )
        | some(draw, 0.5, Min_rest=[8, 11, 16, 30])
        | some(
            draw,
            0.25,
            Max_days_per_week=[2, 4],
            Max_days=[3, 5],
            Max_days_in_a_row=[2, 3],
            Min_days_in_a_row=[2],
            Min_days_off_in_a_row=[2, 3],
            Max_weekends=[0, 1],
        )
        for name in names
    ]


def random_requests(draw, settings, names, shifts):
    kinds = ["Unavailable", "Available", "Leave", "Leave", "Work", "Prefer off", "Prefer work"]
    days, rows = settings["Days"], {}
    for _ in range(draw.randrange(10)):
        kind, name = draw.choice(kinds), draw.choice(names)
        # The ends of the period are where mistakes are made.
        day = draw.choice([0, days - 1, draw.randrange(days), draw.randrange(days)])
        if kind == "Leave" and draw.random() < 0.5:
            day = draw.choice([-draw.randint(1, 6), days + draw.randrange(6)])
        date = settings["Start date"] + dt.timedelta(day)
        row = {"Name": name, "Day": date, "Request": kind}
        if kind == "Leave":
            row["Hours"] = draw.choice([6, 12])
        elif shifts and draw.random() < 0.4:
            row["Shift"] = draw.choice(shifts)
        elif draw.random() < 0.6:
            first = draw.choice([0, 20, draw.randrange(24), draw.randrange(6, 15)])
            row |= {"From": hhmm(first), "To": hhmm(first + draw.choice([2, 4, 8, 12]))}
        if kind in ("Unavailable", "Available", "Prefer off") and draw.random() < 0.3:
            row["Day"] = WEEKDAYS[date.weekday()]
        rows.setdefault((name, date.weekday()), row)
    return list(rows.values())


def random_rules(draw, names, shifts):
    rules = []
    for kind in draw.sample([kind.value for kind in SIMPLE_KINDS], draw.randrange(4)):
        row = {
            "Rule": kind,
            "Who": ", ".join(draw.sample(names, min(draw.choice([2, 2, 3]), len(names)))),
            "Weight": draw.choice([None, None, 7]),
        }
        row |= {} if "together" in kind else {"Value": draw.randint(1, 3)}
        which = [None, None, *shifts, ", ".join(shifts[:2])]
        rules.append(row | ({"Shift": draw.choice(which)} if shifts else {}))
    return rules


def random_history(draw, settings, names, shifts):
    if "Repeats" in settings or draw.random() < 0.4:
        return []
    days = draw.choice([3, 3, 9])
    return [
        {"Name": name, "Date": settings["Start date"] - dt.timedelta(back)}
        | (
            {"Shift": draw.choice(shifts)}
            if shifts
            else {"Start": "14:00", "End": draw.choice(["22:00", "02:00"]), "Activity": "Floor"}
        )
        for name in names[draw.randrange(2) :]
        for back in range(1, days + 1)
        if draw.random() < 0.4
    ]


def common(draw, days, people, shifts=()):
    settings, names = random_settings(draw, days), NAMES[:people]
    return {
        "Settings": settings,
        "Staff": random_staff(draw, names),
        "Requests": random_requests(draw, settings, names, shifts),
        "Rules": random_rules(draw, names, shifts),
        "History": random_history(draw, settings, names, shifts),
    }


def eased(sheets):
    """Keeps the wishes, the leave and the looser limits, and asks for few people."""
    loose = ["Name", "Groups", "Hourly cost", "Max days in a row", "Min days off in a row"]
    sheets["Staff"] = [{c: row[c] for c in loose if c in row} for row in sheets["Staff"]]
    soft = ("Leave", "Prefer off", "Prefer work")
    sheets["Requests"] = [row for row in sheets["Requests"] if row["Request"] in soft]
    sheets["Rules"] = []
    for name in "Start times", "Start step", "Length step", "Handover":
        sheets["Settings"].pop(name, None)
    if "Cover" in sheets:
        sheets["Cover"] = [
            {
                "Day": "Every day",
                "Shift": row["Shift"],
                "Min": int(number < len(sheets["Staff"]) / 3),
            }
            for number, row in enumerate(sheets["Shifts"])
        ]
    for number, row in enumerate(sheets.get("Demand", [])):
        row |= {"Till": int(number < 3), "Floor": int(number == 1)}
    for row in sheets.get("Skills", []):
        row["Till"] = row["Till"] or 2


def random_dates(draw, sheets):
    """The sheet Dates, the setting Night, and joiners and leavers."""
    settings = sheets["Settings"]

    def date(first, last):
        return settings["Start date"] + dt.timedelta(draw.randint(first, last))

    last, beyond = settings["Days"] - 1, 0 if "Repeats" in settings else 3
    fair = date(-beyond, last)
    sheets["Dates"] = [
        {"Name": "Fair", "Day": fair, "Until": fair + dt.timedelta(draw.randint(1, 4))},
        {"Name": "Holidays", "Day": date(0, last)},
        {"Name": "Holidays", "Day": date(-beyond, last + beyond)},
    ]
    settings |= some(draw, 0.4, Night=["23:00-06:00", "21:00-23:00", "00:00-07:00"])
    for row in sheets["Staff"] if "Repeats" not in settings else ():
        if draw.random() < 0.15:
            row["First day"] = date(-2, last // 2)
        if draw.random() < 0.15:
            row["Last day"] = date(last // 2, last + 2)


def random_posts(draw, sheets, mild):
    """Rows of Cover with an Activity, and the Skills for them."""
    shifts = [row["Shift"] for row in sheets["Shifts"]]
    activities = ACTIVITIES[: draw.randint(1, 2)]
    for activity in activities:
        row = {"Day": draw.choice(["Every day", "Weekdays"]), "Shift": draw.choice(shifts)}
        row |= {"Activity": activity, "Min": 1}
        sheets["Cover"].append(row | some(draw, 0.3, Max=[1, 2], Cost_under=[30], Cost_over=[3]))
    levels = ["x", "x", 5, 0] + ["x"] * 3 * mild
    sheets["Skills"] = [
        {"Name": row["Name"]} | {activity: draw.choice(levels) for activity in activities}
        for row in sheets["Staff"]
    ]
    return activities


def random_cover(draw, sheets, mild):
    """Rows with Preferred, with a choice of shifts, and with From and To."""
    rows, shifts = sheets.setdefault("Cover", []), sheets.get("Shifts", [])
    for row in rows:
        if draw.random() < 0.25:
            row |= {"Preferred": row["Min"] + 1, "Cost under": 30}
            row |= {"Max": row["Max"] + 1} if "Max" in row else {}
    wheres = [{"Shift": "E or L"}] * (len(shifts) > 1)
    if not shifts:
        opens = int(sheets["Demand"][0]["From"][:2])
        spans = [(opens, opens + 12), (opens + 2, opens + 5), (opens + 5, opens + 9)]
    else:
        spans = [(8, 12), (12, 16), (20, 2)][: len(shifts)] * ("Start" in shifts[0])
    wheres += [{"From": hhmm(start), "To": hhmm(end)} for start, end in spans]
    groups = sorted({group for row in sheets["Staff"] for group in row["Groups"].split(", ")})
    for where in draw.sample(wheres, min(draw.randrange(3), len(wheres))):
        row = {"Day": draw.choice(["Every day", "Weekdays", "Mon, Thu, Sat"])} | where
        row |= {"Min": 1 if mild else draw.choice([0, 1, 1, 2])}
        row |= some(draw, 0.2 if mild else 0.5, Group=groups)
        row |= some(draw, 0.3, Max=[3], Cost_under=[30], Cost_over=[3])
        row |= {"Preferred": row["Min"] + 1, "Cost under": 30} if draw.random() < 0.25 else {}
        rows.append(row)


def enriched(sheets, seed, rich, mild):
    """Draws from a generator of its own, so that a seed's plain workbook stays as it is."""
    if not (rich or mild):
        return sheets
    draw = random.Random(f"rich {seed}")
    if mild:
        eased(sheets)
    random_dates(draw, sheets)
    activities = ACTIVITIES if "Demand" in sheets else []
    if "Cover" in sheets and draw.random() < 0.4:
        activities = random_posts(draw, sheets, mild)
    if "Workload" not in sheets:
        random_cover(draw, sheets, mild)
    drawer = RuleDrawer(draw, sheets, activities, mild)
    sheets["Rules"] += [drawer.row() for _ in range(draw.randint(1, 3 if mild else 5))]
    return sheets


def flexible_sheets(seed, rich=False, mild=False):
    draw = random.Random(seed)
    sheets = common(draw, draw.choice([2, 4, 7, 7, 9]), 6 if mild else draw.randint(2, 6))
    interval = draw.choice([30, 60])
    sheets["Settings"] |= {
        "Interval": interval,
        "Shortest shift": draw.choice([3, 4]),
        "Longest shift": draw.choice([6, 9]),
    }
    sheets["Settings"] |= some(
        draw,
        0.3,
        Shortest_activity=[1, 2],
        Start_step=[60, 120],
        Length_step=[60, 120],
        Handover=[20, 60],
        Start_times=["06:00-12:00, 22:00"],
    )
    opens, hours = draw.choice([(8, 12), (18, 12), (0, 24)])
    sheets["Demand"] = [
        {
            "Day": "Every day",
            "From": hhmm(hour),
            "To": hhmm(hour + 4),
            "Till": draw.choice([0, 1, 1, 2]),
            "Floor": draw.choice([0, 1]),
        }
        for hour in range(opens, opens + hours, 4)
    ]
    sheets["Skills"] = [
        {"Name": row["Name"], "Till": draw.choice(["x", 5, 0]), "Floor": draw.choice(["x", 3])}
        for row in sheets["Staff"]
    ]
    sheets["Breaks"] = [
        {
            "Break": "Lunch",
            "Shifts longer than": 5,
            "Minutes": draw.choice([20, 60]),
            "Earliest": 2,
            "Latest": 4,
        },
        {
            "Break": "Tea",
            "Shifts longer than": 7,
            "Minutes": 30,
            "Earliest": 3,
            "Latest": 7,
            "Paid": "yes",
        },
    ][: draw.randrange(3)]
    return enriched(sheets, seed, rich, mild)


def named_sheets(seed, days=None, people=None, rich=False, mild=False):
    draw = random.Random(seed)
    people = people or (6 if mild else None)
    shifts = ["E", "L", "N"][: draw.randint(1, 2 if days else 3)]
    sheets = common(
        draw, days or draw.choice([3, 7, 7, 10, 14, 50]), people or draw.randint(2, 6), shifts
    )
    times = {"E": (6, 14), "L": (13, 22), "N": (22, 6)}
    timed = draw.random() < 0.7
    sheets["Shifts"] = [
        {
            "Shift": name,
            "Cannot be followed by": "E" if name != "E" and draw.random() < 0.5 else None,
        }
        | (
            {"Start": hhmm(times[name][0]), "End": hhmm(times[name][1])}
            if timed
            else {"Hours": draw.choice([8, 10])}
        )
        for name in shifts
    ]
    groups = [g for g in GROUPS if any(g in row["Groups"] for row in sheets["Staff"])]
    sheets["Cover"] = [
        {"Day": "Every day", "Shift": name, "Group": group, "Min": least}
        | some(draw, 0.4, Max=[least, least + 1], Cost_under=[30], Cost_over=[3])
        for name in shifts
        for group in draw.sample([None, *groups], draw.randint(1, len(groups) + 1))
        for least in [draw.choice([0, 0, 1, 1, 1, 2])]
    ]
    sheets["Breaks"] = [{"Break": "Meal", "Minutes": 30, "Earliest": 3, "Latest": 5}] * (
        timed and draw.random() < 0.4
    )
    if not timed:
        for row in sheets["Staff"]:
            row.pop("Min rest", None)
        for row in sheets["Requests"]:
            row.pop("From", None), row.pop("To", None)
    return enriched(sheets, seed, rich, mild)


def days_off_sheets(seed, rich=False, mild=False):
    draw = random.Random(seed)
    shifts = ["E", "L"] * (draw.random() < 0.4)
    sheets = common(
        draw, draw.choice([5, 7, 10, 14, 21]), 6 if mild else draw.randint(2, 6), shifts
    )
    sheets["Settings"] |= {"Plan": "Days off"} | some(draw, 0.5, Usual_day=[6, 7.5])
    sheets["Shifts"] = [{"Shift": name, "Hours": 8} for name in shifts]
    sheets["Workload"] = [{"Day": ", ".join(draw.sample(WEEKDAYS, 6)), "Till": 16}]
    for row in sheets["Requests"]:
        if row["Request"] == "Work":  # times would set the length of the day
            row.pop("From", None), row.pop("To", None)
    return enriched(sheets, seed, rich, mild)


def flexible(seed, rich=False, mild=False):
    return problem_of(**flexible_sheets(seed, rich, mild))


def named(seed, days=None, people=None, rich=False, mild=False):
    return problem_of(**named_sheets(seed, days, people, rich, mild))
