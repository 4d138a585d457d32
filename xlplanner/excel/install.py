"""Puts the add-in and its settings where Excel looks for them, and takes them away again."""

import locale
import os
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from operator import methodcaller
from pathlib import Path

from xlplanner.excel import addin, desktop
from xlplanner.model import InputError
from xlplanner.workbook.package import publish

ADDIN = "xlplanner.xlam"
MAC_STARTUP = "Library/Group Containers/UBF8T346G9.Office/User Content.localized/Startup.localized"
MAC_SCRIPTS = "Library/Application Scripts/com.microsoft.Excel"
MAC_PERMISSION = (
    "macOS does not let this program into Excel's folders. In System Settings, under Privacy & "
    "Security, Full Disk Access, switch on Terminal. Then quit Terminal and try again. "
    "You can switch it off afterwards."
)


@dataclass(frozen=True)
class Layout:
    """The paths of the add-in's files on one operating system."""

    addin: Path
    settings: Path
    script: Path | None = None  # on macOS, through which the sandboxed Excel starts Python

    @property
    def files(self) -> list[Path]:
        """All the paths that this system uses."""
        return [path for path in (self.addin, self.settings, self.script) if path]


def layout(platform: str = sys.platform) -> Layout:
    """Returns where the files go for this user. Raises InputError on a system without Excel."""
    home = Path.home()
    if platform == "win32":
        roaming = Path(os.environ.get("APPDATA") or home / "AppData/Roaming")
        return Layout(
            roaming / "Microsoft/Excel/XLSTART" / ADDIN, home / ".xlplanner/xlplanner.conf"
        )
    if platform == "darwin":
        return Layout(
            home / MAC_STARTUP / "Excel" / ADDIN,
            home / desktop.MAC_CONTAINER / "xlplanner.conf",
            home / MAC_SCRIPTS / addin.SCRIPT,
        )
    raise InputError.saying(
        "platform",
        "The Planner tab needs Excel for Windows or macOS. "
        "On this computer, use `xlplanner solve FILE`, which gives the same sheets.",
    )


def install(places: Layout) -> None:
    """Writes each of the add-in's files that is missing or out of date."""
    for path, data in expected(places).items():
        with _changing(path):
            if path.is_file() and path.read_bytes() == data:
                continue
            path.unlink(missing_ok=True)  # or a locked add-in would get a twin, and both would load
            publish(path, methodcaller("write", data))


def uninstall(places: Layout) -> list[Path]:
    """Removes the add-in's files, and returns those that were there."""
    with _changing(places.settings):
        # xlwings' own add-in uses the same AppleScript.
        shared = places.script if places.settings.with_name("xlwings.conf").exists() else None
    removed = []
    for path in places.files:
        with _changing(path):
            if path != shared and path.exists():
                path.unlink()
                removed.append(path)
    return removed


def is_refused_by_macos(error: BaseException | None, path: Path) -> bool:
    """Whether `error` is macOS keeping one app out of another's folders."""
    return isinstance(error, PermissionError) and path.is_relative_to(Path.home() / "Library")


def expected(places: Layout) -> dict[Path, bytes]:
    """Returns the bytes that each file should hold, by path."""
    if not places.script:
        return {places.addin: addin.build(), places.settings: _windows_settings(sys.executable)}
    return {
        places.addin: addin.build(),
        places.settings: _mac_settings(sys.executable),
        places.script: addin.xlwings_file(addin.SCRIPT).read_bytes(),
    }


def _windows_settings(python: str) -> bytes:
    # VBA reads this file in the system's code page. With the variable, no user's name is in it.
    if Path(python).is_relative_to(Path.home()):
        python = "\\".join(["%USERPROFILE%", *Path(python).relative_to(Path.home()).parts])
    try:
        return f'"INTERPRETER_WIN","{python}"\r\n'.encode(locale.getencoding())
    except UnicodeEncodeError:
        raise InputError.saying(
            "path",
            f"Excel cannot read every letter of {python}. Install xlplanner in another folder.",
        ) from None


def _mac_settings(python: str) -> bytes:
    # xlwings hands this to the shell unquoted, so we quote it, in ASCII. It must not start with $.
    raw = os.fsencode(python)
    escaped = re.sub(rb"[^\w/.-]", lambda match: b"\\x%02x" % match[0][0], raw[1:])
    word = raw if escaped == raw[1:] else b"/$'%s'" % escaped
    return b'"INTERPRETER_MAC","%s"\n' % word


@contextmanager
def _changing(path: Path) -> Iterator[None]:
    """Turns a failure to read or write `path` into an InputError that says what to do."""
    try:
        yield
    except (OSError, InputError) as error:
        if is_refused_by_macos(error.__cause__ or error, path):  # `publish` wraps its errors
            message = f"{path} cannot be changed. {MAC_PERMISSION}"
        elif isinstance(error, OSError):
            message = f"{path} cannot be changed ({error.strerror}). Close Excel, and try again."
        else:
            raise
        raise InputError.saying("cannot_write", message) from error
