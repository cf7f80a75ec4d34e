"""mtsp check"""

from pathlib import Path
from typing import Annotated

import typer

from mtsp.support.errors import InputError
from mtsp.support.words import counted, head_count, quoted


def check(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="Saved by --out FILE.mtspbound.")],
) -> None:
    """Confirm a saved lower bound from its multipliers, with none of the search's code."""
    from mtsp.io.read.packing import file_at
    from mtsp.io.write.certificate import check_certificate

    data, name = file_at(file)
    try:
        saved, bound = check_certificate(data)
    except InputError as error:
        raise error.after(f"In {quoted(name)}: ") from error
    size = f"{counted(len(saved['stops']), 'stop')} and {head_count(saved['salesmen'])}"
    print(
        f"Confirmed for {quoted(saved.get('name'))}, with {size}: no longest route is shorter than {bound!r}."
    )
