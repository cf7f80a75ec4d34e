"""Which instances have a name, and where their bytes are."""

import difflib
import io
import zipfile
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path, PurePosixPath

from mtsp.io.datasets.download import fetch, from_data_folder, is_stored
from mtsp.io.datasets.table import TABLES, rows_of

_PACKAGE = Path(__file__).parents[2]
# Inside the package in a wheel, beside it in a checkout.
_PACKED = _PACKAGE / "sample_instances"
SAMPLES = _PACKED if _PACKED.is_dir() else _PACKAGE.parent / "sample_instances"

_ARCHIVE = "minmax/instances.zip"
_ARCHIVE_SHA256 = "ef141e440d8fd5f10e44ae4dc308fdb353e75f76bde4b1cd351788eaa7e7b9ee"
_DESCRIPTIONS = {
    "paper": "One of the paper's benchmarks, from Carter and Ragsdale.",
    "sgb128": "Road miles among 128 North American cities, from Knuth's Stanford GraphBase.",
    "sgb128-paper": "The scrambled reading of sgb128 on which the paper's Table 4 was measured.",
    "minmax": "A min-max benchmark, as He, Hao and Xia publish it.",
    "tsplib": "From Reinelt's TSPLIB.",
    "atsp": "One-way distances, from Reinelt's TSPLIB.",
}


@dataclass(frozen=True)
class Entry:
    name: str
    description: str
    size: int
    """The number of places, the depot included."""
    salesmen: int
    """The default."""
    collection: str
    """sample, paper, minmax, tsplib or atsp."""


@dataclass(frozen=True)
class Located:
    data: bytes
    filename: str
    salesmen: int
    fields: dict[str, str]
    """Fields of the Problem that overrule the file's."""


def samples() -> tuple[Entry, ...]:
    return tuple(_entry(row, row["description"], "sample") for row in rows_of(SAMPLES / "index.csv"))


def public_instances() -> tuple[Entry, ...]:
    """The paper's first. `NAME_M`, a min-max benchmark's file name, also sets the number of salesmen."""
    return tuple(
        _entry(row, _DESCRIPTIONS.get(row["name"], _DESCRIPTIONS[row["collection"]]), row["collection"])
        for row in rows_of(TABLES / "public.csv")
    )


def locate(name: str) -> Located | None:
    """The instance of that name, in any case, downloaded if need be; None if there is no such name."""
    load = _loaders().get(name.casefold())
    return None if load is None else load()


def is_name(name: str) -> bool:
    return name.casefold() in _loaders()


def is_at_hand(name: str) -> bool:
    """Whether a public instance can be had without a download."""
    row = next(row for row in rows_of(TABLES / "public.csv") if row["name"] == name)
    paths = (
        [row["path"]]
        if row["path"]
        else [f"minmax/instances/{name.casefold()}_{row['salesmen']}.txt", _ARCHIVE]
    )
    return any(map(is_stored, paths))


def similar_names(name: str) -> list[str]:
    known = {entry.name.casefold(): entry.name for entry in (*samples(), *public_instances())}
    return [known[match] for match in difflib.get_close_matches(name.casefold(), known, 3, 0.7)]


def _entry(row: dict[str, str], description: str, collection: str) -> Entry:
    return Entry(row["name"], description, int(row["places"]), int(row["salesmen"]), collection)


@cache
def _loaders() -> dict[str, Callable[[], Located]]:
    loaders: dict[str, Callable[[], Located]] = {}
    for row in rows_of(TABLES / "minmax.csv"):
        loaders[f"{row['instance']}_{row['salesmen']}"] = partial(_minmax, row)
    for row in rows_of(TABLES / "public.csv"):
        name = row["name"].casefold()
        loaders[name] = partial(_public, row) if row["path"] else loaders[f"{name}_{row['salesmen']}"]
    for row in rows_of(SAMPLES / "index.csv"):
        loaders[row["name"]] = partial(_sample, row)
    return loaders


def _sample(row: dict[str, str]) -> Located:
    file = SAMPLES / f"{row['name']}.csv"
    return Located(file.read_bytes(), file.name, int(row["salesmen"]), {"name": row["name"]})


def _minmax(row: dict[str, str]) -> Located:
    name, filename = row["instance"], f"{row['instance']}_{row['salesmen']}.txt"
    data = from_data_folder(f"minmax/instances/{filename}", row["sha256"])
    if data is None:
        with zipfile.ZipFile(io.BytesIO(fetch(name, _ARCHIVE, _ARCHIVE_SHA256))) as archive:
            data = archive.read(filename)
    return Located(data, filename, int(row["salesmen"]), {"name": name})


def _public(row: dict[str, str]) -> Located:
    # The reader of miles.dat tells sgb128 from sgb128-paper by the file's name.
    filename = row["name"] + PurePosixPath(row["path"]).suffix
    data = fetch(row["name"], row["path"], row["sha256"])
    return Located(data, filename, int(row["salesmen"]), {"name": row["name"]})
