"""Small random workbooks that use every rule, for property-based tests.

`named` and `flexible` give a Problem, and the functions that end in `_sheets` give the cells.
"""

import datetime as dt
import random

from tests.books import MONDAY, problem_of
from xlplanner.model import RuleKind

WEEKDAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]
GROUPS = ["Red", "Blue", "Green"]
NAMES = ["Ada", "Bo", "Cy", "Di", "Ed", "Flo"]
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
    for kind in draw.sample([kind.value for kind in RuleKind], draw.randrange(4)):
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


def flexible_sheets(seed):
    draw = random.Random(seed)
    sheets = common(draw, draw.choice([2, 4, 7, 7, 9]), draw.randint(2, 6))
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
    return sheets


def named_sheets(seed, days=None, people=None):
    draw = random.Random(seed)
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
    return sheets


def days_off_sheets(seed):
    draw = random.Random(seed)
    shifts = ["E", "L"] * (draw.random() < 0.4)
    sheets = common(draw, draw.choice([5, 7, 10, 14, 21]), draw.randint(2, 6), shifts)
    sheets["Settings"] |= {"Plan": "Days off"} | some(draw, 0.5, Usual_day=[6, 7.5])
    sheets["Shifts"] = [{"Shift": name, "Hours": 8} for name in shifts]
    sheets["Workload"] = [{"Day": ", ".join(draw.sample(WEEKDAYS, 6)), "Till": 16}]
    for row in sheets["Requests"]:
        if row["Request"] == "Work":  # times would set the length of the day
            row.pop("From", None), row.pop("To", None)
    return sheets


def flexible(seed):
    return problem_of(**flexible_sheets(seed))


def named(seed, days=None, people=None):
    return problem_of(**named_sheets(seed, days, people))
