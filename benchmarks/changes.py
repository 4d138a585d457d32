"""Cover and Re-plan after one person falls ill, as whole commands on a generated month.

python -m benchmarks.changes
"""

import datetime as dt
import json
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import xlplanner
from benchmarks.month import START, sheets
from xlplanner.model import Result
from xlplanner.planning.replanning import Faults
from xlplanner.workbook.template import write_input

ILL_ON = 9  # the day


def command(*arguments: object) -> tuple[dict, float]:
    """Runs one command in a new process. Returns its JSON and the seconds that it took."""
    began = time.perf_counter()
    done = subprocess.run(
        [sys.executable, "-m", "xlplanner", *map(str, arguments), "--json"], capture_output=True
    )
    return json.loads(done.stdout), time.perf_counter() - began


def after_illness(folder: Path, people: int) -> tuple[Path, str, dt.date]:
    """A solved workbook whose Requests now has someone on sick leave; and who, and when."""
    plan, solved = sheets(people), folder / "solved.xlsx"
    write_input(folder / "plan.xlsx", plan)
    result = xlplanner.solve(folder / "plan.xlsx")
    lost = next(shift for shift in result.roster.shifts if shift.day == ILL_ON)
    name, date = lost.person, result.problem.calendar.date(ILL_ON)
    hours = result.problem.paid_minutes(lost) / 60
    plan["Requests"].append({"Name": name, "Day": date, "Request": "Sick", "Hours": hours})
    write_input(folder / "ill.xlsx", plan)
    xlplanner.write(result, solved, folder / "ill.xlsx")
    return solved, name, date


def left_alone(path: Path, name: str) -> Result:
    """The workbook's roster without the sick person's shift, and with no other change."""
    published = xlplanner.check(path)
    return xlplanner.check(published.problem, published.roster.with_days({(name, ILL_ON): None}))


def figures(result: Result, name: str) -> str:
    """What is broken and short in a roster, and how long the sick person works in it."""
    faults = Faults.of(result.problem, result.roster)
    return (
        f"{len(result.problems)} problems ({faults.broken} broken, "
        f"{faults.minutes_short / 60:g} hours short); "
        f"the sick person works {result.verdict.tallies[name].minutes / 60:g} hours"
    )


if __name__ == "__main__":
    with TemporaryDirectory() as scratch:
        path, name, date = after_illness(Path(scratch), 150)
        found, seconds = command("cover", path, name, date)
        print(
            f"cover, 150 people: {seconds:.1f} s; {len(found['can_take'])} can take it, "
            f"{len(found['can_swap'])} can swap"
        )
        path, name, date = after_illness(Path(scratch), 50)
        alone, out = left_alone(path, name), Path(scratch, "replanned.xlsx")
        found, seconds = command("replan", path, "--from", START, "--out", out)
        print(f"replan, 50 people: {seconds:.1f} s, of which {found['seconds']:.1f} s solving")
        print(f"  {len(found['changes'])} days changed")
        print(f"  left alone: {figures(alone, name)}")
        print(f"  re-planned: {figures(xlplanner.check(out), name)}")
