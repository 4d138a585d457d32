"""The Overview sheet, with a row for each of many sites."""

import os
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any
from urllib.parse import quote

from openpyxl import Workbook

from xlplanner.model import Severity
from xlplanner.model.words import count, listed
from xlplanner.views.problems import KINDS
from xlplanner.views.table import Column, Entry, Form, Marked, Table
from xlplanner.workbook.results.canvas import LINK, RULE, Canvas, empty_workbook
from xlplanner.workbook.results.tables import draw_page

FIGURES = {
    "hours": "Hours",
    "shifts": "Shifts",
    "cost": "Cost",
    "hours_short": "Hours short",
}
STATES = {
    "invalid": Marked("Not solved", KINDS[Severity.INVALID]),
    "short": Marked("Short", KINDS[Severity.SHORT]),
}
FIRST_ROW = 4
SITE_LINK = LINK._replace(indent=1, bottom=RULE)


def render_overview(sites: Sequence[Mapping[str, Any]], folder: Path) -> Workbook:
    """Returns the overview's workbook, with the worst sites first.

    `sites` are records as `solve --json` prints them. Links are relative to `folder`.
    """
    order = [*STATES, "good", "optimal"]
    sites = sorted(
        sites,
        key=lambda site: (
            min(order.index(site["status"]), len(STATES)),
            -site.get("hours_short", 0),
            site["file"],
        ),
    )
    rows: list[list[Entry]] = [
        [
            Path(site["file"]).stem,
            "Report" if "report" in site else None,
            STATES.get(site["status"], "Covered"),
            *(site.get(figure) for figure in FIGURES),
            len(site["problems"]),
            _first_problem(site),
        ]
        for site in sites
    ]
    figures = [
        Column(title, Form.MONEY if title == "Cost" else Form.NUMBER) for title in FIGURES.values()
    ]
    columns = [
        *map(Column, ("Site", "Report", "Result")),
        *figures,
        Column("Problems", Form.NUMBER),
        Column("The worst problem"),
    ]
    sums = [sum(site.get(figure) or 0 for site in sites) for figure in FIGURES]
    total: list[Entry] = [
        "All sites",
        None,
        None,
        *sums,
        sum(len(site["problems"]) for site in sites),
        None,
    ]
    fine = sum(site["status"] not in STATES for site in sites)
    note = (
        f"{fine} of {count(len(sites), 'site')} have nothing broken or short. Click a site to "
        "open its roster."
    )
    if partial := [Path(site["file"]).stem for site in sites if site.get("cost_incomplete")]:
        note += f" Cost is incomplete for {listed(partial)}, where an Hourly cost is blank."
    currencies = {(site.get("wage_bill") or {}).get("currency") for site in sites} - {None}
    if len(currencies) > 1:
        total[columns.index(Column("Cost", Form.MONEY))] = None
        note += " The sites have different currencies, so their costs are not added up."
    currency = str(currencies.pop()) if len(currencies) == 1 else ""
    table = Table(columns, rows, total, note, currency=currency).without_empty(
        {"Cost", "Hours short", "The worst problem"}
    )

    workbook = empty_workbook()
    canvas = Canvas(workbook, "Overview")
    draw_page(canvas, "All sites", table)
    for row, (site, entries) in enumerate(zip(sites, rows, strict=True), FIRST_ROW):
        for column, path in enumerate((site.get("workbook", site["file"]), site.get("report")), 1):
            if path:
                canvas.put(row, column, str(entries[column - 1]), SITE_LINK)
                canvas.sheet.cell(row, column).hyperlink = _link(Path(path).resolve(), folder)
    return workbook


def _first_problem(site: Mapping[str, Any]) -> str | None:
    for problem in site["problems"]:
        place = ", cell ".join(problem[part] for part in ("sheet", "cell") if part in problem)
        return (
            f"{place}: {problem['message']}"
            if place and site["status"] == "invalid"
            else problem["message"]
        )
    return None


def _link(path: Path, folder: Path) -> str:
    with suppress(ValueError):  # on another drive there is no relative path
        return quote(Path(os.path.relpath(path, folder.resolve())).as_posix())
    return path.as_uri()
