from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.books import MONDAY
from tests.results import judged, pair, shift, ward
from xlplanner.model import HOUR, Calendar, Contract, Cover, Roster
from xlplanner.views import coverage, palette
from xlplanner.views.summary import summary
from xlplanner.views.timeline import timeline

# Machado, Oliveira and Fernandes (2009), at full severity, on linear RGB.
EYES = {
    "usual": np.eye(3),
    "protan": [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
    "deutan": [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
    "tritan": [[1.256, -0.077, -0.179], [-0.078, 0.931, 0.148], [0.005, 0.691, 0.304]],
}
TO_XYZ = np.array([[0.434, 0.376, 0.190], [0.213, 0.715, 0.072], [0.018, 0.109, 0.873]])


def lab(colour, eye):
    linear = ((np.array(list(bytes.fromhex(colour))) / 255 + 0.055) / 1.055) ** 2.4
    x, y, z = np.cbrt(TO_XYZ @ np.clip(np.array(eye) @ linear, 0, 1))
    return np.array([116 * y - 16, 500 * (x - y), 200 * (y - z)])


@pytest.mark.parametrize("eye", EYES)
def test_the_first_eight_colours_stay_apart_for_colour_blind_eyes(eye):
    for one, other in combinations(palette.FILLS[:8], 2):
        assert np.linalg.norm(lab(one, EYES[eye]) - lab(other, EYES[eye])) > 10, (one, other)


def test_text_is_legible_on_every_colour_even_in_grey():
    tones = [tone for tone in vars(palette).values() if isinstance(tone, palette.Tone)]
    tones += [palette.Tone("", fill) for fill in palette.FILLS]
    assert palette.contrast("000000", "FFFFFF") == pytest.approx(21)
    assert min(palette.contrast(tone.fill, tone.ink) for tone in tones) >= 4.5


@pytest.mark.parametrize(
    ("share", "said"),
    [
        (1, "proved that no plan does better"),
        (0.975, "more than 2.5% better"),
        (0.8, "more than 20% better, and the real room"),
        (0.2, "not been proved"),
        (None, "not been proved"),
    ],
)
def test_the_distance_from_the_best_is_worded_as_far_as_it_is_known(share, said):
    result = pair(shift("Ann", 0, 9, "Till", 17))
    result = replace(result, method="auto", bound=share and share * result.penalty)
    text = summary(result).sections["How good is it?"]["The best possible?"]
    assert said in text and ("%" in text) == (share in (0.975, 0.8))


def test_the_verdict_counts_what_is_broken_and_short():
    work, need = shift("Ann", 0, 9, "Till", 17), [("Till", 0, 9, 18, 1)]
    assert summary(pair(work)).verdict == "Every firm rule is kept and nothing is short."
    assert "No rule is broken, but there is 1 shortfall" in summary(pair(work, demand=need)).verdict
    both = pair(work, demand=need, contract=Contract(longest_shift=HOUR))
    assert summary(both).verdict.startswith("A rule is broken, and there is 1 shortfall")


def test_cover_that_has_a_price_is_not_called_met():
    problem = replace(ward(1, 1).problem, cover=(Cover(0, "Early", least=2, cost_under=1),))
    shown = summary(judged(problem, ()))
    assert "not all the work is covered" in shown.verdict
    assert shown.figures[1][:3] == ("Cover", 0, "2 places unfilled")


def test_cover_is_never_rounded_up_to_all_of_it():
    shifts = [shift("Ann", on, 0, "Till", 24) for on in range(30)]
    need = [("Till", 0, 0, 30 * 24, 1), ("Floor", 0, 9, 9.25, 1)]
    assert summary(pair(*shifts, days=30, demand=need)).figures[1].value == 0.999


def test_a_bar_that_closes_at_two_keeps_its_night_on_one_line():
    need = [("Till", on, 18, 26, 1) for on in (0, 1)]
    clock = coverage.by_clock(pair(shift("Ann", 1, 18, "Till", 26), demand=need))
    assert (clock.axis.start, clock.axis.end, clock.axis.days) == (18 * HOUR, 26 * HOUR, 2)
    assert clock.present[0].tolist() == [[0] * 32, [1] * 32]


def test_last_nights_people_are_on_the_mornings_timeline():
    history = Roster((shift("Bob", -1, 22, "Till", 30),))
    shown = timeline(pair(days=1, demand=[("Till", 0, 0, 24, 1)], history=history))
    (lane,) = shown.days[0].shifts
    assert (lane.label, lane.detail, lane.bars[0][:2]) == ("Bob", "until 06:00", (0, 6 * HOUR))


@given(
    st.lists(st.tuples(st.integers(0, 2), st.integers(0, 47), st.integers(1, 40)), max_size=4),
    st.booleans(),
)
def test_coverage_shows_every_needed_slot_once(spells, repeats):
    need = [("Till", on, start / 2, (start + length) / 2, 1) for on, start, length in spells]
    result = pair(calendar=Calendar(MONDAY, 3, 30, repeats=repeats), demand=need)
    assert coverage.by_clock(result).needed.sum() == result.problem.demand.needed.sum()
