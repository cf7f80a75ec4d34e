"""Bytes to text, in the one place that does it."""

import codecs
import re
from typing import NamedTuple

from mtsp.errors import InputError
from mtsp.formats.codepages import guess_code_page

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_OTHER_FILES = {b"%PDF": "a PDF", b"\x89PNG": "a picture", b"\xff\xd8\xff": "a picture", b"PAR1": "Parquet"}


class Text(NamedTuple):
    content: str
    """With line feeds for line ends."""
    encoding: str
    notes: tuple[str, ...] = ()


def decode(data: bytes, encoding: str | None = None) -> Text:
    for start, kind in _OTHER_FILES.items():
        if data.startswith(start):
            raise InputError(f"The file is {kind}. Save the table as CSV or xlsx.")
    notes: tuple[str, ...] = ()
    encoding = encoding or _marked(data) or _unmarked_unicode(data)
    if encoding is None:
        encoding = guess_code_page(data)
        notes = (f"The file is not UTF-8 and was read as {encoding}. If names look wrong, set --encoding.",)
    try:
        content = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(f"Line {line} is not {encoding} text. Name the encoding with --encoding.") from error
    except (LookupError, ValueError) as error:
        raise InputError(f"The encoding {encoding!r} is unknown. Try utf-8, cp1252 or gb18030.") from error
    content = content.replace("\ufeff", "").rstrip("\0\x1a")
    if "\0" in content or re.search("[\x01-\x08]", content[:2000]):
        raise InputError("The file is not text, nor a workbook. If it is text, set --encoding.")
    if "\r" in content:
        content = content.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if not content or content.isspace():
        raise InputError("The file is empty.")
    return Text(content, encoding, notes)


def _marked(data: bytes) -> str | None:
    return next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None)


def _unmarked_unicode(data: bytes) -> str | None:
    """Digits and separators give UTF-16 a zero in every other byte."""
    head = data[:4000]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 8 and min(even, odd) < max(even, odd) / 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    try:
        data.decode()
    except UnicodeDecodeError:
        declared = re.match(rb"<\?xml[^>]*encoding=[\"']([\w-]+)", head)
        return declared[1].decode() if declared else None
    return "utf-8"
