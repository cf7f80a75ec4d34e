"""A document as members of a zip: its JSON, and beside it its arrays and files, raw."""

import io
import json
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import numpy as np

from mtsp.support.errors import InputError

Members = dict[str, bytes | memoryview]


def as_members(name: str, document: Any) -> Members:
    """Arrays of floats are not copied. Only one document of an archive may hold any, or any bytes."""
    members: Members = {}

    def encode(value: Any) -> Any:
        if isinstance(value, Mapping):
            return dict(value)
        if isinstance(value, np.generic) or (isinstance(value, np.ndarray) and value.dtype.kind == "i"):
            return value.tolist()
        member = f"arrays/{len(members)}"
        if isinstance(value, bytes):
            members[member] = value
            return {"bytes in": member}
        members[member] = np.ascontiguousarray(value, "<f8").reshape(-1).view(np.uint8).data
        return {"float64": member, "shape": value.shape}

    text = json.dumps(document, default=encode, allow_nan=False)
    return members | {name: text.encode()}


def from_members(name: str, members: Members) -> Any:
    def decode(item: dict[str, Any]) -> Any:
        if isinstance(item.get("bytes in"), str):
            return bytes(members[item["bytes in"]])
        if isinstance(item.get("float64"), str):
            return np.frombuffer(members[item["float64"]], "<f8").reshape(item["shape"])
        return item

    return json.loads(bytes(members[name]), object_hook=decode)


def zipped(members: Members) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return packed.getvalue()


def unzipped(data: bytes, most_bytes: int) -> Members:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > most_bytes:
            raise InputError(f"it unpacks to more than {most_bytes // 10**6:,} MB.")
        return {name: archive.read(name) for name in archive.namelist()}


@contextmanager
def opening(what: str, document: str) -> Iterator[None]:
    """Whatever goes wrong with an archive and its `document` becomes an error that says so."""
    try:
        yield
    except InputError as error:
        raise error.after(f"{what} cannot be opened: ") from error
    except KeyError as error:
        raise InputError(f"{what} is damaged: a part is missing ({error.args[0]}).") from error
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError) as error:
        raise InputError(f"{what} is damaged: it is cut short or fails its checksum.") from error
    except (ValueError, TypeError, AttributeError, IndexError, OverflowError) as error:
        raise InputError(f"{what} is damaged: {document} is not as it was written ({error}).") from error
