"""An experiment's results, and the files that hold them."""

import io
import json
import math
import zipfile
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import PurePosixPath
from typing import Any, NamedTuple

from mtsp.experiments.design import Design
from mtsp.experiments.export import csv_lines
from mtsp.experiments.machine import Machine, describe
from mtsp.experiments.single import Outcome, Routes
from mtsp.io.archive import zipped
from mtsp.support.errors import InputError, check_version
from mtsp.support.words import counted

HEADER, JOURNAL, TABLE, TOML = "experiment.json", "runs.jsonl", "runs.csv", "plan.toml"
FAILURES = "failures.txt"
MEASURES = ("max", "total", "iterations", "seconds", "lower_bound", "stopped_because")
FORMAT_VERSION = 2
MOST_BYTES = 500_000_000


class Record(NamedTuple):
    """A finished run: a line of the journal."""

    run: int
    """Its position among the design's trials."""
    salesmen: int
    max: float
    total: float
    iterations: int
    seconds: float
    lower_bound: float
    stopped_because: str
    cpu_seconds: float
    routes: Routes
    convergence: list[list[float]]
    """Iteration, seconds, max and total: at the first solution, each improvement and the end."""
    machine: Machine
    trips: list[Routes] | None = None
    """Where somebody reloads."""

    @classmethod
    def of(cls, run: int, outcome: Outcome) -> "Record":
        last, reason = outcome.history[-1], str(outcome.stopped_because)
        steps = [[p.iteration, p.seconds, p.max, p.total] for p in outcome.history if math.isfinite(p.max)]
        figures = (last.max, last.total, int(last.iteration), last.seconds, outcome.lower_bound)
        routes, cpu_seconds = outcome.routes, outcome.cpu_seconds
        record = cls(run, len(routes), *figures, reason, cpu_seconds, routes, steps, outcome.machine)
        if any(len(trips) > 1 for trips in outcome.trips):
            return record._replace(trips=[[list(trip) for trip in trips] for trips in outcome.trips])
        return record

    def as_line(self, design: Design) -> bytes:
        return json.dumps(self.as_row(design) | self._asdict(), separators=(",", ":")).encode() + b"\n"

    def as_row(self, design: Design) -> dict[str, Any]:
        trial = design.trials[self.run]
        known = {"instance": trial.instance, **trial.fields, "seed": trial.settings.seed, **self._asdict()}
        return {column: known.get(column) for column in columns_of(design)}


def columns_of(design: Design) -> tuple[str, ...]:
    return ("instance", "salesmen", *design.axes, "seed", *MEASURES)


@dataclass
class Results:
    design: Design
    digests: dict[str, str]
    """Of each instance's content, so that an edited file counts as another design."""
    records: dict[int, Record] = field(default_factory=dict)
    failures: dict[int, str] = field(default_factory=dict)
    salesmen: dict[str, int] = field(default_factory=dict)
    """Each instance's own."""
    published: dict[tuple[str, int], float] = field(default_factory=dict)
    """By instance or set, and salesmen."""
    code: dict[str, str] = field(default_factory=dict)
    """A digest of each outside solver, so that the runs of two versions are never mixed."""

    def in_order(self) -> list[Record]:
        """Safe while another thread adds to them."""
        return sorted(self.records.copy().values(), key=lambda record: record.run)

    def content_of(self, instance: str) -> list[str]:
        """Its digest without its own m, which is in it only if the design gives none."""
        parts = str(self.digests.get(instance)).split("-")
        return parts[:2] + parts[3:] if None in self.design.salesmen else parts

    def header(self) -> bytes:
        version = 1 if self.design.crosses_all else FORMAT_VERSION
        content = {"format_version": version, "plan": self.design.as_table(), "digests": self.digests}
        published = [[*key, value] for key, value in self.published.items()]
        content |= {"sets": self.design.sets, "salesmen": self.salesmen, "published": published}
        content |= {"code": self.code}
        return json.dumps(content, indent=2).encode() + b"\n"

    def table(self) -> bytes:
        return csv_lines(
            [columns_of(self.design), *(record.as_row(self.design).values() for record in self.in_order())]
        )

    def journal(self) -> bytes:
        return b"".join(record.as_line(self.design) for record in self.in_order())

    def failed(self) -> list[str]:
        """Each cause once, after its problem and its solver."""
        causes = Counter(
            (self.design.trials[run].problem_title, self.design.trials[run].settings.algorithm, str(cause))
            for run, cause in sorted(self.failures.items())
        )
        return [
            f"{counted(count, 'run')} of {algorithm} on {problem} failed. {cause}"
            for (problem, algorithm, cause), count in causes.items()
        ]

    def as_zip(self, extra: Mapping[str, bytes]) -> bytes:
        """Unpacked, it is a folder that `mtsp experiment` can finish."""
        own = {HEADER: self.header(), TOML: self.design.as_toml().encode(), TABLE: self.table()}
        return zipped({**extra, **own, JOURNAL: self.journal()})


def read_results(header: bytes, journal: bytes) -> Results:
    """A last line without its line break is what a kill left half-written, and does not count."""
    try:
        content = json.loads(header)
        crosses_all = check_version(content["format_version"], FORMAT_VERSION) == 1
        design = replace(Design.from_table(content["plan"], is_saved=True), crosses_all=crosses_all)
        results = Results(
            design.with_sets(content.get("sets", {})),
            dict(content["digests"]),
            salesmen={name: int(count) for name, count in content.get("salesmen", {}).items()},
            published={(name, count): float(value) for name, count, value in content.get("published", ())},
            code=dict(content.get("code", {})),
        )
    except InputError as error:
        raise error.after(f"{HEADER}: ") from error
    except (ValueError, KeyError, TypeError, AttributeError, OverflowError, RecursionError) as error:
        raise InputError(f"{HEADER} is damaged, or not an experiment's.") from error
    for number, line in enumerate(journal.split(b"\n")[:-1], 1):
        try:
            record = _checked(json.loads(line), results.design)
        except (ValueError, LookupError, TypeError, OverflowError, RecursionError) as error:
            raise InputError(f"Line {number} of {JOURNAL} is damaged, or belongs to another plan.") from error
        results.records[record.run] = record
    return results


def _checked(line: dict[str, Any], design: Design) -> Record:
    record = Record(**{name: line[name] for name in Record._fields if name in line})
    steps = record.convergence
    numbers = [*record[:7], record.cpu_seconds, *(number for step in steps for number in step)]
    describe(record.machine)
    sound = steps and all(len(step) == 4 for step in steps) and all(0 <= n < math.inf for n in numbers)
    if not sound or any(line[column] != value for column, value in record.as_row(design).items()):
        raise ValueError
    return record


def open_files(files: Mapping[str, bytes]) -> Results:
    """The results among a folder's files, or in a zip of them."""
    header, journal = (_called(name, files) for name in (HEADER, JOURNAL))
    if len(header) != 1 or len(journal) != 1:
        raise InputError(f"Choose one experiment's {HEADER} and {JOURNAL} together, or a zip of its folder.")
    return read_results(header[0], journal[0])


def files_of(design: Design, files: Mapping[str, bytes]) -> dict[str, bytes]:
    """Those that the design names, as far as they are among `files` or in a zip of them."""
    return {name: found[0] for name in sorted(design.file_names) if (found := _called(name, files))}


def _called(name: str, files: Mapping[str, bytes]) -> list[bytes]:
    """The files at that path or, failing any, of that name."""
    found = {(path, path): data for path, data in files.items() if _base(path) == _base(name)}
    for path, data in files.items():
        if path.lower().endswith(".zip"):
            found |= {(path, inner): own for inner, own in _unzipped(path, data, _base(name)).items()}
    return [data for (_, path), data in found.items() if f"/{path}".endswith(f"/{name}")] or [*found.values()]


def _base(path: str) -> str:
    return PurePosixPath(path).name


def _unzipped(name: str, data: bytes, wanted: str) -> dict[str, bytes]:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(entry.file_size for entry in archive.infolist()) <= MOST_BYTES:
                return {path: archive.read(path) for path in archive.namelist() if _base(path) == wanted}
    except Exception as error:  # zipfile and its decompressors have many ways to say so.
        raise InputError(f"{name} is damaged, or not a zip.") from error
    raise InputError(f"{name} unpacks to more than {MOST_BYTES // 10**6} MB.")
