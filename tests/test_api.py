"""The Result that the public functions return."""

import pickle

import pytest

import xlplanner
from tests.books import book, demand, staff


def test_every_way_to_a_result_gives_one_with_tables(tmp_path):
    path = book(
        tmp_path,
        Settings={"Shortest shift": 8, "Longest shift": 8},
        Staff=staff("Ada"),
        Demand=[demand("Mon", "09:00", "17:00", Till=1)],
    )
    problem = xlplanner.read(path)
    solved = xlplanner.solve(problem, budget=1)
    rosters = [
        solved,
        xlplanner.solve(path, budget=1),
        xlplanner.check(problem, solved.roster),
        xlplanner.check(xlplanner.write(solved, tmp_path / "solved.xlsx", source=path)),
        pickle.loads(pickle.dumps(solved)),
    ]
    for result in rosters:
        assert isinstance(result, xlplanner.Result)
        assert result.table("shifts")["Hours"].tolist() == [8]
    assert xlplanner.check(problem).table("problems").empty
    with pytest.raises(ValueError, match="no table called 'wages'"):
        solved.table("wages")
