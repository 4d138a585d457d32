"""Reads workbooks into a Problem, and writes a Result as sheets."""
