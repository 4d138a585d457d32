"""Compiles contracts, requests, rules and cover into the few primitives that the engines know."""

from xlplanner.constraints.compiler import compile_problem
from xlplanner.constraints.primitives import Constraints, Personal

__all__ = ["Constraints", "Personal", "compile_problem"]
