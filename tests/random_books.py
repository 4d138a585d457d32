"""Small random workbooks that use every rule, for property-based tests."""

import datetime as dt
import random

from tests.books import MONDAY, problem_of
from xlplanner.model import RuleKind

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


def common(draw, days, people, shifts=()):
    start = MONDAY + dt.timedelta(draw.randrange(7))
    settings = {"Start date": start, "Days": days}
    if draw.random() < 0.15:
        settings |= {
            "Start date": draw.choice(NIGHT_OF_THE_CLOCK_CHANGE),
            "Time zone": "Europe/London",
        }
    elif draw.random() < 0.2:
        settings["Repeats"] = "yes"
    names = NAMES[:people]

    def date(first=0, last=days):
        return settings["Start date"] + dt.timedelta(draw.randrange(first, last))

    staff = [
        {
            "Name": name,
            "Groups": draw.choice(["Red", "Blue"]) if at else "Red",
            "Hourly cost": draw.choice([0, 10, 14.5]),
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
        for at, name in enumerate(names)
    ]
    requests = []
    for _ in range(draw.randrange(7)):
        kind = draw.choice(
            ["Unavailable", "Available", "Leave", "Work", "Prefer off", "Prefer work"]
        )
        row = {"Name": draw.choice(names), "Day": date(), "Request": kind}
        if any(row["Name"] == other["Name"] and row["Day"] == other["Day"] for other in requests):
            continue
        if kind == "Leave":
            row["Hours"] = 6
        elif shifts and draw.random() < 0.5:
            row["Shift"] = draw.choice(shifts)
        elif draw.random() < 0.5:
            first = draw.randrange(6, 15)
            row |= {"From": hhmm(first), "To": hhmm(first + draw.choice([2, 4, 8]))}
        requests.append(row)
    rules = []
    for _ in range(draw.randrange(3)):
        kind = draw.choice(list(RuleKind)).value
        row = {
            "Rule": kind,
            "Who": ", ".join(draw.sample(names, 2)),
            "Weight": draw.choice([None, None, 7]),
        }
        row |= {} if "together" in kind else {"Value": draw.randint(1, 3)}
        rules.append(row | ({"Shift": draw.choice([None, *shifts])} if shifts else {}))
    history = [
        {"Name": name, "Date": settings["Start date"] - dt.timedelta(back)}
        | (
            {"Shift": draw.choice(shifts)}
            if shifts
            else {"Start": "14:00", "End": draw.choice(["22:00", "02:00"])}
        )
        for name in names
        for back in (1, 2, 3)
        if draw.random() < 0.4
    ]
    history = history if "Repeats" not in settings and draw.random() < 0.5 else []
    return {
        "Settings": settings,
        "Staff": staff,
        "Requests": requests,
        "Rules": rules,
        "History": history,
    }


def flexible(seed):
    draw = random.Random(seed)
    sheets = common(draw, draw.choice([2, 4, 7, 9]), draw.randint(2, 6))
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
    return problem_of(**sheets)


def named(seed, days=None, people=None):
    draw = random.Random(seed)
    shifts = ["E", "L", "N"][: draw.randint(1, 2 if days else 3)]
    sheets = common(draw, days or draw.choice([3, 7, 10, 50]), people or draw.randint(2, 6), shifts)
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
    sheets["Cover"] = [
        {"Day": "Every day", "Shift": name, "Group": group, "Min": draw.choice([0, 1])}
        | some(draw, 0.4, Max=[1, 2], Cost_under=[30], Cost_over=[3])
        for name in shifts
        for group in [None, "Red"][: draw.randint(1, 2)]
    ]
    sheets["Breaks"] = [{"Break": "Meal", "Minutes": 30, "Earliest": 3, "Latest": 5}] * (
        timed and draw.random() < 0.4
    )
    if not timed:
        for row in sheets["Staff"]:
            row.pop("Min rest", None)
        for row in sheets["Requests"]:
            row.pop("From", None), row.pop("To", None)
    return problem_of(**sheets)
