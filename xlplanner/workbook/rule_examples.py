"""The invented rules that a template offers for copying, on a sheet that is never read."""

from xlplanner.workbook.inputs import catalogue, kinds
from xlplanner.workbook.inputs.declare import Column, Sheet
from xlplanner.workbook.inputs.sheets import RULES

SAYS = Column("A manager says", kinds.TEXT, "Copy the cells on the right into a row of Rules.")
SHEET = Sheet(
    catalogue.EXAMPLES_SHEET,
    "Invented rules to copy into Rules, with your own names and numbers. This sheet is not read.",
    (SAYS, *RULES.columns),
)

_HEADINGS = (SAYS.name, "Rule", "Value", "Counting", "Shift", "Day", "Per", "Who", "With", "Weight")
# fmt: off
_EXAMPLES = (
    ("No more than 3 nights in any fortnight", "At most", 3, None, "Night", None, "any 14 days"),
    ("Two Sundays a month at most", "At most", 2, None, None, "Sun", "Month"),
    ("80 hours in each two-week pay period", "At most", 80, "Hours", None, None, "2 weeks"),
    ("48 hours a week on average", "At most", 48, "Hours", None, None,
     "Week, averaged over 17 weeks"),
    ("One weekend in three at most", "At most", 1, "Weekends", None, None, "any 3 weeks"),
    ("Students work 3 hours on a school day", "At most", 3, "Hours", None, "School days", "Day",
     "Student"),
    ("Students never work late", "At most", 0, None, "touches 22:00-06:00", None, None, "Student"),
    ("Try not to close more than twice a week", "At most", 2, None, "Closing", None, "Week", None,
     None, 50),
    ("A whole weekend off each month", "At least", 1, "Weekends off", None, None, "Month"),
    ("35 hours' unbroken rest each week", "At least", 35, "Unbroken rest", None, None, "Week"),
    ("No lone nights", "Min in a row", 2, None, "Night"),
    ("Never more than four days off together", "Max in a row", 4, "Days off"),
    ("Never two weekends running", "Max in a row", 1, "Weekends"),
    ("46 hours clear after nights", "Rest after", 46, None, "Night"),
    ("No opening on the day after closing", "Never in sequence", None, None, "Closing > Opening"),
    ("No lone day off between shifts", "Never in sequence", None, None, "Any > Off > Any"),
    ("Saturday and Sunday both, or neither", "All or none", None, None, None, "Weekend"),
    ("Take turns on public holidays", "Share fairly", None, None, None, "Holidays"),
    ("A trainee is never without a senior", "Only with", None, None, None, None, None, "Trainee",
     "Senior"),
    ("Ana and Ben are never in at once", "Never together", None, None, None, None, None,
     "Ana, Ben"),
)
# fmt: on
ROWS = [dict(zip(_HEADINGS, example, strict=False)) for example in _EXAMPLES]
