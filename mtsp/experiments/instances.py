"""A design's instances as names and files that travel with it."""

import os
import re
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path, PurePath
from typing import Any, NamedTuple

from mtsp.experiments.design import FILE_OPTIONS
from mtsp.experiments.results import HEADER, JOURNAL, TABLE, TOML
from mtsp.io import datasets
from mtsp.io.datasets.random_sets import is_random_set
from mtsp.io.plans.choices import reading_of
from mtsp.io.plans.file import PLAN_EXTENSION, plan_file
from mtsp.io.plans.plan import SavedPlan
from mtsp.io.read.choices import make_problem
from mtsp.io.read.options import File, ReadOptions
from mtsp.io.sets import is_set, read_set
from mtsp.io.sources import open_name, read, sorted_options
from mtsp.model.problem import Problem, same_problem
from mtsp.support.errors import InputError


class Instance(NamedTuple):
    name: str
    options: dict[str, Any]
    files: dict[str, bytes]


def instance_in(folder: Path, name: str, options: Mapping[str, Any]) -> Problem | dict[str, Problem]:
    """An instance or a set. A file is looked for in `folder`, and then in the working directory."""

    def found(name: str) -> str:
        # Unlike Path's methods, these take any text, however long.
        is_there = os.path.isfile if datasets.is_name(name) else os.path.exists
        return str(folder / name) if is_there(folder / name) and not is_random_set(name) else name

    given: dict[str, Any] = {
        key: found(value) if key in FILE_OPTIONS else value for key, value in options.items()
    }
    source = found(name)
    if not is_set(source):
        return read(source, **given)
    try:
        return read_set(source, **given)
    except InputError as error:
        raise error.after(f"{name}: ") from error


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
