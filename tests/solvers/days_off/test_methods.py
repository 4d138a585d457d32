from dataclasses import replace

import pytest

from tests.books import book, day, staff
from tests.solvers.days_off.cases import brute_force, drawn, faults, republished
from xlplanner import api, examples
from xlplanner.model import InputError, Status

pytestmark = pytest.mark.usefixtures("without_proofs")
HEURISTICS = ("fix-and-optimize", "consolidate-idle")
METHODS = ("auto", *HEURISTICS)
DAILY = [{"Day": "Every day", "Till": 8}]


def solve(folder, method="auto", **sheets):
    return api.solve(book(folder, **{"Workload": DAILY} | sheets), method=method)


def line(result, name="Ann"):
    days = range(result.problem.calendar.days)
    return "".join("W" if result.roster.on(name, number) else "." for number in days)


def hours(result, name, number):
    return {s.activity: s.minutes / 60 for s in result.roster.on(name, number).stretches}


def ask(name, when, kind, **more):
    return {"Name": name, "Day": when, "Request": kind, **more}


@pytest.mark.parametrize("seed", range(10))
def test_tiny_plans_match_brute_force(tmp_path, seed):
    problem = drawn(tmp_path, seed, *[(1, 8), (2, 4), (3, 2), (1, 3)][seed % 4])
    problem = republished(problem, seed) if seed % 5 == 0 else problem
    result, (fewest, penalty) = api.solve(problem), brute_force(problem)
    assert faults(result.verdict) == fewest
    assert result.penalty == pytest.approx(penalty)
    assert result.problems or result.bound <= penalty + 1e-5


@pytest.mark.parametrize("seed", range(8))
def test_no_method_breaks_a_maximum_and_the_default_is_never_worse(tmp_path, seed):
    problem = drawn(tmp_path, seed, 5, 17, patterns=False)
    verdicts = [api.solve(problem, method=method, budget=30).verdict for method in METHODS]
    default, *others = [(faults(verdict), verdict.penalty) for verdict in verdicts]
    assert [faults(verdict)[0] for verdict in verdicts] == [0, 0, 0]
    assert default <= min(others)


@pytest.mark.parametrize("seed", range(6))
def test_the_default_breaks_no_rule_of_any_kind(tmp_path, seed):
    verdict = api.solve(drawn(tmp_path, 100 + seed, 4, 24), budget=30).verdict
    assert faults(verdict)[0] == 0


@pytest.mark.parametrize("method", METHODS)
def test_the_four_kinds_of_day(tmp_path, method):
    result = solve(
        tmp_path,
        method,
        Settings={"Days": 4},
        Staff=staff("Ann"),
        Skills=[{"Name": "Ann", "Till": 12, "Stock": 6}],
        Workload=[{"Day": "Every day", "Till": 8, "Stock": 8}],
        Requests=[
            ask("Ann", day(1), "Leave", Hours=8),
            ask("Ann", day(2), "Work", Hours=10),
            ask("Ann", day(3), "Work", Hours=5, Activity="Stock"),
            ask("Ann", day(3), "Work", Hours=1, Activity="Till"),
        ],
    )
    assert line(result) == "W.WW"
    assert hours(result, "Ann", 0) == {"Till": 8}
    assert hours(result, "Ann", 2) == {"Till": 8, "Stock": 2}
    assert hours(result, "Ann", 3) == {"Stock": 5, "Till": 1}
    assert not result.problems


@pytest.mark.parametrize("method", METHODS)
def test_maximums_round_down_and_count_leave(tmp_path, method):
    # 39 hours less 8 of leave leave room for three days of 8.
    result = solve(
        tmp_path,
        method,
        Staff=staff("Ann", **{"Max hours per week": 39}),
        Requests=[ask("Ann", day(0), "Leave", Hours=8)],
    )
    assert line(result).count("W") <= 3
    assert method != "auto" or line(result).count("W") == 3


def test_the_bound_is_that_of_the_relaxation_after_preprocessing(tmp_path):
    # 39 hours round down to four days, so 4/7 of each day is worked: 7 * (3/7)^2 * 1000.
    settings = {"Week length weight": 0, "Weekend work weight": 0, "Max hours per week": 39}
    relaxed = solve(tmp_path, "consolidate-idle", Settings=settings, Staff=staff("Ann"))
    assert relaxed.bound == pytest.approx(9000 / 7, rel=1e-6)
    whole = solve(tmp_path, Settings=settings, Staff=staff("Ann"))
    assert (whole.penalty, whole.status) == (3000, Status.OPTIMAL)


def test_minimums_round_up_and_are_met_with_idle_work(tmp_path):
    sheets = {
        "Staff": staff("Ann", **{"Min hours per week": 17}),
        "Workload": [{"Day": "Every day", "Till": 1}],
    }
    for method in ("auto", "consolidate-idle"):
        result = solve(tmp_path, method, **sheets)
        assert line(result).count("W") == 3
        assert hours(result, "Ann", line(result).index("W")) == {"Till": 1, "": 7}
    # The relaxation has about half of each weekday, which is below the last threshold, 0.6.
    assert [f.rule for f in solve(tmp_path, HEURISTICS[0], **sheets).problems] == [
        "min_hours_per_week"
    ]


def test_a_minimum_that_only_one_pattern_meets(tmp_path):
    # Twenty days in 28, in runs of at most five with three off between: four full runs need 29.
    limits = {"Max days in a row": 5, "Min days off in a row": 3, "Min hours": 160}
    short = solve(tmp_path, Settings={"Days": 28} | limits, Staff=staff("Ann"))
    assert [(f.rule, f.amount) for f in short.problems] == [("min_hours", 8)]
    met = solve(tmp_path, Settings={"Days": 29} | limits, Staff=staff("Ann"))
    assert line(met) == "WWWWW...WWWWW...WWWWW...WWWWW"


@pytest.mark.parametrize("method", METHODS)
def test_runs_reach_before_and_after_the_period(tmp_path, method):
    result = solve(
        tmp_path,
        method,
        Settings={"Days": 5, "Max days in a row": 3},
        Staff=staff("Ann"),
        History=[{"Name": "Ann", "Date": day(n), "Hours": 8} for n in (-3, -2, -1)],
        Requests=[ask("Ann", day(5), "Work", Until=day(7))],
    )
    assert line(result) == ".WWW."


@pytest.mark.parametrize("method", METHODS)
def test_nobody_works_on_a_closed_day_unless_it_is_fixed(tmp_path, method):
    result = solve(
        tmp_path,
        method,
        Staff=staff("Ann", **{"Min hours per week": 56}),
        Workload=[*DAILY, {"Day": day(1), "Till": 0}, {"Day": day(2), "Till": 0}],
        Requests=[ask("Ann", day(2), "Work")],
    )
    assert line(result) == "W.WWWWW"
    assert [(f.rule, f.amount) for f in result.problems] == [("min_hours_per_week", 8)]


def test_a_part_week_has_its_minimum_pro_rata(tmp_path):
    # Friday to Sunday is 3/7 of 35 hours, which takes two days; the full week takes five.
    result = solve(
        tmp_path,
        Settings={"Start date": day(4), "Days": 10, "Min hours per week": 35},
        Staff=staff("Ann"),
        Workload=[{"Day": "Every day", "Till": 1}],
    )
    assert (line(result)[:3].count("W"), line(result)[3:].count("W")) == (2, 5)


@pytest.mark.parametrize("method", METHODS)
def test_a_plan_with_nothing_left_to_decide(tmp_path, method):
    requests = [ask("Ann", "Mon-Fri", "Work"), ask("Ann", "Weekend", "Unavailable")]
    result = solve(tmp_path, method, Staff=staff("Ann"), Requests=requests)
    assert (line(result), result.status) == ("WWWWW..", Status.OPTIMAL)


@pytest.mark.parametrize(("weekend", "days"), [("Sat, Sun", "WWWWW.."), ("Thu, Fri", "WWW..WW")])
def test_days_off_fall_on_the_weekend_days_of_settings(tmp_path, weekend, days):
    settings = {"Weekend days": weekend, "Max days per week": 5}
    assert line(solve(tmp_path, Settings=settings, Staff=staff("Ann"))) == days


@pytest.mark.parametrize("method", METHODS)
def test_a_fixed_day_gives_way_to_a_maximum(tmp_path, method):
    result = solve(
        tmp_path,
        method,
        Staff=staff("Ann", **{"Max days per week": 2}),
        Requests=[ask("Ann", "Mon-Wed", "Work")],
    )
    assert line(result).count("W") == 2
    assert [finding.rule for finding in result.problems] == ["work"]


@pytest.mark.parametrize("method", METHODS)
def test_a_fixed_saturday_uses_up_a_weekend(tmp_path, method):
    settings, requests = {"Days": 14, "Max weekends": 1}, [ask("Ann", day(12), "Work")]
    result = solve(tmp_path, method, Settings=settings, Staff=staff("Ann"), Requests=requests)
    assert line(result) == "WWWWW..WWWWWWW"


@pytest.mark.parametrize("method", HEURISTICS)
@pytest.mark.parametrize(
    ("name", "sheets"),
    [
        ("Min days off in a row", {"Settings": {"Min days off in a row": 2}}),
        ("Min days in a row", {"Settings": {"Min days in a row": 2}}),
        ("Always together", {"Rules": [{"Rule": "Always together", "Who": "Ann, Bo"}]}),
        ("Days off after", {"Rules": [{"Rule": "Days off after", "Value": 2}]}),
    ],
)
def test_the_heuristics_refuse_by_name_what_they_cannot_keep(tmp_path, method, name, sheets):
    with pytest.raises(InputError, match=f'"{name}".*auto'):
        solve(tmp_path, method, Staff=staff("Ann", "Bo"), **sheets)


def test_a_usual_day_longer_than_the_longest_shift_is_refused(tmp_path):
    with pytest.raises(InputError, match="Ann's Usual day of 9 hours"):
        solve(tmp_path, Staff=staff("Ann", **{"Usual day": 9, "Longest shift": 8}))


def test_a_replan_moves_one_day_to_the_one_who_is_free(tmp_path):
    sheets = {"Staff": staff("Ann", "Bo", **{"Max days per week": 5})}
    before = solve(tmp_path, **sheets)
    ill = line(before).index("W", 1)
    problem = api.read(
        book(tmp_path, Workload=DAILY, Requests=[ask("Ann", day(ill), "Unavailable")], **sheets)
    )
    problem = replace(problem, published=before.roster, pinned=frozenset({("Ann", 0), ("Bo", 0)}))
    assert problem.changes(api.solve(problem).roster) == {("Ann", ill), ("Bo", ill)}


def test_a_seed_and_a_budget_repeat_exactly(tmp_path):
    problem = drawn(tmp_path, 3, 8, 28)
    first, again, other = (api.solve(problem, seed=seed, budget=20).roster for seed in (1, 1, 2))
    assert first == again != other


@pytest.mark.parametrize("method", METHODS)
def test_stop_at_once_still_gives_a_plan_that_breaks_nothing(tmp_path, method):
    example = examples.new("days-off", tmp_path / "example.xlsx", start=day(0))
    messages = []
    result = api.solve(example, method=method, stop=lambda: True, progress=messages.append)
    assert result.stopped and messages and result.roster.shifts
    assert faults(result.verdict)[:2] == (0, 0)
    assert method != "auto" or not result.problems
