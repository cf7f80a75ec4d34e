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
    out: Annotated[Path, typer.Option("--out", "-o", metavar="FILE.csv", help="Where to save it.")],
    **given: Any,
) -> None:
    """Look up a table's addresses in a map, and save it with their coordinates."""
    from mtsp.io.read.packing import file_at
    from mtsp.io.read.problems import understand
    from mtsp.io.read.tables.lookup import UnlocatedError

    request, unplaced = ProblemRequest(str(table), given), None
    request.refuse_overwriting(out)
    if out.suffix.lower() != ".csv":
        raise InputError(f"The table is saved as CSV, so its name must end in .csv, not {out.name!r}.")
    if "roads" not in request.options:
        raise InputError("Addresses are looked up in a map.", remedy("give one", roads=...))
    try:
        with telling_progress():
            lookup = understand(file_at(table), ReadOptions(**request.options)).lookup
    except UnlocatedError as error:
        lookup, unplaced = error.lookup, error
    if lookup is None:
        raise InputError("No row has an address and lacks its coordinates, so there is nothing to look up.")
    try:
        replace_file(out.resolve(), lookup.as_csv())
    except OSError as error:
        raise InputError(f"Cannot write {str(out)!r}: {error.strerror}.") from error
    tell_notes(lookup.notes())
    found = len(lookup.sought) - len(lookup.doubts)
    print(f"Found {found:,} of {counted(len(lookup.sought), 'address', 'addresses')}, and saved {out}.")
    if unplaced:
        raise unplaced
