"""Horio and Suzuki's ward of 24 nurses and 30 days, with invented names and days off."""

import datetime as dt
import random

from xlplanner.examples import Sheets

DAYS = 30
GRADES = ("Senior",) * 3 + ("Nurse",) * 3 + ("Beginner",) * 2
TEAMS = {
    "Team A": (
        "Aiko Mori, Bea Lindqvist, Chidi Eze, Dara Quill, Emre Kaya, Fay Norwood, Gita Rao, Hal "
        "Brandt"
    ),
    "Team B": (
        "Ines Prado, Jon Aldous, Kira Volk, Leo Marchetti, Mina Sato, Noor Hadid, Owen Pryce, "
        "Pia Keller"
    ),
    "Team C": (
        "Rosa Imbert, Sami Lahti, Tara Whelan, Uma Nair, Vik Dahl, Wen Liao, Yara Costa, Zoe Ashby"
    ),
}


def example(start: dt.date, seed: int = 0) -> Sheets:
    """Returns the ward's input sheets. `seed` draws the day that each nurse has asked off."""
    staff = [
        {"Name": name, "Groups": f"{team}, {grade}"}
        for team, names in TEAMS.items()
        for name, grade in zip(names.split(", "), GRADES, strict=True)
    ]
    names = [person["Name"] for person in staff]
    draw = random.Random(seed)
    # The paper asks for two whole shifts between duties. It sets no limit on days in a row.
    settings = {"Title": "Larch Ward", "Start date": start, "Days": DAYS, "Min rest": 16}
    settings["Max days in a row"] = 5
    return {
        "Settings": [{"Setting": name, "Value": value} for name, value in settings.items()],
        "Staff": staff,
        "Contracts": [],
        "Shifts": [
            {"Shift": name, "Start": dt.time(hour), "End": dt.time((hour + 8) % 24)}
            for name, hour in (("Day", 7), ("Evening", 15), ("Night", 23))
        ],
        "Cover": [
            *_cover("Day", everyone=8, seniors=2, beginners=2, from_each_team=2),
            *_cover("Evening", everyone=3, seniors=1, beginners=1, from_each_team=1),
            *_cover("Night", everyone=3, seniors=1, beginners=1, from_each_team=1),
        ],
        "Requests": [
            {
                "Name": name,
                "Day": start + dt.timedelta(int(draw.random() * DAYS)),
                "Request": "Unavailable",
            }
            for name in names
        ],
        "Rules": [
            *_exactly(None, "Day", 10),
            *(
                rule
                for shift in ("Evening", "Night")
                for rule in _exactly("Senior, Nurse", shift, 4)
            ),
            *(rule for shift in ("Evening", "Night") for rule in _exactly("Beginner", shift, 3)),
            {"Rule": "Max in a row", "Shift": "Night", "Value": 2},
            {"Rule": "Days between runs", "Shift": "Night", "Value": 4},
            *(
                {"Rule": "Never together", "Who": f"{names[3]}, {other}", "Shift": "Night"}
                for other in names[-2:]
            ),
        ],
        "Past shifts": [],
    }


def _cover(
    shift: str, everyone: int, seniors: int, beginners: int, from_each_team: int
) -> list[dict[str, object]]:
    limits = [(None, everyone, everyone), ("Senior", seniors, None), ("Beginner", None, beginners)]
    limits += [(team, from_each_team, None) for team in TEAMS]
    return [
        {"Day": "Every day", "Shift": shift, "Group": group, "Min": least, "Max": most}
        for group, least, most in limits
    ]


def _exactly(who: str | None, shift: str, times: int) -> list[dict[str, object]]:
    return [
        {"Rule": rule, "Who": who, "Shift": shift, "Value": times}
        for rule in ("At least", "At most")
    ]
