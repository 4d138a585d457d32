"""From the ribbon's callback to a coloured roster, with the real reader, solver and sheets."""

import datetime as dt
from functools import partial

from openpyxl import load_workbook

from tests.books import book, demand, staff
from tests.packages import parts
from tests.plans import NAMED, needing
from xlplanner import examples
from xlplanner.excel import buttons, desktop
from xlplanner.workbook.fingerprints import stamped
from xlplanner.workbook.package import our_sheets, save
from xlplanner.workbook.results import render_problems


def column(document, sheet, title):
    cursor = document.Sheets[sheet].createCursor()
    cursor.gotoStartOfUsedArea(False)
    cursor.gotoEndOfUsedArea(True)
    header, *rows = cursor.DataArray
    return [row[header.index(title)] for row in rows]


def find(document, sheet, text):
    search = document.Sheets[sheet].createSearchDescriptor()
    search.SearchString = text
    return document.Sheets[sheet].findFirst(search)


def beside(cell):
    return cell.Spreadsheet[cell.CellAddress.Row, cell.CellAddress.Column + 1]


def test_from_new_to_a_coloured_roster_twice_over(excel, tmp_path):
    excel.press("new_shop", excel.open(book(tmp_path)))
    [document] = [d for d in excel.app._documents() if "Shop" in d.Title]
    beside(find(document, "Settings", "Time limit")).Value = 1
    beside(find(document, "Settings", "Days")).Value = 7
    for title in ("First go", "=Second go"):
        beside(find(document, "Settings", "Title")).String = title
        excel.press("solve", document)
        assert excel.alerts == [] and excel.is_as_it_was()
        assert document.CurrentController.ActiveSheet.Name == "Roster"
        assert find(document, "Summary", title)
        first = find(document, "Roster", column(document, "Assignments", "Name")[0])
        days = [first.Spreadsheet[first.CellAddress.Row, day] for day in range(1, 8)]
        assert any(":" in c.String and c.CellBackColor not in (-1, 0xFFFFFF) for c in days)

    excel.press("report", document)
    assert excel.shown == [desktop.documents() / "Shop.roster.html"]
    assert "=Second go" in excel.shown[0].read_text("utf-8")
    saved = excel.office.save_copy(document, tmp_path / "saved.xlsx")
    assert not [name for name in parts(saved) if "external" in name]
    assert {"Summary", "Roster", "Problems", "Assignments"} <= set(our_sheets(saved))


def test_what_if_more_sheets_and_a_note_on_a_result_sheet(excel, tmp_path):
    path = book(tmp_path, **needing(NAMED, {"Mon": 2}, {"Time limit": 1}, Staff=staff("Ana", "Bo")))
    original = excel.open(save(path, path, stamped(partial(render_problems, []))))
    original.Sheets["Problems"][9, 0].String = "Ask Bo"
    excel.press("what_if", original)
    [copy] = [d for d in excel.app._documents() if d.Title == "plan what if.xlsx"]
    excel.press("sheet_pay", copy)
    assert copy.Sheets["Pay"].IsVisible and find(copy, "Pay", "Extra per hour")
    copy.Sheets["Cover"].IsVisible = False
    excel.press("sheet_cover", copy)
    assert copy.CurrentController.ActiveSheet.Name == "Cover"

    copy.Sheets["Cover"][1, 2].Value = 1
    excel.press("what_if", copy)
    assert copy.CurrentController.ActiveSheet.Name == "What if"
    before = beside(find(copy, "What if", "Paid hours"))
    assert (before.String, beside(before).String) == ("16", "8")
    assert "What if" not in original.Sheets.ElementNames
    assert "on Problems, " in excel.alerts[-1]
    kept = load_workbook(tmp_path / "plan what if (earlier).xlsx")
    assert kept["Problems"]["A10"].value == "Ask Bo"


def test_a_mistake_is_listed_with_a_link_and_check_clears_it(excel, tmp_path):
    needs = [demand("Mon", dt.time(9), dt.time(17), Till="plenty")]
    document = excel.open(book(tmp_path, Staff=staff("Ana"), Demand=needs))
    excel.press("solve", document)
    assert document.CurrentController.ActiveSheet.Name == "Problems"
    assert find(document, "Problems", "plenty")
    problems = load_workbook(excel.office.save_copy(document, tmp_path / "saved.xlsx"))["Problems"]
    links = [cell.hyperlink.location for row in problems for cell in row if cell.hyperlink]
    assert [link.replace("'", "") for link in links] == ["Demand!D2"]

    document.Sheets["Demand"].getCellRangeByName("D2").Value = 1
    excel.app._copies_are_readable = False  # so that times come as bare numbers
    excel.press("check", document)
    assert not find(document, "Problems", "plenty")
    assert excel.alerts == ["No mistakes found. Press Solve to make the plan."]


def test_demand_shows_the_people_that_a_forecast_needs(excel, tmp_path):
    # 70 customers in an hour, at 10 each, take 7 people.
    forecast = [demand("Mon", dt.time(9), dt.time(10), Activity="Till", Volume=70)]
    service = [{"Activity": "Till", "Model": "Rate", "Volume per hour": 10}]
    document = excel.open(book(tmp_path, Forecast=forecast, Service=service))
    excel.press("demand", document)
    assert document.CurrentController.ActiveSheet.Name == "Required"
    till = find(document, "Required", "Till").CellAddress
    assert document.Sheets["Required"][till.Row + 1, till.Column].Value == 7


def test_the_buttons_that_have_nothing_to_do_say_so(excel, tmp_path):
    document = excel.open(book(tmp_path))
    for button in ("stop", "report", "help"):
        excel.press(button, document)
    assert excel.alerts == [
        "Nothing is running.",
        "This workbook has no report yet. Press Solve to make one.",
    ]
    assert "Your first roster" in excel.shown[0].read_text("utf-8")


def test_new_offers_every_template():
    assert set(buttons.TEMPLATES) == set(examples.KINDS)


def test_new_never_overwrites():
    [new] = [button for button in buttons.BUTTONS if button.id == "blank_shop"]
    names = [new.action(None).workbook.name for _ in range(2)]
    assert names == ["Shop.xlsx", "Shop (2).xlsx"]


def test_edit_check_cover_replan_share_and_next_period(excel, tmp_path):
    sheets = {
        "Settings": {"Days": 2, "Time limit": 1},
        "Staff": [{"Name": name, "Hourly cost": cost} for name, cost in (("Ana", 9), ("Bo", 99))],
        "Shifts": [{"Shift": "D", "Start": "09:00", "End": "17:00"}],
        "Cover": [{"Day": "Mon", "Shift": "D", "Min": 1}],
    }
    document = excel.open(book(tmp_path, **sheets))
    excel.press("solve", document)
    monday = beside(find(document, "Roster", "Ana"))
    assert monday.String == "D"

    document.CurrentController.select(monday)
    excel.press("cover", document)
    assert beside(find(document, "Stand-ins", "Bo")).String == "Can take it"

    monday.String = "sick"
    excel.press("check", document)
    assert find(document, "Problems", "1 person short")
    excel.press("replan", document, answer="2026-01-05")
    assert column(document, "Assignments", "Name") == ["Bo"]
    assert find(document, "Changes", "Bo")

    excel.press("share", document)
    assert (excel.shown[-1] / "staff" / "calendars" / "Bo.ics").is_file()
    excel.press("next", document)
    [following] = [d for d in excel.app._documents() if "2026-01-07" in d.Title]
    assert column(following, "Past shifts", "Name") == ["Bo"]


def test_draw_shifts_opens_a_roster_for_the_chosen_week(excel, tmp_path):
    workload = [{"Day": "Every day", "Till": 8}]
    document = excel.open(
        book(tmp_path, Settings={"Days": 14}, Staff=staff("Ana"), Workload=workload)
    )
    excel.press("solve", document)
    excel.press("detail", document, answer="2026-01-12, 1")
    [detailed] = [d for d in excel.app._documents() if "shifts 2026-01-12" in d.Title]
    assert "Work" in column(detailed, "Requests", "Request")
