"""The three Days off methods on sixty generated instances with the sizes of the thesis's Table A1.

    python -m benchmarks.days_off            all sixty
    python -m benchmarks.days_off 3 7 14     a few

A gap is the checker's normalised objective less the bound from the thesis's relaxation, in points.
For small teams the default proves a higher bound, which shows how much of that gap no plan can
close. A missed minimum is "needless" if a separate CP-SAT model shows that the person
could have missed fewer.
"""

import argparse
from collections import Counter
from statistics import fmean, median

from ortools.sat.python import cp_model

from benchmarks.days_off_instances import SIZES, instance
from benchmarks.measuring import peak_megabytes
from xlplanner.checking import check
from xlplanner.constraints import compile_problem
from xlplanner.model import RequestKind, Severity
from xlplanner.solvers.days_off import METHODS, warm_up
from xlplanner.solvers.run import Run

COMPARED = ("auto", "consolidate-idle", "fix-and-optimize")  # exact takes a minute on each
WEEKLY, TOTAL = "min_hours_per_week", "min_hours"


def worst_objective(problem):
    """The denominator of the thesis's Table 4, with closed days left out."""
    aims, open_days = problem.workload.aims, problem.workload.minutes.any(axis=0).sum()
    per_person = aims.week_length + aims.weekend_work
    return (aims.task_score + aims.idle_work) * open_days + per_person * len(problem.people)


def fewest_missed(problem, person):
    """How many minimums this person must miss, whatever the others do."""
    model, contract, days = cp_model.CpModel(), person.contract, range(problem.calendar.days)
    works = {day: model.new_bool_var("") for day in days}
    asked = {request.day: request.kind for request in problem.requests_of(person.name)}
    for day in days:
        if day in asked or not problem.workload.minutes[:, day].any():
            model.add(works[day] == int(asked.get(day) is RequestKind.WORK))
    works |= {shift.day: 1 for shift in problem.history.of(person.name)}
    for day in days:
        run = range(day - contract.max_days_in_a_row, day + 1)
        model.add(sum(works.get(other, 0) for other in run) <= contract.max_days_in_a_row)
    spans = [(days, contract.min_minutes, contract.max_minutes)]
    for week in problem.calendar.weeks:
        model.add(sum(works[day] for day in week) <= contract.max_days_per_week)
        spans.append((week, contract.min_minutes_per_week, contract.max_minutes_per_week))
    leave, missed = problem.credited_leave(person.name), [model.new_bool_var("") for _ in spans]
    for (span, least, most), misses in zip(spans, missed, strict=True):
        minutes = sum(works[day] * contract.usual_day + leave.get(day, 0) for day in span)
        model.add(minutes <= most)
        model.add(minutes >= least).only_enforce_if(~misses)
    model.minimize(sum(missed))
    solver = cp_model.CpSolver()
    return round(solver.objective_value) if solver.solve(model) == cp_model.OPTIMAL else None


def measure(problem, method):
    run = Run()
    solution = method(compile_problem(problem), run)
    seconds, verdict = run.seconds, check(problem, solution.roster)
    rules = Counter(finding.rule for finding in verdict.problems)
    by_name = Counter(f.name for f in verdict.problems if f.rule in (WEEKLY, TOTAL))
    return {
        "seconds": seconds,
        "penalty": verdict.penalty,
        "bound": solution.bound,
        "broken": sum(finding.severity is Severity.BROKEN for finding in verdict.problems),
        "weekly": 100 * rules[WEEKLY] / len(problem.people) / len(problem.calendar.weeks),
        "total": 100 * rules[TOTAL] / len(problem.people),
        "by_name": by_name,
    }


def summarise(results):
    print("\n| Method | Gap: mean | median | To the best bound: mean | median | Slowest, s", end="")
    print(" | Weekly minimums missed | Total missed | Needless | Broken |\n" + "|---" * 10 + "|")
    for name, rows in results.items():
        column = {key: [row[key] for row in rows] for key in rows[0]}
        print(
            f"| {name} | {fmean(column['gap']):.2f} | {median(column['gap']):.2f} "
            f"| {fmean(column['left']):.2f} | {median(column['left']):.2f} "
            f"| {max(column['seconds']):.1f} | {fmean(column['weekly']):.2f}% "
            f"| {fmean(column['total']):.1f}% | {sum(column['needless'])} "
            f"| {sum(column['broken'])} |"
        )
    print(f"\nPeak memory: {peak_megabytes():.0f} MB")


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("numbers", nargs="*", type=int, default=range(len(SIZES)))
    parser.add_argument(
        "--never-closed", action="store_true", help="teams of one or two open on all seven days"
    )
    arguments = parser.parse_args()
    warm_up(Run())
    results = {name: [] for name in COMPARED}
    for number in arguments.numbers:
        problem, fewest = instance(number, not arguments.never_closed), {}
        print(f"{number:2} {SIZES[number]!s:25}", end="")
        found = {name: measure(problem, METHODS[name].solve) for name in COMPARED}
        point = worst_objective(problem) / 100
        for name, row in found.items():
            row["gap"] = (row["penalty"] - found["consolidate-idle"]["bound"]) / point
            row["left"] = (row["penalty"] - found["auto"]["bound"]) / point
            for who in row["by_name"].keys() - fewest.keys():
                fewest[who] = fewest_missed(problem, problem.person(who))
            row["needless"] = sum(missed - fewest[who] for who, missed in row["by_name"].items())
            results[name].append(row)
            print(f" | {name} {row['gap']:5.2f} {row['seconds']:4.1f} s", end="")
            print(f" {row['by_name'].total():3} missed, {row['needless']} needless", end="")
        print(flush=True)
    summarise(results)


if __name__ == "__main__":
    main()
