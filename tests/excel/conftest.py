import shutil
from contextlib import ExitStack, suppress
from pathlib import Path

import pytest

from tests.excel import engine, office
from xlplanner import faults
from xlplanner.excel import addin, connection, desktop

xlwings = connection.import_xlwings()


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    path = tmp_path_factory.mktemp("addin") / "xlplanner.xlam"
    path.write_bytes(addin.build())
    return path


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    """A home of our own, with a space and accents in its name."""
    home = tmp_path / "Zoë O'Née"
    (home / "state").mkdir(parents=True)
    monkeypatch.setattr("pathlib.Path.home", lambda: home)
    monkeypatch.setenv("APPDATA", str(home / "AppData" / "Roaming"))
    monkeypatch.setattr(faults, "state_folder", lambda: home / "state")
    monkeypatch.setattr(desktop, "documents", lambda: home / "Documents" / "xlplanner")
    monkeypatch.setattr(desktop, "exchange", lambda: None)
    return home


@pytest.fixture(scope="package")
def offices(tmp_path_factory, built):
    """One LibreOffice for all the tests, and another if it crashes, as it can on closing a book."""
    with ExitStack() as stack:
        started = []

        def current():
            if not (started and started[-1][0].is_alive()):
                folder = tmp_path_factory.mktemp("office")
                running = stack.enter_context(office.started(folder / "profile"))
                own = Path(shutil.copy(built, folder))  # a crash leaves its file locked
                started.append((running, office.Addin(running, own)))
            return started[-1]

        yield current


@pytest.fixture
def libreoffice(offices):
    return offices()


class Excel:
    """LibreOffice as a manager would use Excel."""

    def __init__(self, running, addin):
        self.office, self.addin = running, addin
        self.app = engine.App(running, addin)
        self.alerts, self.statuses = self.app._alerts, self.app._statuses
        self.shown = []

    def open(self, path):
        return self.office.open(path)

    def press(self, button, document, answer=""):
        """Through the add-in's VBA, and then through the command that it gives.

        Nobody can type into a box here, so `answer` is put where the box's text would go.
        """
        command = self.addin.click(button, engine.Book(self.app, document).name)
        exec(command.removesuffix("'')") + f"'{answer.encode('utf-16-be').hex()}')", {})

    def is_as_it_was(self):
        app = self.app
        return (app.status_bar, app.screen_updating, app.display_alerts) == (False, True, True)


@pytest.fixture
def excel(libreoffice, monkeypatch):
    excel = Excel(*libreoffice)
    monkeypatch.setattr(xlwings.engines, "active", xlwings.Engine(engine.Engine(excel.app)))
    monkeypatch.setattr(connection, "PAUSE_SECONDS", 0)
    monkeypatch.setattr(desktop, "open_workbook", excel.open)
    monkeypatch.setattr(desktop, "show", excel.shown.append)
    monkeypatch.setattr(desktop, "alert", excel.alerts.append)
    yield excel
    with suppress(Exception):  # tidying up is not under test
        for document in excel.app._documents():
            document.close(True)
