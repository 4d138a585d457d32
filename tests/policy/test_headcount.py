"""The fewest people who meet a shift's rows on Cover."""

import highspy
import pytest

from tests.books import problem_of
from xlplanner.policy.headcount import people_needed


def grouped(groups, **limits):
    """A problem with people in these groups, and Monday's Min and Max for each group."""
    return problem_of(
        Staff=[{"Name": name, "Groups": theirs} for name, theirs in groups.items()],
        Shifts=[{"Shift": "D", "Start": "09:00", "End": "17:00"}],
        Cover=[
            {"Day": "Mon", "Shift": "D", "Group": group, "Min": least, "Max": most}
            for group, (least, most) in limits.items()
        ],
    )


@pytest.mark.parametrize(("most_learners", "people"), [(1, 1), (0, 2)])
def test_a_max_may_rule_out_the_one_person_who_meets_two_rows(most_learners, people):
    groups = {"Ada": "Keys, Aid, Learner", "Bo": "Keys", "Cy": "Aid"}
    problem = grouped(groups, Keys=(1, None), Aid=(1, None), Learner=(0, most_learners))
    assert people_needed(problem, problem.cover) == {(0, "D"): people}


def test_groups_are_counted_after_highs_has_run_on_several_threads():
    groups = {"Ada": "A, B", "Bo": "B, C", "Cy": "A, C", "Di": "A", "Ed": "B", "Flo": "C"}
    problem = grouped(groups, A=(3, None), B=(3, None), C=(3, None))
    highspy.Highs.resetGlobalScheduler(True)
    highs = highspy.Highs()
    highs.silent()
    highs.setOptionValue("threads", 3)
    highs.minimize(highs.addIntegral(0, 1))
    try:
        assert people_needed(problem, problem.cover) == {(0, "D"): 6}
    finally:
        highspy.Highs.resetGlobalScheduler(True)
