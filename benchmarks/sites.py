"""A chain of generated stores, solved by one command on the local cores, and then again unchanged.

python -m benchmarks.sites [SITES [FLAG...]]

The flags go to the command, such as --scheduler ADDRESS to time a Dask cluster.
"""

import json
import subprocess
import sys
import time
from collections import Counter
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.month import sheets
from xlplanner.workbook.template import write_input

PEOPLE, DAYS = 30, 7

if __name__ == "__main__":
    with TemporaryDirectory() as folder:
        paths = [
            Path(folder, f"store {n}.xlsx")
            for n in range(int(sys.argv[1]) if sys.argv[1:] else 200)
        ]
        for seed, path in enumerate(paths):
            write_input(path, sheets(PEOPLE, seed, DAYS))
        for name in "first run", "rerun":
            began = time.perf_counter()
            command = [sys.executable, "-m", "xlplanner", "solve", *paths, "--json", *sys.argv[2:]]
            sites = json.loads(subprocess.run(command, capture_output=True).stdout)["sites"]
            statuses = dict(Counter(site["status"] for site in sites))
            short = [site["problems"] for site in sites if site["problems"]]
            proved = sum(all(found.get("unavoidable") for found in each) for each in short)
            print(
                f"{name}: {time.perf_counter() - began:.1f} s; {statuses}; "
                f"{len(short)} short, {proved} of them proved so; "
                f"{sum(s['skipped'] for s in sites)} skipped"
            )
