"""Musliu's rotating workforce instances, typed in the rule language, beside a plain CP-SAT model.

python -m benchmarks.rotating DATA/rotating [--peer] [--planted N]
"""

import argparse
import datetime as dt
import random
import re
import time
from itertools import groupby, product
from pathlib import Path
from tempfile import TemporaryDirectory

import xlplanner
from xlplanner.workbook.template import write_input

WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
PEER_SECONDS = 20


def read(path: Path) -> dict:
    """Each value of a .dzn file, as a flat list of numbers. Shifts count from 1."""
    fields = re.findall(r"(\w+)\s*=\s*([^;]*);", path.read_text(encoding="utf-8"))
    return {
        name: [] if "{}" in text else [int(n) for n in re.findall(r"\d+", text)]
        for name, text in fields
    }


def barred(case: dict) -> list[tuple[int, ...]]:
    """The sequences that may not occur. 0 is a day off."""
    two, three = case["forbiddenShifts2"], case["forbiddenShifts3"]
    pairs = zip(two[::2], two[1::2], strict=True)
    return [*pairs, *((a, 0, b) for a, b in zip(three[::2], three[1::2], strict=True))]


def runs(case: dict) -> list[tuple[set[int], int, int]]:
    """Each kind of day, with its shortest and longest run."""
    lengths = list(zip(case["minDaysShift"], case["maxDaysShift"], strict=True))
    return [
        ({0}, *case["minDaysOff"], *case["maxDaysOff"]),
        (set(range(1, len(lengths) + 1)), *case["minDaysWork"], *case["maxDaysWork"]),
        *(({shift}, *each) for shift, each in enumerate(lengths, 1)),
    ]


def sheets(case: dict) -> dict:
    names = ["Off", *"DAN"[: case["numberShifts"][0]]]
    about = [{"Counting": "Days off"}, {}, *({"Shift": name} for name in names[1:])]
    rules = [
        {"Rule": rule, "Value": value, **what}
        for what, (_, *lengths) in zip(about, runs(case), strict=True)
        for rule, value in zip(("Min in a row", "Max in a row"), lengths, strict=True)
    ]
    rules += [
        {"Rule": "Never in sequence", "Shift": " > ".join(names[step] for step in steps)}
        for steps in barred(case)
    ]
    settings = {"Start date": dt.date(2027, 3, 1), "Days": 7, "Plan": "Rotation"}
    return {
        "Settings": [{"Setting": name, "Value": value} for name, value in settings.items()],
        "Staff": [{"Name": f"P{at + 1}"} for at in range(case["numberEmployees"][0])],
        "Shifts": [{"Shift": name, "Hours": 8} for name in names[1:]],
        "Cover": [
            {"Day": day, "Shift": name, "Min": people, "Max": people}
            for (name, day), people in zip(
                product(names[1:], WEEKDAYS), case["requirements"], strict=True
            )
        ],
        "Rules": rules,
    }


def cover_of(cycle: list[int], shifts: int) -> list[int]:
    return [cycle[day::7].count(shift) for shift, day in product(range(1, shifts + 1), range(7))]


def is_valid(case: dict, cycle: list[int]) -> bool:
    """By the instance's own terms, with nothing from xlplanner."""
    thrice = cycle * 3
    for kind, least, most in runs(case):
        found = [(inside, len(list(run))) for inside, run in groupby(thrice, kind.__contains__)]
        if any(inside and not least <= length <= most for inside, length in found[1:-1] or found):
            return False
    days = range(len(cycle))
    if any(tuple(thrice[d : d + len(steps)]) == steps for steps in barred(case) for d in days):
        return False
    return cover_of(cycle, case["numberShifts"][0]) == case["requirements"]


def ours(case: dict) -> tuple[bool, float, str]:
    """Whether the cycle is valid, the seconds from reading the workbook, and its weekends off."""
    with TemporaryDirectory() as folder:
        write_input(path := Path(folder, "plan.xlsx"), sheets(case))
        began = time.perf_counter()
        result = xlplanner.solve(path)
    seconds = time.perf_counter() - began
    shifts = (result.roster.on(p.name, day) for p in result.problem.people for day in range(7))
    cycle = ["DAN".index(shift.name) + 1 if shift else 0 for shift in shifts]
    weekends = result.verdict.figures["Whole weekends off"]
    return is_valid(case, cycle) and not result.problems, seconds, weekends


def peer(case: dict) -> str:
    """CP-SAT over the cycle's days, with its defaults. It looks for any valid cycle."""
    from ortools.sat.python import cp_model

    began, model = time.perf_counter(), cp_model.CpModel()
    days, shifts = 7 * case["numberEmployees"][0], case["numberShifts"][0]
    on = [[model.new_bool_var("") for _ in range(shifts + 1)] for _ in range(days)]
    for day in range(days):
        model.add_exactly_one(on[day])
        for steps in barred(case):
            model.add_bool_or(~on[(day + at) % days][step] for at, step in enumerate(steps))
    for (shift, weekday), people in zip(
        product(range(1, shifts + 1), range(7)), case["requirements"], strict=True
    ):
        model.add(sum(today[shift] for today in on[weekday::7]) == people)
    for kind, least, most in runs(case):
        inside = [today[min(kind)] if len(kind) == 1 else ~today[0] for today in on] * 3
        for day in range(days):
            model.add_bool_or(~each for each in inside[day : day + most + 1])
            for later in range(2, least + 1):
                model.add_bool_or(inside[day], ~inside[day + 1], inside[day + later])
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = PEER_SECONDS
    if solver.solve(model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return "none"
    cycle = [[solver.value(each) for each in today].index(1) for today in on]
    return f"{time.perf_counter() - began:.2f}" if is_valid(case, cycle) else "invalid"


def planted(cases: list[dict], seed: int) -> dict:
    """One instance's rules, with the cover of a random valid cycle of another length."""
    draw = random.Random(seed)
    case = dict(draw.choice(cases), numberEmployees=[round(draw.uniform(3, 13) ** 2)])
    (_, *off), (_, *work), *lengths = runs(case)
    days, shifts = 7 * case["numberEmployees"][0], case["numberShifts"][0]
    while True:
        cycle: list[int] = []
        while len(cycle) < days:
            block = [0] * draw.randint(*off)
            for shift in sorted(draw.sample(range(1, shifts + 1), draw.randint(1, 2))):
                block += [shift] * draw.randint(*lengths[shift - 1][1:])
            is_barred = (*cycle[-1:], *block[:2]) in barred(case)
            if work[0] <= len(block) - block.count(0) <= work[1] and not is_barred:
                cycle += block
        case["requirements"] = cover_of(cycle, shifts)
        if len(cycle) == days and is_valid(case, cycle):
            return case


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--peer", action="store_true", help="also run CP-SAT")
    parser.add_argument("--planted", type=int, default=0, help="so many others in their place")
    given = parser.parse_args()
    paths = sorted(given.folder.glob("*.dzn"), key=lambda path: int(path.stem[1:]))
    cases = {path.stem: read(path) for path in paths}
    ours(next(iter(cases.values())))  # loads the libraries
    if given.planted:
        cases = {f"seed{n}": planted(list(cases.values()), n) for n in range(given.planted)}
    print("instance,people,valid,seconds,whole weekends off,CP-SAT seconds")
    for name, case in cases.items():
        valid, seconds, weekends = ours(case)
        row = name, case["numberEmployees"][0], valid, f"{seconds:.2f}", weekends.split()[0]
        print(*row, peer(case) if given.peer else "", sep=",", flush=True)


if __name__ == "__main__":
    main()
