"""A Plotly chart that updates in place. `st.plotly_chart` is remounted, so it blinks and loses the zoom."""

import base64
import json
import os
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import urlsplit

import numpy as np
import plotly
import plotly.graph_objects as go
import plotly.io
import streamlit as st
from streamlit.components.v1 import declare_component

from mtsp.plots import Figure
from mtsp.plots.palette import COLOURS, INK, PAPER
from mtsp.plots.sketch import Stroke

from ..text import escape

_HERE = Path(__file__).parent
TILES = os.environ.get("MTSP_TILES") or "https://tile.openstreetmap.org/{z}/{x}/{y}.png"
_SCRIPT = f"const TILES = {json.dumps(TILES)};\n" + "\n".join(
    (_HERE / name).read_text("utf-8")
    for name in ("theme.js", "streets.js", "names.js", "sketch.js", "chart.js")
)
_component = st.components.v2.component("mtsp_chart", js=_SCRIPT, isolate_styles=False)


class Click(NamedTuple):
    x: Any
    y: Any
    customdata: Any
    """On a route figure, the place."""


def live_chart(
    figure: Figure | go.Figure | str,
    key: str,
    *,
    height: int = 400,
    description: str = "",
    on_click: Callable[[Click], None] | None = None,
    sketch: Sequence[Stroke] | None = (),
    secondary: bool = False,
) -> None:
    """Draw `figure`, or what `encode` made of it, in the page's theme, with buttons to save it.

    The zoom is kept until the layout's `uirevision` changes. The plot's element is `[data-chart=KEY]`.
    A `sketch` is drawn over the figure, and None keeps the last one.
    A `secondary` chart skips frames to leave a slow browser's time to the others.
    """

    def clicked() -> None:
        if on_click is not None and (click := st.session_state[key].get("click")):
            on_click(Click(**click))

    # Declared only so that Streamlit serves the plotly.min.js that the plotly package ships.
    assets = declare_component("plotly", path=Path(plotly.__file__).parent / "package_data")
    strokes, points = (None, b"") if sketch is None else _packed_sketch(sketch)
    options = {
        "sketch": strokes,
        "library": f"component/{assets.name}/plotly.min.js",
        "name": key,
        "height": height,
        "description": description or key.replace("-", " ").replace("_", " "),
        "clickable": on_click is not None,
        "secondary": secondary,
        "colours": COLOURS,
        "ink": INK,
        "paper": PAPER,
    }
    # Bytes, because Streamlit would serialise a dict, and the large figure in it, twice in every frame.
    data = (
        f"{json.dumps(options)}\n{figure if isinstance(figure, str) else encode(figure)}\n".encode() + points
    )
    _component(key=key, data=data, height=height, on_click_change=clicked)


def street_map_toggle() -> bool:
    warning = f"Fetches tiles from {escape(urlsplit(TILES).hostname)}, which so learns where you look."
    return st.toggle("Street map", key="street-map", help=warning, persist_state="session")


def encode(figure: Figure | go.Figure) -> str:
    """The figure as the browser gets it, for callers that show a large one many times."""
    figure = figure.to_dict() if isinstance(figure, go.Figure) else figure
    traces = [{name: _packed(value) for name, value in trace.items()} for trace in figure["data"]]
    layout = {name: value for name, value in figure.get("layout", {}).items() if name != "template"}
    return plotly.io.to_json({"data": traces, "layout": layout}, validate=False)


def _packed(value: Any) -> Any:
    if isinstance(value, np.ndarray) and value.ndim == 1 and value.size and value.dtype.kind in "fi":
        kind = "i4" if value.dtype == np.int32 else "f8"
        return {"dtype": kind, "bdata": base64.b64encode(value.astype(f"<{kind}").tobytes()).decode()}
    return value


def _packed_sketch(sketch: Sequence[Stroke]) -> tuple[dict[str, Any], bytes]:
    """Points are offsets from the first, so that half the bytes are precise enough."""
    drawn = [stroke for stroke in sketch if len(stroke.points)]
    points = np.concatenate([stroke.points for stroke in drawn] or [np.zeros((1, 2))])
    strokes = [stroke._asdict() | {"points": len(stroke.points)} for stroke in drawn]
    return {"origin": points[0].tolist(), "strokes": strokes}, (points - points[0]).astype("<f4").tobytes()
