"""The places as a table. An edited table becomes a CSV file, and is read like any other."""

import csv
import io
from pathlib import PurePath

import pandas as pd
import streamlit as st

from mtsp import InputError, Problem
from mtsp.documents.opening import reopen
from mtsp.documents.source import ProblemSource
from mtsp.io.read.options import NO_COLUMN, ROAD_OPTIONS, RULE_COLUMNS, File, ReadOptions
from mtsp.io.read.tables.delimited import as_csv_text
from mtsp.io.read.tables.grid import unique_titles

from ..desk import Desk
from ..files import offer_file
from ..text import complain

_NAME, _DEPOT = "name", "depot"
_MOST_CELLS_SHOWN = 1_000_000


def show_places(desk: Desk) -> None:
    problem = desk.problem
    if problem.size * (4 + len(problem.columns)) > _MOST_CELLS_SHOWN:
        st.info("The table is too large for the page. Edit it in a spreadsheet, and upload it again.")
        return
    table = places_table(problem)
    numbers = {axis: st.column_config.NumberColumn(format="%.12g") for axis in axes_of(problem)}
    if desk.document.reading.places.metric not in ("euclidean", "great_circle"):
        st.caption("The distances are the file's own, so these places can be changed only there.")
        st.dataframe(table, column_config=numbers, key="source_table")
        return
    last, version = st.session_state.get("source_edited", (None, 0))
    if last is not desk.document.reading:
        version += 1
        st.session_state["source_edited"] = (desk.document.reading, version)
    st.caption("Type or paste into the cells, add rows at the end, or select rows and delete them.")
    edited = st.data_editor(
        table, num_rows="dynamic", hide_index=True, column_config=numbers, key=f"source_table_{version}"
    )
    with st.container(horizontal=True):
        pressed = st.button("Use these places", type="primary", disabled=edited.equals(table))
        offer_file("Save the places", lambda: as_csv(edited), "places.csv")
    if pressed:
        try:
            use_table(desk, edited)
        except InputError as error:
            complain(error)
        else:
            st.rerun()


def axes_of(problem: Problem) -> list[str]:
    if problem.coordinates is None:
        return []
    return ["latitude", "longitude"] if problem.geographic else list("xyz"[: problem.coordinates.shape[1]])


def _own_titles(problem: Problem) -> dict[str, str]:
    """What each of the user's other columns is called in the table."""
    titles = [title for title in problem.columns if title.casefold() != _DEPOT]
    return dict(zip(titles, unique_titles(titles, [_NAME, _DEPOT, *axes_of(problem)]), strict=True))


def places_table(problem: Problem) -> pd.DataFrame:
    table = pd.DataFrame({_NAME: problem.names})
    if problem.coordinates is not None:
        table[axes_of(problem)] = problem.coordinates
    table[_DEPOT] = table.index == problem.depot
    return table.join(
        pd.DataFrame({shown: problem.columns[title] for title, shown in _own_titles(problem).items()})
    )


def as_csv(table: pd.DataFrame) -> bytes:
    def cell(value: object) -> object:
        if isinstance(value, bool):
            return "yes" if value else ""
        return as_csv_text(value) if isinstance(value, str) else "" if pd.isna(value) else value

    text = io.StringIO()
    csv.writer(text).writerows(
        map(cell, row) for row in [table.columns, *table.astype(object).to_numpy().tolist()]
    )
    return text.getvalue().encode("utf-8-sig")


def use_table(desk: Desk, table: pd.DataFrame) -> None:
    problem, options = desk.problem, desk.document.origin.options
    marked = int(table[_DEPOT].eq(True).sum())
    if marked > 1:
        raise InputError(f"{marked} places are ticked as the depot. Leave one.")
    axes, titles = axes_of(problem), _own_titles(problem)
    flags = ("lat_column", "lon_column") if problem.geographic else ("x_column", "y_column")
    columns = {} if "z" in axes else dict(zip(flags, axes, strict=True))
    for option in RULE_COLUMNS:
        if getattr(options, option):
            own = (titles.get(title, title) for title in desk.document.rule_columns.get(option, ()))
            columns[option] = ",".join(own) or NO_COLUMN
    columns |= {option.name: getattr(options, option.name) for option in ROAD_OPTIONS}
    origin = ProblemSource(
        file=File(as_csv(table), f"{PurePath(problem.name).name.removesuffix('-edited')}-edited.csv"),
        options=ReadOptions(
            separator=",",
            decimal=options.decimal if options.decimal == "." else None,
            header_row=1,
            layout="stops",
            name_column=_NAME,
            depot_column=_DEPOT if marked else None,
            unit=desk.document.reading.places.unit or None,
            window_unit=options.window_unit,
            service_unit=options.service_unit,
            pair_loads=options.pair_loads,
            ignore=tuple(shown for title, shown in titles.items() if options.ignores(title)),
            **columns,  # type: ignore[arg-type]
        ),
    )
    # The table has only the places, so what the file stated beside them becomes the user's choice.
    beside = {
        "team": desk.document.opened.team,
        "capacity": desk.document.reading.capacity,
        "salesmen": desk.document.reading.salesmen,
    }
    own_now = {name: value for name, value in beside.items() if value and desk.document.choices[name] is None}
    desk.apply(reopen, origin, keep_depot=False, **own_now)
