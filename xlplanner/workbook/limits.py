"""Limits on the size of a workbook. Each is far above real use."""

from xlplanner.model.findings import InputError, Place

MEGABYTE = 1_000_000

MOST_PEOPLE = 5_000
MOST_DAYS = 1_100
MOST_ACTIVITIES = 200  # and as many named shifts
MOST_BREAKS = 50
MOST_SLOTS = 10_000_000  # activities times intervals in the period
MOST_ENTRIES = 1_000_000  # requests or cover, once every row is spread over its days
LONGEST_WINDOW = 371  # days over which a rule counts: 53 weeks
LONGEST_REST = 14  # days, for Rest after
MOST_STEPS = 14  # in a sequence
MOST_CELLS = 2_000_000  # filled cells on a sheet that is read
MOST_AREA = 5_000_000  # cells from column A to the last filled one, over all rows
MOST_SPANNED = 8_000_000  # in .xls and .xlsb, whose reader holds blank cells too, at 32 bytes each
MOST_TAGS = 20_000_000  # XML elements of a sheet, such as its blank cells that have a format
MOST_SHEETS = 1_000
MOST_PARTS = 50_000  # files inside the zip
LARGEST_FILE = 100 * MEGABYTE
LARGEST_UNPACKED = 400 * MEGABYTE
LARGEST_BINARY = 15 * MEGABYTE  # an .xls file, or an .xlsb file unpacked
LARGEST_TEXT = 50 * MEGABYTE  # a CSV file, or the text that a workbook's sheets share
MOST_ERRORS = 200  # reported for one sheet; the rest are counted

# Sheets with a row for each of something. Far too many are refused before any is parsed.
_ROWS = {
    "staff": ("people", MOST_PEOPLE),
    "skills": ("people", MOST_PEOPLE),
    "shifts": ("shifts", MOST_ACTIVITIES),
    "breaks": ("breaks", MOST_BREAKS),
}
ANY_ROWS = 2 * MOST_PEOPLE  # room for headings, remarks and repeats


def check_rows(title: str, rows: int) -> None:
    """Raises InputError if a sheet such as Staff has far more filled rows than its limit."""
    if rows > ANY_ROWS and (found := _ROWS.get(title.strip().lower())):
        raise too_large(f"This sheet has too many {found[0]}", found[1], Place(title))


def too_large(what: str, limit: int, place: Place | None = None, unit: str = "") -> InputError:
    """Returns the error for something over a limit. `what` begins its message."""
    message = f"{what}, and the limit is {limit:,}{unit}."
    remedy = "Remove what the plan does not need, or split it into smaller plans."
    return InputError.saying("limit", f"{message} {remedy}", place)
