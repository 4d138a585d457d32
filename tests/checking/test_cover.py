"""Posts, Preferred, a choice of shifts, and people present between two times."""

from tests.books import day, demand, problem_of
from tests.checking.lines import judged, ward
from xlplanner.checking import check
from xlplanner.model import Roster, Shift, Stretch
from xlplanner.policy.fairness import fair_shares

KEYS = [{"Name": "Ada", "Groups": "Keys"}, {"Name": "Bo", "Groups": "Keys"}, {"Name": "Cy"}]
SKILLS = [{"Name": "Ada", "Till": 12, "Oven": 12}, {"Name": "Bo", "Till": 3}, {"Name": "Cy"}]
POSTS = [{"Day": "Mon", "Shift": "E", "Activity": post, "Min": 1} for post in ("Till", "Oven")]


def monday(**cells):
    return [{"Day": "Mon", **cells}]


def faults(verdict):
    return [(finding.rule, finding.amount) for finding in verdict.problems]


def test_posts_need_the_skill_add_up_and_have_no_price_for_skill():
    def with_posts(**posts):
        return judged(dict.fromkeys(posts, "E"), posts, Cover=POSTS, Skills=SKILLS)

    met = with_posts(Ada="Oven", Bo="Till")
    assert (faults(met), met.cover, met.penalty) == ([], (1, 1), 0)
    assert faults(with_posts(Ada="Till", Bo="Oven")) == [("skill", 0)]
    (short,) = with_posts(Ada="", Bo="Till").problems
    assert short.message == "Mon 5 Jan, E, Oven: 1 person short (0 of 1)."


def test_a_work_request_may_name_a_post():
    asked = [{"Name": "Ada", "Day": day(0), "Request": "Work", "Activity": "Oven"}]
    for post, missed in ("Oven", False), ("Till", True), ("", True):
        verdict = judged("E", {"Ada": post}, Cover=POSTS, Requests=asked)
        assert (("work", 1) in faults(verdict)) == missed


def test_a_group_that_can_fill_no_post_is_not_spare():
    cover = [*POSTS, *monday(Shift="E", Group="Cy", Min=1)]
    lines = dict.fromkeys(["Ada", "Bo", "Cy"], "E")
    assert judged(lines, {"Ada": "Oven", "Bo": "Till"}, Cover=cover, Skills=SKILLS).penalty == 0


def test_min_stays_firm_below_preferred():
    cover = monday(Shift="E", Min=1, Preferred=2)
    cover[0]["Cost under"] = 30
    assert judged({"Ada": "E", "Bo": "E"}, Cover=cover).penalty == 0
    one, none = judged("E", Cover=cover), judged(".", Cover=cover)
    assert (faults(one), one.costs) == ([], {"Cover": 30})
    assert (faults(none), none.costs) == ([("cover", 1)], {"Cover": 60})


def test_people_on_either_shift_count_and_none_of_them_is_spare():
    cover = monday(Shift="E or L", Min=2)
    for ada, bo in "EE", "EL", "LL":
        verdict = judged({"Ada": ada, "Bo": bo}, Cover=cover)
        assert (faults(verdict), verdict.penalty) == ([], 0)
    assert faults(judged({"Ada": "E", "Bo": "D"}, Cover=cover)) == [("cover", 1)]


def test_the_part_of_a_window_that_is_short_is_found():
    cover = monday(From="08:00", To="20:00", Group="Keys", Min=1)
    met = judged({"Ada": "E", "Bo": "L"}, Staff=KEYS, Cover=cover)
    assert (faults(met), met.cover, met.penalty) == ([], (1,), 0)
    verdict = judged({"Ada": "D", "Cy": "L"}, Staff=KEYS, Cover=cover)
    assert [(f.window, f.amount) for f in verdict.problems] == [((1020, 1200), 3), ((480, 540), 1)]
    assert verdict.cover == (0,)
    cover[0]["Cost under"] = 60
    assert judged("D", Staff=KEYS, Cover=cover).costs == {"Cover": 60 * 4 / 12}


def test_the_last_night_of_history_or_of_a_repeating_period_is_present():
    cover = monday(From="02:00", To="06:00", Min=1)
    assert not judged(".......", Cover=cover, past={"Bo": "N"}).problems
    assert not judged("......N", Cover=cover, Settings={"Repeats": "yes"}).problems
    assert faults(judged("N......", Cover=cover, Settings={"Repeats": "yes"})) == [("cover", 4)]


def test_a_keyholder_on_a_flexible_shift_is_present_whatever_they_do():
    problem = problem_of(
        Staff=KEYS,
        Demand=[demand("Mon", "09:00", "17:00", Till=0, Floor=0)],
        Cover=monday(From="09:00", To="17:00", Group="Keys", Min=1, Max=1),
    )
    ada = Shift("Ada", 0, (Stretch(540, 720, "Till"), Stretch(720, 960, "Floor")))
    bo = Shift("Bo", 0, (Stretch(900, 990, "Till"),))
    assert faults(check(problem, Roster((ada, bo)))) == [("max_cover", 1), ("cover", 0.5)]


def test_a_joiner_has_a_share_of_the_hours_pro_rata():
    people = [{"Name": "Ada"}, {"Name": "Bo", "First day": day(7)}]
    cover = [{"Day": "Mon-Wed", "Shift": "E or L", "Min": 1}]
    shares = fair_shares(ward(14, Staff=people, Cover=cover))
    assert [(s.hours.low, s.hours.high) for s in shares.values()] == [(32, 32), (16, 16)]
