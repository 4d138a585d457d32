"""Writes a Result for use outside the workbook: a web page, calendars and payroll files."""

from xlplanner.report.page import render

__all__ = ["render"]
