"""Immutable data: the problem that a workbook states, and the roster and result that answer it."""

from xlplanner.model.calendar import DAY, HOUR, Calendar
from xlplanner.model.demand import Cover, Demand
from xlplanner.model.findings import Finding, InputError, Place, Severity
from xlplanner.model.forecast import Forecast
from xlplanner.model.people import Contract, Person, Request, RequestKind
from xlplanner.model.problem import Options, Plan, PlanKind, Problem
from xlplanner.model.result import Result, Status, Tally, Verdict
from xlplanner.model.roster import Kind, Roster, Shift, Stretch
from xlplanner.model.rules import Rule, RuleKind
from xlplanner.model.shapes import BreakRule, ShiftShape, ShiftType
from xlplanner.model.weights import Weights
from xlplanner.model.workload import Workload

__all__ = [
    "DAY", "HOUR", "BreakRule", "Calendar", "Contract", "Cover", "Demand", "Finding", "Forecast",
    "InputError", "Kind", "Options", "Person", "Place", "Plan", "PlanKind", "Problem", "Request",
    "RequestKind", "Result", "Roster", "Rule", "RuleKind", "Severity", "Shift", "ShiftShape",
    "ShiftType", "Status", "Stretch", "Tally", "Verdict", "Weights", "Workload",
]  # fmt: skip
