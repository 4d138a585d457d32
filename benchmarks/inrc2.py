"""The Second International Nurse Rostering Competition, typed in the rule language.

python -m benchmarks.inrc2 DATA [--seconds 60] [INSTANCE ...]

DATA holds a folder for each scenario, and best.csv. The instance n030w4_1_6-2-9-1 is scenario
n030w4 with history 1 and weeks 6, 2, 9 and 1, planned as one period. First the solution that comes
with n005w4 is scored, which the official validator puts at 1695.
"""

import argparse
import csv
import datetime as dt
import re
import statistics
from pathlib import Path

import xlplanner
from benchmarks.measuring import in_own_process, peak_megabytes, timed_solve
from xlplanner import planning
from xlplanner.model import Roster
from xlplanner.solvers.shaping import named_shift

START = dt.date(2027, 3, 1)  # any Monday
WEEKDAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]
NO_OTHER_AIMS = ("Overstaffing", "Wage cost", "Fairness", "Steadiness")


def sections(path: Path) -> dict[str, list[list[str]]]:
    """Each heading's lines, as words."""
    found: dict[str, list[list[str]]] = {}
    for block in re.split(r"\n\s*\n", path.read_text(encoding="utf-8").strip()):
        heading, *lines = (re.findall(r"[^\s(),=]+", line) for line in block.splitlines())
        found[heading[0]] = lines
    return found


def rule(kind: str, value: object, weight: int, who: str | None = None, **more: str) -> dict:
    return {"Rule": kind, "Who": who, "Value": value and int(value), "Weight": weight, **more}


def rules(scenario: dict, history: list[list[str]]) -> list[dict]:
    found = []
    for shift, least, most in scenario["SHIFT_TYPES"]:
        found.append(rule("Min in a row", least, 15, Shift=shift))
        found.append(rule("Max in a row", most, 15, Shift=shift))
    used = {nurse[1] for nurse in scenario["NURSES"]}
    for name, *limits in (contract for contract in scenario["CONTRACTS"] if contract[0] in used):
        found += [
            rule("At least", limits[0], 20, name),
            rule("At most", limits[1], 20, name),
            rule("Min in a row", limits[2], 30, name),
            rule("Max in a row", limits[3], 30, name),
            rule("Min in a row", limits[4], 30, name, Counting="Days off"),
            rule("Max in a row", limits[5], 30, name, Counting="Days off"),
            rule("At most", limits[6], 30, name, Counting="Weekends"),
        ]
        found += [rule("All or none", None, 30, name, Day="Weekend")] * int(limits[7])
    if any(int(row[1]) or int(row[2]) for row in history):
        raise ValueError("This history carries totals, which only a week-by-week run would have.")
    return found


def past_shifts(history: list[list[str]], shifts: list[str]) -> list[dict]:
    """Days that end in the runs that a history gives, each with a known day before it."""
    rows = []
    for name, _, _, last, *numbers in history:
        on_it, at_work, off = map(int, numbers)
        other = next(shift for shift in shifts if shift != last)
        line = [other] * (at_work - on_it) + [last] * on_it if at_work else [other] + [None] * off
        rows += [
            {"Name": name, "Date": START - dt.timedelta(back), "Shift": shift}
            for back, shift in enumerate(reversed(line), 1)
            if shift
        ]
    first = min(row["Date"] for row in rows) - dt.timedelta(2)
    return [{"Name": history[0][0], "Date": first, "Shift": shifts[0]}, *rows]


def sheets(data: Path, instance: str) -> dict:
    name, number, weeks = instance.split("_")
    scenario = sections(data / name / f"Sc-{name}.txt")
    history = sections(data / name / f"H0-{name}-{number}.txt")["NURSE_HISTORY"]
    cover, wishes = [], []
    for at, week in enumerate(weeks.split("-")):
        dates = [START + dt.timedelta(7 * at + day) for day in range(7)]
        given = sections(data / name / f"WD-{name}-{week}.txt")
        for shift, skill, *people in given["REQUIREMENTS"]:
            cover += [
                {"Day": date, "Shift": shift, "Activity": skill, "Min": int(least)}
                | {"Preferred": int(preferred), "Cost under": 30}
                for date, least, preferred in zip(dates, people[::2], people[1::2], strict=True)
                if int(preferred)
            ]
        wishes += [
            {"Name": nurse, "Day": dates[WEEKDAYS.index(day)], "Request": "Prefer off"}
            | {"Shift": None if shift == "Any" else shift}
            for nurse, shift, day in given["SHIFT_OFF_REQUESTS"]
        ]
    barred = {row[0]: row[2:] for row in scenario["FORBIDDEN_SHIFT_TYPES_SUCCESSIONS"]}
    posts = {row["Activity"] for row in cover}
    settings = {"Start date": START, "Days": 7 * len(weeks.split("-")), "Wishes": 10}
    return {
        "Settings": settings | dict.fromkeys(NO_OTHER_AIMS, 0),
        "Staff": [{"Name": nurse[0], "Groups": nurse[1]} for nurse in scenario["NURSES"]],
        "Skills": [
            {"Name": nurse[0]}
            | {post: "x" if post in nurse[3:] else None for post in sorted(posts)}
            for nurse in scenario["NURSES"]
        ],
        "Shifts": [
            {"Shift": shift, "Hours": 8, "Cannot be followed by": ", ".join(after) or None}
            for shift, after in barred.items()
        ],
        "Cover": cover,
        "Rules": rules(scenario, history),
        "Requests": wishes,
        "Past shifts": past_shifts(history, list(barred)),
    }


def validator_example(data: Path) -> float:
    """Our penalty for the solution that comes with n005w4."""
    problem, shifts = xlplanner.read(sheets(data, "n005w4_0_1-2-3-3")), []
    for path in (data / "n005w4" / "Solution_H_0-WD_1-2-3-3").glob("Sol-*.txt"):
        for nurse, weekday, shift, post in sections(path)["ASSIGNMENTS"]:
            day = 7 * int(path.stem[-1]) + WEEKDAYS.index(weekday)
            shifts.append(named_shift(problem, problem.shift_type(shift), day, nurse, post=post))
    return xlplanner.check(problem, Roster(tuple(shifts))).penalty


def run(data: Path, instance: str, seconds: float) -> tuple[float, float, float, float]:
    """The penalty, its bound, the seconds to a valid roster, and the peak megabytes."""
    planning.warm_up()
    result, valid = timed_solve(xlplanner.read(sheets(data, instance)), time_limit=seconds)
    return result.penalty, result.bound or 0, valid, peak_megabytes()


if __name__ == "__main__":
    parser = argparse.ArgumentParser()
    parser.add_argument("data", type=Path)
    parser.add_argument("instances", nargs="*")
    parser.add_argument("--seconds", type=float, default=60)
    options = parser.parse_intermixed_args()
    print(f"The validator's example: {validator_example(options.data):g}")
    with (options.data / "best.csv").open(encoding="utf-8") as file:
        best = {row["instance"]: float(row["best"]) for row in csv.DictReader(file)}
    gaps = []
    for instance in options.instances or best:
        penalty, bound, valid, memory = in_own_process(run, options.data, instance, options.seconds)
        gaps.append(penalty / best.get(instance, bound or penalty) - 1)
        print(
            f"{instance}: {penalty:g} ({gaps[-1]:+.1%}), bound {bound:g}, "
            f"valid after {valid:.1f} s, {memory:.0f} MB",
            flush=True,
        )
    print(f"mean {statistics.fmean(gaps):+.2%}, worst {max(gaps):+.1%}")
