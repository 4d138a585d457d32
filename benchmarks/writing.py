"""How long results take to write, in processor time.

python -m benchmarks.writing [KIND:PEOPLE:DAYS ...]
"""

import gc
import sys
import tempfile
import time

from tests import results
from xlplanner import report
from xlplanner.report.share import share
from xlplanner.workbook.package import as_bytes
from xlplanner.workbook.results import render

SIZES = ("shop:20:7", "shop:50:28", "shop:150:28", "shop:1500:28", "ward:150:364")


def seconds(work, *arguments):
    start = time.process_time()
    work(*arguments)
    return f"{time.process_time() - start:.2f}"


def main(sizes):
    gc.set_threshold(200_000)  # as the commands do
    print("| Plan | People | Days | Sheets, saved (s) | Report (s) | Share (s) |")
    print("|---|---|---|---|---|---|")
    for size in sizes:
        kind, people, days = size.split(":")
        result = getattr(results, kind)(int(people), int(days))
        with tempfile.TemporaryDirectory() as folder:
            times = (
                seconds(lambda shown: as_bytes(render(shown)), result),
                seconds(report.render, result),
                seconds(share, result, folder),
            )
        print("|", " | ".join((kind, people, days, *times)), "|", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:] or SIZES)
