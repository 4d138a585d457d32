"""Small invented wards, with rosters written as one letter a day and a dot for a day off."""

from tests.books import day, problem_of, staff
from xlplanner.checking import check
from xlplanner.model import DAY, Roster, Shift, Stretch

TIMES = {"E": (6, 14), "D": (9, 17), "L": (14, 22), "N": (22, 30)}
SHIFTS = [
    {"Shift": name, "Start": f"{start:02}:00", "End": f"{end % 24:02}:00"}
    for name, (start, end) in TIMES.items()
]
UNWEIGHTED = {"Min rest": 0, "Fairness weight": 0, "Steadiness weight": 0}


def ward(days=7, first=0, past=None, Settings=None, **sheets):
    """`first` moves Start date on from a Monday. `past` has lines that end on the day before."""
    history = [
        {"Name": name, "Date": day(first + at - len(line)), "Shift": letter}
        for name, line in (past or {}).items()
        for at, letter in enumerate(line)
        if letter != "."
    ]
    usual = {
        "Staff": staff("Ada", "Bo", "Cy"),
        "Shifts": SHIFTS,
        "Cover": [{"Day": "Every day", "Shift": "E", "Min": 0}],
        **({"History": history} if history else {}),
    }
    settings = {"Start date": day(first), "Days": days} | UNWEIGHTED | (Settings or {})
    return problem_of(Settings=settings, **usual | sheets)


def shift(name, at, letter, post=""):
    start, end = (at * DAY + hour * 60 for hour in TIMES[letter])
    return Shift(name, at, (Stretch(start, end, post),), letter)


def roster_of(lines, posts=None):
    return Roster(
        tuple(
            shift(name, at, letter, (posts or {}).get(name, ""))
            for name, line in lines.items()
            for at, letter in enumerate(line)
            if letter != "."
        )
    )


def judged(lines, posts=None, **more):
    """`lines` is Ada's, or each person's by name. The period is as long as the longest."""
    lines = lines if isinstance(lines, dict) else {"Ada": lines}
    return check(ward(max(map(len, lines.values())), **more), roster_of(lines, posts))


def row(kind, value=None, **cells):
    return {"Rule": kind, "Who": "Ada", "Value": value} | cells
