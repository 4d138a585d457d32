"""Round trips through Start from my rota: python -m benchmarks.own_rotas [KIND...]

Each example is solved, and its roster redrawn in each layout of tests/rotas.py and saved as a file.
The workbook inferred from that file must accept the roster. One is then solved for the next period.
"""

import sys
import tempfile
from pathlib import Path

import xlplanner
from tests import rotas
from xlplanner import examples
from xlplanner.usecases import from_rota


def round_trips(kind, folder):
    solved = xlplanner.solve(examples.new(kind, folder / "example.xlsx"), time_limit=10)
    if not solved.problem.people:
        return
    roster, dates = rotas.as_typed(solved.problem, solved.roster)
    accepted = 0
    for layout in rotas.LAYOUTS:
        file = rotas.save(folder / f"{layout.__name__}.xlsx", Rota=layout(roster, dates))
        try:
            plan = from_rota.start_from_file(file, from_rota.planner_path(file)).path
            faults = rotas.faults_under(plan, roster, dates)
        except xlplanner.InputError as error:
            faults = error.problems
        accepted += not faults
        if faults:
            print(f"  {layout.__name__}: {faults[0]}")
    following = xlplanner.solve(folder / "dates_across planner.xlsx")
    per_day = [
        len(result.roster.shifts) / result.problem.calendar.days for result in (solved, following)
    ]
    print(
        f"{kind}: accepted in {accepted} of {len(rotas.LAYOUTS)} layouts. Next period: "
        f"{len(following.problems)} problems, {per_day[1] / per_day[0]:.0%} of the shifts, "
        f"{following.seconds:.0f} s"
    )
    for problem in following.problems[:3]:
        print(f"  {problem.message}")


if __name__ == "__main__":
    for kind in sys.argv[1:] or examples.KINDS:
        with tempfile.TemporaryDirectory() as folder:
            round_trips(kind, Path(folder))
