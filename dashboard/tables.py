"""Tables of text. `st.dataframe` would sort figures as text, and blink when they change."""

import html
import re
from collections.abc import Sequence

import streamlit as st

from mtsp.experiments.export import Row, table_files

from .files import offer_file

_OURS = re.compile(r"^Our|: our")
_LEGEND = (
    '<small class="text-table"><span class="ours">&ensp;Tinted figures&ensp;</span> are ours. '
    "The others are printed in the paper.</small>"
)


def show_table(rows: Sequence[Row], colours: Sequence[str] = ()) -> None:
    """Our own figures, beside a paper's, are tinted. A row's colour is shown before its first cell."""

    def line(tag: str, cells: Row, colour: str = "") -> str:
        ours = _OURS.search(cells.get("Figure", ""))
        texts = [html.escape(cell) for cell in cells.values()]
        texts[0] = (
            f'<span class="swatch" style="background: {colour}"></span>{texts[0]}' if colour else texts[0]
        )
        kinds = ("ours" if ours or _OURS.search(title) else "" for title in cells)
        return "".join(
            f'<{tag} class="{kind}">{text}</{tag}>' for kind, text in zip(kinds, texts, strict=True)
        )

    head = line("th", {title: title for title in rows[0]})
    body = "".join(
        f"<tr>{line('td', row, colour)}</tr>"
        for row, colour in zip(rows, colours or [""] * len(rows), strict=True)
    )
    table = f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>"
    legend = _LEGEND if 'class="ours"' in body else ""
    st.html(f'<div class="text-table">{table}</div>{legend}')


def offer_table(name: str, rows: Sequence[Row]) -> None:
    for label, (filename, data) in zip(("CSV", "LaTeX"), table_files(name, rows).items(), strict=True):
        offer_file(label, data, filename, key=f"table-{filename}")
