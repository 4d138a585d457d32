"""Chooses the method, and refuses by name whatever it cannot honour."""

from collections.abc import Iterator
from importlib import import_module

from xlplanner.constraints.primitives import Constraints, Primitive
from xlplanner.model import Finding, InputError, Place, PlanKind, Weights
from xlplanner.model.words import listed
from xlplanner.solvers.run import Method

# Each kind of plan's tables of methods, the default's first. They are slow to load, so are named.
ENGINES = {
    PlanKind.NAMED: [("named", "METHODS")],
    PlanKind.FLEXIBLE: [("flexible", "METHODS"), ("set_covering", "ROSTER_METHODS")],
    PlanKind.DAYS_OFF: [("days_off", "METHODS")],
    PlanKind.SHIFTS: [("set_covering", "METHODS")],
}


def methods(kind: PlanKind) -> Iterator[tuple[str, Method]]:
    """Every method for a kind of plan, with its name."""
    for engine, table in ENGINES[kind]:
        yield from getattr(import_module(f"xlplanner.solvers.{engine}"), table).items()


def dispatch(constraints: Constraints) -> tuple[str, Method, Constraints]:
    """The method that was asked for, and the constraints that it weighs."""
    problem = constraints.problem
    asked = (problem.options.method or "auto").casefold()
    found = next((each for each in methods(problem.kind) if each[0].casefold() == asked), None)
    if found is None:
        known = listed((name for name, _ in methods(problem.kind)), "or")
        message = f'This kind of plan has no method called "{problem.options.method}".'
        advice = f"Leave Method blank, or use {known}."
        raise InputError.saying("method", f"{message} {advice}", Place("Settings"))
    name, method = found
    if refused := _refused(method, constraints):
        able = [other for other, each in methods(problem.kind) if not _refused(each, constraints)]
        advice = f"Use {listed(able[:2], 'or')}, which can." if able else "No method can."
        message = "Method {} cannot honour {}. {}"
        raise InputError(
            Finding("method", message.format(name, what, advice), place=place)
            for what, place in refused
        )
    return name, method, constraints.keeping(lambda primitive: _is_weighed(method, primitive))


def _is_weighed(method: Method, primitive: Primitive) -> bool:
    return primitive.source.origin not in method.unweighed


def _refused(method: Method, constraints: Constraints) -> list[tuple[str, Place | None]]:
    """What the user typed that this method would ignore, and where."""
    problem = constraints.problem
    sources = [p.source for p in constraints if _is_weighed(method, p) and not method.handles(p)]
    refused = [(f'"{source.name}"', source.place) for source in sources]
    if method.simple_only:
        rules = (rule for rule in problem.rules if problem.in_force(rule) and not rule.is_simple)
        refused += [("Working time" if r.law else f'this "{r.kind}"', r.place) for r in rules]
        refused += [("Working time", right.place) for right in problem.working_time.breaks]
        refused += [("overtime and premiums", rule.place) for rule in problem.pay.rules[:1]]
        refused += [("a budget", problem.pay.budget_place)] * (problem.pay.budget is not None)
        cover = problem.cover if problem.kind.is_roster else ()
        refused += [("this row of Cover", row.place) for row in cover if not row.is_simple]
    for weight in method.unweighed:
        if getattr(problem.weights, weight) not in (0, getattr(Weights(), weight)):
            refused.append((f"the weight for {weight.replace('_', ' ')}", Place("Settings")))
    if not method.replans and (problem.published is not None or problem.pinned):
        refused.append(("shifts that must stay as they are", None))
    return list(dict.fromkeys(refused))
