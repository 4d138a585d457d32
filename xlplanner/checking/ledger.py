"""The collector that every check writes to."""

from collections import defaultdict
from typing import Any

from xlplanner.model import Calendar, Finding, Severity
from xlplanner.model.words import day_name


class Ledger:
    """The findings, weighted costs and Summary figures collected while a roster is checked."""

    def __init__(self, calendar: Calendar) -> None:
        self.calendar = calendar
        self.findings: list[Finding] = []
        self.costs: dict[str, float] = defaultdict(float)
        self.figures: dict[str, str] = {}
        self.fit: dict[str, str] = {}

    def broken(self, rule: str, name: str, day: int | None, text: str, **details: Any) -> None:
        """Records a broken rule."""
        self.record(Severity.BROKEN, rule, name, day, text, **details)

    def short(self, rule: str, name: str, day: int | None, text: str, **details: Any) -> None:
        """Records cover or a minimum that was not reached."""
        self.record(Severity.SHORT, rule, name, day, text, **details)

    def note(self, rule: str, name: str, day: int | None, text: str, **details: Any) -> None:
        """Records something that is worth knowing, but is no fault."""
        self.record(Severity.NOTE, rule, name, day, text, **details)

    def record(
        self, severity: Severity, rule: str, name: str, day: int | None, text: str, **details: Any
    ) -> None:
        """Adds a Finding, with `details` as its other fields.

        In `text`, %who and %day stand for the person and the date.
        """
        date = None if day is None else self.calendar.date(day)
        text = text.replace("%day", day_name(date) if date else "", 1)
        text = text.replace("%who", name or "Someone", 1)
        self.findings.append(Finding(rule, text, severity, name or None, date, **details))

    def charge(self, part: str, cost: float) -> None:
        """Adds a weighted cost to the penalty, under the name that the manager sees."""
        if cost:
            self.costs[part] += float(cost)
