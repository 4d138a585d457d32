"""The checks of `xlplanner doctor`: everything that a button needs in order to work."""

import locale
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from xlplanner import faults
from xlplanner.excel import connection, install

REINSTALL = "Close Excel and run the installer again (or `xlplanner addin install`)."
IMPORTS = (
    "import xlplanner.excel.bridge, numba, highspy, ortools.sat.python.cp_model; "
    "xlplanner.excel.connection.import_xlwings()"
)
# The registry values by which an organisation, or the Trust Center, switches add-ins off.
POLICIES = (
    (r"Common", "VBAOff"),
    (r"Excel\Security", "DisableAllAddins"),
    (r"Excel\Security", "RequireAddinSig"),
    (r"Excel\Security\Trusted Locations", "AllLocationsDisabled"),
)
# Defender's rule "Block all Office applications from creating child processes".
CHILD_PROCESS_RULE = "d4f940ab-401b-4efc-aadc-ad5f3c50688a"
BLOCKING = ("1", "6")  # its modes Block and Warn; 2 only keeps a log
SMART_APP_CONTROL = "VerifiedAndReputablePolicyState"  # 1 when it is on


class Diagnosis(NamedTuple):
    """The result of one check: what was checked, and how to mend it if it failed."""

    name: str
    remedy: str = ""  # empty if the check passed


def examine(places: install.Layout | None) -> Iterator[Diagnosis]:
    """Yields the result of each check. Without `places`, only what the command line needs."""
    yield _python()
    yield _folder()
    if places is None:
        return
    names = ("The add-in", "Its settings", "Its AppleScript")
    for name, (path, data) in zip(names, install.expected(places).items(), strict=False):
        yield _file(name, path, data)
    if not places.script:
        yield _code_page()
    if sys.platform == "win32":
        yield _policies()
        yield _defender()
    if sys.platform in ("win32", "darwin"):
        yield _excel()


def _python() -> Diagnosis:
    name = f"Python and its libraries ({sys.executable})"
    command = [sys.executable, "-E", "-P", "-c", IMPORTS]  # as the button starts it
    try:
        done = subprocess.run(command, capture_output=True, check=False)
    except OSError as error:
        return Diagnosis(
            name, f"It cannot be started ({error}). Allow it in your security software."
        )
    last = done.stderr.decode(errors="replace").strip().rpartition("\n")[2]
    if not done.returncode:
        return Diagnosis(name)
    remedy = REINSTALL
    if _registry(r"System\CurrentControlSet\Control\CI\Policy", SMART_APP_CONTROL) == 1:
        remedy += (
            " If that does not help: Smart App Control is on, and may be blocking them as "
            "unsigned. It is under Windows Security, App & browser control."
        )
    return Diagnosis(name, f"They do not load ({last}). {remedy}")


def _folder() -> Diagnosis:
    try:
        with tempfile.TemporaryFile(dir=faults.state_folder()):
            return Diagnosis(f"The folder for the log ({faults.state_folder()})")
    except OSError as error:
        return Diagnosis(
            "The folder for the log", f"Make room in it, or allow writing to it: {error}"
        )


def _file(name: str, path: Path, data: bytes) -> Diagnosis:
    name = f"{name} ({path})"
    try:
        is_current = path.read_bytes() == data
    except OSError as error:
        if install.is_refused_by_macos(error, path):
            return Diagnosis(name, install.MAC_PERMISSION)
        return Diagnosis(name, f"It is missing or unreadable ({error.strerror}). {REINSTALL}")
    return Diagnosis(name, "" if is_current else f"It is from another installation. {REINSTALL}")


def _code_page() -> Diagnosis:
    name = f"The name of your home folder ({Path.home()})"
    try:
        str(Path.home()).encode(locale.getencoding())
    except UnicodeEncodeError:
        return Diagnosis(
            name,
            "Excel's macros cannot read some of its letters. In Windows' Region settings, set "
            '"Language for non-Unicode programs" to the language of that name.',
        )
    return Diagnosis(name)


def _policies() -> Diagnosis:
    blocks = [
        value
        for root in (r"Software\Policies", "Software")
        for key, value in POLICIES
        if _registry(rf"{root}\Microsoft\Office\16.0\{key}", value)
    ]
    remedy = (
        f"Ask whoever manages this computer to allow {install.ADDIN}: {', '.join(blocks)} is on."
    )
    return Diagnosis("Excel's security settings", remedy if blocks else "")


def _defender() -> Diagnosis:
    """Whether Defender lets Excel start Python. If not, every button gives VBA's error 70."""
    policy, local = (rf"Software\{root}Microsoft\Windows Defender" for root in ("Policies\\", ""))
    rules = r"Windows Defender Exploit Guard\ASR\Rules"
    listed = str(_registry(rf"{policy}\Policy Manager", "ASRRules") or "").lower()  # id=mode|...
    modes = (  # Group Policy, then Intune, then the computer's own: the first that is set counts
        _registry(rf"{policy}\{rules}", CHILD_PROCESS_RULE),
        dict(pair.partition("=")[::2] for pair in listed.split("|")).get(CHILD_PROCESS_RULE),
        _registry(rf"{local}\{rules}", CHILD_PROCESS_RULE),
    )
    blocks = next((str(mode) for mode in modes if mode is not None), "") in BLOCKING
    remedy = (
        'The rule "Block all Office applications from creating child processes" is on. If the '
        "buttons give error 70, ask whoever manages this computer for an exception. "
        "`xlplanner solve FILE` works without one."
    )
    return Diagnosis("Microsoft Defender lets Excel start the planner", remedy if blocks else "")


def _registry(key: str, value: str) -> object:
    """Returns a value from the user's registry or else the machine's; None if it is unreadable."""
    if sys.platform == "win32":
        import winreg

        for hive in (winreg.HKEY_CURRENT_USER, winreg.HKEY_LOCAL_MACHINE):
            try:
                with winreg.OpenKey(hive, key) as opened:
                    return winreg.QueryValueEx(opened, value)[0]
            except OSError:
                continue
    return None


def _excel() -> Diagnosis:
    name = "Excel has loaded the add-in"
    try:
        if not (app := connection.import_xlwings().apps.active):
            return Diagnosis("Excel is not open, so it was not asked; open it for this last check")
        if app.macro(f"{install.ADDIN}!PlannerIsLoaded")():
            return Diagnosis(name)
        reason = "no answer"
    except Exception as error:
        reason = str(error)
    return Diagnosis(
        name,
        f"Restart Excel and allow macros if it asks. On a Mac, also allow Excel and System "
        f"Events under System Settings, Privacy & Security, Automation. ({reason})",
    )
