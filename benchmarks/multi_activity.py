"""Qu and Curtois's instances, each through an ordinary workbook, with every roster rechecked.

python -m benchmarks.multi_activity DATA/multi-activity [--seconds 30] [--set working] [NUMBER...]
"""

import argparse
import csv
from pathlib import Path
from statistics import fmean

import xlplanner
from benchmarks.measuring import (
    in_own_process,
    peak_megabytes,
    rescored,
    through_workbook,
    timed_solve,
)
from xlplanner import formats

ALSO_TUNED_ON = (85, 220)  # beside the working set
SETS = {
    "working": lambda n: n % 9 == 1,
    "held-out": lambda n: n % 9 != 1 and n not in ALSO_TUNED_ON,
    "all": lambda n: True,
}


def published(folder: Path) -> None:
    for path in sorted(folder.glob("solutions/*.xml")):
        problem = through_workbook(folder / "instances" / f"{path.name.split('.')[0]}.txt")
        result = xlplanner.check(problem, formats.read_solution(problem, path))
        print(f"{path.name}: penalty {result.penalty:g}, {len(result.problems)} problems")


def measure(path: Path, options: dict[str, object]) -> dict[str, object]:
    problem = through_workbook(path)
    result, first = timed_solve(problem, **options)
    again = rescored(problem, result.roster)
    figures = {"penalty": again.penalty, "valid": not again.problems, "status": str(result.status)}
    return figures | {
        "bound": result.bound or 0,
        "first": first,
        "seconds": result.seconds,
        "memory": peak_megabytes(),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("numbers", type=int, nargs="*")
    parser.add_argument("--set", choices=SETS, default="working")
    parser.add_argument("--seconds", type=float, default=30)
    parser.add_argument("--method")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--published", action="store_true", help="only score the published rosters")
    given = parser.parse_intermixed_args()
    if given.published:
        return published(given.folder)
    options, ratios, valid = (
        {"time_limit": given.seconds, "method": given.method, "seed": given.seed},
        [],
        [],
    )
    print("instance penalty bound best-published paper ratio status first-valid-s seconds MB")
    with (given.folder / "best.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    for row in rows:
        number = int(row["instance"].split("_")[0])
        if number in given.numbers if given.numbers else SETS[given.set](number):
            found = in_own_process(
                measure, given.folder / "instances" / f"{row['instance']}.txt", options
            )
            ratios.append(found["penalty"] / int(row["best_published"]))
            valid.append(found["valid"])
            print(
                f"{row['instance']} {found['penalty']:g} {found['bound']:g} "
                f"{row['best_published']} {row['vns_2020_10min'] or '-'} "
                f"{ratios[-1]:.3f} {found['status']} {found['first']:.1f} "
                f"{found['seconds']:.1f} {found['memory']:.0f}",
                flush=True,
            )
    return print(
        f"{sum(valid)} of {len(valid)} valid; mean ratio {fmean(ratios):.3f}; worst "
        f"{max(ratios):.3f}"
    )


if __name__ == "__main__":
    main()
