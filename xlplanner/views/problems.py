"""The Problems, Changes and Edits tables."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from xlplanner.model import Finding, Kind, Place, Problem, Result, Severity, Shift
from xlplanner.model.findings import Cited, Proposal
from xlplanner.model.words import count, times
from xlplanner.views import palette
from xlplanner.views.grid import cell_text, changed_days, day_text
from xlplanner.views.table import Column, Entry, Form, Marked, Table

KINDS = {
    Severity.INVALID: palette.BROKEN._replace(label="To correct"),
    Severity.BROKEN: palette.BROKEN._replace(label="Rule broken"),
    Severity.SHORT: palette.Tone("Short", "F8D9C4", sign="▼"),
    Severity.NOTE: palette.PLAIN._replace(label="Note"),
}
WAY = palette.Tone("What would it take?", "DFF0E6", "14532D")
PROOFS = {True: "Proved unavoidable.", False: "Not closed in the time.", None: ""}
TITLES = "Kind", "Who", "When", "Problem", "By how much", "Why", "What would fix it", "Where"
MOST_CITED = 30
FEW = 3
ONE = {"hours": "hour", "days": "day", "shifts": "shift", "people": "person"}


def amount(finding: Finding) -> str:
    """Returns the size of a finding in words, such as "2 hours"; empty if it has none."""
    if not (finding.amount and finding.unit):
        return ""
    return count(finding.amount, ONE.get(finding.unit, finding.unit), finding.unit)


def problems(
    findings: Sequence[Finding],
    place: Callable[[Finding], Place | None],
    proposals: Sequence[Proposal] = (),
) -> Table:
    """Returns the Problems table. `place` gives the cell that each finding links to."""
    rows: list[dict[str, Entry]] = []
    for at, (title, steps) in enumerate(proposals):
        rows.append({"Kind": Marked("Or" if at else WAY.label, WAY), "Problem": title})
        for step in steps:
            rows += [{}] * ("Where" in rows[-1])
            rows[-1] |= {"What would fix it": step.words, "Where": _link(step.place)}
    listed: set[tuple[Cited, ...]] = set()
    for finding in _merge_repeated_wishes(findings):
        tone = KINDS[finding.severity]
        rows.append(
            {
                "Kind": Marked(tone.label, tone),
                "Who": finding.name,
                "When": finding.date,
                "Problem": finding.message,
                "By how much": amount(finding),
                "Why": why(finding),
                "What would fix it": finding.fix,
                "Where": _link(place(finding)),
            }
        )
        if finding.conflict not in listed:
            listed.add(finding.conflict)
            for at, row in enumerate(finding.conflict[:MOST_CITED]):
                heading = None if at else conflict_heading(finding)
                rows.append({"Problem": heading, "Why": row.words, "Where": _link(row.place)})
    columns = [Column(title, Form.DATE if title == "When" else Form.TEXT) for title in TITLES]
    table = Table(columns, [list(map(row.get, TITLES)) for row in rows])
    return table.without_empty(set(TITLES) - {"Kind", "Problem"})


def _link(place: Place | None) -> Entry:
    return Marked(str(place), link=place) if place else None


def why(finding: Finding) -> str:
    """Returns whether a shortfall could be helped, if that was looked into, and its reasons."""
    return f"{PROOFS[finding.unavoidable]} {finding.why}".strip()


def conflict_heading(finding: Finding) -> str:
    """Returns the words that introduce the rows behind a proved shortfall."""
    rows = len(finding.conflict)
    shown = f" (the first {MOST_CITED} are listed)" * (rows > MOST_CITED)
    return "This cannot be met:" if rows == 1 else f"These {rows} cannot all hold{shown}:"


def _merge_repeated_wishes(findings: Sequence[Finding]) -> Iterator[Finding]:
    """Yields the findings, with one for a row of Requests that is missed on many days."""
    missed = Counter[object]((f.name, f.place) for f in findings if f.rule == "wish" and f.place)
    for finding in findings:
        days = missed[wish := (finding.name, finding.place)] if finding.rule == "wish" else 0
        if days > FEW:
            more = f" That wish is missed on {count(days - 1, 'more day')}."
            yield replace(finding, message=finding.message + more)
            missed[wish] = -1
        elif days >= 0:
            yield finding


def changes(result: Result) -> Table | None:
    """Returns the table of changes to the published roster; None unless this is a re-plan."""
    problem = result.problem
    published = result.problem.published
    if published is None:
        return None
    order = {person.name: at for at, person in enumerate(problem.people)}
    replanned = problem.changes(result.roster)
    rows = list[list[Entry]]()
    changed = sorted(changed_days(result), key=lambda spot: (order.get(spot[0], len(order)), spot))
    for name, day in changed:
        rosters = published, result.roster
        was, now = (day_text(problem, roster, name, day) or "off" for roster in rosters)
        if (name, day) not in replanned:
            was = problem.by_hand[name, day].was or "off"
        elif was == now:
            shifts = (roster.on(name, day) for roster in rosters)
            was, now = (in_detail(problem, shift) if shift else "off" for shift in shifts)
        email = problem.person(name).email if name in order else ""
        reason = problem.reasons.get((name, day), "")
        if (name, day) not in replanned:
            away = problem.by_hand[name, day].away
            reason = f"Typed by hand as {away}." if away else "Typed by hand."
        rows.append([name, problem.calendar.date(day), was, now, reason, email])
    columns = [Column("Name"), Column("Date", Form.DATE)]
    columns += map(Column, ("Was", "Now", "Why", "Email"))
    people = count(len({name for name, _ in changed}), "person", "people")
    note = f"Tell {people} about {count(len(rows), 'change')} to the published roster."
    note = note if rows else "Nothing differs from the published roster, so nobody need be told."
    return Table(columns, rows, note=note).without_empty({"Why", "Email"})


def edits(result: Result) -> Table | None:
    """Returns the table of days typed by hand, which the next solve reads back; None if empty."""
    problem = result.problem
    rows = list[list[Entry]]()
    for (name, day), typed in sorted(problem.by_hand.items()):
        now = day_text(problem, result.roster, name, day) or typed.away or "off"
        rows.append([name, problem.calendar.date(day), now, typed.was or "off"])
    columns = [Column("Name"), Column("Date", Form.DATE), Column("Now"), Column("Was")]
    note = (
        "These days were typed by hand. Solve and Re-plan keep them. To let one go, delete its row."
    )
    return Table(columns, rows, note=note) if rows else None


def parts(shift: Shift) -> list[str]:
    """Returns a shift's stretches in order, as text such as "12:00-12:30 Lunch"."""
    said = []
    for stretch in (each for each in shift.stretches if each.kind is not Kind.GAP):
        is_named = stretch.kind in (Kind.WORK, Kind.ON_CALL)
        what = stretch.activity or (is_named and shift.name) or stretch.kind.value
        if stretch.start is not None and stretch.end is not None:
            said.append(f"{times(stretch.start, stretch.end)} {what}")
        elif not shift.name:
            said.append(f"{stretch.activity or 'Spare'} {count(stretch.minutes / 60, 'hour')}")
    return said


def in_detail(problem: Problem, shift: Shift) -> str:
    """Returns a shift's stretches as one line of text."""
    return ", ".join(parts(shift)) or cell_text(problem, shift)
