"""A slow, plain judge of rosters, which works from the cells and imports nothing of xlplanner's.

`sheets` is the dict that the tests build, and `rows` is a roster in the columns of Assignments.
To teach it a rule, add a function to the file of its family, or a file to FAMILIES. A kind of row
on Rules goes in `rules.KINDS`, and a word of its Shift column in `words`.
"""

from tests.naive import cover, fairness, fit, hours, prices, requests, rest, rules, runs, shifts
from tests.naive.cells import Cells
from tests.naive.diary import Diary
from tests.naive.opinion import Opinion

FAMILIES = (shifts, rest, hours, runs, requests, rules, cover, prices, fairness, fit)


def judge(sheets, rows):
    """The Opinion of a roster: what is broken or short, and the parts of its penalty."""
    cells = Cells(sheets)
    diary, opinion = Diary(cells, rows), Opinion()
    for family in FAMILIES:
        family.judge(cells, diary, opinion)
    return opinion
