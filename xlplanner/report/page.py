"""The report: one HTML file that needs no network, and no script to be read."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import cache, lru_cache
from itertools import groupby, starmap
from typing import Any, NamedTuple

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from xlplanner.model import PlanKind, Result, words
from xlplanner.report.charts import chart
from xlplanner.resources import TEMPLATES
from xlplanner.views import comparison, coverage, palette, records, rotation, summary
from xlplanner.views.grid import Cell, Grid, Row, grid, weeks_shown
from xlplanner.views.hours import hours
from xlplanner.views.problems import KINDS, MOST_CITED, changes, conflict_heading, parts, why
from xlplanner.views.required import required
from xlplanner.views.rules_applied import rules_applied
from xlplanner.views.table import Form, marked, written
from xlplanner.views.timeline import timeline
from xlplanner.views.wages import wage_bill

LETTERS_ACROSS = 190  # that the days of a roster can hold on a screen or a sheet of paper
IN_SIGHT = 3  # problems. The rest are folded, so that the roster is never far down
TIMES = re.compile(r"\d\d:\d\d-\d\d:\d\d")


class Duty(NamedTuple):
    """One day in a person's own list of shifts."""

    day: int
    cell: Cell
    detail: str


class Classes(dict[palette.Tone, str]):
    """The CSS class of each colour tone, named when the page first uses it."""

    def __missing__(self, tone: palette.Tone) -> str:
        return self.setdefault(tone, f"t{len(self)}")


def render(result: Result, what_if: comparison.Comparison | None = None) -> str:
    """Returns the manager's report as HTML, with costs and problems."""
    problem = result.problem
    shifts_plan = result.problem.kind is PlanKind.SHIFTS
    demand = problem.demand if problem.forecast else None
    return _page(
        "manager.html",
        result,
        None if shifts_plan else grid(result),
        summary=summary.summary(result),
        what_if=what_if,
        findings=result.verdict,
        numbers={found.message: at for at, found in enumerate(result.problems, 1)},
        changes=changes(result),
        rotation=rotation.weeks(problem),
        shift_plan=records.shift_plan(result) if shifts_plan else None,
        break_plan=records.break_plan(result) if shifts_plan else None,
        by_clock=coverage.by_clock(result),
        by_day=coverage.by_day(result),
        required=required(problem, demand) if demand else None,
        hours=None if shifts_plan else hours(result),
        bill=wage_bill(result),
        rules=rules_applied(result),
        timeline=timeline(result),
        chart=lambda series, minutes=None: chart(result, series, minutes),
    )


def render_rules(result: Result) -> str:
    """Returns a page of just Rules applied, for a result that has no roster."""
    return _page("rules_alone.html", result, None, rules=rules_applied(result))


def render_for_staff(result: Result) -> str:
    """Returns the staff's page as HTML: the shifts, without costs, cover or problems."""
    days = timeline(result, with_cover=False)
    return _page("staff.html", result, grid(result, for_staff=True), timeline=days)


def _page(template: str, result: Result, people: Grid | None, **views: Any) -> str:
    calendar = result.problem.calendar
    together = _weeks_side_by_side(calendar.days, people)
    weeks = weeks_shown(calendar)
    return (
        page_environment()
        .get_template(template)
        .render(
            title=summary.title(result.problem),
            calendar=calendar,
            currency=result.problem.pay.currency,
            grid=people,
            blocks=[sum(weeks[at : at + together], ()) for at in range(0, len(weeks), together)],
            day_names=[words.day_name(calendar.date(day)) for day in range(calendar.days + 1)],
            duties=lambda row: _duties(result, row),
            classes=Classes(),
            **views,
        )
    )


def _weeks_side_by_side(days: int, people: Grid | None) -> int:
    """Returns how many weeks each roster table holds: one, unless cells hold only a word."""
    if not (people and people.compact):
        return 1
    texts = {line for row in people.rows for cell in row.days for line in cell.lines or [cell.text]}
    room = LETTERS_ACROSS // (max(map(len, ("Mon", *texts))) + 1)
    return 6 if days <= min(room, 31) else min(max(room // 7, 1), 4)


def _duties(result: Result, row: Row) -> Iterator[Duty]:
    for day, cell in enumerate(row.days):
        if duties := result.roster.duties_on(row.name.text, day):
            said = [line for duty in duties for line in parts(duty)]
            yield Duty(day, cell, "" if said == [cell.text] else "\n".join(said))
        elif cell.changed or cell.tone != palette.OFF:
            yield Duty(day, cell, "")


@lru_cache(maxsize=4096)
def _laid_out(lines: tuple[str, ...]) -> Markup:
    """Returns a cell's lines as HTML, with any times in bold."""
    return Markup(" ").join(
        Markup("<b>{}</b>" if TIMES.fullmatch(line) else "<span>{}</span>" if at else "{}").format(
            line
        )
        for at, line in enumerate(lines)
    )


def _fitted(text: str | int, minutes: int) -> str | int:
    """Returns the label of a timeline bar: just its initial, if the bar is short."""
    return text[:1] if isinstance(text, str) and minutes <= 30 else text


@cache
def page_environment() -> Environment:
    """Returns the Jinja environment of every page. It escapes users' text."""
    environment = Environment(
        loader=FileSystemLoader(TEMPLATES / "report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals.update(
        palette=palette,
        comparison=comparison,
        words=words,
        period=summary.period,
        laid_out=_laid_out,
        IN_SIGHT=IN_SIGHT,
        cache=cache,  # a large roster has the same bar many times
        joined=lambda macro, rows: Markup("".join(starmap(macro, rows))),
        fitted=_fitted,
        marked=marked,
        written=written,
        Form=Form,
        KINDS=KINDS,
        MOST_CITED=MOST_CITED,
        why=why,
        conflict_heading=conflict_heading,
        groups=lambda columns: [
            (group, len(list(members))) for group, members in groupby(c.group for c in columns)
        ],
        by_date=lambda table: [
            (date, replace(table, rows=list(rows)))
            for date, rows in groupby(table.rows, lambda row: row[0])
        ],
    )
    return environment
