"""Tight workplaces, each generated around a hidden roster that has nothing short.

python -m benchmarks.planted [COUNT] [FIRST_SEED]

The hidden roster is drawn first. Cover or Demand is then exactly what it gives, and each person's
limits are drawn close around what they work in it, so there is no slack.
"""

import datetime as dt
import random
import statistics
import sys
import time
from collections import Counter

import xlplanner
from xlplanner import planning

START = dt.date(2027, 3, 1)
KINDS = ("named", "crews", "flexible")
SHIFTS = {"E": (6, 14), "L": (14, 22), "N": (22, 6)}
ACTIVITIES = ("Till", "Floor", "Stock")
OPENS, CLOSES = 8, 20


def line(draw: random.Random, days: int, shifts: str) -> str:
    """Runs of two to five days, which rotate forward, with two to four days off between."""
    found = "-" * draw.randrange(5)
    while len(found) < days:
        usual, length = draw.choice(shifts), draw.randint(2, 5)
        run = (usual if draw.random() < 0.7 else draw.choice(shifts) for _ in range(length))
        found += "".join(sorted(run, key=shifts.index)) + "-" * draw.choice([2, 2, 3, 4])
    return found[:days]


def weekends(start: dt.date, days: str) -> int:
    dates = (start + dt.timedelta(day) for day, shift in enumerate(days) if shift != "-")
    return len({date.isocalendar().week for date in dates if date.weekday() >= 5})


def unavailable(draw: random.Random, start: dt.date, name: str, days: str) -> list[dict]:
    """Some days off. A night shift that runs into a day would be barred, so not those."""
    free = [day for day, shift in enumerate(days) if shift == "-" and days[day - 1] != "N"]
    return [
        {"Name": name, "Day": start + dt.timedelta(day), "Request": "Unavailable"}
        for day in free
        if draw.random() < 0.2
    ]


def named(draw: random.Random, start: dt.date, people: int, days: int, crews: bool) -> dict:
    staff, requests, cover = [], [], Counter()
    rules = [{"Rule": "Days off after", "Shift": "N", "Value": 2}]
    while len(staff) < people:
        hidden, crew = line(draw, days, "ELN"), f"Crew {len(staff)}"
        hours = 8 * (days - hidden.count("-"))
        size = min(draw.randint(1, 4) if crews else 1, people - len(staff))
        rules += [{"Rule": "Always together", "Who": crew}] * (size > 1)
        for _ in range(size):
            name, senior = f"Person {len(staff)}", not staff or draw.random() < 0.3
            staff.append(
                {
                    "Name": name,
                    "Groups": crew + ", Senior" * senior,
                    "Min hours": max(hours - draw.choice([0, 8]), 0),
                    "Max hours": hours + draw.choice([0, 0, 8]),
                    "Max weekends": weekends(start, hidden),
                }
            )
            requests += unavailable(draw, start, name, hidden) if size == 1 else []
            for day, shift in enumerate(hidden):
                cover.update([(day, shift, None), *[(day, shift, "Senior")] * senior])
    return {
        "Settings": {"Min rest": 11, "Max days in a row": 5, "Min days off in a row": 2},
        "Staff": staff,
        "Shifts": [
            {"Shift": name, "Start": dt.time(first), "End": dt.time(last)}
            for name, (first, last) in SHIFTS.items()
        ],
        "Cover": [
            {
                "Day": start + dt.timedelta(day),
                "Shift": shift,
                "Group": group,
                "Min": 1 if group else needed,
            }
            for (day, shift, group), needed in cover.items()
            if shift != "-"
        ],
        "Requests": requests,
        "Rules": rules,
    }


def flexible(draw: random.Random, start: dt.date, people: int, days: int) -> dict:
    activities, interval = ACTIVITIES[: draw.randint(1, 3)], draw.choice([30, 60])
    staff, skills, requests, demand = [], [], [], Counter()
    for name in (f"Person {number}" for number in range(people)):
        hidden, weeks = line(draw, days, "W"), Counter()
        own = draw.sample(activities, draw.randint(1, len(activities)))
        for day in (day for day, shift in enumerate(hidden) if shift != "-"):
            length = draw.randrange(4 * 60, 8 * 60 + 1, interval)
            first = draw.randrange(OPENS * 60, CLOSES * 60 - length + 1, interval)
            change, (one, other) = (
                draw.randrange(120, length - 119, interval),
                draw.choices(own, k=2),
            )
            weeks[(start + dt.timedelta(day)).isocalendar().week] += length / 60
            for minute in range(0, length, interval):
                demand[day, first + minute, one if minute < change else other] += 1
        skills.append({"Name": name} | dict.fromkeys(own, "x"))
        requests += unavailable(draw, start, name, hidden)
        staff.append(
            {
                "Name": name,
                "Min hours": max(weeks.total() - draw.choice([0, 4]), 0),
                "Max hours": weeks.total() + draw.choice([0, 0, 4]),
                "Max hours per week": max(weeks.values(), default=0),
                "Max weekends": weekends(start, hidden),
            }
        )
    settings = {"Interval": interval, "Shortest shift": 4, "Longest shift": 8, "Min rest": 11}
    settings |= {"Shortest activity": 1, "Max days in a row": 5, "Min days off in a row": 2}
    return {
        "Settings": settings,
        "Staff": staff,
        "Skills": skills,
        "Demand": [
            {
                "Day": start + dt.timedelta(day),
                "From": dt.time(*divmod(minute, 60)),
                "To": dt.time(*divmod(minute + interval, 60)),
            }
            | {activity: demand[day, minute, activity] for activity in activities}
            for day in range(days)
            for minute in range(OPENS * 60, CLOSES * 60, interval)
        ],
        "Requests": requests,
    }


def sheets(seed: int, people: int | None = None, weeks: int | None = None) -> dict:
    """5 to 40 people for one to six weeks, from any weekday. The seed also gives the kind."""
    draw, kind = random.Random(seed), KINDS[seed % len(KINDS)]
    start = START + dt.timedelta(draw.randrange(7))
    size = people or draw.randint(5, 40), 7 * (weeks or draw.randint(1, 6))
    found = (
        flexible(draw, start, *size)
        if kind == "flexible"
        else named(draw, start, *size, crews=kind == "crews")
    )
    found["Settings"] |= {"Start date": start, "Days": size[1]}
    return found


if __name__ == "__main__":
    count, first = (int(number) for number in [*sys.argv[1:], *["300", "0"][len(sys.argv) - 1 :]])
    planning.warm_up()
    runs = {kind: [] for kind in KINDS}
    for seed in range(first, first + count):
        problem, kind = xlplanner.read(sheets(seed)), KINDS[seed % len(KINDS)]
        began = time.perf_counter()
        problems = xlplanner.solve(problem).problems
        assert all(each.severity == "short" for each in problems), f"{seed} breaks a firm rule"
        short = len(problems)
        runs[kind].append((seconds := time.perf_counter() - began, bool(short)))
        size = f"{len(problem.people)} people, {problem.calendar.days} days"
        print(f"{seed} {kind}, {size}: {seconds:.1f} s, {short} short", flush=True)
    for kind, found in (runs | {"all": [run for each in runs.values() for run in each]}).items():
        times, short = [seconds for seconds, _ in found], sum(short for _, short in found)
        print(
            f"{kind}: {short} of {len(found)} short; "
            f"median {statistics.median(times):.1f} s, worst {max(times):.1f} s"
        )
