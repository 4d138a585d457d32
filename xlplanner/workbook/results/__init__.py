"""Draws a Result as sheets. They hold no formulas, so they can be copied into any workbook."""

from xlplanner.views.grid import cell_text
from xlplanner.workbook.results.book import (
    SHEETS,
    render,
    render_for_staff,
    render_problems,
    render_required,
    render_standins,
)

__all__ = [
    "SHEETS",
    "cell_text",
    "render",
    "render_for_staff",
    "render_problems",
    "render_required",
    "render_standins",
]
