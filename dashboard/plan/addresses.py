"""Addresses that the map does not settle: the user picks a candidate, or a point."""

import math
from collections.abc import Mapping
from pathlib import PurePath
from time import monotonic

import numpy as np
import streamlit as st

from mtsp import InputError
from mtsp.io.read.tables.addresses import address_columns, address_text
from mtsp.io.read.tables.lookup import Lookup, Sought
from mtsp.io.roads.extract import SETTLEMENTS, ways_of
from mtsp.io.roads.gazetteer import gazetteer_of
from mtsp.io.roads.sources import MapFile, open_roads
from mtsp.io.roads.streets import streets_around
from mtsp.model.roads import Point, Roads
from mtsp.plots import Figure
from mtsp.plots.roads import placing_figure, point_at
from mtsp.support.words import counted, quoted

from ..chart import Click, live_chart
from ..desk import Desk
from ..files import file_stem, offer_file
from ..panels import show_folded
from ..source.editor import as_csv, places_table
from ..text import escape

_MARGIN_DEGREES = 0.004
# The second click would settle the next address unseen.
_DOUBLE_CLICK_SECONDS = 0.4
# In latitude and longitude, as shares of the view.
_ROOM_FOR_A_NAME = np.array([0.05, 0.25])


def show_doubts(desk: Desk, lookup: Lookup) -> None:
    count = counted(len(lookup.doubts), "address needs", "addresses need")
    st.warning(
        f"**{count} your help.** The other {len(lookup.sought) - len(lookup.doubts):,} were found.",
        icon=":material/wrong_location:",
    )
    _picker(desk, lookup, lookup.doubts)


def show_found(desk: Desk, lookup: Lookup) -> None:
    if inexact := [one for one in lookup.sought if one.finding.remark]:
        title = f"Place the {counted(len(inexact), 'address', 'addresses')} that did not match exactly"
        show_folded(title, lambda: _picker(desk, lookup, inexact), "plan-inexact")


def show_saving(desk: Desk, lookup: Lookup) -> None:
    origin, problem = desk.document.last_tried, desk.problem
    offer_file(
        "Save with coordinates",
        (lambda: as_csv(places_table(problem))) if origin.edits else lookup.as_csv,
        f"{file_stem(PurePath(origin.file.name if origin.file else 'stops').stem)}-located.csv",
        help="Your table with a latitude and a longitude for each address, to use next time.",
    )


def position_of(desk: Desk, place: int, changed: Mapping[str, str]) -> Point | None:
    """Of a stop whose address is among its `changed` cells."""
    columns, options = desk.problem.columns, desk.document.origin.options
    lookup, titles = desk.document.reading.lookup, list(columns)
    parts = (
        [lookup.titles[k] for k in lookup.columns] if lookup else [titles[k] for k in address_columns(titles)]
    )
    if not (
        options.roads
        and changed.keys() & parts
        and isinstance(source := open_roads(options.roads, "car"), MapFile)
    ):
        return None
    cells = [changed.get(title, "".join(columns.get(title, ())[place : place + 1])) for title in parts]
    finding = gazetteer_of(source.path).find(address := address_text(parts, cells))
    outcome = finding.outcome()
    if not finding.is_sure:
        raise InputError(f"{quoted(address)} {outcome}. Correct it, or give its coordinates.")
    if outcome:
        st.toast(escape(f"{quoted(address)} was taken as {outcome}."), duration="long")
    return finding.candidates[0].point


def _picker(desk: Desk, lookup: Lookup, open_ones: list[Sought]) -> None:
    origin = desk.document.last_tried
    left, right = st.columns([2, 3], gap="medium")
    with left:
        sought = st.selectbox("Address", open_ones, format_func=lambda one: f"{one.where}: {one.address}")
        candidates = sought.finding.candidates

        def place(point: Point) -> None:
            if (now := monotonic()) - st.session_state.get(
                "plan.placed_at", -math.inf
            ) > _DOUBLE_CLICK_SECONDS:
                st.session_state["plan.placed_at"] = now
                desk.correct(located=(*(origin.options.located or ()), (sought.address, *point)))

        remark = sought.finding.remark
        st.markdown(
            escape(f"{remark[0].upper()}{remark[1:]}." if sought.finding.is_sure else f"It {remark}.")
        )
        for number, one in enumerate(candidates, 1):
            st.button(
                f"**{number}** &nbsp;{escape(one.label)}",
                f"candidate-{number}-{sought.row}",
                on_click=place,
                args=[one.point],
            )
        st.caption(
            f"{'Pick one, or click' if candidates else 'Click'} on the map where it is. Drag to zoom in."
        )
        if desk.document.refused:
            show_saving(desk, lookup)

    def clicked(click: Click) -> None:
        is_candidate = isinstance(click.customdata, int) and click.customdata < len(candidates)
        place(candidates[click.customdata].point if is_candidate else point_at(click.x, click.y))

    with right:
        figure = _map(origin.options.roads or "", lookup, [one.point for one in candidates])
        live_chart(
            figure,
            f"placing-{sought.row}",
            height=440,
            description="Map for placing the address",
            on_click=clicked,
        )


def _map(roads: str, lookup: Lookup, candidates: list[Point]) -> Figure:
    source = open_roads(roads, "car")
    assert isinstance(source, MapFile)
    ways, settlements = ways_of(source.path), gazetteer_of(source.path).settlements
    placed = [one.finding.candidates[0].point for one in lookup.sought if one.finding.is_sure]
    points = np.array([*placed, *candidates]) if placed or candidates else ways.points
    view = np.array([points.min(axis=0) - _MARGIN_DEGREES, points.max(axis=0) + _MARGIN_DEGREES])
    towns: dict[str, Point] = {}
    room = _ROOM_FOR_A_NAME * np.ptp(view, axis=0).max()
    for town in (town for kind in SETTLEMENTS for town in settlements if town.kind == kind):
        is_seen = (view[0] < town[2:]).all() and (town[2:] < view[1]).all()
        if is_seen and all((abs(np.subtract(town[2:], other)) > room).any() for other in towns.values()):
            towns[town.names[0]] = town[2:]
    streets = Roads("car", roads, streets_around(ways, view))
    return placing_figure(streets, view, placed, candidates, towns)
