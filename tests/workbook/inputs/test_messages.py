"""Lines from the request page, after messaging apps, e-mail and Excel have had them."""

import textwrap

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.workbook.inputs.test_form_answers import WARD, asked, fault, sheets
from tests.workbook.messy import notes, read, save
from xlplanner.model import InputError
from xlplanner.workbook.inputs import read_sheets

HEADER = ["Name", "Day", "Until", "From", "To", "Shift", "Request", "Weight", "Hours", "Notes"]
TYPED = ["Cy", "Tue", None, None, None, None, "Leave"]
LINES = [
    "Roster requests: 4 from Ada Lee for 3 Mar 2027 to 9 Mar 2027, written 2 Feb 2027 14:05.",
    "Request from Ada Lee: Unavailable on Wed 3 Mar 2027.",
    "Request from Ada Lee: Prefer work (Night, long) on Thu 4 Mar 2027.",
    "Request from Ada Lee: Prefer off (09:00-13:30) on Fri 5 Mar 2027.",
    "Request from Ada Lee: Leave from Sat 6 Mar 2027 to Sun 7 Mar 2027.",
]
MEANT = {"Unavailable 3", "Prefer work 4 Night, long", "Prefer off 5 9-13.5", "Leave 6", "Leave 7"}


def down(lines):
    return [[line] for line in lines]


def pasted(rows, above=(HEADER, TYPED)):
    return read_sheets(sheets(WARD, Requests=[*above, *rows]))


JOURNEYS = {
    "as written": down(LINES),
    "in one cell": [["\r\n".join(LINES)]],
    "on one line": [[" ".join(LINES)]],
    "with no breaks left": [["".join(LINES)]],
    "double spaced": [row for line in LINES for row in ([line], [])],
    "in another column": [[None, None, line] for line in LINES],
    "from a chat": down([f"[02/02/2027, 14:06] Ada: {LINES[0]}", *LINES[1:]]),
    "from a chat, one by one": down(f"02/02/2027, 14:06 - Ada L: {line}" for line in LINES),
    "quoted twice": down(f"> > {line}" for line in LINES),
    "with bullets": down(f"• {line}" for line in LINES),
    "retyped by a phone": down(
        "\u200e" + line.replace("-", "–").replace(" ", "\xa0") for line in LINES
    ),
    "split at commas": [line.split(",") for line in LINES[:2]] + down(LINES[2:]),
    "without full stops": down(line.rstrip(".") for line in LINES),
    "twice": down(LINES * 2),
}


@pytest.mark.parametrize("journey", JOURNEYS)
def test_lines_mean_the_same_however_they_arrive(journey):
    problem = pasted(JOURNEYS[journey])
    assert (asked(problem), asked(problem, "Cy"), notes(problem)) == (MEANT, {"Leave 9"}, "")


@given(st.integers(15, 90), st.sampled_from(["", "> "]), st.booleans())
def test_lines_may_be_wrapped_at_any_width(width, quote, are_joined):
    lines = [" ".join(LINES)] if are_joined else LINES
    wrapped = [p for line in lines for p in textwrap.wrap(line, width, break_on_hyphens=False)]
    problem = pasted(down(quote + line for line in wrapped))
    assert (asked(problem), notes(problem)) == (MEANT, "")


def test_a_message_cut_short_never_means_something_else():
    whole = "\n".join(LINES)
    for length in range(len(LINES[0]), len(whole), 2):
        try:
            problem = pasted(down(whole[:length].splitlines()))
        except InputError as error:
            assert "Ada Lee's request" in str(error)
        else:
            assert asked(problem) <= MEANT
            assert asked(problem) == MEANT or "Ada Lee sent 4 requests" in notes(problem)


@pytest.mark.parametrize("above", [[], [["Name", "Mon", "Tue"], ["Cy", None, "leave"]]])
def test_lines_may_be_on_an_empty_sheet_or_under_a_grid(above, tmp_path):
    problem = read(save(tmp_path / "plan.xlsx", sheets(WARD, Requests=[*above, *down(LINES)])))
    assert asked(problem) == MEANT and asked(problem, "Cy") == ({"Leave 9"} if above else set())


def test_the_rest_of_an_e_mail_is_shown_and_rows_beneath_it_are_read():
    mail = [["From:", "Ada Lee"], ["Hi,"], *down(LINES), ["PS not the 9th either"], ["Ada"]]
    problem = pasted([*mail, TYPED], above=[HEADER])
    assert (asked(problem), asked(problem, "Cy")) == (MEANT, {"Leave 9"})
    assert '"Hi,", "PS not the 9th either" and "Ada"' in notes(problem)


@pytest.mark.parametrize("step", [1, -1])
def test_a_later_message_replaces_an_earlier_one_wherever_it_is(step):
    again = [LINES[0].replace("4 from", "1 from").replace("14:05", "14:06"), LINES[1]]
    first, second = (LINES, again)[::step]
    problem = pasted(down(first + second))
    assert asked(problem) == {"Unavailable 3"} and "Ada Lee wrote again" in notes(problem)


def test_a_message_for_another_period_replaces_nothing():
    other = (
        "Roster requests: 0 from Ada Lee for 10 Mar 2027 to 16 Mar 2027, written 1 Mar 2027 09:00."
    )
    assert asked(pasted(down([*LINES, other]))) == MEANT


def test_the_manager_may_add_hours_and_refuse_a_line():
    problem = pasted([*down(LINES[:3]), [LINES[4], *[None] * 7, 7.5]])
    assert problem.credited_leave("Ada Lee") == {3: 450, 4: 450}
    assert "sent 4 requests, with 3 here" in notes(problem)


def test_a_line_typed_by_hand():
    problem = pasted(down(["request from ada lee: can’t work on 4th March", "Thanks."]))
    assert asked(problem) == {"Unavailable 4"}


@pytest.mark.parametrize(
    ("line", "said"),
    [
        (LINES[1].replace("Lee", "Le"), 'A2: "Ada Le" is not on Staff.'),
        (LINES[1].replace("Wed", "Thu"), "is a Wednesday."),
        (LINES[2].replace("Night, long", "Erly"), 'Did you mean "Early"?'),
    ],
)
def test_a_wrong_line_is_an_error_in_its_cell(line, said):
    assert said in fault(plan=WARD, Requests=[HEADER, [line]])


def test_a_managers_own_note_is_left_alone():
    problem = pasted([[*TYPED, None, None, "Request from Cy: a wedding"]], above=[HEADER])
    assert (asked(problem, "Cy"), notes(problem)) == ({"Leave 9"}, "")
