"""Sets of problems: a folder, an array of points, or one of the field's random sets."""

import io
import os
import re
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from mtsp.io import datasets
from mtsp.io.datasets.random_sets import is_random_set, random_set
from mtsp.io.read.choices import make_problem
from mtsp.io.read.options import File
from mtsp.io.read.packing import file_at
from mtsp.io.read.reading import Reading
from mtsp.io.sources import read, sorted_options
from mtsp.model.problem import Problem
from mtsp.model.rules import RULES
from mtsp.support.errors import InputError
from mtsp.support.limits import MOST_BYTES, MOST_IN_SET, MOST_PLACES_IN_SET, check_bytes
from mtsp.support.messages import remedy
from mtsp.support.words import listed

_ARRAY_EXTENSIONS = (".npy", ".npz")
_NO_INSTANCE = re.compile(
    r"\..*|readme.*|licen[cs]e.*|thumbs\.db|desktop\.ini|.*\.(md|toml|sol|tour)", re.IGNORECASE
)


def is_set(source: str) -> bool:
    """A sample or a public instance goes before a folder of its name, which may well hold its results."""
    is_folder = os.path.isdir(source) and not datasets.is_name(source)  # noqa: PTH112
    return is_folder or is_random_set(source) or source.lower().endswith(_ARRAY_EXTENSIONS)


def read_set(
    source: str | os.PathLike[str] | np.ndarray | File, salesmen: int | None = None, **options: Any
) -> dict[str, Problem]:
    """The problems of a set, by their file's name or their 0-based position. The options are `read`'s.

    A set is a folder, an array of shape (instances, places, 2), a .npy or .npz file of such an array,
    or a name such as `random-mtsp100_5`.
    """
    options |= {"salesmen": salesmen}
    if isinstance(source, np.ndarray):
        return _chosen(_of_points(source), options)
    if isinstance(source, File):
        return _chosen(_of_points(_array_in(source.data)), options)
    if is_random_set(os.fspath(source)):
        return _chosen(random_set(os.fspath(source)), options)
    if os.path.isdir(source):  # noqa: PTH112
        return _in_folder(Path(source), options)
    if os.fspath(source).lower().endswith(_ARRAY_EXTENSIONS):
        return read_set(file_at(source), **options)
    raise InputError(
        f"{os.fspath(source)!r} is no folder, no .npy or .npz file, and no name such as random-mtsp100_5."
    )


@contextmanager
def _about(member: object) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise error.after(f"Instance {member}: ") from error


def _in_folder(folder: Path, options: dict[str, Any]) -> dict[str, Problem]:
    try:
        files = [
            path for path in folder.iterdir() if path.is_file() and not _NO_INSTANCE.fullmatch(path.name)
        ]
    except OSError as error:
        raise InputError(f"Cannot read the folder {folder}: {error.strerror}.") from error
    _check_count(len(files))
    problems = {}
    for path in sorted(files, key=lambda path: (re.sub(r"\d+", lambda n: n[0].zfill(20), path.name), path)):
        with _about(path.name):
            problems[path.name] = read(path, **options)
    return problems


def _array_in(data: bytes) -> np.ndarray:
    """One that holds Python's objects is never opened."""
    try:
        if data.startswith(b"PK"):
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                check_bytes(sum(entry.file_size for entry in archive.infolist()), MOST_BYTES, "Unpacked, it")
        loaded = np.load(io.BytesIO(data), allow_pickle=False)
        arrays = {"": loaded} if isinstance(loaded, np.ndarray) else dict(loaded)
    except InputError:
        raise
    except Exception as error:  # NumPy and zipfile have many ways to say so.
        raise InputError(
            "The file is damaged, or holds pickled objects, which are never opened. "
            "Save an array of numbers with numpy.save."
        ) from error
    if len(arrays) != 1:  # The others may be depots, loads or speeds, which must not be dropped.
        raise InputError(
            f"The file must hold one array, but holds {listed(arrays) or 'none'}. "
            "Save the points alone, with each instance's depot first."
        )
    return np.asarray(arrays.popitem()[1])


def _of_points(points: np.ndarray) -> list[Problem]:
    if points.ndim != 3 or points.shape[2] != 2 or points.dtype.kind not in "iuf":
        raise InputError(
            f"A set is an array of numbers of shape (instances, places, 2), "
            f"not of {points.dtype} and shape {points.shape}."
        )
    _check_count(len(points))
    if points.size // 2 > MOST_PLACES_IN_SET:
        raise InputError(f"The set has {points.size // 2:,} places; the limit is {MOST_PLACES_IN_SET:,}.")
    problems = []
    for position, own in enumerate(points):
        with _about(position):
            problems.append(Problem.from_coordinates(own))
    return problems


def _check_count(instances: int) -> None:
    if not 0 < instances <= MOST_IN_SET:
        raise InputError(f"A set has from 1 to {MOST_IN_SET:,} instances, but this one has {instances:,}.")


def _chosen(problems: Sequence[Problem], options: dict[str, Any]) -> dict[str, Problem]:
    choices, of_a_file = sorted_options(options)
    if of_a_file:
        name = next(iter(of_a_file)).removesuffix("_file")
        raise InputError("The set is read from no table.", remedy("leave it out", **{name: None}))

    def chosen(one: Problem, name: str) -> Problem:
        own = {
            field: getattr(one, field)
            for field in ("allow_idle", *(rule.name for rule in one.rules if rule in RULES))
        }
        return make_problem(Reading(one.replace(name=name), "Points", one.salesmen), own | choices)

    return {str(position): chosen(one, str(position)) for position, one in enumerate(problems)}
