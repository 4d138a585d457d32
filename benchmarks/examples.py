"""Each example workbook as a whole command, once its search has been compiled.

python -m benchmarks.examples [TIMES]
"""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.changes import command
from xlplanner import examples, planning

if __name__ == "__main__":
    planning.warm_up()
    for kind in examples.KINDS:
        plan = Path(__file__).parent.parent / "workbooks" / f"{kind}.xlsx"
        for _ in range(int(sys.argv[1]) if sys.argv[1:] else 1):
            with TemporaryDirectory() as folder:
                found, seconds = command("solve", plan, "--out", folder)
            penalty, bound = found["penalty"], found["bound"] or 0
            print(f"{kind}: {seconds:.1f} s; {found['status']}, {penalty:.1f}, bound {bound:.1f}")
