"""What a process of ours does as it starts and ends, each tried in a Python of its own."""

import ast
import os
import subprocess
import sys
from pathlib import Path

import pytest

from xlplanner.excel import addin, doctor, run_lock

ROOT = Path(__file__).parents[2]
KILLER = """import atexit
@atexit.register
def cleanup():
    print("killed")
"""


def output(code, *folders):
    path = os.pathsep.join([*map(str, folders), str(ROOT), os.environ.get("PYTHONPATH", "")])
    command = [sys.executable, "-c", code]
    return subprocess.check_output(command, env=os.environ | {"PYTHONPATH": path}, text=True)


@pytest.mark.parametrize(
    ("code", "killed"),
    [
        ("import xlwings", True),
        ("from xlplanner.excel import doctor; doctor._excel()", False),
        (doctor.IMPORTS, False),
    ],
)
def test_no_other_excel_is_killed_on_leaving(tmp_path, code, killed):
    (stand_in := tmp_path / "xlwings").mkdir()
    (stand_in / "__init__.py").write_text("from . import _xlwindows")
    (stand_in / "_xlwindows.py").write_text(KILLER)
    assert ("killed" in output(code, tmp_path)) == killed


def test_xlwings_for_windows_has_just_the_exit_handler_that_we_remove():
    source = addin.xlwings_file("_xlwindows.py").read_text("utf-8")
    functions = (node for node in ast.parse(source).body if isinstance(node, ast.FunctionDef))
    handlers = [f.name for f in functions if "atexit.register" in ast.unparse(f)]
    assert handlers == ["cleanup"] and source.count("atexit.") == 1


def test_on_windows_the_cpp_runtime_is_loaded_with_the_package():
    code = "import ctypes, pathlib, sys; ctypes.CDLL = print; sys.platform = 'win32'"
    said = output(f"{code}; import xlplanner")
    assert said.splitlines() == [str(Path(sys.prefix, "msvcp140.dll"))]


def test_a_run_keeps_others_out_until_its_process_dies(home):
    code = f"""
import pathlib, sys
from xlplanner import faults
from xlplanner.excel import run_lock
faults.state_folder = lambda: pathlib.Path({str(home / "state")!a})
with run_lock.try_acquire() as ours:
    print(ours, flush=True)
    sys.stdin.read()
"""
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", code], cwd=ROOT, text=True, **pipes) as other:
        assert other.stdout.readline() == "True\n"
        assert run_lock.ask_to_stop() and run_lock.asked_to_stop()
        other.kill()
    with run_lock.try_acquire() as ours:
        assert ours and not run_lock.asked_to_stop()
