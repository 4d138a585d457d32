"""What Excel would draw wrongly or refuse, though LibreOffice and the schema let it pass."""

import re

from openpyxl import Workbook

from tests.workbook.messy import START, read
from xlplanner import examples
from xlplanner.workbook.package import pack
from xlplanner.workbook.results import render_required
from xlplanner.workbook.results.canvas import Canvas


def test_a_chart_says_that_its_colours_do_not_vary_by_point(tmp_path):
    problem = read(examples.new("call-centre", tmp_path / "a.xlsx", start=START))
    chart = pack(render_required(problem))["xl/charts/chart1.xml"]
    assert re.findall(rb'varyColors val="(\w+)"', chart) == [b"0"]


def test_page_breaks_stop_at_the_most_that_a_sheet_may_have():
    canvas = Canvas(Workbook(), "Long")
    for row in range(2, 1_100):
        canvas.new_page(row)
    assert len(canvas.sheet.row_breaks) == 1_023
