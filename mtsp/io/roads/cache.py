"""What is made from a map is made once, and is there either whole or not at all."""

import hashlib
import shutil
from collections.abc import Callable
from functools import lru_cache
from pathlib import Path

from filelock import FileLock

from mtsp.support.errors import InputError
from mtsp.support.files import cache_folder


def roads_folder() -> Path:
    return cache_folder().absolute() / "roads"


def made_once(name: str, make: Callable[[Path], None]) -> Path:
    """The folder of that name, which `make` fills if it is not there. Another process waits for it."""
    folder = roads_folder() / name
    if folder.is_dir():
        return folder
    draft = folder.with_name(f"{name}.part")
    try:
        folder.parent.mkdir(parents=True, exist_ok=True)
        with FileLock(folder.with_name(f"{name}.lock")):
            if not folder.is_dir():
                discard(draft)
                draft.mkdir()
                try:
                    make(draft)
                    draft.rename(folder)
                finally:
                    discard(draft)
    except OSError as error:
        cause = error.strerror or error
        raise InputError(
            f"Cannot write to the cache {folder.parent}: {cause}. MTSP_CACHE moves it."
        ) from error
    return folder


def discard(folder: Path) -> None:
    shutil.rmtree(folder, ignore_errors=True)


def digest_of(path: Path) -> str:
    try:
        status = path.stat()
        return _digest(path, status.st_size, status.st_mtime_ns)
    except OSError as error:
        raise InputError(f"Cannot read the map {str(path)!r}: {error.strerror}.") from error


@lru_cache
def _digest(path: Path, _size: int, _changed: int) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()[:16]
