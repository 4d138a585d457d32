"""Reads the cells of the input sheets into a Problem."""

from xlplanner.workbook.inputs.problem import read_sheets

__all__ = ["read_sheets"]
