"""Solves many sites' workbooks in one run, and writes one overview of them all."""

import hashlib
import json
import os
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from importlib.metadata import version
from pathlib import Path
from typing import Any

from xlplanner.model import InputError
from xlplanner.multisite import cluster, workers
from xlplanner.multisite.site import SiteInput, SiteOutcome
from xlplanner.usecases import outputs
from xlplanner.usecases.json_records import Record, invalid_record
from xlplanner.usecases.keeping import EARLIER_SUFFIX
from xlplanner.workbook import package
from xlplanner.workbook.limits import LARGEST_FILE
from xlplanner.workbook.package.files import free_name
from xlplanner.workbook.results.overview import render_overview

OVERVIEW = "sites.overview.xlsx"
JOURNAL = "sites.overview.json"  # what is finished, and from which input


def sites_among(files: Sequence[Path]) -> list[Path]:
    """The files that are sites: not the results or Excel lock files that *.xlsx also matches."""
    backup = outputs.ROSTER_SUFFIX + EARLIER_SUFFIX
    written = {result for file in files if (result := outputs.default_result_path(file)) != file}
    written |= {file for file in files if file.name == OVERVIEW or backup in file.name}
    sites = [file for file in files if not (file in written or file.name.startswith("~$"))]
    return list(dict.fromkeys(sites))


@dataclass(frozen=True)
class Batch:
    """The workbooks of several sites, the options for all of them, and where results go."""

    sites: Sequence[Path]
    out: Path | None
    in_place: bool
    options: Mapping[str, object]
    fresh: bool = False
    _sent: dict[Path, str] = field(default_factory=dict)  # each target's hash when it was sent

    @property
    def folder(self) -> Path:
        """Where the overview and the journal go: `out`, or the folder that holds every site."""
        parents = [site.resolve().parent for site in self.sites]
        with suppress(ValueError):  # they may be on different drives
            parents = [Path(os.path.commonpath(parents))]
        return self.out or parents[0]

    def target(self, site: Path) -> Path:
        """The path of a site's result workbook."""
        out = self.out and self.out / outputs.default_result_path(site).name
        return outputs.result_path(site, out, self.in_place)

    def solve(
        self,
        cores: int | None,
        scheduler: str | None,
        stop: Callable[[], bool],
        done: Callable[[Record], None],
        say: Callable[[str], None],
    ) -> tuple[list[Record], Path]:
        """Solves the sites that changed. Returns every site's record, and the overview's path.

        `done` is given each record as its site finishes, and `say` any news of the cluster.
        """
        self._refuse_shared_targets()
        journal = self._journal()
        records: dict[Path, Record] = {}
        for site in self.sites:
            entry = journal.get(str(site.resolve()))
            if entry and self._is_up_to_date(site, entry):
                done(records.setdefault(site, entry["record"] | {"skipped": True}))
        waiting = [site for site in self.sites if site not in records]
        digests = {site: self._digest(site) for site in waiting}
        if scheduler:
            solved = cluster.on_cluster(waiting, self._read_site, scheduler, stop, say)
        else:
            solved = workers.locally(waiting, self._read_site, cores or os.cpu_count() or 1, stop)
        for site, outcome in solved:
            records[site] = self._write_results(site, outcome)
            if outcome.final and "workbook" in records[site]:
                digest = self._digest(site) if self.target(site) == site else digests[site]
                journal[str(site.resolve())] = {"input": digest, "record": records[site]}
                with suppress(InputError):  # without the journal, a rerun only solves again
                    _save(self.folder / JOURNAL, json.dumps(journal).encode())
            done(records[site])
        stopped = "Stopped before its turn. Run the same command again."
        left = invalid_record(InputError.saying("stopped", stopped))
        listed = [records.get(site, left | {"file": str(site)}) for site in self.sites]
        overview = package.pack(render_overview(listed, self.folder))
        return listed, package.publish(self.folder / OVERVIEW, overview.write)

    def _refuse_shared_targets(self) -> None:
        if len({self.target(site).resolve() for site in self.sites}) < len(self.sites):
            raise InputError.saying(
                "options",
                "Two of the workbooks have the same name, so one result would replace the other. "
                "Rename one, or leave out --out.",
            )

    def _journal(self) -> dict[str, dict[str, Any]]:
        """What earlier runs finished, by each site's path. Empty if it cannot be read."""
        try:
            return dict(json.loads((self.folder / JOURNAL).read_bytes()))
        except (OSError, ValueError, TypeError):
            return {}

    def _is_up_to_date(self, site: Path, entry: dict[str, Any]) -> bool:
        """Whether the journal's entry is for this very input, and its results are still there."""
        try:
            unchanged = not self.fresh and entry["input"] == self._digest(site)
            results = [Path(entry["record"][part]) for part in ("workbook", "report")]
            return unchanged and "status" in entry["record"] and all(map(Path.exists, results))
        except (KeyError, TypeError):  # a damaged entry
            return False

    def _digest(self, site: Path) -> str:
        """A hash of all that decides a site's result: input, options, target and version."""
        asked = version("xlplanner"), sorted(self.options.items()), self.target(site).resolve()
        return _hashed({"": repr(asked).encode(), **_contents(site)})

    def _read_site(self, site: Path) -> SiteInput:
        """Reads a site's files for a worker, and notes the state of its target."""
        target = self.target(site)
        files = _contents(site)
        if target.name != site.name:
            files |= _contents(target) | _contents(outputs.report_path(target, in_place=False))
        self._sent[site] = _hashed(_contents(target))
        return SiteInput(site.name, target.name, files, {**self.options, "workers": 1}, self.fresh)

    def _write_results(self, site: Path, outcome: SiteOutcome) -> Record:
        """Writes a site's results, unless its target changed meanwhile. Returns its record."""
        record = outcome.record | {"file": str(site), "skipped": False}
        target = self.target(site)
        try:
            if outcome.files and self._sent.get(site) != _hashed(_contents(target)):
                message = (
                    f"{target.name} was saved during the run, so it was left alone. Run again."
                )
                raise InputError.saying("changed", message)
            parts = list(zip(outputs.Written._fields, outcome.files.items(), strict=False))
            for part, (name, content) in reversed(parts):
                path = target.with_name(name)
                path = free_name(path) if part == "earlier" else path
                record[part] = str(_save(path, content).resolve())
        except InputError as error:
            return invalid_record(error) | {"file": str(site), "skipped": False}
        return record


def _save(path: Path, content: bytes) -> Path:
    return package.publish(path, lambda file: file.write(content))


def _hashed(files: Mapping[str, bytes]) -> str:
    return hashlib.sha256(b"".join(files.values())).hexdigest()


def _contents(path: Path) -> dict[str, bytes]:
    """The bytes of a file or a CSV folder, by name. What cannot be read is left out."""
    found = {}
    with suppress(OSError):
        for file in sorted(filter(Path.is_file, path.iterdir())) if path.is_dir() else [path]:
            with file.open("rb") as opened:
                found[file.relative_to(path.parent).as_posix()] = opened.read(LARGEST_FILE + 1)
    return found
