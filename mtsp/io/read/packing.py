"""Files on disk, gzip and zip, all within the limits."""

import gzip
import io
import os
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from mtsp.io.read.options import File
from mtsp.support.errors import InputError
from mtsp.support.limits import MOST_BYTES, MOST_UNPACKED_BYTES, check_bytes
from mtsp.support.words import listed

_WORKBOOK_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}
_OLD_WORKBOOK = b"\xd0\xcf\x11\xe0"
_FIRST_NAME_AT = 30
_DAMAGE = (OSError, EOFError, ValueError, RuntimeError, OverflowError, zlib.error, zipfile.BadZipFile)


def read_file(path: str | os.PathLike[str]) -> bytes:
    try:
        with Path(path).open("rb") as file:
            check_bytes(os.fstat(file.fileno()).st_size)
            data = file.read(MOST_BYTES + 1)
    except OSError as error:
        raise InputError(f"Cannot read {os.fspath(path)!r}: {error.strerror or error}.") from error
    check_bytes(len(data))
    return data


def is_workbook(data: bytes) -> bool:
    """Of an unpacked file: any other zip has been opened by then."""
    return data.startswith((b"PK\x03\x04", _OLD_WORKBOOK))


def is_plan(data: bytes) -> bool:
    """By its first member, so that one that is cut short is still known for what it is."""
    end = data[-2000:]
    is_whole = b"PK\x05\x06" in end
    starts_so = data.startswith(b"PK\x03\x04") and data.startswith(b"plan.json", _FIRST_NAME_AT)
    return starts_so and (b"places.json" in end or not is_whole)


def unpack(file: File) -> File:
    """The file inside a gzip or a zip. Any other file, a workbook included, comes back as it is."""
    check_bytes(len(file.data))
    inner = _inside(file)
    if inner and _inside(inner):
        raise InputError("The file is an archive within an archive. Unpack it first.")
    return inner or file


def _inside(file: File) -> File | None:
    if file.data.startswith(b"\x1f\x8b"):
        return _gunzip(file)
    return _unzip(file) if file.data.startswith(b"PK\x03\x04") else None


@contextmanager
def _unpacking(kind: str) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except _DAMAGE as error:
        raise InputError(f"The {kind} is damaged, cut short or locked by a password.") from error


def _check_unpacked(size: int) -> None:
    check_bytes(size, MOST_UNPACKED_BYTES, "Unpacked, the file")


def _gunzip(file: File) -> File:
    with _unpacking("gzip file"), gzip.GzipFile(fileobj=io.BytesIO(file.data)) as stream:
        _check_unpacked(stream.seek(MOST_UNPACKED_BYTES + 1))  # Counts without keeping.
        stream.seek(0)
        return File(stream.read(), file.name[:-3] if file.name.lower().endswith(".gz") else file.name)


def _unzip(file: File) -> File | None:
    with _unpacking("workbook or zip file"), zipfile.ZipFile(io.BytesIO(file.data)) as archive:
        _check_unpacked(sum(entry.file_size for entry in archive.infolist()))
        if _WORKBOOK_PARTS & set(archive.namelist()):
            return None
        names = [name for name in archive.namelist() if not name.endswith("/") and "__MACOSX" not in name]
        names = [name for name in names if name.endswith(".kml")] or names  # A .kmz also holds its icons.
        if len(names) != 1:
            raise InputError(f"A zip file must hold one file, but this one holds {listed(names) or 'none'}.")
        with archive.open(names[0]) as stream:
            return File(stream.read(archive.getinfo(names[0]).file_size), Path(names[0]).name)


def file_at(path: str | os.PathLike[str]) -> File:
    return File(read_file(path), Path(path).name)
