"""Names and numbers as figures show them."""

import html
import math
from typing import Any

Figure = dict[str, Any]
Trace = dict[str, Any]


def plain(text: str) -> str:
    """`text` as Plotly, which reads a subset of HTML, will show it unchanged."""
    return html.escape(text, quote=False)


def shortened(text: str, most: int) -> str:
    return text if len(text) <= most else text[: most - 1] + "…"


def length_text(length: float, unit: str = "") -> str:
    """A length with as many digits as a person compares."""
    if math.isinf(length):
        return "∞"
    if length >= 1e12 or 0 < length < 1:
        digits = f"{length:.5g}"
    else:
        digits = f"{length:,.{0 if length >= 1e5 or length == round(length) else 2 if length >= 10 else 3}f}"
    return f"{digits} {unit}".rstrip()
