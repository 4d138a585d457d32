"""Chooses the method, and refuses by name whatever it cannot honour."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from importlib import import_module

from xlplanner.constraints.on_call import around_calls, calls_alone, is_about_calls
from xlplanner.constraints.primitives import Constraints, Primitive
from xlplanner.model import Finding, InputError, Place, PlanKind, Problem, Roster, Weights
from xlplanner.model.words import listed
from xlplanner.solvers.run import Method, Run, Solution

# Each kind of plan's tables of methods, the default's first. They are slow to load, so are named.
ENGINES = {
    PlanKind.NAMED: [("named", "METHODS")],
    PlanKind.FLEXIBLE: [("flexible", "METHODS"), ("set_covering", "ROSTER_METHODS")],
    PlanKind.DAYS_OFF: [("days_off", "METHODS")],
    PlanKind.SHIFTS: [("set_covering", "METHODS")],
}
FOR_CALLS = 5.0  # seconds at most, beside flexible shifts


def methods(kind: PlanKind) -> Iterator[tuple[str, Method]]:
    """Every method for a kind of plan, with its name."""
    for engine, table in ENGINES[kind]:
        yield from getattr(import_module(f"xlplanner.solvers.{engine}"), table).items()


def method_for(problem: Problem) -> tuple[str, Method]:
    """The method that was asked for, with its name. Raises InputError if there is none."""
    asked = (problem.options.method or "auto").casefold()
    found = next((each for each in methods(problem.kind) if each[0].casefold() == asked), None)
    if found is None:
        known = listed((name for name, _ in methods(problem.kind)), "or")
        message = f'This kind of plan has no method called "{problem.options.method}".'
        advice = f"Leave Method blank, or use {known}."
        raise InputError.saying("method", f"{message} {advice}", Place("Settings"))
    return found


def dispatch(constraints: Constraints) -> tuple[str, Method, Constraints]:
    """The method that was asked for, and the constraints that it weighs."""
    problem = constraints.problem
    name, method = method_for(problem)
    if refused := _refused(method, constraints):
        able = [other for other, each in methods(problem.kind) if not _refused(each, constraints)]
        advice = f"Use {listed(able[:2], 'or')}, which can." if able else "No method can."
        message = "Method {} cannot honour {}. {}"
        raise InputError(
            Finding("method", message.format(name, what, advice), place=place)
            for what, place in refused
        )
    weighed = constraints.keeping(lambda primitive: _is_weighed(method, primitive))
    if problem.kind is PlanKind.FLEXIBLE and problem.call_types:
        return name, method._replace(solve=partial(_calls_first, method)), weighed
    return name, method, weighed


def _calls_first(method: Method, constraints: Constraints, run: Run) -> Solution:
    """The on-call duties by the method for named shifts, and flexible shifts around them."""
    _, named = next(methods(PlanKind.NAMED))
    seconds = min(FOR_CALLS, run.remaining / 4) if run.budget is None else None
    part = run.part(seconds, "Choosing who is on call")
    part.open_ended = run.budget is None
    calls = named.solve(calls_alone(constraints), part).roster
    solution = method.solve(around_calls(constraints, calls), run)
    return replace(solution, roster=Roster(solution.roster.shifts, calls.calls), bound=None)


def _is_weighed(method: Method, primitive: Primitive) -> bool:
    return primitive.source.origin not in method.unweighed


def _refused(method: Method, constraints: Constraints) -> list[tuple[str, Place | None]]:
    """What the user typed that this method would ignore, and where."""
    problem = constraints.problem
    weighed = (each for each in constraints if _is_weighed(method, each))
    sources = [p.source for p in weighed if not (method.handles(p) or is_about_calls(p))]
    refused = [(f'"{source.name}"', source.place) for source in sources]
    if method.simple_only:
        rules = (rule for rule in problem.rules if problem.in_force(rule) and not rule.is_simple)
        refused += [("Working time" if r.law else f'this "{r.kind}"', r.place) for r in rules]
        refused += [("Working time", right.place) for right in problem.working_time.breaks]
        refused += [("overtime and premiums", rule.place) for rule in problem.pay.rules[:1]]
        refused += [("a budget", problem.pay.budget_place)] * (problem.pay.budget is not None)
        cover = problem.cover if problem.kind.is_roster else ()
        refused += [("this row of Cover", row.place) for row in cover if not row.is_simple]
        duties = problem.duty_types if problem.kind.is_roster else ()
        refused += [("a split or on-call duty", d.place) for d in duties if d.on_call or d.gaps]
    if problem.kind in (PlanKind.FLEXIBLE, PlanKind.SHIFTS) and not method.splits:
        contracts = [person.contract for person in problem.people if problem.kind.is_roster]
        split = (each for each in contracts or [problem.contract] if each.may_split)
        refused += [('"Max shifts per day"', c.places.get("max_shifts_per_day")) for c in split]
    for weight in method.unweighed:
        if getattr(problem.weights, weight) not in (0, getattr(Weights(), weight)):
            refused.append((f"the weight for {weight.replace('_', ' ')}", Place("Settings")))
    if not method.replans and (problem.published is not None or problem.pinned):
        refused.append(("shifts that must stay as they are", None))
    return list(dict.fromkeys(refused))
