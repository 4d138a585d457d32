"""Both platforms' layouts under a temporary home, and the command that each add-in then starts."""

import locale
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
import typer
from typer.testing import CliRunner

from tests import tools
from tests.excel import vba
from xlplanner import planning
from xlplanner.cli import addin as commands
from xlplanner.excel import addin, doctor, install, launch
from xlplanner.model import InputError

ROOT = Path(__file__).parents[2]
# Read from the Windows installer and used on the other, so that they keep to one version.
PINNED_UV = re.search(r"PINNED_UV=([\d.]+)", (ROOT / "install-windows.cmd").read_text("ascii"))[1]
AWKWARD_BOOK = "a'b\" & $(touch x) `y` %PATH% | é.xlsx"
WINDOWS = {"USERPROFILE": r"C:\Users\Zoë B", "TEMP": r"C:\Temp", "COMSPEC": r"C:\Windows\cmd.exe"}
NOT_STARTING = """
Function GetConfig(key): GetConfig = "python.exe": End Function
Function ExecuteWindows(hidden, command, python): Err.Raise failure: End Function
Function MsgBox(words, style, title): Say words: End Function
"""


@pytest.fixture(autouse=True)
def one_build(built, monkeypatch):
    monkeypatch.setattr(addin, "build", built.read_bytes)


def script(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"#!/bin/sh\n{text}\n", encoding="utf-8")
    path.chmod(0o755)
    return path


def files(home):
    return {path.relative_to(home).as_posix() for path in home.rglob("*") if path.is_file()}


def test_the_windows_layout(home):
    install.install(places := install.layout("win32"))
    assert files(home) == {
        "AppData/Roaming/Microsoft/Excel/XLSTART/xlplanner.xlam",
        ".xlplanner/xlplanner.conf",
    }
    assert install.uninstall(places) == places.files
    assert files(home) == set()


def test_the_macos_layout(home):
    install.install(places := install.layout("darwin"))
    assert files(home / "Library") == {
        "Group Containers/UBF8T346G9.Office/User Content.localized/Startup.localized/Excel/"
        "xlplanner.xlam",
        "Containers/com.microsoft.Excel/Data/xlplanner.conf",
        "Application Scripts/com.microsoft.Excel/xlwings-0.37.8.applescript",
    }
    install.uninstall(places)
    assert files(home) == set()


def test_xlwings_own_add_in_keeps_its_applescript():
    install.install(places := install.layout("darwin"))
    places.settings.with_name("xlwings.conf").touch()
    install.uninstall(places)
    assert [path.exists() for path in places.files] == [False, False, True]


def test_an_add_in_that_excel_holds_open_gets_no_twin(home, monkeypatch):
    def refuse(path, missing_ok):
        raise PermissionError(13, "In use")

    install.install(places := install.layout("win32"))
    places.addin.write_text("an older one")
    monkeypatch.setattr(Path, "unlink", refuse)
    with pytest.raises(InputError, match="Close Excel"):
        install.install(places)
    assert list(places.addin.parent.iterdir()) == [places.addin]


@pytest.mark.parametrize("refused", ["stat", "open", "unlink"])
def test_when_macos_guards_excels_folders_it_says_what_to_allow(monkeypatch, refused):
    usual = getattr(Path, refused)

    def guarded(path, *arguments, **options):
        if "Containers" in str(path):
            raise PermissionError(1, "Operation not permitted")
        return usual(path, *arguments, **options)

    install.install(places := install.layout("darwin"))
    places.addin.unlink()
    with monkeypatch.context() as macos:
        macos.setattr(Path, refused, guarded)
        with pytest.raises(InputError, match="Full Disk Access"):
            install.install(places)
        if refused == "open":
            assert "Full Disk Access" in doctor._file("", places.settings, b"").remedy
        else:
            with pytest.raises(InputError, match="Full Disk Access"):
                install.uninstall(places)


@pytest.mark.parametrize(("error", "advice"), [(70, "Defender"), (53, "installer")])
def test_when_excel_may_not_start_python_the_add_in_says_why(built, error, advice):
    said = []
    code = vba.load(built, Say=said.append, failure=error, replaced=NOT_STARTING)
    code.run("RunPython", ["pass"])
    [message] = said
    assert f"error {error}" in message and advice in message


@pytest.mark.parametrize("book", [AWKWARD_BOOK, None])
def test_on_windows_only_the_users_settings_choose_the_command(home, built, monkeypatch, book):
    # The stand-in workbook has a name alone, so looking at its sheets or folder would fail.
    monkeypatch.setattr(sys, "executable", str(home / "env" / "python.exe"))
    install.install(places := install.layout("win32"))
    disk = {
        r"C:\Users\Zoë B\.xlplanner\xlplanner.conf": places.settings.read_text("ascii"),
        r"C:\Users\Zoë B\env\python.exe": "",
    }
    [(command, *_)] = vba.press(built, "solve", book, disk, WINDOWS)
    assert re.sub(r"(,'[0-9A-F]*'){6}", "", command) == (
        r'C:\Windows\cmd.exe /D /C C: & cd "C:\Users\Zoë B\env" & "C:\Users\Zoë B\env\python.exe" '
        """-E -P -c "from xlplanner.excel.launch import press;press('solve')"  """
        r'--wb="xlplanner.xlam" --from_xl=1 --app="/Microsoft Excel.app\Microsoft Excel" '
        r'--hwnd="77" 2> "C:\Temp\xlwings-1.log" '
    )


def test_on_macos_the_shell_finds_a_python_with_spaces_and_accents(home, built, monkeypatch):
    python = script(home / "Application Support" / "python", 'printf "%s\\n" "$@"')
    monkeypatch.setattr(sys, "executable", str(python))
    install.install(places := install.layout("darwin"))
    disk = {"/Data/xlplanner.conf": places.settings.read_text("ascii")}
    [(text, name)] = vba.press(built, "solve", AWKWARD_BOOK, disk, {"HOME": "/Data"}, mac=True)
    assert name == places.script.name
    folders, interpreter, command, caller, _, _ = text.split("|")
    assert (folders, caller) == ("false;", "xlplanner.xlam")
    shell = [tools.program("bash"), "--posix", "-c", f'{interpreter} -c "{command}"']  # its /bin/sh
    said = subprocess.run(shell, capture_output=True, text=True, check=True).stdout
    assert said.splitlines() == ["-E", "-P", "-c", command]
    assert AWKWARD_BOOK.encode("utf-16-be").hex().upper() in command


def test_on_windows_the_work_goes_to_a_process_that_excel_does_not_wait_for(monkeypatch):
    started, worked = [], []
    with monkeypatch.context() as windows:
        windows.setattr(sys, "platform", "win32")
        windows.setattr(sys, "argv", ["-c", "--hwnd=77"])
        windows.setattr(subprocess, "CREATE_NO_WINDOW", 0x08000000, raising=False)
        windows.setattr(subprocess, "Popen", lambda command, **options: started.append(command))
        launch.press("solve", "0041")
    [[*python, code, window]] = started
    assert (python, window) == ([sys.executable, "-E", "-P", "-c"], "--hwnd=77")
    monkeypatch.setattr(launch, "work", lambda *fields: worked.append(fields))
    exec(code, {})
    assert worked == [("solve", "0041")]


def test_the_doctor_finds_each_broken_link(home, monkeypatch):
    def broken(platform):
        return [
            link.name.split(" (")[0]
            for link in doctor.examine(install.layout(platform))
            if link.remedy
        ]

    monkeypatch.setattr(sys, "executable", str(script(home / "python", "exit 0")))
    assert broken("darwin") == ["The add-in", "Its settings", "Its AppleScript"]
    install.install(install.layout("darwin"))
    install.install(install.layout("win32"))
    assert broken("darwin") == broken("win32") == []
    monkeypatch.setattr(sys, "executable", str(script(home / "moved", "exit 1")))
    monkeypatch.setattr(locale, "getencoding", lambda: "cp1251")
    assert broken("win32") == [
        "Python and its libraries",
        "Its settings",
        "The name of your home folder",
    ]


def test_the_doctor_names_a_policy_that_hides_add_ins(monkeypatch):
    monkeypatch.setattr(
        doctor, "_registry", lambda key, value: "Policies" in key and value == "VBAOff"
    )
    assert "VBAOff is on" in doctor._policies().remedy


@pytest.mark.parametrize(
    ("group_policy", "intune", "local", "blocked"),
    [
        (None, None, None, False),
        ("1", None, None, True),
        ("2", None, 1, False),
        (None, f"other=2|{doctor.CHILD_PROCESS_RULE.upper()}=1", None, True),
        (None, "other=1", None, False),
        (None, None, 6, True),
    ],
)
def test_the_doctor_finds_defenders_rule(monkeypatch, group_policy, intune, local, blocked):
    rules = r"Microsoft\Windows Defender\Windows Defender Exploit Guard\ASR\Rules"
    registry = {
        (rf"Software\Policies\{rules}", doctor.CHILD_PROCESS_RULE): group_policy,
        (r"Software\Policies\Microsoft\Windows Defender\Policy Manager", "ASRRules"): intune,
        (rf"Software\{rules}", doctor.CHILD_PROCESS_RULE): local,
    }
    monkeypatch.setattr(doctor, "_registry", lambda *where: registry.get(where))
    assert ("error 70" in doctor._defender().remedy) == blocked


@pytest.mark.parametrize("state", [0, 1])
def test_the_doctor_suspects_smart_app_control_only_if_it_is_on(monkeypatch, state):
    monkeypatch.setattr(doctor, "IMPORTS", "raise ImportError('blocked')")
    monkeypatch.setattr(doctor, "_registry", lambda key, value: state)
    assert ("Smart App Control" in doctor._python().remedy) == bool(state)


def test_the_commands(home, built, monkeypatch):
    warmed, places = [], install.layout("darwin")
    monkeypatch.setattr(install, "layout", lambda: places)
    monkeypatch.setattr(planning, "warm_up", lambda: warmed.append(True))
    app = typer.Typer()
    app.add_typer(commands.app, name="addin")
    app.command()(commands.doctor)

    def run(*words):
        return CliRunner().invoke(app, words).exit_code

    assert run("addin", "build", "--out", str(home / "x.xlam")) == 0
    assert (home / "x.xlam").read_bytes() == built.read_bytes()
    assert (run("addin", "install"), warmed, run("doctor")) == (0, [True], 0)
    monkeypatch.setattr(doctor, "IMPORTS", "import sys")
    assert (run("addin", "uninstall"), run("doctor")) == (0, 3)


@pytest.mark.parametrize("failing", ["nothing", "pip"])
def test_the_macos_installer_runs_each_step_until_one_fails(home, failing):
    target, log = home / "Library/Application Support/xlplanner", home / "log"
    for program in (f"uv-{PINNED_UV}/uv", "env/bin/python"):
        script(target / program, f'echo "$1 $2 $3" >> "$HOME/log"; [ "$1" != {failing} ]')
    command = [tools.program("bash"), ROOT / "install-macos.command"]
    offline = script(home / "bin" / "curl", "exit 1").parent
    variables = {"HOME": str(home), "PATH": f"{offline}{os.pathsep}{os.environ['PATH']}"}
    done = subprocess.run(command, env=os.environ | variables, capture_output=True)
    assert (target / "constraints.txt").read_bytes() == (ROOT / "constraints.txt").read_bytes()
    steps = ["venv --allow-existing --python", "pip install --python"]
    if failing == "nothing":
        steps += ["-m xlplanner addin", "-m xlplanner doctor"]
    assert log.read_text().splitlines() == steps
    assert (b"NOT ready" in done.stdout) == bool(done.returncode) == (failing == "pip")
