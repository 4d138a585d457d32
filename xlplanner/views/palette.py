"""The colours of the sheets and the report. None is used without text or a sign to match."""

from itertools import cycle
from typing import NamedTuple

from xlplanner.model import PlanKind, Problem

INK = "1C2733"
MUTED = "5A6672"
NAVY = "1F3A5F"
WEEKEND = "46658C"
LINE = "D9DEE4"
PANEL = "F2F5F8"
WHITE = "FFFFFF"
LINK = "0B5CAD"
ALARM = "B3300F"
BARS = "9CC4E8"

# In order of use. They differ in lightness too, for grey print and for colour-blind eyes.
FILLS = (
    "9CC4E8", "FBEBA8", "6DBFA3", "F0A868", "C581E8", "EB8585",
    "C7EEC7", "7C9EC0", "CBCB4D", "F6D0E4", "CB8C4D", "4DCBCB",
)  # fmt: skip


class Tone(NamedTuple):
    """A background and text colour, with its legend label and sign."""

    label: str  # for the legend
    fill: str
    ink: str = INK
    sign: str = ""  # stands before the text


OFF = Tone("Day off", WHITE, MUTED)
LEAVE = Tone("Leave", "E0E0E0")
NOT_EMPLOYED = Tone("– Not employed", "EDEDED", MUTED)
BREAK = Tone("Break", "4A5561", WHITE)
HANDOVER = Tone("Handover", "D9DEE4")
MET = Tone("As needed", "E9F3EC")
SHORT = Tone("Short", ALARM, WHITE, "▼")
FEWER = Tone("Fewer than preferred", "FBE4B8", INK, "▽")
EXTRA = Tone("More than needed", "CDBDF2", INK, "▲")
BROKEN = Tone("Rule not met", ALARM, WHITE, "!")
CHANGED = Tone("Changed", "FFD21F", INK, "»")
PLAIN = Tone("", PANEL)


def tones(problem: Problem) -> dict[str, Tone]:
    """Returns a tone for each activity or row of Shifts; in a Days off plan, one for "Work"."""
    fills = cycle(FILLS)
    if problem.kind is PlanKind.DAYS_OFF:
        return {"Work": Tone("Work", next(fills))}
    activities = () if problem.kind is PlanKind.NAMED else problem.activities
    found = {name: Tone(name, next(fills)) for name in activities}
    dark = [NAVY]
    for named in problem.duty_types if problem.kind.is_roster else ():
        night = problem.is_night(named.on(0))
        fill = named.colour or (dark.pop() if night and dark and not named.on_call else next(fills))
        ink = max(INK, WHITE, key=lambda ink: contrast(ink, fill))
        found[named.name] = Tone(named.name, fill, ink)
    if problem.kind is PlanKind.NAMED and len(problem.shift_types) == 1:  # only posts differ
        (posts,) = problem.posts.values()
        found = {post: Tone(post, next(fills)) for post in posts} | found
    return found


def level(present: float, needed: float, most: float | None) -> Tone:
    """Returns the tone for cover that is short, met or more than needed."""
    if present < needed:
        return SHORT
    return EXTRA if most is not None and present > most else MET


def contrast(one: str, other: str) -> float:
    """The contrast ratio of WCAG 2, from 1 to 21."""
    darker, lighter = sorted(map(_luminance, (one, other)))
    return (lighter + 0.05) / (darker + 0.05)


def _luminance(colour: str) -> float:
    parts = (byte / 255 for byte in bytes.fromhex(colour))
    red, green, blue = (c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in parts)
    return float(0.2126 * red + 0.7152 * green + 0.0722 * blue)
