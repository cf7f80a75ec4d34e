"""An experiment's results, and the files that hold them."""

import io
import json
import math
import zipfile
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import PurePosixPath
from typing import Any, NamedTuple

from mtsp.experiments.design import Design
from mtsp.experiments.export import csv_lines
from mtsp.experiments.machine import Machine, describe
from mtsp.experiments.single import Outcome, Routes
from mtsp.support.errors import InputError, check_version

HEADER, JOURNAL, TABLE, TOML = "experiment.json", "runs.jsonl", "runs.csv", "plan.toml"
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

    @classmethod
    def of(cls, run: int, outcome: Outcome) -> "Record":
        last, reason = outcome.history[-1], str(outcome.stopped_because)
        steps = [[p.iteration, p.seconds, p.max, p.total] for p in outcome.history if math.isfinite(p.max)]
        figures = (last.max, last.total, int(last.iteration), last.seconds, outcome.lower_bound)
        routes = [list(route) for route in outcome.routes]
        return cls(run, len(routes), *figures, reason, outcome.cpu_seconds, routes, steps, outcome.machine)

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

    def in_order(self) -> list[Record]:
        """Safe while another thread adds to them."""
        return sorted(self.records.copy().values(), key=lambda record: record.run)

    def header(self) -> bytes:
        version = 1 if self.design.crosses_all else FORMAT_VERSION
        content = {"format_version": version, "plan": self.design.as_table(), "digests": self.digests}
        return json.dumps(content, indent=2).encode() + b"\n"

    def table(self) -> bytes:
        return csv_lines(
            [columns_of(self.design), *(record.as_row(self.design).values() for record in self.in_order())]
        )

    def as_zip(self, extra: Mapping[str, bytes]) -> bytes:
        """Unpacked, it is a folder that `mtsp experiment` can finish."""
        journal = b"".join(record.as_line(self.design) for record in self.in_order())
        own = {
            HEADER: self.header(),
            TOML: self.design.as_toml().encode(),
            TABLE: self.table(),
            JOURNAL: journal,
        }
        packed = io.BytesIO()
        with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
            for name, data in {**extra, **own}.items():
                archive.writestr(name, data)
        return packed.getvalue()


def read_results(header: bytes, journal: bytes) -> Results:
    """A last line without its line break is what a kill left half-written, and does not count."""
    try:
        content = json.loads(header)
        crosses_all = check_version(content["format_version"], FORMAT_VERSION) == 1
        results = Results(
            replace(Design.from_table(content["plan"]), crosses_all=crosses_all), dict(content["digests"])
        )
    except InputError as error:
        raise error.after(f"{HEADER}: ") from error
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError) as error:
        raise InputError(f"{HEADER} is damaged, or not an experiment's.") from error
    for number, line in enumerate(journal.split(b"\n")[:-1], 1):
        try:
            record = _checked(json.loads(line), results.design)
        except (ValueError, LookupError, TypeError, OverflowError, RecursionError) as error:
            raise InputError(f"Line {number} of {JOURNAL} is damaged, or belongs to another plan.") from error
        results.records[record.run] = record
    return results


def _checked(line: dict[str, Any], design: Design) -> Record:
    record = Record(**{name: line[name] for name in Record._fields})
    steps = record.convergence
    numbers = [*record[:7], record.cpu_seconds, *(number for step in steps for number in step)]
    describe(record.machine)
    sound = steps and all(len(step) == 4 for step in steps) and all(0 <= n < math.inf for n in numbers)
    if not sound or any(line[column] != value for column, value in record.as_row(design).items()):
        raise ValueError
    return record


def open_files(files: Mapping[str, bytes]) -> Results:
    """The results among a folder's files, or in a zip of them."""
    found = dict(files)
    for name, data in files.items():
        if name.lower().endswith(".zip"):
            found |= _unzipped(name, data)
    header, journal = (
        [data for path, data in found.items() if _base(path) == name] for name in (HEADER, JOURNAL)
    )
    if len(header) != 1 or len(journal) != 1:
        raise InputError(f"Choose one experiment's {HEADER} and {JOURNAL} together, or a zip of its folder.")
    return read_results(header[0], journal[0])


def _base(path: str) -> str:
    return PurePosixPath(path).name


def _unzipped(name: str, data: bytes) -> dict[str, bytes]:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            wanted = [entry for entry in archive.infolist() if _base(entry.filename) in (HEADER, JOURNAL)]
            if sum(entry.file_size for entry in wanted) <= MOST_BYTES:
                return {f"{name}/{entry.filename}": archive.read(entry) for entry in wanted}
    except Exception as error:  # zipfile and its decompressors have many ways to say so.
        raise InputError(f"{name} is damaged, or not a zip.") from error
    raise InputError(f"{name} unpacks to more than {MOST_BYTES // 10**6} MB.")
