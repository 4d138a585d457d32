"""Start from my rota. Every rota here is invented."""
# ruff: noqa: E501

import datetime as dt
import random
from functools import cache
from pathlib import Path

import pytest
from openpyxl import load_workbook

import xlplanner
from tests import rotas
from tests.commands import rows, run
from tests.workbook.inputs.test_day_tables import MARCH, D, damaged, sheet
from xlplanner.excel import actions
from xlplanner.excel.job import Job
from xlplanner.model import InputError
from xlplanner.usecases.from_rota import infer
from xlplanner.usecases.from_rota.rota import read_rota
from xlplanner.usecases.tasks import Workbook
from xlplanner.workbook.inferred import bare
from xlplanner.workbook.sources.objects import as_cells

SOLVED = Path(__file__).parents[1] / "fixtures" / "format-1"


def inferred(**sheets):
    cells = {title: sheet(r) if isinstance(r, str) else r for title, r in sheets.items()}
    found, points = infer(read_rota(cells, {}, MARCH))
    return bare(found), " ".join(point.found for point in points)


def columns(found, title, *headings):
    return [tuple(row.get(heading) for heading in headings) for row in found[title]]


def setting(found, name):
    return dict(columns(found, "Settings", "Setting", "Value")).get(name)


@cache
def example(kind):
    """An example's solved roster: eight of its people, for a fortnight at most, to be quick."""
    workbook = Workbook.open(SOLVED / f"{kind}.roster.xlsx")
    roster, dates = rotas.as_typed(workbook.problem, workbook.roster)
    lines = {
        name: {d: c for d, c in line.items() if d in dates[:14]} for name, line in roster.items()
    }
    return dict(list(lines.items())[:8]), dates[:14]


@pytest.mark.parametrize("kind", ["shop", "ward", "days-off"])
def test_from_every_layout_the_inferred_workbook_accepts_the_roster(kind):
    roster, dates = example(kind)
    distinct = {}
    for layout in rotas.LAYOUTS:
        rota = read_rota({"Rota": layout(roster, dates)}, {}, MARCH)
        worked = {
            spot: e.value for spot, e in rota.days.items() if e.value not in ("off", "OFF", "-")
        }
        assert worked == {(n, d): c for n, line in roster.items() for d, c in line.items()}, layout
        is_headed = any(entry.is_heading for entry in rota.days.values())
        distinct[rota.dates[0], rota.dates[-1], is_headed] = rota
    for rota in distinct.values():  # nothing else that matters differs between them
        assert rotas.faults_under(as_cells(bare(infer(rota)[0])), roster, dates) == []


CELLS = (
    ("E", "L", "N"),
    ("Early", "Late Triage", "Late", "Late + On call", "On call"),
    ("6-2", "2-10", "10-6"),
    ("9-17", "10-2, 5-10", "12-20", "7:30-12", "8-16", "11-19", "13-21", "9-13", "15-23", "6-14"),
    ("09:00-17:00 Till", "12:00-20:00 Floor, Till", "18:00-02:00 Bar", "10:00-14:00"),
    ("22:00-06:00 Bar", "06:00-14:00 Bar", "14:00-22:00 Bar", "20:00-03:00 Door"),
    (8, 4, 7.5),
)


@pytest.mark.parametrize("seed", range(7))
def test_a_ragged_rota_with_leave_is_accepted_too(seed):
    draw = random.Random(seed)
    dates = D[(first := draw.randrange(7)) : first + draw.choice((7, 10, 21))]
    cells = CELLS[seed % len(CELLS)]
    roster = {
        name: {
            d: draw.choice(cells)
            for d in dates
            if draw.random() < 0.6 or d in (dates[0], dates[-1])
        }
        for name in ("Ada", "Bo", "Cy", "Di")
    }
    with_leave = {name: {dates[2]: "A/L", dates[3]: "sick"} | line for name, line in roster.items()}
    found, _ = inferred(Rota=rotas.dates_across(with_leave, dates))
    assert rotas.faults_under(as_cells(found), roster, dates) == []


CAFE = """
Cafe rota, from Wednesday
Name|@2|@3|@4|@5|@6|@7|@8|@9|@10|@11|@12|@13|@14|@15
Ada|E|E|E|||E|E|E|E|E|||E|E
Bo|L|L|L|E||||L|L|AL|AL||AL
Cy||||L||L|L|||L|E||L|L
=Di||||E|||||||E

E = Early 7-3|L = Late 12-8|AL = Annual leave
"""


def test_what_is_inferred_from_a_small_cafe():
    found, said = inferred(Rota=CAFE)
    assert columns(found, "Shifts", "Shift", "Start", "End") == [
        ("E", dt.time(7), dt.time(15)), ("L", dt.time(12), dt.time(20))
    ]  # fmt: skip
    assert columns(found, "Cover", "Day", "Shift", "Min") == [
        ("Mon-Fri", "E", 1), ("Sat", "E", 2), ("Sun", "E", 0), ("Mon-Fri", "L", 1), ("Sat, Sun", "L", 0)
    ]  # fmt: skip
    assert columns(found, "Staff", "Name", "Min hours per week", "Max hours per week") == [
        ("Ada", 40, 40), ("Bo", 31, 32), ("Cy", 24, 32), ("=Di", 8, 8)
    ]  # fmt: skip
    assert [setting(found, n) for n in ("Start date", "Days", "Week starts")] == [
        D[16],
        14,
        "Wednesday",
    ]
    assert columns(found, "Codes", "Code", "Means") == [("AL", "Leave")]
    assert len(found["Past shifts"]) == 25
    assert "4 people, from Wednesday 3 Mar 2027 to Tuesday 16 Mar 2027" in said


def test_from_the_command_line_to_the_next_period(tmp_path):
    rota = tmp_path / "cafe.csv"
    lines = [
        ",".join(str(cell or "") for cell in row) for row in sheet(CAFE.replace("Cafe rota,", ""))
    ]
    rota.write_text("\n".join(lines), encoding="utf-8")
    assert "Cover: Min is the fewest" in run("new", "--from", rota).stdout
    plan = tmp_path / "cafe planner.xlsx"
    workbook = load_workbook(plan)
    name, most = (
        next(c for c in workbook["Staff"].columns if c[0].value == h)[4]
        for h in ("Name", "Max hours per week")
    )
    assert (name.value, name.data_type, name.fill.fill_type) == ("=Di", "s", None)
    assert most.fill.start_color.rgb.endswith("FFE2A8")
    assert workbook.active.title == "To confirm"
    assert rows(plan, "Past shifts")[0]["Shift"] == "E"

    result = xlplanner.solve(plan, method="exact")
    assert (result.problems, result.problem.calendar.start) == ((), D[16])
    assert [result.verdict.tallies[name].minutes / 60 for name in ("Ada", "=Di")] == [80, 16]
    assert "unconfirmed" in [note.rule for note in result.problem.notes]
    for row in workbook["To confirm"].iter_rows(min_row=5):
        row[3].value = "yes"
    workbook.save(plan)
    assert "unconfirmed" not in [note.rule for note in xlplanner.read(plan).notes]
    assert "already there" in run("new", "--from", rota, plan, code=2).stderr
    assert "no KIND" in run("new", "shop", "--from", rota, code=2).stderr
    assert "Give a KIND" in run("new", code=2).stderr


def test_the_button_never_writes_in_the_managers_own_file(tmp_path):
    outcome = actions.from_rota(Job("rota", tmp_path, sheets={"Rota": sheet(CAFE)}))
    assert (outcome.workbook, outcome.render) == (tmp_path / "rota planner.xlsx", None)
    outcome = actions.from_rota(Job("rota", tmp_path, sheets={"Sales": sheet("Tea|4\nBuns|9")}))
    assert (outcome.workbook, outcome.render) == (None, None)
    assert "Sales: No days were found" in outcome.message


def test_a_sheet_for_each_week_makes_one_rota():
    week = "Name|Mon|Tue|Wed|Thu|Fri\nAda|E|E|E|E|{}\nBo|L|L|L|L|L"
    sheets = {"wc 1 March 2027": week.format("E"), "wc 8 March 2027": week.format("L")}
    found, said = inferred(**sheets, Phones="Ada|123", **{"1 March 2027 (2)": week.format("N")})
    assert (setting(found, "Start date"), setting(found, "Days")) == (D[14], 14)
    assert '"1 March 2027 (2)" was not read' in said
    assert 'No rota was read from "Phones"' in said


def test_guesses_at_codes_are_put_on_codes():
    line = "|".join(["Early"] * 6)
    found, said = inferred(Rota=f"|@0|@1|@2|@3|@4|@5|@6\nAda|{line}|Training\nBo|U|{line}")
    assert columns(found, "Codes", "Code", "Means") == [("Training", "Off"), ("U", "Leave")]
    assert "gives no times for Early" in said


@pytest.mark.parametrize(
    ("cell", "title"), [("E", "Cover"), ("9-17 Till", "Demand"), (8, "Workload")]
)
def test_a_day_when_it_was_shut_is_not_taken_for_usual(cell, title):
    roster = {name: {date: cell for date in D[:14] if date != D[7]} for name in ("Ada", "Bo")}
    found, _ = inferred(Rota=rotas.dates_across(roster, D[:14]))
    assert [row["Day"] for row in found[title]] == ["Every day", D[7]]


def test_with_no_whole_week_any_seven_days_give_the_hours():
    found, _ = inferred(Rota=rotas.dates_across({"Ada": dict.fromkeys(D[3:12], "E")}, D[3:12]))
    assert columns(found, "Staff", "Max hours per week", "Max days per week") == [(56, 7)]


def test_dates_that_are_merged_formulas_with_no_saved_result(tmp_path):
    lines = "@0\n|=A1||=A1+1||=A1+2\nName|In|Out|In|Out|In|Out\nAda|9:00|17:00|||9:00|17:00"
    path = rotas.save(tmp_path / "rota.xlsx", Rota=sheet(lines))
    workbook = load_workbook(path)
    for merged in ("B2:C2", "D2:E2", "F2:G2"):
        workbook["Rota"].merge_cells(merged)
    workbook.save(path)
    assert "Monday 1 Mar 2027 to Wednesday 3 Mar" in run("new", "--from", path).stdout
    rotas.save(path, Rota=sheet(lines.replace("=A1+", "=WORKDAY.INTL(A1,1)+")))
    assert "never saved" in run("new", "--from", path, code=2).stderr


def test_a_slip_in_the_rota_itself_is_pointed_out():
    _, said = inferred(Rota="|@0|@1|@2\nAda|22-07|06-14|06-14")
    assert "Ada starts on Tue 2 Mar before the previous shift has ended" in said


def test_a_damaged_rota_gives_a_workbook_that_reads_or_a_clear_error():
    for seed in range(24):
        try:
            found, _ = inferred(Rota=damaged(seed))
        except InputError as error:
            assert "No plan can be made" not in str(error), seed
            continue
        assert Workbook(as_cells(found), {}).problem.people, seed
