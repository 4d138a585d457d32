"""Results as plain values, for JSON. Programs rely on these keys."""

from xlplanner.model import Finding, InputError, Result, Status
from xlplanner.model.findings import Cited
from xlplanner.model.pay import Split, summed
from xlplanner.views import comparison, wages

Record = dict[str, object]


def finding_record(finding: Finding) -> Record:
    """Returns a finding as a JSON object, without its empty parts."""
    place = finding.place
    optional = {
        "name": finding.name,
        "date": finding.date and finding.date.isoformat(),
        "sheet": place and place.sheet,
        "cell": place and place.cell,
        "why": finding.why,
        "fix": finding.fix,
    }
    found: Record = {key: value for key, value in optional.items() if value}
    if finding.unavoidable is not None:
        found["unavoidable"] = finding.unavoidable
    if finding.conflict:
        found["conflict"] = list(map(_cited_record, finding.conflict))
    return {"rule": finding.rule, "message": finding.message} | found


def _cited_record(cited: Cited) -> Record:
    place = {"sheet": cited.place.sheet, "cell": cited.place.cell} if cited.place else {}
    return {"message": cited.words} | {key: value for key, value in place.items() if value}


def result_record(result: Result) -> Record:
    """Returns a result as the JSON object that `--json` prints."""
    return {
        "status": str(result.status),
        "penalty": result.penalty,
        "bound": None if result.bound is None else round(result.bound, 6),
        "hours": round(result.hours, 6),
        "shifts": len(result.roster.shifts),
        "candidates": result.candidates,
        **({"on_call": len(result.roster.calls)} if result.problem.call_types else {}),
        "problems": [finding_record(finding) for finding in result.problems],
        "notes": [finding_record(finding) for finding in result.verdict.notes],
        "proposals": [
            {"title": title, "steps": list(map(_cited_record, steps))}
            for title, steps in result.verdict.proposals
        ],
        "wage_bill": _bill_record(result),
        "seconds": round(result.seconds, 3),
        "changes": [
            {"name": name, "date": result.problem.calendar.date(day).isoformat()}
            | ({"why": why} if (why := result.problem.reasons.get((name, day))) else {})
            for name, day in sorted(result.problem.changes(result.roster))
        ],
    }


def comparison_record(both: comparison.Comparison) -> Record:
    """Returns a What if as JSON: the changed plan's own keys, and both plans' figures."""
    plans = {"before": both.before, "after": both.after}
    return result_record(both.after) | {
        "inputs_changed": list(map(_cited_record, both.changes)),
        **{
            name: {key: measure.value for key, measure in comparison.measures(plan).items()}
            for name, plan in plans.items()
        },
    }


def _bill_record(result: Result) -> Record:
    verdict, calendar = result.verdict, result.problem.calendar
    parts = summed(verdict.bill_by_week or [Split()])
    return {
        "total": verdict.wage_bill,
        **{part: round(pay, 2) for part, pay in parts._asdict().items()},
        "currency": result.problem.pay.currency or None,
        "complete": not verdict.uncosted,
        "weeks": [
            {
                "from": calendar.date(days[0]).isoformat(),
                "bill": bill,
                "budget": budget,
                "sales": sales,
            }
            for days, (bill, budget, sales) in zip(
                calendar.weeks, wages.weeks(result), strict=False
            )
        ],
    }


def invalid_record(error: InputError) -> Record:
    """Returns bad input as a JSON object with the same keys as a result's."""
    empty: Record = dict.fromkeys(("penalty", "bound", "hours", "shifts", "candidates"))
    problems = [finding_record(finding) for finding in error.problems]
    rest: Record = {"problems": problems, "notes": [], "seconds": 0, "changes": []}
    rest |= {"proposals": [], "wage_bill": None}
    return {"status": str(Status.INVALID), **empty, **rest}
