import gc

import pytest
from hypothesis import settings
from openpyxl.worksheet._reader import WorksheetReader
from openpyxl.worksheet.cell_range import MultiCellRange

from xlplanner.solvers import run

gc.set_threshold(100_000, 20, 100)  # Numba and the workbooks leave many objects to look through
settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=50)
settings.load_profile("seeded")
run.CORES = 1  # so that a budget gives one roster on any machine. Tests of threads ask for more


def _note_merged_cells(reader):
    """openpyxl would also redraw their borders, which is half of loading a result."""
    if merged := reader.parser.merged_cells:
        reader.ws.merged_cells = MultiCellRange([cells.ref for cells in merged.mergeCell])


WorksheetReader.bind_merged_cells = _note_merged_cells  # the product itself has another reader


@pytest.fixture
def without_proofs(monkeypatch):
    """For tests of the search alone. Working out what it would take is most of a short solve."""
    where = "xlplanner.planning.explaining.proofs.with_proofs"
    monkeypatch.setattr(where, lambda constraints, roster, verdict, run: verdict)


@pytest.fixture
def without_exact(monkeypatch):
    """For tests whose rosters are short by design. The exact model would take long to agree."""
    monkeypatch.setattr("xlplanner.solvers.exact.MOST_DAYS", 0)
