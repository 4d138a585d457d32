"""Infers each person's hours, limits and habits from the shifts that they worked."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import groupby, pairwise
from statistics import median_high, median_low

from xlplanner.model import DAY, HOUR, PlanKind, Problem, Roster, Shift, words
from xlplanner.views.table import time_of_day
from xlplanner.workbook.inferred import Inferred

Rows = list[dict[str, object]]
USUAL_REST = 11 * HOUR
USUAL_RUN = 5  # days in a row. A short rota may show fewer than are allowed
BY_CHANCE = 0.03  # something that never happened is a habit only if chance is less likely than this
HOURS_WEIGHT = 5  # of each hour below someone's usual week


@dataclass
class Habits:
    """What is inferred about people, as rows of the input sheets."""

    problem: Problem
    roster: Roster
    leave: Mapping[str, list[int]]  # each person's days of leave or sickness
    requests: Rows = field(default_factory=list)
    rules: Rows = field(default_factory=list)

    def staff_row(self, name: str) -> dict[str, object]:
        """Returns a person's limits. Adds any requests and rules that go with them."""
        problem, shifts = self.problem, self.roster.of(name)
        if not shifts:
            return {"Notes": "No shifts in your rota, so no limits."}
        limits = self._hours(name) if problem.calendar.days >= 7 else {}
        notes = limits.pop("Notes", None)
        if problem.kind is PlanKind.DAYS_OFF:
            limits["Usual day"] = problem.paid_minutes(shifts[0]) / HOUR
        elif problem.kind is PlanKind.FLEXIBLE:
            lengths = [end - start for shift in shifts for start, end in shift.parts]
            limits |= {"Shortest shift": min(lengths) / HOUR, "Longest shift": max(lengths) / HOUR}
            if split := [shift for shift in shifts if shift.gaps]:
                gaps = [end - start for shift in split for start, end in shift.gaps]
                spread = max(s.span[1] - s.span[0] for s in shifts if s.span)
                limits["Max shifts per day"] = max(len(shift.parts) for shift in split)
                limits |= {"Min gap": min(gaps) / HOUR, "Max spread": spread / HOUR}
        self._wishes(name)
        return {heading: Inferred(value) for heading, value in limits.items()} | {"Notes": notes}

    def _hours(self, name: str) -> dict[str, object]:
        """Returns weekly limits that every week of the rota keeps to, with its leave credited."""
        problem, calendar = self.problem, self.problem.calendar
        paid = {shift.day: problem.paid_minutes(shift) for shift in self.roster.of(name)}
        away = set(self.leave.get(name, ()))
        whole: list[tuple[int, ...]] = [week for week in calendar.weeks if len(week) == 7]
        whole = whole or [tuple(range(day, day + 7)) for day in range(calendar.days - 6)]
        worked = {w: sum(paid.get(day, 0) for day in w) for w in (*whole, *calendar.weeks)}
        ordinary = [worked[week] for week in whole if away.isdisjoint(week)]
        # A week with under a third of their hours was probably leave that the rota does not show.
        ordinary = [n for n in ordinary if n and 3 * n >= median_high(ordinary)]
        most = max(worked.values())
        days = max(len(paid.keys() & week) for week in worked)
        if not ordinary:  # their full week is not seen, so days of leave are added to it
            days = max(days, *(min(len({*paid, *away}.intersection(w)), 5) for w in worked))
            most = max(most, days * median_low(paid.values()))
        usual = median_low(ordinary or [most])
        least = usual * 9 // 10 if problem.kind is PlanKind.FLEXIBLE else usual  # room to differ
        for week in calendar.weeks:
            off = sorted(away.intersection(week))
            each = min(max(usual - worked[week], 0) // max(len(off), 1), max(paid.values()))
            self.requests += [self._leave(name, day, each // 15 * 15) for day in off]
            least = min(least, (worked[week] + each // 15 * 15 * len(off)) * 7 // len(week))
        if least < usual * 3 // 4:
            rule: dict[str, object] = {"Rule": "At least", "Who": name, "Counting": "Hours"}
            # Whole shifts, and no more than their average, or the wish would add to the work.
            shift = max(median_low(paid.values()), 1)
            wished = min(usual, sum(ordinary or [usual]) // len(ordinary or [0]) // shift * shift)
            rule |= {
                "Value": Inferred(max(wished // HOUR, 1)),
                "Per": "Week",
                "Weight": HOURS_WEIGHT,
            }
            self.rules.append(rule | {"Notes": "Their usual week, as a wish."})
        return {
            "Min hours per week": least // HOUR or None,
            "Max hours per week": math.ceil(most / HOUR),
            "Max days per week": days,
            "Notes": f"Usually {words.hours(usual)} a week.",
        }

    def _leave(self, name: str, day: int, minutes: int) -> dict[str, object]:
        row: dict[str, object] = {
            "Name": name,
            "Day": self.problem.calendar.date(day),
            "Request": "Leave",
        }
        before = self.roster.duties_on(name, day - 1)
        if (end := max((s.span[1] for s in before if s.span), default=0)) > max(day * DAY, 0):
            row["From"] = time_of_day(end % DAY)  # after the night before
        return row | {"Hours": Inferred(minutes / HOUR), "Notes": "From your rota."}

    def _wishes(self, name: str) -> None:
        """Adds a wish to be off on the weekdays that someone never worked, if that is no chance."""
        calendar = self.problem.calendar
        busy = {shift.day for shift in self.roster.shifts}
        worked = {shift.day for shift in self.roster.of(name)}
        seen = {calendar.weekday(day) for day in worked}
        never = [day for day in busy if calendar.weekday(day) not in seen]
        weekdays = sorted({calendar.weekday(day) for day in never})
        chance = math.comb(len(busy) - len(never), len(worked)) / math.comb(len(busy), len(worked))
        if never and chance * math.comb(7, len(weekdays)) < 4 * BY_CHANCE:
            days = ", ".join(words.WEEKDAYS[weekday][:3] for weekday in weekdays)
            row = {"Name": name, "Day": Inferred(days), "Request": Inferred("Prefer off")}
            self.requests.insert(0, row | {"Notes": "Never worked then."})

    def skills(self) -> Rows:
        """Returns rows of Skills: the tasks and posts that each did, and shifts never done."""
        problem, roster = self.problem, self.roster
        done = {
            person.name: {a for shift in roster.of(person.name) for a in shift.activities}
            for person in problem.people
        }
        posts = [post for posts in problem.posts.values() for post in posts]
        columns = [*problem.activities, *dict.fromkeys(posts)]
        if problem.kind is PlanKind.NAMED:
            shares = Counter(shift.name or "" for shift in roster.shifts)
            for name, able in done.items():
                own = Counter(shift.name for shift in roster.of(name))
                chances = {s: (1 - n / shares.total()) ** own.total() for s, n in shares.items()}
                able.update(s for s, chance in chances.items() if own[s] or chance > BY_CHANCE)
            columns += [s for s in shares if any(s not in able for able in done.values())]
        elif len(columns) < 2:
            return []
        if problem.kind is PlanKind.FLEXIBLE:
            done = {name: able or set(columns) for name, able in done.items()}
        return [
            {"Name": name} | {c: Inferred("x" if c in able else None) for c in columns}
            for name, able in done.items()
            if columns
        ]

    def settings(self) -> dict[str, object]:
        """Returns the limits for everyone."""
        lines = [self.roster.of(person.name) for person in self.problem.people]
        found: dict[str, object] = {"Max days in a row": max(USUAL_RUN, *map(longest_run, lines))}
        rests = [
            b.span[0] - a.span[1] for line in lines for a, b in pairwise(line) if a.span and b.span
        ]
        if rests and (least := min(*rests, USUAL_REST)) > 0:
            found["Min rest"] = least / HOUR
        return found

    def never_after(self, name: str, others: Iterable[str]) -> Iterator[str]:
        """Yields those of some shifts that nobody worked on the day after another."""
        following = (
            self.roster.on(s.person, s.day + 1) for s in self.roster.shifts if s.name == name
        )
        seen = {shift.name for shift in following if shift}
        return (other for other in others if other not in seen)


def longest_run(shifts: Iterable[Shift]) -> int:
    """Returns the most days in a row among one person's shifts, which are in order."""
    runs = groupby(enumerate(shifts), lambda pair: pair[1].day - pair[0])
    return max((len(list(run)) for _, run in runs), default=0)
