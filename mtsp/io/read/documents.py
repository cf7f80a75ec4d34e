"""JSON and XML, parsed with errors that name the place."""

import json
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any
from xml.etree import ElementTree

from mtsp.support.errors import InputError

# A comment above it is an error that the parser names.
_JSON = re.compile(r'(?:\s*//.*)*+\s*(?:\{\s*["}]|\[\s*[\[{\]])')
_JSON_LINES = re.compile(r"\{[^\n]*\}[ \t]*\n\{")
_XML = re.compile(r"\s*<(?:\?xml|gpx|kml|html|table|!)", re.IGNORECASE)
_WEB_PAGE = re.compile(
    r"(?:\s*+<(?:\?.*?\?|!--.*?--)>)*+\s*<(?:!DOCTYPE|html|table)", re.IGNORECASE | re.DOTALL
)


def is_json(text: str) -> bool:
    return _JSON.match(text) is not None


def is_xml(text: str) -> bool:
    return _XML.match(text) is not None


def load_json(text: str) -> Any:
    try:
        if _JSON_LINES.match(text):
            text = "[" + re.sub(r"\}\s*\n(?=\{)", "},\n", text) + "]"
        document = json.loads(text)
        if re.search(r"\\u[dD][89a-fA-F]", text):  # Half a surrogate pair could never be written out again.
            json.dumps(document, ensure_ascii=False).encode()
    except json.JSONDecodeError as error:
        cause = "JSON has no comments" if text.startswith(("//", "/*"), error.pos) else error.msg
        raise InputError(
            f"The JSON is damaged at line {error.lineno}, column {error.colno}: {cause}."
        ) from error
    except (ValueError, RecursionError) as error:
        raise InputError("The JSON is nested too deeply, or holds a broken character or number.") from error
    return document


@contextmanager
def expecting_shape(complaint: Callable[[Exception], str]) -> Iterator[None]:
    """Around code that takes JSON to be of a known shape, and fails wherever it is not."""
    try:
        yield
    except InputError:
        raise
    except (LookupError, TypeError, ValueError, AttributeError, OverflowError) as error:
        raise InputError(complaint(error)) from error


def load_xml(text: str) -> ElementTree.Element:
    """With the namespaces taken off the tags."""
    if _WEB_PAGE.match(text) or "<!ENTITY" in text:
        raise InputError("The file is a web page, or XML with a DOCTYPE. Save the table as CSV or xlsx.")
    try:
        root = ElementTree.fromstring(re.sub(r"^\s*<\?xml[^>]*>", "", text))
    except ElementTree.ParseError as error:
        raise InputError(f"The XML is damaged: {error}.") from error
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    return root
