"""Examples under a working-time set: the search's seconds, and what it leaves short.

python -m benchmarks.working_time
"""

import datetime as dt
from importlib import import_module

import xlplanner
from xlplanner import planning

START = dt.date(2027, 3, 1)
CASES = (
    ("shop", {"Working time": "Germany"}),
    ("shop", {"Working time": "Netherlands"}),
    ("shop", {"Working time": "California"}),
    ("shop", {"Working time": "California", "Interval": 15}),
    ("ward", {"Working time": "Great Britain"}),
    ("ward", {"Working time": "Netherlands"}),
    ("call_centre", {"Working time": "France"}),
    ("call_centre", {"Working time": "California"}),
    ("days_off", {"Working time": "Germany"}),
)

if __name__ == "__main__":
    planning.warm_up()
    for kind, settings in CASES:
        sheets = dict(import_module(f"xlplanner.examples.{kind}").example(START))
        sheets["Settings"] = {row["Setting"]: row["Value"] for row in sheets["Settings"]} | settings
        result = xlplanner.solve(xlplanner.read(sheets))
        print(f"{kind} {settings}: {result.seconds:.1f} s, {len(result.problems)} short")
