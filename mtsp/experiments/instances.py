"""A design's instances as names and files that travel with it."""

import re
from collections.abc import Mapping
from contextlib import suppress
from pathlib import PurePath
from typing import Any, NamedTuple

from mtsp.experiments.design import FILE_OPTIONS
from mtsp.experiments.results import HEADER, JOURNAL, TABLE, TOML
from mtsp.io import datasets
from mtsp.io.plans.choices import reading_of
from mtsp.io.plans.file import PLAN_EXTENSION, plan_file
from mtsp.io.plans.plan import SavedPlan
from mtsp.io.read.choices import make_problem
from mtsp.io.read.options import File, ReadOptions
from mtsp.io.sources import open_name, read, sorted_options
from mtsp.model.problem import Problem, same_problem
from mtsp.support.errors import InputError


class Instance(NamedTuple):
    name: str
    options: dict[str, Any]
    files: dict[str, bytes]


def instance_among(files: Mapping[str, bytes], name: str, options: Mapping[str, Any]) -> Problem:
    """One of `files`, a sample or a public instance. Never a path: a visitor may have written the design."""

    def file(name: str) -> File:
        if name not in files:
            raise InputError(f"The experiment needs the file {name}. Open it together with the results.")
        return File(files[name], name)

    given: dict[str, Any] = {
        key: file(value) if key in FILE_OPTIONS else value for key, value in options.items()
    }
    if name in files or datasets.locate(name) is None:
        return read(file(name), **given)
    choices, reading_options = sorted_options(given)
    return make_problem(open_name(name, ReadOptions(**reading_options)), choices)


def as_instance(problem: Problem, source: str | File | None) -> Instance:
    """The name or the file that it came from, where that makes it again. Otherwise a saved plan of it."""
    name = PurePath(source.name).name if isinstance(source, File) else source
    if name and name not in (HEADER, JOURNAL, TABLE, TOML):
        files = {name: source.data} if isinstance(source, File) else {}
        with suppress(InputError):
            plain = instance_among(files, name, {})
            chosen = {key: getattr(problem, key) for key in ("depot", "allow_idle", "rounding")}
            options = {key: value for key, value in chosen.items() if value != getattr(plain, key)}
            again = instance_among(files, name, options) if options else plain
            if same_problem(again.replace(salesmen=problem.salesmen), problem):
                return Instance(name, options, files)
    name = re.sub(r"[^\w-]+", "_", problem.name) + PLAN_EXTENSION
    saved = SavedPlan(problem.name, "solve", *reading_of(problem, "an experiment"), problem)
    return Instance(name, {}, {name: plan_file(saved)})
