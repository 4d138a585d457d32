"""Nothing that a user can type is ignored: it is compiled, and then handled or refused."""

import ast
from dataclasses import fields, replace
from pathlib import Path

import pytest

import xlplanner
from tests import random_books
from tests.books import problem_of, staff
from tests.plans import NAMED, needing
from xlplanner import solvers
from xlplanner.constraints import compile_problem, primitives
from xlplanner.constraints.contracts import LIMITS
from xlplanner.constraints.requests import REQUESTS
from xlplanner.model import Contract, InputError, PlanKind, RequestKind, Roster, Rule, RuleKind
from xlplanner.planning.dispatch import dispatch, methods

# usual_day is Personal.usual_day, and the reader turns working time into rules.
NOT_LIMITS = {"name", "places", "usual_day", "working_time", "working_time_except"}


def test_every_field_of_a_contract_and_every_kind_of_request_is_compiled():
    assert {field.name for field in fields(Contract)} - NOT_LIMITS == LIMITS.keys()
    assert set(RequestKind) == REQUESTS.keys()


@pytest.mark.parametrize("kind", ["named", "flexible"])
def test_every_kind_of_rule_becomes_primitives_that_the_default_and_exact_handle(kind):
    compiled = set()
    for seed in range(150):
        problem = getattr(random_books, kind)(seed, rich=True)
        found = list(compile_problem(problem, Roster()))
        compiled |= {p.source.origin.kind for p in found if isinstance(p.source.origin, Rule)}
        for name in "auto", "exact":
            assert all(map(dict(methods(problem.kind))[name].handles, found))
        if seed >= 40 and compiled == set(RuleKind):
            break
    assert compiled == set(RuleKind)


@pytest.mark.parametrize("kind", [PlanKind.NAMED, PlanKind.FLEXIBLE, PlanKind.DAYS_OFF])
def test_no_method_takes_a_primitive_that_it_has_never_heard_of(kind):
    class Novel(primitives.Primitive):
        pass

    novel = Novel(primitives.Source("Novel"), primitives.FIRM)
    assert not any(method.handles(novel) for _, method in methods(kind))


def test_a_refusal_names_the_row_and_a_method_that_can():
    rules = [{"Rule": "At most", "Value": 3}, {"Rule": "Always together", "Who": "Ada, Bo"}]
    problem = problem_of(**needing(NAMED, {"Mon": 2}, Staff=staff("Ada", "Bo"), Rules=rules))
    with pytest.raises(InputError) as error:
        xlplanner.solve(problem, method="rcpsp")
    (found,) = error.value.problems
    assert str(found.place) == "Rules, cell A3"
    assert (
        found.message
        == 'Method rcpsp cannot honour "Always together". Use auto or exact, which can.'
    )
    assert dispatch(compile_problem(replace(problem, rules=problem.rules[:1])))[0] == "auto"


def test_no_engine_mentions_a_contract_or_a_kind_of_rule():
    barred = {"contract", "Contract", "RuleKind", "RequestKind", "requests_of", "rules_of"}
    barred |= LIMITS.keys()
    for path in Path(solvers.__file__).parent.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            word = getattr(node, "attr", None) or getattr(node, "id", None)
            assert word not in barred, f"{path.name}, line {node.lineno}"
            if word in ("rules", "requests", "cover") and isinstance(node, ast.Attribute):
                assert not ast.unparse(node.value).endswith("problem"), path.name
