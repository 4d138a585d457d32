"""What stands between a person and a shift, in a manager's words; and how a contract could give."""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from xlplanner.model import Finding, Person
from xlplanner.model.words import hours, listed, number

SHAPE = (
    "no_shift", "start_times", "start_step", "length_step", "opening_hours",
    "shortest_activity", "breaks", "handover",
)  # fmt: skip
# By the checker's rule. Each follows a number of people, as "one is" or "two are".
OBSTACLES = {
    "leave": "{is} on leave",
    "unavailable": "{is} not available",
    "available": "{is} not available",
    "at_work": "{is} already at work",
    "there": "{is} already on it",
    "busy": "{is} needed for something else then",
    "break": "{is} on a break or handing over",
    "other_shift": "{is} on another shift that day",
    **dict.fromkeys(SHAPE, "cannot be given a shift of an allowed length and start then"),
    "max_hours_per_week": "{is} at their weekly maximum",
    "max_hours": "{is} at their maximum hours",
    "max_days_per_week": "{is} at their most days in a week",
    "max_days": "{is} at their most days",
    "max_days_in_a_row": "would work too many days in a row",
    "min_days_in_a_row": "would work too few days in a row",
    "min_days_off_in_a_row": "would lose days off that must be together",
    "max_weekends": "{is} at their most weekends",
    "min_rest": "would not get enough rest",
    "overlap": "would not get enough rest",
    "succession": "would not get enough rest",
    "longest_shift": "would have too long a shift",
    "shortest_shift": "would have a shift below their Shortest shift",
    "max_cover": "would take the shift over a maximum on Cover",
    "demand": "would leave another gap",
    "cover": "would leave another gap",
    "other_post": "{is} needed on another post",
    "pattern": "{is} held to their pattern",
    "max_spread": "would have a day longer than their Max spread",
    "min_gap": "would have less than their Min gap between shifts",
    "employment": "{is} not employed then",
    "skill": "would not have the skill",
    "no_such_shift": "cannot be given a shift of that kind then",
    "working_time": "would break a rule of Working time",
    "at_most": "would pass an At most on Rules",
    "at_least": "would fall short of an At least on Rules",
    "max_in_a_row": "would have a longer run than Rules allows",
    "min_in_a_row": "would have a shorter run than Rules allows",
    "days_between_runs": "would start a run too soon after another",
    "days_off_after": "would lose the days off that follow a run",
    "rest_after": "would not get the rest that Rules gives after a shift",
    "never_in_sequence": "would work a sequence that Rules bars",
    "all_or_none": "would split days that are all or none",
    "share_fairly": "would upset a fair share",
    "never_together": "would work with someone whom Rules keeps apart",
    "always_together": "would work without someone who is always with them",
    "only_with": "would work without the colleague whom Rules requires",
    "kept": "cannot be moved, as the day is past or was typed by hand",
    "typed_off": "{is} typed into Roster as off",
    "free": "{is} free to work",
    "partly_free": "could cover only part of it",
    "unknown": "{is} off that day",
}
OTHER = "{is} barred by a rule on Rules or Contracts"

# The limits that a manager can raise: the contract's field, and minutes or days to a unit.
GIVE = {
    "max_hours_per_week": ("max_minutes_per_week", 60, "hour", " that week"),
    "max_hours": ("max_minutes", 60, "hour", " in all"),
    "longest_shift": ("longest_shift", 60, "hour", " in a shift"),
    "max_days_per_week": ("max_days_per_week", 1, "day", " that week"),
    "max_days": ("max_days", 1, "day", " in all"),
    "max_days_in_a_row": ("max_days_in_a_row", 1, "day", " in a row"),
    "max_weekends": ("max_weekends", 1, "weekend", ""),
}
SMALL = ("none", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")


def spelt(value: float) -> str:
    """A number, as a word if it is small and whole."""
    return SMALL[int(value)] if value in range(len(SMALL)) else number(value)


def phrase(obstacle: str, people: int) -> str:
    """An obstacle in words, to follow so many people."""
    return OBSTACLES.get(obstacle, OTHER).replace("{is}", "is" if people == 1 else "are")


def tallied(obstacles: Iterable[str]) -> str:
    """Such as "two are on leave and one is at their weekly maximum"."""
    alike = defaultdict(list)
    for obstacle in obstacles:
        alike[phrase(obstacle, 1)].append(obstacle)
    groups = sorted(alike.values(), key=len, reverse=True)
    return listed(f"{spelt(len(group))} {phrase(group[0], len(group))}" for group in groups)


class Loosened(NamedTuple):
    """A person with a wider contract, and the difference in words."""

    person: Person
    words: str


def loosened(person: Person, faults: Iterable[Finding]) -> Loosened | None:
    """The person with limits just wide enough, and that in words; None if others are in the way."""
    contract, said = person.contract, []
    for fault in faults:
        if fault.rule == "shortest_shift" and contract.shortest_shift:
            length = contract.shortest_shift - round(fault.amount * 60)
            contract = replace(contract, shortest_shift=length)
            said.append(f"a shift of only {hours(length)}")
            continue
        if fault.rule not in GIVE or fault.name != person.name:
            return None
        field, size, unit, when = GIVE[fault.rule]
        more = math.ceil(fault.amount * 4) / 4
        contract = replace(contract, **{field: getattr(contract, field) + math.ceil(more * size)})
        more, unit = (more * 60, "minute") if more < 1 else (more, unit)
        said.append(f"{spelt(more)} more {unit}{'s' * (more != 1)}{when}")
    return Loosened(replace(person, contract=contract), listed(said))
