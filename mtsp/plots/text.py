"""Names and numbers as figures show them."""

import html
from typing import Any

Figure = dict[str, Any]
Trace = dict[str, Any]


def plain(text: str) -> str:
    """`text` as Plotly, which reads a subset of HTML, will show it unchanged."""
    return html.escape(text, quote=False)


def shortened(text: str, most: int) -> str:
    return text if len(text) <= most else text[: most - 1] + "…"
