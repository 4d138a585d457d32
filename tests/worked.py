"""Rosters made by hand, for one person called Ada, in a workplace that is always open."""

from tests.books import demand, problem_of
from xlplanner.checking import check
from xlplanner.model import DAY, Kind, Roster, Shift, Stretch


def shift(day, start, hours, *breaks):
    """Hours are decimal, and include the breaks: each is minutes, or a name and minutes."""
    now, end = day * DAY + round(start * 60), day * DAY + round((start + hours) * 60)
    stretches = []
    for pause in breaks:
        name, minutes = pause if isinstance(pause, tuple) else ("Lunch", pause)
        stretches.append(Stretch(now, now + 60, "Desk"))
        stretches.append(Stretch(now + 60, now := now + 60 + minutes, name, Kind.BREAK))
    return Shift("Ada", day, (*stretches, Stretch(now, end, "Desk")))


def days(numbers, start, hours, *breaks):
    return [shift(day, start, hours, *breaks) for day in numbers]


def workplace(settings=None, ada=None, **sheets):
    return problem_of(
        Settings=settings,
        Staff=[{"Name": "Ada", "Hourly cost": 20} | (ada or {})],
        Demand=[demand("Every day", "00:00", "24:00", Desk=0)],
        **sheets,
    )


def judged(shifts, settings=None, ada=None, **sheets):
    return check(workplace(settings, ada, **sheets), Roster(tuple(shifts)))
