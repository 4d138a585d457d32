"""A workbook past a limit is refused by name. benchmarks/reading.py times these refusals."""

import subprocess
import sys
from pathlib import Path

import pytest

from benchmarks.oversized import OVERSIZED, with_sheet
from tests.books import book, day, demand, problem_of, staff
from tests.workbook.messy import errors
from xlplanner.model import InputError
from xlplanner.workbook.sources import load

UNDER_A_CAP = """
import resource, sys
resource.setrlimit(resource.RLIMIT_DATA, (500_000_000, 500_000_000))
from tests.workbook.messy import errors
for path in sys.argv[1:]:
    print(*errors(path).values())
"""


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the memory cap")
def test_oversized_files_are_refused_under_a_memory_cap(tmp_path):
    paths = [write(tmp_path / f"{n}.xlsx") for n, (write, _) in enumerate(OVERSIZED.values())]
    run = subprocess.run(
        [sys.executable, "-c", UNDER_A_CAP, *paths],
        cwd=Path(__file__).parents[3],
        env={"OPENBLAS_NUM_THREADS": "1"},
        capture_output=True,
        text=True,
    )
    assert run.stderr == ""
    for line, (_, said) in zip(run.stdout.splitlines(), OVERSIZED.values(), strict=True):
        assert said in line


@pytest.mark.parametrize(
    ("given", "said"),
    [
        ({"Settings": {"Days": 10**6}}, "limit of 1,100"),
        ({"Demand": [demand("Mon", 9, 17, **{f"a{n}": 1 for n in range(201)})]}, "limit is 200"),
        (
            {
                "Settings": {"Days": 1100, "Interval": 1},
                "Demand": [demand("Mon", 9, 17, **dict.fromkeys("abcdefg", 1))],
            },
            "limit is 10,000,000",
        ),
        (
            {
                "Settings": {"Days": 1000},
                "Staff": staff(*range(1001)),
                "Requests": [{"Name": "Everyone", "Day": "Every day", "Request": "Prefer off"}],
            },
            "1,001,000 requests",
        ),
    ],
)
def test_small_files_that_ask_for_too_much(tmp_path, given, said):
    usual = {"Staff": staff("Ana"), "Demand": [demand("Mon", 9, 17, Till=1)]}
    assert said in "".join(errors(book(tmp_path, **usual | given)).values())


LEAVE = {"Name": "Ana", "Request": "Leave"}


@pytest.mark.parametrize(
    ("given", "said"),
    [
        ({"Staff": staff(*["#N/A"] * 10_001)}, "Staff: This sheet has too many people"),
        ({"Breaks": [{"Minutes": "x"}] * 10_001}, "Breaks: This sheet has too many breaks"),
        (
            {"Settings": {"Days": 1000}, "Requests": [LEAVE | {"Day": "Mon-Sun"}] * 2000},
            "Requests, cell A1000: Day by day",
        ),
        (
            {"Requests": [LEAVE | {"Day": f"{day(n)} to {day(n + 3650)}"} for n in range(4)]},
            "ranges of dates hold too many days",
        ),
    ],
)
def test_reading_stops_where_a_limit_is_passed(given, said, monkeypatch):
    monkeypatch.setattr("xlplanner.workbook.inputs.reader.MOST_ENTRIES", 10_000)
    with pytest.raises(InputError, match=said):
        problem_of(**{"Staff": staff("Ana"), "Demand": [demand("Mon", 9, 17, Till=1)]} | given)


def test_a_large_sheet_that_is_not_ours_is_never_read(tmp_path):
    path = with_sheet(tmp_path / "a.xlsx", "Sales", b"<row><c><v>1</v></c></row>", 2_000_001)
    assert "Sales" in load(path)
    assert errors(path) == {}
