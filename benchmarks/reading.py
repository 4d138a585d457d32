"""How reading a workbook grows with its size, and how quickly one past a limit is refused.

    python -m benchmarks.reading [growth | limits]

Times are processor time, and for input the best of three. Each refusal has a process of its own,
capped at 500 MB, and its time includes starting Python. Needs Linux.
"""

import datetime as dt
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import xlplanner
from benchmarks.oversized import OVERSIZED, with_sheet
from xlplanner.checking import check
from xlplanner.examples import shop
from xlplanner.model import DAY, Roster, Shift, Stretch
from xlplanner.workbook.inputs import read_sheets
from xlplanner.workbook.sources import load
from xlplanner.workbook.template import write_input

START = dt.date(2027, 3, 1)
REFUSAL = """
import resource, sys, time
resource.setrlimit(resource.RLIMIT_DATA, (500_000_000, 500_000_000))
from xlplanner.workbook.inputs import read_sheets
from xlplanner.workbook.sources import load
try:
    read_sheets(load(sys.argv[1]))
    said = "read"
except ValueError as error:
    said = str(error)[:60]
peak = next(line for line in open("/proc/self/status") if "VmHWM" in line).split()[1]
print(f"{time.process_time():5.2f} s {int(peak) / 1000:4.0f} MB  {said}")
"""


def chain(people):
    """The example shop, with its staff, requests and history repeated."""
    sheets = dict(shop.example(START))
    for title in ("Staff", "Skills", "Requests", "Past shifts"):
        copies = [(n, row) for n in range(people // 20 + 1) for row in sheets[title]]
        sheets[title] = [row | {"Name": f"{row['Name']} {n}"} for n, row in copies]
    kept = {row["Name"] for row in sheets["Staff"][:people]}
    return {
        title: [r for r in rows if r.get("Name") in {None} | kept] for title, rows in sheets.items()
    }


def year():
    def date(n):
        return START + dt.timedelta(days=n % 364)

    return {
        "Settings": [{"Setting": "Start date", "Value": START}, {"Setting": "Days", "Value": 364}],
        "Staff": [{"Name": f"P{n}"} for n in range(150)],
        "Shifts": [{"Shift": "D", "Hours": 8}],
        "Cover": [{"Day": date(n), "Shift": "D", "Min": 9} for n in range(364)],
        "Requests": [
            {"Name": f"P{n % 150}", "Day": date(n // 150), "Shift": "D", "Request": "Prefer off"}
            for n in range(30_000)
        ],
    }


def fine_demand():
    def row(n):
        start = dt.datetime.combine(START, dt.time()) + dt.timedelta(minutes=15 * n)
        times = {"From": start.time(), "To": (start + dt.timedelta(minutes=15)).time()}
        return {"Day": start.date(), **times, **{str(a): (n + a) % 5 for a in range(1, 20)}}

    return {"Staff": [{"Name": "A"}], "Demand": [row(n) for n in range(3000)]}


def best(action, runs=3):
    def once():
        began = time.process_time()
        action()
        return time.process_time() - began

    return min(once() for _ in range(runs))


def measure(name, sheets, path):
    writing = best(lambda: write_input(path, sheets))
    print(f"{name:42} write {writing:5.2f} s, read {best(lambda: read_sheets(load(path))):5.2f} s")


def measure_results(path):
    """Checks and writes a roster in which everyone works the same eight mornings."""
    problem = xlplanner.read(path)
    mornings = [
        Shift(person.name, day, (Stretch(day * DAY + 600, day * DAY + 840, "Floor"),))
        for person in problem.people
        for day in (0, 1, 2, 3, 7, 8, 9, 10)
    ]
    checking = best(lambda: check(problem, Roster(tuple(mornings))), 1)
    result = xlplanner.check(problem, Roster(tuple(mornings)))
    writing = best(lambda: xlplanner.write(result, path.with_name("out.xlsx"), path), 1)
    print(f"{'  and a roster for them':42} check {checking:5.2f} s, write {writing:5.2f} s")


def formatted_to_the_end(path):
    row = b'<row r="9">' + b'<c r="A9" s="0"/>' * 8 + b"</row>"
    return with_sheet(path, "Staff", row, 2**20)


def growth(path):
    for people in (150, 1500):
        measure(f"The shop with {people:,} people", chain(people), path)
        measure_results(path)
    measure("3,000 Demand rows of 19 activities", fine_demand(), path)
    measure("150 people, 364 days, 30,000 requests", year(), path)


def limits(path):
    files = {name: write for name, (write, _) in OVERSIZED.items()}
    files["a zip that unpacks to 2 GB"] = lambda p: with_sheet(p, "Staff", b" " * 1000, 2 * 10**6)
    files["8 columns formatted to row 1,048,576"] = formatted_to_the_end
    for name, write in files.items():
        print(f"{name:42}", end=" ", flush=True)
        command = [sys.executable, "-c", REFUSAL, write(path)]
        subprocess.run(command, check=True, env={"OPENBLAS_NUM_THREADS": "1"})


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        for part in (growth, limits):
            if part.__name__ in (sys.argv[1:] or [part.__name__]):
                part(Path(scratch, "plan.xlsx"))
