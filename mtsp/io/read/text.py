"""Bytes to text, in the one place that does it."""

import codecs
import re
import unicodedata
from typing import NamedTuple

from mtsp.io.read.codepages import guess_code_page
from mtsp.support.errors import InputError
from mtsp.support.messages import remedy

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
# What fixed-width exports leave after a name, and what a chat puts round a table.
_PADDING = re.compile(r'(?<=[^\0\d])\0{1,64}(?=[,;\t|"\r\n])')
_FENCE = re.compile(r"\s*```\w*[ \t]*\n")
_OTHER_FILES = {b"%PDF": "a PDF", b"\x89PNG": "a picture", b"\xff\xd8\xff": "a picture", b"PAR1": "Parquet"}
_NAME_IT = remedy("name the encoding", encoding=...)


class Text(NamedTuple):
    content: str
    """With line feeds for line ends."""
    encoding: str


def decode(data: bytes, encoding: str | None = None) -> Text:
    for start, kind in _OTHER_FILES.items():
        if data.startswith(start):
            raise InputError(f"The file is {kind}. Save the table as CSV or xlsx.")
    encoding = encoding or _marked(data) or _unmarked_unicode(data)
    if encoding is None and (mended := _mended_utf8(data)):
        data, encoding = mended, "utf-8"
    if encoding is None:
        encoding = guess_code_page(data)
    try:
        content = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(f"Line {line} is not {encoding} text.", _NAME_IT) from error
    except (LookupError, ValueError) as error:
        raise InputError(f"The encoding {encoding!r} is unknown. Try utf-8, cp1252 or gb18030.") from error
    return Text(_cleaned(content), encoding)


def _cleaned(content: str) -> str:
    content = content.replace("\ufeff", "").rstrip("\0\x1a")
    if "\0" in content:
        content = _PADDING.sub("", content)
    if "\0" in content or re.search("[\x01-\x08]", content[:2000]):
        raise InputError(
            "The file is not text, nor a workbook.",
            _NAME_IT._replace(words="if it is text, name the encoding"),
        )
    if "\r" in content:
        content = content.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if fence := _FENCE.match(content):
        content = "\n" * fence[0].count("\n") + content[fence.end() :].rstrip().removesuffix("```")
    if not content or content.isspace():
        raise InputError("The file is empty.")
    # A Mac may write ä as two characters, which then match no other file's ä.
    return unicodedata.normalize("NFC", content)


def _mended_utf8(data: bytes) -> bytes | None:
    """UTF-8 with a line or two from an older editor."""
    text = data.decode(errors="surrogateescape")
    foreign = re.findall("[^\0-\x7f]", text[:1_000_000])
    stray = sum("\udc80" <= letter <= "\udcff" for letter in foreign)
    if len(foreign) - stray <= 2 * stray:
        return None
    return re.sub(
        "[\udc80-\udcff]", lambda byte: bytes([ord(byte[0]) & 255]).decode("cp1252", "replace"), text
    ).encode()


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
