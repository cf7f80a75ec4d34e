"""Saves routes in the files of --out, and says which were written and which were not."""

import os
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from mtsp.cli.flags import worded
from mtsp.cli.terminal import Interrupts, give_up, tell, tell_notes
from mtsp.support.errors import InputError
from mtsp.support.words import counted, listed

if TYPE_CHECKING:
    from mtsp import Result
    from mtsp.model.stored import Plan


def save_all(
    result: "Result", paths: list[Path], interrupts: Interrupts, handed_out: "Plan | None" = None
) -> None:
    """A file that fails or is given up does not cost the others. Sheets as in `handed_out` are left out."""
    saved, failed, causes = [], [], []
    for path in dict.fromkeys(paths):
        try:
            _save(result, path, interrupts, handed_out if is_for_sheets(path) else None)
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


def is_for_sheets(path: Path) -> bool:
    return path.suffix.lower() == ".html"


def not_written(paths: list[Path]) -> str:
    """An older file of the same name must not pass for the new one."""
    named = (
        _listed([path]) + (" (the file of that name is an older one)" if os.path.isfile(path) else "")  # noqa: PTH113
        for path in paths
    )
    return f"Not written: {', '.join(named)}."


def _save(result: "Result", path: Path, interrupts: Interrupts, handed_out: "Plan | None") -> None:
    from mtsp.io.write.saving import render, write_rendered

    warn = partial(tell, f"Still saving {_listed([path])}. Ctrl-C once more gives up this file.")
    try:
        interrupts.answer_with([warn, give_up])
        data = render(result, path.suffix) if handed_out is None else _changed_sheets(result, handed_out)
    finally:
        interrupts.answer_with([])  # Or we could not know whether the file was replaced.
    write_rendered(data, path)


def _changed_sheets(result: "Result", handed_out: "Plan") -> bytes:
    from mtsp.io.write.sheets import render_sheets
    from mtsp.model.clock import clock_of
    from mtsp.model.crew import route_name
    from mtsp.model.difference import difference

    solution = result.solution
    changed = difference(handed_out, solution).changed
    whose = f": {listed(route_name(solution.problem, k) for k in changed)}" if changed else ""
    tell(f"{len(changed):,} of {counted(len(solution.routes), 'sheet')} changed{whose}.")
    return render_sheets(solution, clock_of(solution.problem), changed)


def _listed(paths: list[Path]) -> str:
    return ", ".join(repr(str(path)) for path in paths)
