"""The Rules sheet. Each kind yields who, when, and how many units of breach."""

from tests.naive import counts, sequences, together
from tests.naive.opinion import BROKEN, SHORT
from tests.naive.row import Rule

KINDS = {
    "At most": counts.at_most,
    "At least": counts.at_least,
    "Share fairly": counts.share_fairly,
    "Max in a row": sequences.max_in_a_row,
    "Min in a row": sequences.min_in_a_row,
    "Days between runs": sequences.days_between_runs,
    "Days off after": sequences.days_off_after,
    "Rest after": sequences.rest_after,
    "Never in sequence": sequences.never_in_sequence,
    "All or none": sequences.all_or_none,
    "Never together": together.never_together,
    "Always together": together.always_together,
    "Only with": together.only_with,
}


def judge(cells, diary, opinion):
    """Tests every row. A Days off plan has no shifts for a row to name."""
    for row in cells.rows("Rules"):
        words = set(row.get("Shift", "Any").split(" > "))
        if cells.days_off and words - {"Any", "Off"}:
            continue
        rule = Rule(cells, diary, row)
        severity, key = SHORT if _needs_work(rule) else BROKEN, rule.kind.lower().replace(" ", "_")
        for name, date, units in KINDS[rule.kind](rule):
            opinion.test(severity, key, name, date, round(units, 9), row.get("Weight"))
            opinion.tried.add((rule.kind, rule.counting, rule.per, units > 1e-9))


def _needs_work(rule):
    """Whether staying at home can break it."""
    if rule.kind in ("At most", "Max in a row"):
        return rule.time_off
    if rule.kind in ("At least", "Min in a row"):
        return not rule.time_off and rule.counting != "Unbroken rest"
    if rule.kind == "Never in sequence":
        return rule.shift.endswith("Off")
    return rule.kind in ("All or none", "Share fairly")
