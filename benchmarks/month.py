"""A generated month for a large store: 8 activities, skills, leave, wishes and breaks.

python -m benchmarks.month [--rules] [--seconds LIMIT] [--stop SECONDS] [PEOPLE...]
"""

import argparse
import datetime as dt
import gc
import math
import random
import time
from itertools import pairwise
from pathlib import Path
from tempfile import TemporaryDirectory

import xlplanner
from benchmarks.measuring import in_own_process, peak_megabytes, timed_solve
from xlplanner import planning
from xlplanner.workbook.template import write_input

START = dt.date(2026, 3, 2)
# Each activity's share of the work, and the hour at which it is busiest.
ACTIVITIES = {
    "Till": (5, 15),
    "Floor": (4, 14),
    "Stock": (3, 8),
    "Bakery": (1, 8),
    "Deli": (2, 12),
    "Desk": (1, 14),
    "Online": (3, 10),
    "Cafe": (1, 13),
}
LIMITS = (
    "Min hours per week",
    "Max hours per week",
    "Shortest shift",
    "Longest shift",
    "Max days per week",
)
CONTRACTS = {
    "Full time": (35, 40, 6, 9, 5),
    "Part time": (16, 25, 4, 8, 5),
    "Student": (6, 14, 4, 8, 3),
}
HOURS_EACH = 21  # of demand, for each person and week
# With a row of Cover for a keyholder, these make ten.
RULES = (
    {"Rule": "Only with", "Who": "Trainee", "With": "Keyholder"},
    {"Rule": "At most", "Value": 45, "Counting": "Hours", "Per": "any 7 days"},
    {"Rule": "At least", "Value": 35, "Counting": "Unbroken rest", "Per": "Week"},
    {"Rule": "All or none", "Day": "Weekend"},
    {"Rule": "At most", "Value": 2, "Shift": "Closing", "Per": "Week"},
    {"Rule": "At most", "Value": 3, "Counting": "Weekends", "Per": "any 4 weeks"},
    {"Rule": "Rest after", "Value": 14, "Shift": "Closing"},
    {"Rule": "At most", "Value": 6, "Counting": "Hours", "Shift": "Till", "Per": "Day"},
    {"Rule": "Min in a row", "Who": "Full", "Value": 2, "Weight": 5},
)
Sheets = dict[str, list[dict[str, object]]]


def with_rules(plain: Sheets) -> Sheets:
    """Every fourth full-timer holds a key, and every fifth of the others is a trainee."""
    full = [row for row in plain["Staff"] if row["Contract"] == "Full time"]
    others = [row for row in plain["Staff"] if row not in full]
    groups = {row["Name"]: "Full" if at % 4 else "Full, Keyholder" for at, row in enumerate(full)}
    groups |= {row["Name"]: "Trainee" for row in others[::5]}
    times = {"From": dt.time(7), "To": dt.time(22)}
    return plain | {
        "Staff": [row | {"Groups": groups.get(row["Name"])} for row in plain["Staff"]],
        "Rules": list(RULES),
        "Cover": [{"Day": "Every day", **times, "Group": "Keyholder", "Min": 1}],
    }


def sheets(people: int, seed: int = 0, days: int = 28) -> Sheets:
    draw, names = random.Random(seed), [f"Person {number + 1}" for number in range(people)]
    contracts = draw.choices(list(CONTRACTS), (4, 4, 2), k=people)
    shares = [share for share, _ in ACTIVITIES.values()]
    skills = [{*draw.choices(list(ACTIVITIES), shares, k=4), "Floor"} for _ in names]

    demand, busy = [], (0.9, 0.85, 0.9, 1, 1.15, 1.3, 0.9)
    for weekday, factor in zip(
        ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"), busy, strict=True
    ):
        rows = {
            hour: {"Day": weekday, "From": dt.time(hour), "To": dt.time(hour + 1)}
            for hour in range(7, 22)
        }
        for activity, (share, peak) in ACTIVITIES.items():
            curve = {hour: 0.4 + math.exp(-(((hour - peak) / 4) ** 2)) for hour in rows}
            hours = people * HOURS_EACH / 7 * factor * share / sum(shares)
            for hour, height in curve.items():
                rows[hour][activity] = int(hours * height / sum(curve.values()) + draw.random())
        demand += rows.values()

    requests = []
    for name, contract in zip(names, contracts, strict=True):
        away = START + dt.timedelta(7 * draw.randrange(days // 7))
        if draw.random() < 0.08 * days / 7:
            hours, until = CONTRACTS[contract][0] / 5, away + dt.timedelta(4)
            requests.append(
                {"Name": name, "Day": away, "Until": until, "Request": "Leave", "Hours": hours}
            )
        if contract == "Student":
            times = {"From": dt.time(7), "To": dt.time(15)}
            requests.append({"Name": name, "Day": "Mon-Fri", "Request": "Unavailable", **times})
        for day in draw.sample(range(days), max(days // 14, 1)):
            requests.append(
                {"Name": name, "Day": START + dt.timedelta(day), "Request": "Prefer off"}
            )

    settings = {
        "Start date": START,
        "Days": days,
        "Shortest activity": 1,
        "Min rest": 11,
        "Max days in a row": 5,
    }
    return {
        "Settings": [{"Setting": name, "Value": value} for name, value in settings.items()],
        "Staff": [
            {"Name": name, "Contract": contract, "Hourly cost": draw.choice((12.5, 13, 14, 15.5))}
            for name, contract in zip(names, contracts, strict=True)
        ],
        "Skills": [
            {
                "Name": name,
                **{a: draw.choice(("x", "x", "x", 8)) if a in own else None for a in ACTIVITIES},
            }
            for name, own in zip(names, skills, strict=True)
        ],
        "Contracts": [
            {"Contract": name, **dict(zip(LIMITS, limits, strict=True))}
            for name, limits in CONTRACTS.items()
        ],
        "Demand": demand,
        "Breaks": [
            {"Break": "Lunch", "Shifts longer than": 6, "Minutes": 30, "Earliest": 3, "Latest": 5},
            {
                "Break": "Tea",
                "Shifts longer than": 4.5,
                "Minutes": 15,
                "Earliest": 1.5,
                "Latest": 2.5,
                "Paid": "yes",
            },
        ],
        "Requests": requests,
    }


def measure(people: int, rules: bool, limit: float | None, stop_at: float) -> str:
    gc.set_threshold(200_000)  # as the commands do
    with TemporaryDirectory() as folder:
        rows = with_rules(sheets(people)) if rules else sheets(people)
        write_input(path := Path(folder, "month.xlsx"), rows)
        problem = xlplanner.read(path)
    planning.warm_up()
    began, asked = time.perf_counter(), [0.0]

    def stop() -> bool:
        asked.append(time.perf_counter() - began)
        return asked[-1] > stop_at

    result, first = timed_solve(problem, time_limit=limit, stop=stop)
    return (
        f"{people} people: nothing short after {first:.1f} s; searched for "
        f"{result.seconds:.1f} s and returned after {time.perf_counter() - began:.1f} s, with "
        f"{len(result.problems)} problems, of which "
        f"{sum(bool(found.unavoidable) for found in result.problems)} proved; "
        f"penalty {result.penalty:,.0f}, bound {result.bound or 0:,.0f}; "
        f"at most {max(b - a for a, b in pairwise(asked)):.2f} s between looks at Stop; "
        f"{peak_megabytes():.0f} MB"
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("people", nargs="*", type=int, default=(150, 1500))
    parser.add_argument("--rules", action="store_true", help="add ten varied rules")
    parser.add_argument("--seconds", type=float, help="a time limit")
    parser.add_argument("--stop", type=float, default=math.inf, help="press Stop at this second")
    given = parser.parse_args()
    for size in given.people:
        print(in_own_process(measure, size, given.rules, given.seconds, given.stop), flush=True)
