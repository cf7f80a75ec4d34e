"""Bytes to text, in the one place that does it."""

import codecs
import math
import re
import unicodedata
from typing import NamedTuple

from charset_normalizer import from_bytes

from mtsp.support.errors import InputError
from mtsp.support.messages import remedy

# A table has few words to go by. With cp1250 among these, most Spanish ones are taken for it; with cp932,
# a degree sign is taken for Japanese; and with cp949, short Chinese ones for Korean.
_ENCODINGS = ["utf_8", "utf_16", "utf_32", "cp1252", "cp1251", "gb18030"]
_MOST_CHAOS = 0.2
# What a chat puts round a table.
_FENCE = re.compile(r"\s*```[\w+#]*[ \t]*\n")


class Text(NamedTuple):
    content: str
    """With line feeds for line ends."""
    encoding: str


def decode(data: bytes, encoding: str | None = None) -> Text:
    encoding = encoding or _encoding_of(data)
    try:
        content = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"Line {line} is not {encoding} text.", remedy("name another encoding", encoding=...)
        ) from error
    except (LookupError, ValueError) as error:
        raise InputError(f"The encoding {encoding!r} is unknown. Try utf-8, cp1252 or gb18030.") from error
    return Text(_cleaned(content), encoding)


def _encoding_of(data: bytes) -> str:
    # Left to its threshold, the library turns down valid UTF-8 whose names look odd to it, such as Hebrew.
    matches = from_bytes(data, chunk_size=4096, threshold=math.inf, cp_isolation=_ENCODINGS)
    certain = [match for match in matches if match.encoding.startswith("utf")]
    for match in certain or [match for match in matches if match.chaos < _MOST_CHAOS]:
        return codecs.lookup(match.encoding).name
    raise _not_text()


def _not_text(cause: str = "") -> InputError:
    return InputError(
        f"The file is no workbook, nor text in a common encoding{cause}. "
        "Save it as xlsx, or as CSV in UTF-8.",
        remedy("if it is text, name the encoding", encoding=...),
    )


def _cleaned(content: str) -> str:
    content = content.replace("\ufeff", "").rstrip("\0\x1a")
    if control := re.search("[\0-\x08]", content[:2000]) or re.search("\0", content):
        line = content.count("\n", 0, control.start()) + 1
        raise _not_text(f": line {line} holds the control character {ord(control[0])}")
    if "\r" in content:
        content = content.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if fence := _FENCE.match(content):
        content = "\n" * fence[0].count("\n") + content[fence.end() :].rstrip().removesuffix("```")
    if not content or content.isspace():
        raise InputError("The file is empty.")
    # A Mac may write ä as two characters, which then match no other file's ä.
    return unicodedata.normalize("NFC", content)
