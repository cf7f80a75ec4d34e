"""mtsp locate"""

from pathlib import Path
from typing import Annotated, Any

import typer

from mtsp.cli.problem_options import ProblemRequest
from mtsp.cli.terminal import tell_notes, telling_progress
from mtsp.io.read.options import READ_OPTIONS, ReadOptions
from mtsp.support.errors import InputError
from mtsp.support.files import replace_file
from mtsp.support.messages import remedy
from mtsp.support.words import counted

_TAKEN = ("roads", "address_column", "encoding", "separator", "sheet", "header_row")
LOCATE_PANELS = {"The map and the table": [option for option in READ_OPTIONS if option.name in _TAKEN]}


def locate(
    table: Annotated[Path, typer.Argument(metavar="FILE", help="A table with addresses.")],
    out: Annotated[
        Path | None, typer.Option("--out", "-o", metavar="FILE.csv", help="Save it with coordinates.")
    ] = None,
    corrections: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE.csv",
            help="The list of doubtful addresses: its answers are used, and new ones added.",
        ),
    ] = None,
    **given: Any,
) -> None:
    """Look up a table's addresses in a map. Save it with their coordinates, or list the doubtful ones."""
    from mtsp.io.read.packing import file_at
    from mtsp.io.read.problems import understand
    from mtsp.io.read.tables.lookup import UnlocatedError
    from mtsp.io.roads.doubt_list import HOW_TO_ANSWER, as_list

    request, unplaced = ProblemRequest(str(table), given), None
    _check_outputs(request, out, corrections)
    if "roads" not in request.options:
        raise InputError("Addresses are looked up in a map.", remedy("give one", roads=...))
    answers = file_at(corrections) if corrections and corrections.exists() else None
    options = ReadOptions(**request.options, corrections=answers)
    try:
        with telling_progress():
            lookup = understand(file_at(table), options).lookup
    except UnlocatedError as error:
        lookup, unplaced = error.lookup, error
    if lookup is None:
        raise InputError("No row has an address and lacks its coordinates, so there is nothing to look up.")
    if out:
        _save(out, lookup.as_csv())
    if corrections and (lookup.doubts or not answers):
        _save(corrections, as_list(lookup.questioned, lookup.map_name, answers))
    found = f"{sum(one.place is not None for one in lookup.sought):,}"
    saved = f", and saved {out}" if out else ""
    print(f"Found {found} of {counted(len(lookup.sought), 'address', 'addresses')}{saved}.")
    tell_notes(f"Skipped: {one.title}." for one in lookup.sought if one.is_skipped)
    if unplaced and corrections:
        raise InputError(f"{unplaced.message.text}\nAnswer each in {corrections}: give {HOW_TO_ANSWER}.")
    if unplaced:
        raise unplaced


def _check_outputs(request: ProblemRequest, *outputs: Path | None) -> None:
    paths = [path for path in outputs if path]
    for path in paths:
        request.refuse_overwriting(path)
        if path.suffix.lower() != ".csv":
            raise InputError(f"It is saved as CSV, so its name must end in .csv, not {path.name!r}.")
    if len({path.resolve() for path in paths}) < len(paths):
        raise InputError("The table and the list of corrections need a file each.")


def _save(path: Path, data: bytes) -> None:
    try:
        replace_file(path.resolve(), data)
    except OSError as error:
        raise InputError(f"Cannot write {str(path)!r}: {error.strerror}.") from error
