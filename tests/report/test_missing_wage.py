"""A wage bill that leaves someone out says so wherever it is shown."""

import csv
import io
from dataclasses import replace

import pytest
from openpyxl import load_workbook

from tests.results import judged, pair, saved, shift, values
from xlplanner import report
from xlplanner.planning.standins import find_standins
from xlplanner.report.payroll import payroll_csv, payroll_workbook
from xlplanner.workbook import results


def worked_by(*names, wages=(10.0, None)):
    """Ann and Bob have these wages, and those named each work a day."""
    problem = pair().problem
    people = (replace(p, hourly_cost=wage) for p, wage in zip(problem.people, wages, strict=True))
    shifts = (shift(name, day, 9, "Till", 17) for day, name in enumerate(names))
    return judged(replace(problem, people=tuple(people)), shifts)


def shown(result):
    """The text of each output that has the wage bill."""
    sheets = saved(results.render(result))
    page = report.render(result)
    return {
        "Summary": str(values(sheets["Summary"])),
        "Hours": str(values(sheets["Hours"])),
        "report's summary": page.partition('class="tiles"')[2].partition("</dl>")[0],
        "report's hours": page.partition('id="hours"')[2].partition("</section>")[0],
        "Hours.csv": payroll_csv(result).decode(),
        "Hours.xlsx": str(values(load_workbook(io.BytesIO(payroll_workbook(result))).active)),
    }


@pytest.mark.parametrize("working", [("Ann", "Bob"), ("Bob",)])
def test_every_output_marks_the_bill_incomplete(working):
    texts = shown(worked_by(*working))
    assert [where for where, text in texts.items() if "incomplete" not in text] == []


@pytest.mark.parametrize(
    ("working", "wages"),
    [(("Ann",), (10.0, None)), (("Ann", "Bob"), (10.0, 0.0)), (("Ann", "Bob"), (None, None))],
)
def test_no_output_marks_a_bill_that_lacks_nothing(working, wages):
    texts = shown(worked_by(*working, wages=wages))
    assert [where for where, text in texts.items() if "incomplete" in text] == []


def test_hours_keeps_its_cost_column_and_marks_the_total_itself():
    *_, header, ann, bob, total = values(saved(results.render(worked_by("Bob")))["Hours"])
    assert [row[-1] for row in (header, ann, bob)] == ["Cost", 0, None]
    assert total[0] == "Total (cost incomplete)"


def test_payroll_adds_a_last_column_that_says_whose_wage_is_missing():
    header, ann, bob = csv.reader(payroll_csv(worked_by("Ann", "Bob")).decode().splitlines())
    usual, *_ = csv.reader(payroll_csv(worked_by("Ann")).decode().splitlines())
    assert header == [*usual, "Note"]
    assert (ann[-1], bob[header.index("Cost")]) == ("", "")
    assert "No Hourly cost" in bob[-1]


@pytest.mark.parametrize("absent", ["Ann", "Bob"])
def test_stand_ins_are_marked_whichever_of_the_two_has_no_wage(absent):
    result = worked_by(absent)
    found = find_standins(result.problem, result.roster, absent, 0)
    assert "incomplete" in str(values(saved(results.render_standins(found)).active))
