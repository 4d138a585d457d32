"""The sheet To confirm, which lists what Start from my rota inferred."""

from xlplanner.model import Place, words
from xlplanner.workbook.cells import address
from xlplanner.workbook.inputs import layout, numbers
from xlplanner.workbook.inputs.book import Book
from xlplanner.workbook.inputs.names import key

TITLE = "To confirm"
HEADINGS = ("Where", "What was inferred", "What to check", "Confirmed")


def note_unconfirmed(book: Book) -> None:
    """Notes how many rows of To confirm have no yes beside them."""
    rows = layout.filled_rows(book.sheets.get(TITLE, ()))
    top = next((cells for _, cells in rows if HEADINGS[1] in cells.values()), {})
    at = next((at for at, cell in top.items() if key(cell) == key(HEADINGS[-1])), None)
    if at and (waiting := [i for i, cells in rows if not numbers.tick(cells.get(at))]):
        count = words.count(len(waiting), "thing")
        message = f"Still to confirm: {count} that xlplanner inferred from your rota. Type yes"
        place = Place(TITLE, address(waiting[0], at))
        book.note(place, f"{message} beside each, or delete this sheet.", "unconfirmed")
