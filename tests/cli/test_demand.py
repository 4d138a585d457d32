import datetime as dt
import json

import pytest
from openpyxl import load_workbook
from typer.testing import CliRunner

from tests.books import book, demand, staff
from xlplanner import api
from xlplanner.cli.demand import app
from xlplanner.model import InputError
from xlplanner.workbook.counts import read_counts

QUEUE = {"Activity": "Calls", "Handling time": 180, "Service level": 0.8, "Answer within": 20}


def run(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)))


def test_demand_writes_the_required_sheet_beside_the_workbook(tmp_path):
    forecast = [demand("Mon", "09:00", "10:00", Activity="Calls", Volume=200)]
    result = run(book(tmp_path, Forecast=forecast, Service=[QUEUE]), "--json")
    assert json.loads(result.stdout)["hours"] == 14
    sheet = load_workbook(tmp_path / "plan.required.xlsx")["Required"]
    assert any(14 in row for row in sheet.values)


def test_demand_keeps_a_file_that_is_in_its_way(tmp_path):
    forecast = [demand("Mon", "09:00", "10:00", Activity="Calls", Volume=200)]
    path, other = book(tmp_path, Forecast=forecast, Service=[QUEUE]), book(tmp_path, "mine.xlsx")
    mine = other.read_bytes()
    earlier = json.loads(run(path, "--out", other, "--json").stdout)["earlier"]
    assert earlier == str(tmp_path / "mine (earlier).xlsx")
    assert (tmp_path / "mine (earlier).xlsx").read_bytes() == mine
    assert "Required" in load_workbook(other).sheetnames


def test_demand_without_a_forecast_is_bad_input(tmp_path):
    result = run(book(tmp_path, Demand=[demand("Mon", "09:00", "17:00", Till=1)]))
    assert result.exit_code == 2
    assert "no forecast" in result.stderr


def test_14_people_for_15_9_erlangs_are_reported_as_overloaded(tmp_path):
    forecast = [demand("Mon", "09:00", "13:00", Activity="Calls", Volume=4 * 318)]
    people = staff(*"ABCDEFGHIJKLMN")
    path = book(
        tmp_path, Settings={"Shortest shift": 4}, Staff=people, Forecast=forecast, Service=[QUEUE]
    )
    verdict = api.solve(path, method="M1").verdict
    assert [(note.rule, note.window) for note in verdict.notes] == [("overloaded", (540, 780))]
    assert verdict.figures["Expected service, Calls"] == "0% answered within 20 seconds"


def test_past_counts_become_a_typical_week_that_can_be_solved(tmp_path):
    # Two Mondays of 10 and 20 calls every five minutes, and one Tuesday of 4.
    rows = [
        f"2026-01-{date:02} {9 + minute // 60:02}:{minute % 60:02}:00,{calls}"
        for date, calls in ((5, 10), (6, 4), (12, 20))
        for minute in range(0, 240, 5)
    ]
    (tmp_path / "calls.csv").write_text("\n".join(["DateTime,Calls", *rows]), encoding="utf-8")
    (tmp_path / "calls.xlsx").write_bytes(b"the user's own")
    path = json.loads(run(tmp_path / "calls.csv", "--json").stdout)["workbook"]
    assert (tmp_path / "calls.xlsx").read_bytes() == b"the user's own"

    with pytest.raises(InputError, match="needs a Handling time") as raised:
        api.read(path)
    workbook = load_workbook(path)
    workbook["Service"][raised.value.problems[0].place.cell] = 60
    workbook.save(path)
    result = api.solve(path)
    volume = result.problem.forecast.volume.reshape(8, 96)
    assert volume[:3, 36].tolist() == [45, 12, 0]
    assert volume.sum() == 16 * (45 + 12)
    assert (result.problem.calendar.start, result.status) == (dt.date(2026, 1, 19), "optimal")


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("When;Calls\r\n02.01.2026 09:00;1,5\r\n\r\n03.01.2026 09:00;0,5\r\n", "utf-8-sig"),
        ("Date\tTime\tCalls\n1/2/2026\t9:00 AM\t1\n1/3/2026\t9:00 AM\t1\n", "utf-16"),
        (
            "Time,Queue\n2026-01-02T09:00:00+01:00,Réception\n2026-01-03T09:00Z,Réception\n",
            "cp1252",
        ),
        ("Time\n2026-01-02 09:00\n2026-01-03 09:00\n", "ascii"),
    ],
)
def test_counts_as_other_programs_write_them(tmp_path, text, encoding):
    (tmp_path / "counts.csv").write_bytes(text.encode(encoding))
    counts = read_counts(tmp_path / "counts.csv")
    assert list(counts.index) == [dt.datetime(2026, 1, 2, 9), dt.datetime(2026, 1, 3, 9)]
    assert counts.to_numpy().sum() == 2


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("", "not a table of counts"),
        ("2026-01-02 09:00,4\n2026-01-02 10:00,4", "not a table of counts"),
        ("Time,Calls\n2026-01-02 09:00,4\nsoon,4", 'cell A3: "soon" is not a date and time'),
        ("Time,Calls\n2026-01-02,4", "cell A2"),
        ("Time,Calls\n09:00,4\n10:00,4", "cell A2"),
        ("Time,Calls\n2026-01-02 09:00,-4", 'cell B2: "-4" is not a count'),
        ("Time,Calls\n01/02/2026 09:00,4", "day first or month first"),
    ],
)
def test_bad_counts_say_where(tmp_path, text, said):
    (tmp_path / "counts.csv").write_text(text, encoding="utf-8")
    with pytest.raises(InputError, match=said):
        read_counts(tmp_path / "counts.csv")


def log(headings, cells):
    """Six rows, five minutes apart from 09:00: so three in each quarter of an hour."""
    rows = [cells.format(at=f"09:{5 * n:02}", n=7001 + n, half=7001 + n // 3) for n in range(6)]
    return "\n".join([headings, *rows])


@pytest.mark.parametrize(
    ("text", "total", "said"),
    [
        (log("Date,Time,Transaction", "2027-02-01,{at}:00,{n}"), 6, '"Transaction" numbers'),
        (log("Receipt No,Till,Date,Time,Total", "R{n},2,2027-02-01,{at},9.5"), 6, '"Till" and'),
        (log("When,Order ID,Item", "2027-02-01 {at},{n},Tea") + "\n2027-02-01 09:25,7006,Bun", 6,
         '"Item"'),
        (log("Start,Agent,Talk time", "2027-02-01 {at},Ann,95"), 6, "each row is one arrival"),
        (log("Date,Interval,Calls_Offered,Calls_Answered,AHT", "2027-02-01,{at}-09:30,10,9,180"),
         60, 'Not counted: "Calls_Answered" and "AHT"'),
        (log("Date,Time,Transactions", "2027-02-01,{at},4"), 24, ""),
        (log("Date,Time,Number of calls", "2027-02-01,{at},4"), 24, ""),
    ],
)  # fmt: skip
def test_only_counts_are_added_up(tmp_path, text, total, said):
    (tmp_path / "log.csv").write_text(text, encoding="utf-8")
    counts = read_counts(tmp_path / "log.csv")
    assert counts.to_numpy().sum() == total
    assert said in " ".join(counts.attrs["said"])
    assert bool(said) == bool(counts.attrs["said"])


@pytest.mark.parametrize(
    "headings",
    [
        ("Date", "Time_Interval", "Calls_Offered"),
        ("CallDate", "Interval Start", "Forecast Volume"),
    ],
)
def test_a_switchboard_keeps_its_own_headings(tmp_path, headings):
    rows = [dict(zip(headings, ("2026-01-05", at, 100), strict=True)) for at in ("09:00", "09:30")]
    rows[0] |= {f"Extra {letter}": 1 for letter in "ABCDEFGHIJKL"}
    problem = api.read(book(tmp_path, Settings={"Interval": 30}, Forecast=rows, Service=[QUEUE]))
    assert problem.demand.needed[0, 17:21].tolist() == [0, 14, 14, 0]
    said = " ".join(map(str, problem.notes))
    assert f'"{headings[1]}" was read as Time' in said
    assert '"Extra K" and "Extra L"' in said
