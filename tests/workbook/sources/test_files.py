import datetime as dt
import random
import subprocess
import zipfile

import pytest
import xlsxwriter
import xlwt
from openpyxl.utils.datetime import CALENDAR_MAC_1904
from openpyxl.worksheet.table import Table

from benchmarks.fuzz_reading import damage_file
from tests.tools import program
from tests.workbook.messy import (
    VARIATIONS,
    errors,
    example_cells,
    meaning,
    notes,
    read,
    save,
    save_csv,
)  # fmt: skip
from tests.workbook.xlsb import save_xlsb
from xlplanner.model import InputError
from xlplanner.workbook.cells import Formula
from xlplanner.workbook.inputs import read_sheets
from xlplanner.workbook.sources import load, xlsx

ODD = [
    [None, "=1/0", "=2*3", dt.timedelta(hours=37.5), dt.timedelta(hours=24)],
    ["a", 1],
    [None, 2],
]


@pytest.fixture(scope="module")
def shop(tmp_path_factory):
    cells = example_cells("shop", tmp_path_factory.mktemp("shop"))
    for rows in cells.values():
        for row in rows:
            row[0] = "Zoë Müller" if row[0] == "Grace Tan" else row[0]
    return cells


@pytest.fixture(scope="module")
def clean(shop):
    return meaning(read_sheets(shop))


@pytest.fixture(scope="module")
def converted(shop, tmp_path_factory):
    """The shop and a sheet of odd cells, as LibreOffice saves them."""
    folder, office = tmp_path_factory.mktemp("office"), program("soffice", "libreoffice")
    source = save(folder / "in.xlsx", shop | {"Odd": ODD}, lambda w: w["Odd"].merge_cells("A2:A3"))
    for kind in ("xls", "ods", "xlsm"):
        profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
        command = [office, profile, "--headless", "--convert-to", kind, "--outdir", folder, source]
        subprocess.run(command, check=True, capture_output=True)
    return folder


@pytest.mark.parametrize("kind", ["xls", "ods", "xlsm"])
def test_files_saved_by_libreoffice(converted, clean, kind):
    sheets = load(converted / f"in.{kind}")
    assert meaning(read_sheets(sheets)) == clean
    assert sheets["Odd"] == [[None, "#DIV/0!", 6, *ODD[0][3:]], ["a", 1], ["a", 2]]


def test_xlsb(shop, clean, tmp_path):
    assert meaning(read(save_xlsb(tmp_path / "a.xlsb", shop))) == clean
    path = save_xlsb(tmp_path / "b.xlsb", {"Odd": [["a", "#N/A"], [None, 2]]}, [(0, 1, 0, 0)])
    assert load(path)["Odd"] == [["a", "#N/A"], ["a", 2]]


SHOWN = {
    (6, "m/d/yy"): 6,
    (40, "m/d/yy"): 40,
    (46447, "m/d/yy"): dt.datetime(2027, 3, 1),
    (-3, "General"): -3,
    (12.34, "General"): 12.34,
    (0.375, "h:mm"): dt.time(9),
    (1, "h:mm"): dt.timedelta(hours=24),
    (1.5625, "[h]:mm"): dt.timedelta(hours=37.5),
    (0.8, "0%"): 0.8,
    (1.5, "0%"): "150%",
    (2, "0.0 %"): "200%",
}


def test_a_number_format_means_the_same_in_every_type_of_file(tmp_path):
    old = xlwt.Workbook()
    page = old.add_sheet("A")
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as new:
        sheet = new.add_worksheet("A")
        for at, (number, code) in enumerate(SHOWN):
            page.write(0, at, number, xlwt.easyxf(num_format_str=code))
            sheet.write_number(0, at, number, new.add_format({"num_format": code}))
    old.save(tmp_path / "a.xls")
    save_xlsb(tmp_path / "a.xlsb", {"A": [list(SHOWN)]})
    for kind in ("xlsx", "xls", "xlsb"):
        assert load(tmp_path / f"a.{kind}")["A"] == [list(SHOWN.values())], kind


def test_an_xls_formula_with_no_result_is_pointed_out(tmp_path):
    sheets = {
        "Settings": [["Setting", "Value"], ["Start date", "2027-03-01"], ["Days", 7]],
        "Staff": [["Name", "Max hours per week"], ["Ana", xlwt.Formula("8+8")], ["Bo", 16]],
        "Demand": [["Day", "From", "To", "Till"], ["Mon", 9, 17, 1]],
    }
    workbook = xlwt.Workbook()
    for title, rows in sheets.items():
        page = workbook.add_sheet(title)
        for row, values in enumerate(rows):
            for column, value in enumerate(values):
                page.write(row, column, value)
    workbook.save(tmp_path / "a.xls")
    [note] = read(tmp_path / "a.xls").notes
    assert note.place.sheet == "Staff" and "read as a blank, in B2." in note.message


@pytest.mark.parametrize("separator", ",;\t|")
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252", "mac_roman"])
def test_a_folder_of_csv_files(shop, clean, tmp_path, encoding, separator):
    problem = read(save_csv(tmp_path / "plan", shop, encoding, separator))
    assert meaning(problem) == clean
    assert ('"Zoë" was read as' in notes(problem)) == (not encoding.startswith("utf"))


@pytest.mark.parametrize(("name", "encoding"), [("Ирина", "cp1251"), ("山田太郎", "shift_jis")])
def test_other_code_pages_are_not_guessed(tmp_path, name, encoding):
    folder = save_csv(tmp_path / "plan", {"Staff": [["Name"], [name]]}, encoding)
    assert "CSV UTF-8" in errors(folder)["Staff!"]


def test_a_quotation_mark_left_open_does_not_swallow_rows(tmp_path):
    (tmp_path / "Staff.csv").write_text('Name\n"Ana\nBen\n', encoding="utf-8")
    assert "quotation mark" in errors(tmp_path)["Staff!A2"]


def test_the_1904_date_system(shop, clean, tmp_path):
    def in_1904(workbook):
        workbook.epoch = CALENDAR_MAC_1904
        workbook["Requests"]["B2"] = (dt.date(2027, 3, 8) - dt.date(1904, 1, 1)).days
        workbook["Requests"]["B2"].number_format = "General"

    assert meaning(read(save(tmp_path / "mac.xlsx", shop, in_1904))) == clean


def test_tables_and_formats_down_to_the_last_row(shop, clean, tmp_path):
    def decorate(workbook):
        workbook["Demand"].add_table(Table(displayName="Needs", ref=workbook["Demand"].dimensions))
        workbook["Staff"]["XFD1048576"].number_format = "0.00"

    assert meaning(read(save(tmp_path / "a.xlsx", shop, decorate))) == clean


def test_formulas_rich_text_and_line_breaks_from_another_writer(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as workbook:
        page = workbook.add_worksheet("A")
        page.write_formula("A1", "=2*3", None, 6)
        page.write_formula("B1", "=PI()")  # XlsxWriter stores a 0 that means nothing
        page.write_rich_string("C1", "Ana ", workbook.add_format({"bold": True}), "Lee")
        page.write_string("D1", "a\r\nb_x000D_")
        page.write_number("E1", 1.5, workbook.add_format({"num_format": "0%"}))
        page.write_number("F1", 7.5, workbook.add_format({"num_format": '0.0 "hours"'}))
    (row,) = load(tmp_path / "a.xlsx")["A"]
    assert row == [6, "=PI()", "Ana Lee", "a\r\nb_x000D_", "150%", 7.5]
    assert isinstance(row[1], Formula)


@pytest.mark.parametrize(
    ("formula", "value"),
    [("=1+2*-3", -5), ("=(A1+$B$1)/2", 3), ("=SUM(A1:D1, 1)", 7), ("=MAX(A1:B1)-MIN(A1,Z9)", 2),
     ("=C1", "Ana"), ('="Till"', "Till"), ("='My sums'!A1+A3", 47), ("=TIME(18,0,0)", 0.75),
     ("=DATE(2027,3,1)", 46447), ("=E1+7", 46454)],
)  # fmt: skip
def test_simple_formulas_with_no_saved_result_are_worked_out(tmp_path, formula, value):
    rows = [[2, 4, "Ana", None, dt.date(2027, 3, 1)], [formula], ["=A1+5"]]
    sheets = load(save(tmp_path / "a.xlsx", {"A": rows, "My sums": [["=A!B1*10"]]}))
    assert sheets["A"][1] == [value]


@pytest.mark.parametrize(
    "formula",
    ["=A2", "=1/0", "=C1+1", "=2^3", "=2**3", "=A1:B1", "=Gone!A1", "=SUM(D1)", "=1 2", "=A٣",
     "=DATE(27,3,1)", "=TIME(0,-1,0)", pytest.param("=" + "-" * 498 + "1", id="deep")],
)  # fmt: skip
def test_other_formulas_are_not_guessed_at(tmp_path, formula):
    (cell,) = load(save(tmp_path / "a.xlsx", {"A": [[2, 4, "Ana", "#N/A"], [formula]]}))["A"][1]
    assert isinstance(cell, Formula)


def test_formulas_that_would_take_too_long_are_left_as_formulas(tmp_path, monkeypatch):
    chain = {f"S_{n}": [[f"=S_{n + 1}!A1"]] for n in range(30)} | {"S_30": [[5]]}
    path = save(tmp_path / "a.xlsx", chain)
    assert isinstance(load(path)["S_0"][0][0], Formula) and load(path)["S_20"] == [[5]]
    monkeypatch.setattr(xlsx, "MOST_LOOKUPS", 15)
    rows = load(save(path, {"A": [["=SUM(B1:B10)", 1]] * 2}))["A"]
    assert [row[0] for row in rows] == [2, "=SUM(B1:B10)"]


def test_formatted_rows_between_filled_ones(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as workbook:
        page, bold = workbook.add_worksheet("A"), workbook.add_format({"bold": True})
        page.write_column("A1", [1, *[None] * 45_000, 2], bold)
    assert load(tmp_path / "a.xlsx")["A"] == [[1], *[[]] * 45_000, [2]]


def test_the_content_counts_and_not_the_extension(shop, clean, tmp_path):
    assert meaning(read(save(tmp_path / "a.xlsx", shop).rename(tmp_path / "a.xls"))) == clean


def test_a_password(shop, tmp_path):
    from msoffcrypto.format.ooxml import OOXMLFile

    with (
        save(tmp_path / "a.xlsx", shop).open("rb") as plain,
        (tmp_path / "b.xlsx").open("wb") as out,
    ):
        OOXMLFile(plain).encrypt("secret", out)
    assert "password" in errors(tmp_path / "b.xlsx")[""]


def test_wrong_files(shop, tmp_path):
    whole = save(tmp_path / "a.xlsx", shop).read_bytes()
    files = {"cut.xlsx": whole[:3000], "empty.xlsx": b"", "a.pdf": b"%PDF-1.7", "a.csv": b"a,b"}
    for name, content in files.items():
        (tmp_path / name).write_bytes(content)
    with zipfile.ZipFile(tmp_path / "a.docx", "w") as archive:
        archive.writestr("word/document.xml", "<document/>")
    (tmp_path / "folder").mkdir()
    save(tmp_path / "sales.xlsx", {"Sales": [[1]]})
    said = {"cut.xlsx": "damaged", "empty.xlsx": "is empty", "a.pdf": "not a workbook",
            "a.csv": "in a folder", "a.docx": "not a workbook", "folder": "no CSV files",
            "gone.xlsx": "not found", "sales.xlsx": "not an xlplanner workbook"}  # fmt: skip
    for name, words in said.items():
        assert words in errors(tmp_path / name)[""]


@pytest.mark.parametrize(("kind", "rounds"), [("xlsm", 40), ("ods", 20), ("xls", 8)])
def test_damaged_files_give_only_clear_errors(converted, tmp_path, kind, rounds):
    refused = 0
    for seed in range(rounds):
        path = tmp_path / f"damaged.{kind}"
        path.write_bytes(damage_file((converted / f"in.{kind}").read_bytes(), random.Random(seed)))
        try:
            read(path)
        except InputError:
            refused += 1
    assert refused


def test_a_title_above_a_csv_header(shop, clean, tmp_path):
    cells = {title: VARIATIONS["title_and_legend"](title, rows) for title, rows in shop.items()}
    assert meaning(read(save_csv(tmp_path / "plan", cells, separator=";"))) == clean
