"""The add-in's VBA in pyOpenVBA's interpreter, as Windows or macOS would compile it.

This reaches what LibreOffice cannot run. Excel's objects and the system are stand-ins.
"""

import csv
import re

from pyopenvba import ExcelFile
from pyopenvba.interpreter import NOTHING, HostBridge, Interpreter, VBAObject
from pyopenvba.interpreter._preprocess import strip_directives

# The interpreter has no files, so these go to `System`.
SYSTEM_CALLS = """
Function FileExists(path): FileExists = Machine.Exists(path): End Function
Function CreateGUID(): CreateGUID = "1": End Function
Function WScript(): Set WScript = Machine: End Function
Function ReadFile(path): ReadFile = "": End Function
Function Environ(key): Environ = Machine.Variable(key): End Function
Function MacScript(code): MacScript = Machine.Variable("HOME"): End Function
Function AppleScriptTask(file, entry, text): AppleScriptTask = Machine.Run(text, file): End Function
Function GetConfigFromFile(path, key, found)
    found = Machine.Setting(path, key)
    GetConfigFromFile = found <> ""
End Function
"""


class Thing(VBAObject):
    """An object of Excel's with just these members. One that is a function is called."""

    def __init__(self, **members):
        self.members = {name.lower(): value for name, value in members.items()}

    def vba_get(self, name, args=(), named=None):
        member = self.members[name.lower()]
        return member(*args) if callable(member) else member

    def vba_set(self, name, value, args=(), named=None, *, by_ref=False):
        self.members[name.lower()] = value


def collection(*items):
    return lambda *number: items[number[0] - 1] if number else Thing(Count=len(items))


class Host(HostBridge):
    def __init__(self, **members):
        self.globals = Thing(**members)

    def has_global_member(self, name):
        return name.lower() in self.globals.members

    def call_global(self, name, args, named):
        return self.globals.vba_get(name, args)


def load(addin, mac=False, replaced="", **members):
    """`replaced` is VBA for further functions to stand in for, written like SYSTEM_CALLS."""
    calls = SYSTEM_CALLS + replaced
    vba = Interpreter(Host(**members))
    with ExcelFile(addin) as file:
        for name in ("xlwings", "Planner", "PlannerSheets"):
            code = file.get_module(name).replace("\r\n", "\n").replace("Kill LOG_FILE", "")
            code = re.sub(r"^( *#.*?) '.*", r"\1", code, flags=re.M)
            for call in re.findall(r"^Function (\w+)", calls, re.M):
                code = re.sub(
                    rf"^(Public )?Function {call}\(.*?^End Function", "", code, flags=re.M | re.S
                )
            vba.add_module(strip_directives(code, constants={"Mac": mac}), name=name)
    vba.add_module(calls.replace(": ", "\n"), name="SystemCalls")
    return vba


def press(addin, button, book, files, variables, mac=False):
    """What the add-in asks the system to run. `files` holds the text of each file, by path."""
    started = []

    def setting(path, key):
        return dict(csv.reader(files[path].splitlines())).get(key, "")

    def expand(text):
        # VBA compares the text "False" with True; the interpreter needs the value.
        return text != "False" and re.sub(r"%(\w+)%", lambda match: variables[match[1]], text)

    machine = Thing(
        Exists=lambda path: path in files,
        Variable=lambda key: variables[key.upper()],
        Setting=setting,
        ExpandEnvironmentStrings=expand,
        Run=lambda *arguments: started.append(arguments) or 0,
    )
    active = Thing(Name=book, Date1904=False) if book else NOTHING
    vba = load(
        addin,
        mac,
        Machine=machine,
        Application=Thing(Name="Microsoft Excel", Path="/Microsoft Excel.app", Hwnd=77),
        ThisWorkbook=Thing(Name="xlplanner.xlam"),
        ActiveWorkbook=active,
        ActiveSheet=Thing(Name="Roster") if book else NOTHING,
        ActiveCell=Thing(Row=2, Column=3) if book else NOTHING,
    )
    vba.run("Pressed", [Thing(id=button, Tag="")])
    return started
