"""Builds xlplanner.xlam from our text and the installed xlwings' add-in template."""

import io
import re
from importlib.metadata import distribution, version
from itertools import groupby
from pathlib import Path
from tempfile import TemporaryDirectory

from jinja2 import Environment, StrictUndefined
from pyopenvba import ExcelFile  # type: ignore[import-untyped, unused-ignore]

from xlplanner.excel.buttons import BUTTONS, MENUS
from xlplanner.resources import TEMPLATES
from xlplanner.workbook.package.parts import Package

SOURCES = TEMPLATES / "addin"
SCRIPT = f"xlwings-{version('xlwings')}.applescript"
MODULES = ("Planner", "PlannerSheets")

# As it comes, xlwings' VBA lets a workbook and its folder choose the interpreter and the modules,
# and puts the workbook's name into a shell command. Each pair is a text of theirs, and ours.
EDITS = (
    ('PROJECT_NAME As String = "myaddin"', 'PROJECT_NAME As String = "xlplanner"'),
    # Settings come from the user's own file alone.
    ("    Dim configValue As String\n", '    Dim configValue As String\n    source = "user"\n'),
    # -E and -P keep PYTHONPATH and the current folder off Python's path.
    (
        '" -B -c ""import xlwings.utils;'
        'xlwings.utils.prepare_sys_path(\\""" & PYTHONPATH & "\\""); "',
        '" -E -P -c """',
    ),
    ("PythonInterpreter = ToPosixPath(PYTHON_MAC)", 'PythonInterpreter = PYTHON_MAC & " -E -P"'),
    # A bare cmd.exe is looked for in the current folder first.
    ('Run("cmd.exe /C " &', 'Run(Environ("ComSpec") & " /D /C " &'),
    ('"""" & ActiveWorkbook.Name &', '"""" & ThisWorkbook.Name &'),
    ('"|" + ActiveWorkbook.Name', '"|" + ThisWorkbook.Name'),
    ("run 'xlwings runpython install' in a terminal once", "run the xlplanner installer"),
)
RUN_PYTHON = re.compile(r"^Public Function RunPython\(.*?^End Function\n", re.M | re.S)


def build() -> bytes:
    """Returns the bytes of xlplanner.xlam."""
    with TemporaryDirectory() as scratch:
        draft = Path(scratch, "xlplanner.xlam")
        with ExcelFile(xlwings_file("quickstart_addin_ribbon.xlam")) as addin:
            project = addin.vba_project()
            project.delete_module("RibbonMyAddin")
            for name in MODULES:
                project.add_module(name, _crlf(_source(f"{name}.bas")))
            addin.set_module("xlwings", _crlf(_harden(addin.get_module("xlwings"))))
            addin.save(draft)
        package = Package.read(draft)
    package["customUI/customUI.xml"] = ribbon().encode()
    # The template has a 2006 ribbon under the 2007 relationship; xlwings.xlam has 2006 for both.
    package["_rels/.rels"] = package["_rels/.rels"].replace(b"/office/2007/", b"/office/2006/")
    file = io.BytesIO()
    package.write(file)
    return file.getvalue()


def ribbon() -> str:
    """Returns the XML of the Planner tab, with a control for each of BUTTONS."""
    groups: dict[str, list[object]] = {button.group: [] for button in BUTTONS}
    for name, items in groups.items():
        members = (button for button in BUTTONS if button.group == name)
        items += [(menu, list(run)) for menu, run in groupby(members, lambda b: b.menu)]
    jinja = Environment(autoescape=True, trim_blocks=True, undefined=StrictUndefined)
    return jinja.from_string(_source("ribbon.xml")).render(groups=groups, menus=MENUS)


def xlwings_file(name: str) -> Path:
    """Returns the path of a file in the xlwings package, without importing the package."""
    return Path(str(distribution("xlwings").locate_file(f"xlwings/{name}")))


def _harden(code: str) -> str:
    """Returns xlwings' VBA with our RunPython and EDITS in it. Raises if one does not apply."""
    code = code.replace("\r\n", "\n")
    launcher = "".join(RUN_PYTHON.findall(code)[:1])
    for theirs, ours in ((launcher, _source("RunPython.bas")), *EDITS):
        if code.count(theirs) != 1:
            raise RuntimeError(f"This version of xlwings does not have the line: {theirs}")
        code = code.replace(theirs, ours)
    return code


def _source(name: str) -> str:
    return (SOURCES / name).read_text(encoding="utf-8")


def _crlf(code: str) -> str:
    return code.replace("\n", "\r\n")
