"""A form for everything that the reader finds out by itself."""

from collections.abc import Sequence
from typing import Any

import pandas as pd
import streamlit as st

from mtsp.documents.source import ProblemSource
from mtsp.io.read.options import (
    ANSWERS,
    DECIMAL_MARKS,
    NO_COLUMN,
    RULE_COLUMNS,
    SEPARATORS,
    STOP_COLUMNS,
    ReadOptions,
)
from mtsp.io.read.preview import Preview, preview
from mtsp.io.read.replies import ROUTER_TABLE, TABLES

from ..desk import Desk
from ..files import offer_upload
from ..text import LABELS, complain

_ENCODINGS = (
    *("utf-8", "utf-16", "cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257"),
    *("gb18030", "cp950", "cp932", "cp949", "cp874", "mac_roman", "cp850"),
)
_PAIR_COLUMNS = ("from_column", "to_column", "value_column")
_UNITS = ("km", "m", "mi", "min", "h", "s")
_IN_A_ROW, _AUTOMATIC = 4, "Automatic"
Field = dict[str, Any]
"""The option's value for each thing that can be picked."""


def show_corrections(desk: Desk, origin: ProblemSource) -> None:
    seen, version = _preview(origin)
    if seen.rows:
        cells = pd.DataFrame([row.cells for row in seen.rows], index=[row.number for row in seen.rows])
        st.caption("The file's first rows, as they are split now:")
        st.dataframe(cells.rename(columns=lambda column: str(column + 1)).fillna(""), key="source_rows")
    is_matrix = desk.problem.matrix is not None if origin is desk.document.origin else seen.layout != "stops"
    titles = seen.titles or (desk.document.reading.titles if origin is desk.document.origin else ())
    if origin.options.coordinates is not None:
        titles = preview(origin.options.coordinates, ReadOptions()).titles
    fields = _fields(
        seen, titles, is_matrix, has_stops=not is_matrix or origin.options.coordinates is not None
    )
    if origin is desk.document.origin and desk.document.reading.format == ROUTER_TABLE:
        fields["value_column"] = {table: table for table in TABLES}
    if origin.options.hidden_rows:
        fields["hidden_rows"] = {rule: rule for rule in ANSWERS["hidden_rows"]}
    ignore_key = f"source_option_ignore_{version}"
    keys = {option: f"source_option_{option}_{version}" for option in fields}

    def apply() -> None:
        picked = {option: st.session_state[key] for option, key in keys.items()}
        options = {option: fields[option].get(choice) for option, choice in picked.items()}
        desk.correct(**options, ignore=tuple(st.session_state[ignore_key]))

    with st.form("source_options", border=False):
        for count, (option, values) in enumerate(fields.items()):
            if count % _IN_A_ROW == 0:
                row = st.columns(_IN_A_ROW)
            now = getattr(origin.options, option)
            values |= {} if now is None or now in values.values() else {str(now): now}
            values = {_AUTOMATIC: None} | values
            row[count % _IN_A_ROW].selectbox(
                LABELS[option], values, list(values.values()).index(now), key=keys[option]
            )
        ignored, line = origin.options.ignore, "Columns, keys or sheets whose rules are left out."
        look: dict[str, Any] = {"help": line, "accept_new_options": True, "placeholder": "Nothing"}
        st.multiselect(LABELS["ignore"], dict.fromkeys([*titles, *ignored]), ignored, key=ignore_key, **look)
        st.form_submit_button("Read it again", on_click=apply, type="primary")
    complain(desk.document.misfit)
    if is_matrix:
        label = "Coordinates to draw the matrix by: a table of the same places"
        offer_upload(label, "source_coordinates", lambda file: desk.correct(coordinates=file))


def _preview(origin: ProblemSource) -> tuple[Preview, int]:
    """With a number that changes with the origin, so that the form starts afresh."""
    last, seen, version = st.session_state.get("source_preview", (None, Preview(), 0))
    if last is not origin and origin.file is not None:
        seen, version = preview(origin.file, origin.options), version + 1
        st.session_state["source_preview"] = (origin, seen, version)
    return seen, version


def _fields(seen: Preview, titles: Sequence[str], is_matrix: bool, has_stops: bool) -> dict[str, Field]:
    def plain(values: Sequence[str]) -> dict[str, Any]:
        return dict(zip(values, values, strict=True))

    fields: dict[str, Field] = {}
    if len(seen.sheets) > 1:
        fields["sheet"] = plain(seen.sheets)
    if seen.is_text:
        fields["encoding"] = plain(_ENCODINGS)
    if seen.is_text and seen.layout:
        fields["separator"] = dict(SEPARATORS)
    if seen.layout:
        rows = {"none": 0} | {f"row {number}": number for number in range(1, 31)}
        fields |= {"decimal": dict(DECIMAL_MARKS), "header_row": rows, "layout": plain(ANSWERS["layout"])}
    if seen.layout == "pairs":
        fields |= {option: plain(seen.titles) for option in _PAIR_COLUMNS}
    if has_stops and titles:
        for option in STOP_COLUMNS:
            fields[option] = plain([*titles, NO_COLUMN] if option in RULE_COLUMNS else titles)
        fields |= {option: plain(ANSWERS[option]) for option in ("window_unit", "service_unit", "pair_loads")}
    if is_matrix and seen.layout:
        fields["gaps"] = dict(zip(("holds both ways", "is one-way"), ANSWERS["gaps"], strict=True))
        fields["rows_are"] = plain(ANSWERS["rows_are"])
    fields["unit"] = plain(_UNITS)
    return fields
