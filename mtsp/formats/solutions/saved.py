"""What every format of solutions shares."""

from typing import NamedTuple

from mtsp.errors import InputError
from mtsp.snapshot import Snapshot
from mtsp.solution import Solution

FORMAT_VERSION = 1
Outcome = Solution | Snapshot


class Saved(NamedTuple):
    """Routes as a file has them. They may include the depot."""

    routes: list[list[int]]
    depot: int | None = None
    names: dict[int, str] | None = None
    """What the file calls the places, by position, to tell whether it belongs to this problem."""


def solution_of(outcome: Outcome) -> Solution:
    return outcome if isinstance(outcome, Solution) else outcome.solution


def check_version(version: object) -> None:
    if str(version).strip() not in map(str, range(1, FORMAT_VERSION + 1)):
        raise InputError(
            f"The file has format version {version}, and this mtsp reads up to {FORMAT_VERSION}. Update mtsp."
        )


def to_position(word: object, where: str) -> int:
    text = str(word).strip()
    if not (text.isdecimal() and len(text) < 10):
        raise InputError(f"{where}: {text[:40]!r} is not the number of a stop.")
    return int(text)


def one_line(text: str) -> str:
    return " ".join(text.split())
