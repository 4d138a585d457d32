"""A Shifts plan: which shifts to run, and how many people on each."""

from collections import Counter
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np

from xlplanner.constraints import Constraints
from xlplanner.model import HOUR, Demand, Problem, Roster
from xlplanner.model.arrays import Floats
from xlplanner.model.words import hours, number
from xlplanner.solvers.breaks.presence import still_needed
from xlplanner.solvers.run import Run, Solution
from xlplanner.solvers.set_covering import tuning
from xlplanner.solvers.set_covering.candidates import Opening, openings
from xlplanner.solvers.set_covering.covering import Instance, as_shift
from xlplanner.solvers.set_covering.greedy import centred
from xlplanner.solvers.set_covering.search import Search
from xlplanner.solvers.threads import tidying_highs


class Stage(NamedTuple):
    """One step of the search, and the time that it may take over all openings."""

    step: Callable[[Search, float], None]
    share: float  # of the time left
    seconds: float  # the most in all


BEGIN = Stage(Search.begin, *tuning.BEGIN)
IMPROVE = Stage(Search.improve, *tuning.IMPROVE)
PROVE = Stage(Search.prove, *tuning.PROVE)
SIMPLIFY = Stage(Search.simplify, *tuning.SIMPLIFY)


class Part(NamedTuple):
    """One activity in one opening. Parts with the same instance share one search."""

    activity: str
    opening: Opening
    search: Search


def design(constraints: Constraints, run: Run, method: str | None = None) -> Solution:
    """The cheapest shifts that cover the demand, with nobody named."""
    problem = constraints.problem
    if problem.demand is None:
        return Solution(Roster(), 0.0, 0)
    parts = list(_parts(constraints, problem.demand, run, method))
    searches = list(dict.fromkeys(part.search for part in parts))

    def report() -> None:
        cost = sum(part.search.cost for part in parts)
        best = f"a cost of {number(cost)}" if problem.costs else hours(cost * HOUR)
        run.report(f"The best plan so far has {best}.", valid=True)

    run.report("Choosing shifts.")
    _run_stage(BEGIN, searches, run)
    report()
    _run_stage(IMPROVE, [search for search in searches if not search.settled], run)
    report()
    _run_stage(
        PROVE, [search for search in searches if not search.settled and search.provable], run
    )
    report()
    if method is None:
        _run_stage(SIMPLIFY, searches, run)
    duties = {search: list(centred(search.instance, search.duties, run)) for search in searches}

    shifts = [
        shift
        for activity, opening, search in parts
        for duty, people in Counter(duties[search]).items()
        for shift in [as_shift(problem, opening, duty, activity, "")] * people
    ]
    return Solution(
        Roster(tuple(sorted(shifts, key=lambda shift: shift.span or (0, 0)))),
        bound=round(sum(min(part.search.bound, part.search.cost) for part in parts), 6),
        candidates=sum(int(part.search.chosen.sum()) for part in parts),
        facts=_facts(parts, method),
    )


def _parts(
    constraints: Constraints, demand: Demand, run: Run, method: str | None
) -> Iterator[Part]:
    problem = constraints.problem
    needed = still_needed(problem, demand)
    searches: dict[tuple[bytes, ...], Search] = {}
    for opening in openings(problem, demand, constraints.shift_limits):
        for row, activity in enumerate(demand.activities):
            need = opening.part_of(needed[row]) * opening.coverable
            if need.any():
                cost = _costs(problem, opening, row)
                key = tuple(a.tobytes() for a in (need, cost, opening.start, opening.length))
                if key not in searches:
                    searches[key] = Search(Instance(opening, need, cost), method, run)
                yield Part(activity, opening, searches[key])


def _costs(problem: Problem, opening: Opening, activity: int) -> Floats:
    paid = opening.paid / HOUR
    if problem.costs is None:
        return paid
    slots = opening.first + np.arange(2 * opening.slots + 2)
    rates = problem.costs.hourly[activity].take(slots, mode="wrap")
    edges, so_far = np.arange(len(rates) + 1) * opening.interval, np.cumsum([0, *rates])
    begin, end = np.interp([opening.start, opening.start + opening.length], edges, so_far)
    mean_rate = (end - begin) * opening.interval / opening.length
    each = problem.costs.per_shift[activity].take(opening.first + opening.slot, mode="wrap")
    return np.asarray(paid * mean_rate + each)


def _run_stage(stage: Stage, searches: list[Search], run: Run) -> None:
    """Runs a stage on each search, sharing its time by days. One with no plan always runs."""
    days = [search.instance.opening.days for search in searches]
    lanes = max(min(run.workers, len(searches)), 1)
    most = run.options.time_limit or max(stage.seconds, tuning.SECONDS_A_DAY * sum(days) / lanes)
    until = run.seconds + min(stage.share * run.remaining, most)

    @tidying_highs()
    def step(index: int) -> None:
        seconds = (until - run.seconds) * min(lanes * days[index] / sum(days[index:]), 1)
        in_time = seconds > 0 or run.budget is not None
        if not searches[index].duties or (in_time and not run.should_stop()):
            stage.step(searches[index], seconds)

    with ThreadPoolExecutor(lanes) as pool:  # HiGHS lets other threads run
        for done, _ in enumerate(pool.map(step, range(len(searches))), 1):
            if done < len(searches) and stage is BEGIN:
                run.report(f"Choosing shifts: {done / len(searches):.0%} done.")


def _facts(parts: list[Part], method: str | None) -> dict[str, str]:
    allowed = sum(len(part.opening.start) for part in parts)
    kept = sum(part.search.by_rules for part in parts)
    if kept == allowed:
        return {"Candidate shifts": f"All {allowed:,} that the rules allow"} if allowed else {}
    fewer = (allowed - kept) * 100 // allowed or "under 1"
    facts = {"Candidate shifts": f"Reduced from {allowed:,} to {kept:,} ({fewer}% fewer)"}
    if added := sum(int(part.search.chosen.sum()) for part in parts) - kept:
        why = f"{method} left hours uncovered" if method else "they might improve the plan"
        facts["Candidates brought back"] = f"{added:,}, as {why}"
    return facts
