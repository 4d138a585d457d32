import datetime as dt
import re
import subprocess
from dataclasses import replace

import pytest
from openpyxl.styles import Font
from openpyxl.utils.indexed_list import IndexedList

from tests.books import day
from tests.results import days_off, pair, saved, shift, shop, values, ward
from tests.tools import program
from xlplanner.model import HOUR, Contract, Request, RequestKind, Roster, Rule, RuleKind, ShiftType
from xlplanner.model.edits import ByHand
from xlplanner.model.rules import Counting, Per, Span
from xlplanner.planning.revising import judge
from xlplanner.workbook.results import render, render_for_staff


def midnight(number):
    return dt.datetime.combine(day(number), dt.time())


def marks(sheet, sign):
    return {c.coordinate for row in sheet["A4:H5"] for c in row if sign in c.number_format}


def test_people_go_down_and_dates_across():
    result = pair(
        shift("Ann", 0, 9, "Till", 12, "Floor", 13, "Till", 17),
        shift("Bob", 1, 16, "Floor", 24),
        requests=(Request("Ann", RequestKind.LEAVE, 1),),
    )
    sheet = saved(render(result))["Roster"]
    assert values(sheet, 3)[:5] == [
        ["Name", midnight(0), midnight(1), "Hours", "Shifts"],
        ["Ann", "09:00-17:00\nTill, Floor", "Leave", 8, 1],
        ["Bob", None, "16:00-24:00\nFloor", 8, 1],
        [None] * 5,
        ["People", 1, 1, None, None],
    ]
    assert sheet.freeze_panes == "B4"
    assert sheet["B5"].number_format == "@"  # or Excel would make a date of 9-17


@pytest.mark.parametrize("make", [shop, ward, days_off])
def test_every_colour_of_a_shift_is_in_the_key(make):
    result = make()
    rows = list(saved(render(result))["Roster"].iter_rows())
    top = next(at for at, row in enumerate(rows) if row[0].value == "Name") + 1
    end = top + len(result.problem.people)
    used = {
        c.fill.fgColor.rgb
        for row in rows[top:end]
        for c in row[1:8]
        if c.value not in (None, "off")
    }
    assert len(used) > 1
    assert used <= {c.fill.fgColor.rgb for row in rows[end:] for c in row if c.value}


def test_named_shifts_are_counted_under_each_day_and_beside_each_person():
    types = ShiftType("E", 420, 900, colour="000000"), ShiftType("L", 840, 1320)
    early = [shift(name, 0, 7, "", 15, called="E") for name in ("Ann", "Bob")]
    result = pair(*early, shift("Ann", 1, 14, "", 22, called="L"), shift_types=types)
    sheet = saved(render(result))["Roster"]
    rows = values(sheet, 5)
    assert rows[0][3:] == ["Hours", "Shifts", "E", "L"]
    assert rows[1:3] == [["Ann", "E", "L", 16, 2, 1, 1], ["Bob", "E", None, 8, 1, 1, 0]]
    assert [row[:3] for row in rows[4:6]] == [["E 07:00-15:00", 2, 0], ["L 14:00-22:00", 0, 1]]
    assert (sheet["B6"].fill.fgColor.rgb, sheet["B6"].font.color.rgb) == ("FF000000", "FFFFFFFF")


def test_a_broken_rule_is_marked_on_its_cell_and_problems_links_to_it():
    late, early = shift("Bob", 0, 14, "Till", 22), shift("Bob", 1, 6, "Till", 14)
    book = saved(render(pair(late, early, contract=Contract(min_rest=11 * HOUR))))
    sheet = book["Roster"]
    assert marks(sheet, "!") == {"C5"}
    assert sheet["C5"].value == "06:00-14:00 Till"
    (prompt,) = sheet.data_validations.dataValidation
    assert str(prompt.sqref) == "C5" and "8 hours of rest" in prompt.prompt
    links = [c.hyperlink.location for row in book["Problems"] for c in row if c.hyperlink]
    assert links == ["'Roster'!C5"]


def marked_for(typed=(), contract=None, **rule):
    """The marks when Ann works eight hours on Tuesday, Wednesday, Friday and Saturday."""
    shifts = (shift("Ann", on, 9, "Till", 17) for on in (1, 2, 4, 5))
    rules = (Rule(people=("Ann",), per=Per(Span.WEEK), **rule),) if rule else ()
    by_hand = {("Ann", on): ByHand() for on in typed}
    result = pair(*shifts, days=7, contract=contract, rules=rules, by_hand=by_hand)
    book = saved(render(judge(result.problem, result.roster)))
    links = {c.hyperlink.location for row in book["Problems"] for c in row if c.hyperlink}
    assert links == {f"'Roster'!{cell}" for cell in marks(book["Roster"], "!")}
    return marks(book["Roster"], "!")


def test_too_much_marks_the_day_that_passes_the_limit_and_too_little_the_name():
    assert marked_for(contract=Contract("", 10 * HOUR, 20 * HOUR)) == {"F4", "A5"}
    assert marked_for(contract=Contract(max_days_per_week=3)) == {"G4"}
    assert marked_for(contract=Contract(max_days=1)) == {"D4"}
    assert marked_for(kind=RuleKind.AT_MOST, value=2) == {"F4"}
    assert marked_for(kind=RuleKind.AT_MOST, value=15 * HOUR, counting=Counting.HOURS) == {"D4"}
    assert marked_for(kind=RuleKind.AT_LEAST, value=5) == {"A4"}


def test_a_day_that_was_typed_by_hand_takes_the_blame():
    assert marked_for([1, 3], Contract(max_days_per_week=3)) == {"C4"}


def test_groups_stand_beside_a_name_and_staff_see_only_those_that_cover_asks_for():
    result = ward(4)
    ann, *others = result.problem.people
    people = replace(ann, groups=frozenset({'On "trial"'})), *others
    result = replace(result, problem=replace(result.problem, people=people))
    ours, theirs = (saved(draw(result))["Roster"] for draw in (render, render_for_staff))
    assert [cell.value for cell in ours["A"][5:7]] == ["Person 1", "Person 2"]
    assert "On 'trial'" in ours["A6"].number_format and "Senior" in ours["A7"].number_format
    assert theirs["A6"].number_format == "@" and "Senior" in theirs["A7"].number_format


def test_a_replan_marks_what_changed_and_lists_who_to_tell():
    kept, moved = shift("Ann", 0, 9, "Till", 17), shift("Ann", 1, 9, "Till", 17)
    swapped = (
        shift("Bob", 0, 9, "Till", 12, "Floor", 17),
        shift("Bob", 0, 9, "Till", 14, "Floor", 17),
    )
    published = Roster((kept, moved, swapped[0]))
    book = saved(render(pair(kept, replace(moved, person="Bob"), swapped[1], published=published)))
    assert marks(book["Roster"], "»") == {"C4", "B5", "C5"}
    assert book["Changes"]["A2"].value.startswith("Tell 2 people about 3 changes")
    assert values(book["Changes"], 4) == [
        ["Ann", midnight(1), "09:00-17:00 Till", "off"],
        ["Bob", midnight(0), *(f"09:00-{h}:00 Till, {h}:00-17:00 Floor" for h in (12, 14))],
        ["Bob", midnight(1), "off", "09:00-17:00 Till"],
    ]


def printed(folder, result, sheet, font=None, paper=None):
    """The text of each page of one sheet, from LibreOffice.

    Column widths are counted in digits of the workbook's default font, so `font` stands for both a
    user's own choice and what a computer puts in place of a font that it lacks.
    """
    soffice, pdftotext = program("soffice"), program("pdftotext")
    book = render(result)
    for other in book.worksheets:
        if other.title != sheet:
            book.remove(other)
    book.active = 0
    book.active.page_setup.paperSize = paper
    if font:
        book._fonts = IndexedList([font, *book._fonts[1:]])
        book._named_styles["Normal"].font = font
    book.save(folder / "plan.xlsx")
    profile = f"-env:UserInstallation={(folder.parent / 'profile').as_uri()}"
    command = [soffice, profile, "--headless", "--convert-to", "pdf", "plan.xlsx"]
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    text = subprocess.check_output([pdftotext, "-layout", folder / "plan.pdf", "-"]).decode()
    return text.split("\f")[:-1]


LETTER, A4 = 1, 9


@pytest.mark.parametrize(
    ("font", "paper"),
    [(None, LETTER), (Font("No such font", 20), A4), (Font("Courier New", 14), A4)],
)
def test_libreoffice_prints_a_week_to_a_page_and_every_figure_fits(tmp_path, font, paper):
    first, second = printed(tmp_path, shop(4, 14), "Roster", font, paper)
    assert "Senior" in first and "Senior" in second
    assert all(part in first for part in ("Mon 5 Jan", "Sun 11 Jan", "Person 4", "Key"))
    assert all(part in second for part in ("Mon 12 Jan", "Sun 18 Jan", "Person 4", "Shifts"))
    assert "Mon 12 Jan" not in first
    assert "##" not in first + second


def test_a_long_staff_list_runs_down_the_pages_with_each_week_whole(tmp_path):
    pages = printed(tmp_path, shop(60, 10), "Roster", Font("No such font", 14))
    weeks = [re.findall(r"[A-Z][a-z]{2} (\d+) Jan", re.search("Name.*", p)[0]) for p in pages]
    assert {tuple(map(int, days)) for days in weeks} == {tuple(range(5, 12)), (12, 13, 14)}
    assert len(pages) > 2 and sum("Person 60" in page for page in pages) == 2
