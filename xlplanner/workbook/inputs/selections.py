"""Reads the Shift cell of a rule: the shifts that it is about, or the steps of a sequence."""

import re
from dataclasses import replace

from xlplanner.model import PlanKind, Problem, words
from xlplanner.model.rules import Selection, TimeTest, Timing
from xlplanner.workbook.inputs.declare import CellError
from xlplanner.workbook.inputs.names import Names, key, quoted
from xlplanner.workbook.inputs.rule_cells import parse_time_test
from xlplanner.workbook.limits import MOST_STEPS

_THEN = re.compile(r"(?i) ?(?:[-=]?>|→) ?| then ")
_OFF = ("off", "day off", "days off")
_ANY = ("any", "work", "any shift", "all", "all shifts")
_BUILT_IN = Names([*map(str, Timing), "Off", "Any"])


class UnknownName(CellError):
    """A word that is no shift, no activity and none of ours."""


class Selections:
    """Parses Shift cells with the names of one plan. Each CellError's message is whole."""

    def __init__(self, problem: Problem) -> None:
        self.shifts = Names(shift.name for shift in problem.shift_types)
        self.calls = Names(call.name for call in problem.call_types)
        posts = [post for found in problem.posts.values() for post in found]
        self.activities = Names(posts if problem.kind is PlanKind.NAMED else problem.activities)
        self._known = Names([*self.shifts, *self.calls, *self.activities])

    def one(self, cell: str) -> Selection:
        """Returns the shifts that a cell lists."""
        if _THEN.search(cell) and not all(map(self._known.find, self._known.either(cell))):
            message = f"{quoted(cell)} is a sequence. Set Rule to Never in sequence,"
            raise CellError(f"{message} or put commas between the shifts.")
        if (found := self._selection(cell)).off:
            raise CellError("Off is only a step of a sequence. Here, type Days off under Counting.")
        return found

    def steps(self, cell: str) -> tuple[Selection, ...]:
        """Returns the steps of a sequence, one for each day."""
        steps = [step.strip() for step in _THEN.split(cell)]
        if len(steps) < 2 or not all(steps):
            message = "Never in sequence needs two days or more in Shift, with > between them."
            raise CellError(f'{message} Type steps such as "Night > Off > Any".')
        if len(steps) > MOST_STEPS:
            message = f"A sequence may have {MOST_STEPS} steps at most."
            raise CellError(f"{message} For a long run, use Max in a row.")
        return tuple(map(self._selection, steps))

    def _selection(self, cell: str) -> Selection:
        names, activities, tests = set[str](), set[str](), dict[TimeTest, None]()
        calls, is_off, is_any = set[str](), False, False
        for item in self._known.either(cell) or [cell]:
            if name := self.shifts.find(item):
                names.add(name)
            elif name := self.calls.find(item):
                calls.add(name)
            elif name := self.activities.find(item):
                activities.add(name)
            elif key(item) in _OFF:
                is_off = True
            elif key(item) in _ANY:
                is_any = True
            else:
                tests[self._test(item)] = None
        if is_any and is_off:
            raise CellError(f"{quoted(cell)} fits every day. Type either Off or Any.")
        if is_any and calls:  # every shift is longer than 0
            tests[TimeTest(Timing.LONGER_THAN, 0)] = None
        elif is_any:
            return Selection()
        found = Selection(frozenset(names), frozenset(activities), tuple(tests), is_off)
        return replace(found, calls=frozenset(calls))

    def _test(self, item: str) -> TimeTest:
        try:
            test = parse_time_test(item)
        except CellError as error:
            raise CellError(f"{quoted(item)} {error}") from None
        if test is not None:
            return test
        hint = self._known.hint(item) or _BUILT_IN.hint(item)
        timed = words.listed(["Opening", "Closing", "Night", '"starts before 07:00"'], "or")
        if self.shifts or self.calls:
            remedy = hint or f" Add it there, or type words such as {timed}."
            raise UnknownName(f"{quoted(item)} is not on Shifts.{remedy}")
        message = f"{quoted(item)} is not an activity, and this plan has no named shifts."
        raise UnknownName(message + (hint or f" Type an activity, or words such as {timed}."))
