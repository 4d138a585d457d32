"""The operating system's side: our folders, opening files, and message boxes."""

import os
import subprocess
import sys
import webbrowser
from pathlib import Path

from platformdirs import user_documents_path

TITLE = "Planner"
MAC_CONTAINER = "Library/Containers/com.microsoft.Excel/Data"


def documents() -> Path:
    """Returns our folder in Documents, for new workbooks and results with nowhere else to go."""
    return user_documents_path() / "xlplanner"


def exchange() -> Path | None:
    """Returns a folder that the sandboxed Excel of macOS may use; None on other systems."""
    return Path.home() / MAC_CONTAINER if sys.platform == "darwin" else None


def show(path: Path) -> None:
    """Opens a file or folder in its usual program."""
    if sys.platform == "win32":
        os.startfile(path)
    elif sys.platform == "darwin":
        subprocess.run(["/usr/bin/open", path], check=True)
    else:
        webbrowser.open(path.as_uri())


def open_workbook(path: Path) -> None:
    """Opens a workbook in Excel."""
    if sys.platform == "darwin":  # which also lets the sandboxed Excel read the file
        subprocess.run(["/usr/bin/open", "-b", "com.microsoft.Excel", path], check=True)
    else:
        show(path)


def alert(message: str) -> None:
    """Shows a message box without Excel's help."""
    if sys.platform == "win32":
        import ctypes

        ctypes.windll.user32.MessageBoxW(None, message, TITLE, 0x50040)  # information, in front
    elif sys.platform == "darwin":
        script = f'on run words_\ndisplay alert "{TITLE}" message (item 1 of words_)\nend run'
        subprocess.run(["/usr/bin/osascript", "-e", script, "--", message], check=False)
    else:
        print(message, file=sys.stderr)
