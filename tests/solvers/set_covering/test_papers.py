"""The worked examples of Namiranian (2005) and of Igbinosa and Ekoko (2017)."""

from collections import Counter

import pytest

from tests.books import book, demand
from xlplanner import api
from xlplanner.model import Kind

STORE_A = (2, 3, 4, 4, 3, 3, 2, 2, 4, 4, 3, 3)  # Table 9
ARRIVALS = (9.8, 9.6, 8.7, 8.1, 6.7, 5.3, 4.1, 3.3, 2.5, 2.5, 2.9, 3.8,
            4.3, 5.0, 5.9, 6.6, 7.8, 8.6, 9.4, 9.8, 10.2, 10.4, 10.2, 10.0)  # fmt: skip
TABLE_1 = [9, 9, 8, 8, 7, 6, 5, 4, 4, 4, 4, 5, 5, 6, 6, 7, 8, 8, 9, 9, 9, 9, 9, 9]


def store(folder, profile=STORE_A, step=60):
    settings = {"Days": 1, "Interval": step, "Shortest shift": 4, "Longest shift": 8}
    rows = [demand("Mon", f"{h}:00", f"{h + 1}:00", Till=n) for h, n in enumerate(profile, 9)]
    steps = {"Start step": step, "Length step": step}
    return api.read(book(folder, Settings=settings | steps, Demand=rows))


def test_the_filling_station_needs_10_7_and_12_people(tmp_path):
    path = book(
        tmp_path,
        Settings={"Days": 1, "Interval": 60, "Repeats": "yes", "Handover": 60, "Shortest shift": 9,
                  "Longest shift": 9, "Start times": "00:00, 08:00, 16:00"},
        Forecast=[demand("Every day", f"{h}:00", f"{h + 1}:00", Activity="Pumps", Volume=60 * rate)
                  for h, rate in enumerate(ARRIVALS)],
        Service=[{"Activity": "Pumps", "Model": "Erlang C", "Handling time": 30,
                  "Max chance of waiting": 0.1}],
        Breaks=[{"Break": "Lunch", "Minutes": 60, "Earliest": 2, "Latest": 5}],
    )  # fmt: skip
    result = api.solve(path)
    assert result.problem.demand.needed[0].tolist() == TABLE_1
    assert Counter(shift.span[0] // 60 for shift in result.roster.shifts) == {0: 10, 8: 7, 16: 12}
    assert (result.status, result.hours) == ("optimal", 29 * 8)
    for shift in result.roster.shifts:
        assert [s.kind for s in shift.stretches] == [
            Kind.WORK,
            Kind.BREAK,
            Kind.WORK,
            Kind.HANDOVER,
        ]


def test_store_a_has_the_counts_of_chapter_3(tmp_path):
    problem = store(tmp_path)
    counts = [api.solve(problem, method=f"M{n}").candidates for n in range(1, 10)]
    # The text says 16 for M9, but its Table 19 and the two opening shifts make 17.
    assert counts == [35, 20, 21, 22, 20, 24, 21, 18, 17]


def test_m1_gives_the_425_shifts_of_section_2_4(tmp_path):
    assert api.solve(store(tmp_path, step=15), method="M1").candidates == 425


def test_a_column_of_appendix_2_where_some_methods_lose(tmp_path):
    problem = store(tmp_path, (7, 7, 7, 7, 7, 7, 7, 7, 7, 7, 12, 4))
    results = [api.solve(problem, method=f"M{n}") for n in range(1, 10)]
    assert [r.hours for r in results] == [97, 104, 104, 104, 97, 97, 97, 97, 97]
    assert [r.candidates for r in results] == [35, 10, 12, 12, 20, 15, 12, 9, 12]
    assert all(r.bound <= 97 for r in results)
    default = api.solve(problem)
    assert (default.status, default.hours) == ("optimal", 97)
    assert default.candidates < 35


@pytest.mark.parametrize(
    ("profile", "same_as"),
    [((2, 2, 4, 4, 7, 7, 7, 8, 8, 8, 8, 10), "M9"), ((7, 7, 7, 6, 6, 5, 4, 3, 3, 3, 2, 2), "M8")],
)
def test_the_combination_is_m9_while_demand_rises_and_m8_while_it_falls(tmp_path, profile, same_as):
    problem = store(tmp_path, profile, step=15)
    both, one = (api.solve(problem, method=method) for method in ("M8+M9", same_as))
    assert (both.candidates, both.hours) == (one.candidates, one.hours)
