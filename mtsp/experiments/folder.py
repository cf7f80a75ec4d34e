"""An experiment's folder, which survives a kill at any moment.

The journal is the record: a run counts once its line is whole. Each start writes runs.csv again from it.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

import pandas as pd
from filelock import FileLock, Timeout

from mtsp.experiments.export import csv_lines
from mtsp.experiments.frame import runs_frame
from mtsp.experiments.results import FAILURES, HEADER, JOURNAL, TABLE, TOML, Record, Results, read_results
from mtsp.experiments.summary import summary_files
from mtsp.support.errors import InputError
from mtsp.support.files import replace_file, write_to_disk


@contextmanager
def open_folder(folder: Path, results: Results) -> Iterator[Callable[[Record], None]]:
    """Add to `results` what the folder has of them, and give a function that saves one more."""

    def save(record: Record) -> None:
        with writing_to(folder):
            write_to_disk(folder / JOURNAL, record.as_line(results.design), "ab")
            write_to_disk(folder / TABLE, csv_lines([record.as_row(results.design).values()]), "ab")

    lock = FileLock(folder / ".lock")
    with writing_to(folder):
        folder.mkdir(parents=True, exist_ok=True)
        try:
            lock.acquire(blocking=False)
        except Timeout as error:
            raise InputError(f"Another experiment is running in {folder}.") from error
    try:
        with writing_to(folder):
            _resume(folder, results)
        yield save
        with writing_to(folder):
            replace_file(folder / TABLE, results.table())  # In the design's order, whichever run ended first.
            (folder / FAILURES).unlink(missing_ok=True)
            if results.failures:
                replace_file(folder / FAILURES, "".join(f"{line}\n" for line in results.failed()).encode())
            for name, data in summary_files(results).items():
                (folder / name).parent.mkdir(exist_ok=True)
                replace_file(folder / name, data)
    finally:
        lock.release()


@contextmanager
def writing_to(folder: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"Cannot use the folder {folder}: {error.strerror or error}.") from error


def runs_in(folders: Sequence[Path]) -> pd.DataFrame:
    """Those of several experiments together. They must mean the same problem by the same name."""
    frames, meanings, terms_of = [], dict[str, object](), dict[object, object]()
    for folder in folders:
        if not (folder / HEADER).is_file():
            raise InputError(f"{folder} is not an experiment's folder: it has no {HEADER}.")
        with writing_to(folder):
            results = read_results((folder / HEADER).read_bytes(), (folder / JOURNAL).read_bytes())
        for name in results.design.instances:
            digests = [results.content_of(member) for member in results.design.members(name)]
            meaning = (digests, results.design.options_for(name))
            if meanings.setdefault(name, meaning) != meaning:
                raise InputError(
                    f"{name} has other content or options in {folder} than in a folder before it."
                )
        frames.append(frame := runs_frame(results))
        for row in frame[["instance", "salesmen", "solver", "algorithm"]].drop_duplicates().itertuples(False):
            terms = (results.design.stop, results.code.get(row.algorithm))
            if terms_of.setdefault(row, terms) != terms:
                raise InputError(
                    f"{row.solver} has other stop rules or code on {row.instance} in {folder} than in a "
                    "folder before it, so its runs cannot be averaged."
                )
    runs = pd.concat(frames, ignore_index=True)
    if len(twice := runs[runs.duplicated(["instance", "salesmen", "solver", "seed"])]) and len(folders) > 1:
        first = twice.iloc[0]
        raise InputError(
            f"Two of the folders hold {first.solver} on {first.instance} with seed {first.seed}."
        )
    return runs


def refuse_replacing_runs(path: Path) -> None:
    if path.name == TABLE and path.with_name(HEADER).exists():
        raise InputError(f"{path} holds an experiment's runs. Choose another name.")


def _resume(folder: Path, results: Results) -> None:
    header, journal = folder / HEADER, folder / JOURNAL
    lines = journal.read_bytes() if journal.exists() else b""
    if header.exists():
        earlier = read_results(header.read_bytes(), lines)
        _refuse_another_design(folder, earlier, results)
        if (folder / TABLE).exists() and not journal.exists():
            raise InputError(f"{folder} has lost its {JOURNAL}. Choose another folder.")
        results.design = replace(results.design, crosses_all=earlier.design.crosses_all)
        results.records |= earlier.records
    elif journal.exists() or (folder / TABLE).exists():
        raise InputError(f"{folder} holds other results. Choose another folder.")
    replace_file(header, results.header())
    with journal.open("ab") as file:
        file.truncate(lines.rfind(b"\n") + 1)
    replace_file(folder / TABLE, results.table())
    if not (folder / TOML).exists():
        replace_file(folder / TOML, results.design.as_toml().encode())


def _refuse_another_design(folder: Path, earlier: Results, now: Results) -> None:
    old, new = earlier.design.as_table(), now.design.as_table()
    for table in (old, new):  # What these leave out of a file shows in its digest.
        table["problem"] = {
            key: own for key, own in table["problem"].items() if key not in ("loads", "windows", "ignore")
        }
    changes = [key for key in old | new if old.get(key) != new.get(key)] or [
        f"the content of {name}"
        for name in earlier.digests | now.digests
        if earlier.digests.get(name) != now.digests.get(name)
    ]
    have_runs = {earlier.design.trials[run].settings.algorithm for run in earlier.records}
    changes += [
        f"the code of {name}"
        for name in now.code
        if name in have_runs and earlier.code.get(name) != now.code[name]
    ]
    if changes:
        raise InputError(
            f"{folder} holds a different plan (changed: {', '.join(changes[:5])}). Choose another folder."
        )
