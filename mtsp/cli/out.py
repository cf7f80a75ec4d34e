"""Saves routes in the files of --out, and says which were written and which were not."""

import os
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from mtsp.cli.flags import worded
from mtsp.cli.terminal import Interrupts, give_up, tell, tell_notes
from mtsp.support.errors import InputError

if TYPE_CHECKING:
    from mtsp import Result


def save_all(result: "Result", paths: list[Path], interrupts: Interrupts) -> None:
    """A file that fails or is given up does not cost the others."""
    saved, failed, causes = [], [], []
    for path in dict.fromkeys(paths):
        try:
            _save(result, path, interrupts)
            saved.append(path)
        except (InputError, KeyboardInterrupt) as error:
            failed.append(path)
            causes.append(
                worded(error) if isinstance(error, InputError) else f"You gave up {_listed([path])}."
            )
    if (roads := result.solution.problem.roads) and roads.complaint:
        tell_notes([roads.complaint])
    news = [f"Saved {_listed(saved)}."] if saved else []
    if failed:
        raise InputError(" ".join([*causes, not_written(failed), *news]))
    for line in news:
        tell(line)


def not_written(paths: list[Path]) -> str:
    """An older file of the same name must not pass for the new one."""
    named = (
        _listed([path]) + (" (the file of that name is an older one)" if os.path.isfile(path) else "")  # noqa: PTH113
        for path in paths
    )
    return f"Not written: {', '.join(named)}."


def _save(result: "Result", path: Path, interrupts: Interrupts) -> None:
    from mtsp.io.write.saving import render, write_rendered

    warn = partial(tell, f"Still saving {_listed([path])}. Ctrl-C once more gives up this file.")
    try:
        interrupts.answer_with([warn, give_up])
        data = render(result, path.suffix)
    finally:
        interrupts.answer_with([])  # Or we could not know whether the file was replaced.
    write_rendered(data, path)


def _listed(paths: list[Path]) -> str:
    return ", ".join(repr(str(path)) for path in paths)
