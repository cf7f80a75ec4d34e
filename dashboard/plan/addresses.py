"""The doubtful addresses, as a list beside a map.

An answer moves nothing on the page, and the map stays with its address. So the second half of a double
click gives the same answer again, and settles no other address.
"""

from dataclasses import dataclass, field
from functools import partial
from pathlib import PurePath

import pandas as pd
import streamlit as st

from mtsp import InputError
from mtsp.documents import addresses
from mtsp.io.read.options import File
from mtsp.io.read.tables.lookup import Lookup
from mtsp.io.roads.corrections import BY_HAND, Sought, key_of
from mtsp.io.roads.doubt_list import as_list
from mtsp.io.roads.finding import Candidate, Finding
from mtsp.io.roads.surroundings import surroundings
from mtsp.plots.placing import placing_figure, point_at
from mtsp.support.words import counted

from ..chart import Click, live_chart, street_map_toggle
from ..desk import Desk
from ..files import file_stem, offer_file, offer_upload
from ..source.editor import as_csv, places_table
from ..text import complain, escape, message

_VIEW, _HEIGHT, _ON_A_PAGE = "plan.addresses", 440, 25


@dataclass
class _View:
    """What is being looked at, for one file."""

    file: File | None
    is_open: bool = False
    chosen: str = ""
    listed: dict[str, None] = field(default_factory=dict)
    """An address keeps its place in the list once it has one. At first, the open ones lead."""
    retyped: dict[str, Finding] = field(default_factory=dict)

    def candidates(self, one: Sought) -> tuple[Candidate, ...]:
        return self.retyped.get(key_of(one.address), one.finding).candidates


def show_addresses(desk: Desk) -> None:
    document, state = desk.document, st.session_state
    if _VIEW not in state or state[_VIEW].file != document.last_tried.file:
        state[_VIEW] = _View(document.last_tried.file)
    view: _View = state[_VIEW]
    view.is_open |= addresses.has_doubts(document)
    if not view.is_open:
        corrected = len(document.origin.options.located or ())
        label = f"Check the addresses ({corrected:,} settled by you)" if corrected else "Check the addresses"
        st.button(label, icon=":material/where_to_vote:", on_click=setattr, args=[view, "is_open", True])
        return
    try:
        if lookup := addresses.lookup_of(document):
            _list_and_map(desk, view, lookup)
    except InputError as error:  # The plan opens without its map, but its addresses do not.
        complain(not document.refused and error)


def show_saving(desk: Desk) -> None:
    document = desk.document
    origin = document.last_tried

    def table() -> bytes:
        lookup = None if origin.edits else addresses.lookup_of(document)
        if lookup:
            return lookup.as_csv()
        skipped = pd.DataFrame({"name": document.problem.skipped}, dtype=object)
        return as_csv(pd.concat([places_table(document.problem), skipped]))

    offer_file(
        "Save with coordinates",
        table,
        f"{_stem(desk)}-located.csv",
        help="Your table with a latitude and a longitude for each address.",
    )


def _stem(desk: Desk) -> str:
    file = desk.document.last_tried.file
    return file_stem(PurePath(file.name if file else "stops").stem)


def _list_and_map(desk: Desk, view: _View, lookup: Lookup) -> None:
    every = lookup.each_once
    open_first = sorted(lookup.questioned, key=lambda one: not one.is_open)
    view.listed |= dict.fromkeys(key_of(one.address) for one in open_first)
    listed = {key: every[key] for key in view.listed if key in every}
    if view.chosen not in every:
        view.chosen = next((key for key, one in listed.items() if one.is_open), next(iter(listed), ""))
    _show_count(lookup)
    left, right = st.columns([2, 3], gap="medium")
    with left:
        cards = st.container(
            height=_HEIGHT + 90 if len(listed) > 3 else "content", border=False, key="doubts"
        )
        pages = -(-len(listed) // _ON_A_PAGE)
        first = _ON_A_PAGE * (st.pagination(pages, key="doubts-page") - 1) if pages > 1 else 0
        with cards:
            for key, one in list(listed.items())[first : first + _ON_A_PAGE]:
                _card(desk, view, key, one)
        st.selectbox(
            "Correct an address that was found",
            [key for key in every if key not in listed],
            None,
            lambda key: every[key].title,
            "doubts-other",
            on_change=lambda: _choose(view, st.session_state["doubts-other"] or view.chosen),
        )
    with right:
        _map(desk, view, lookup, every.get(view.chosen))
    _show_tools(desk, view, lookup)


def _show_count(lookup: Lookup) -> None:
    waiting = sum(one.is_open for one in lookup.questioned)
    if waiting:
        count = counted(waiting, "address needs", "addresses need")
        st.warning(f"**{count} your help.**", icon=":material/wrong_location:")
    else:
        st.success("**Every address is settled.**", icon=":material/where_to_vote:")


def _choose(view: _View, key: str) -> None:
    view.chosen = key
    view.listed.setdefault(key)


def _answer(desk: Desk, view: _View, one: Sought, at: Candidate | None) -> None:
    """None skips it."""
    _choose(view, key_of(one.address))
    if at:
        desk.order(desk.apply, addresses.place, one.address, at)
    else:
        desk.order(desk.apply, addresses.skip, one.address)


def _card(desk: Desk, view: _View, key: str, one: Sought) -> None:
    def choice(label: str, name: str, is_on: bool, at: Candidate | None, **look: object) -> None:
        kind = "primary" if is_on else "secondary"
        st.button(label, f"{name}-{key}", on_click=_answer, args=[desk, view, one, at], type=kind, **look)  # type: ignore[arg-type]

    with st.container(border=True, gap="xsmall", key=f"{'chosen-' if key == view.chosen else ''}doubt-{key}"):
        st.markdown(f"**{escape(one.title)}**")
        st.container(key=f"state-{key}").markdown(_state_of(one))
        for number, at in enumerate(view.candidates(one), 1):
            is_on = one.place is not None and one.place.point == at.point
            choice(
                f"**{number}** &nbsp;{escape(at.label)}", f"candidate-{number}", is_on, at, width="stretch"
            )
        with st.container(horizontal=True, gap="xsmall"):
            st.button(
                "Click or retype", f"choose-{key}", on_click=_choose, args=[view, key], icon=":material/map:"
            )
            choice("Skip", "skip", one.is_skipped, None, disabled=one.is_depot)
            st.button(
                "Forget",
                f"forget-{key}",
                "Takes your answer back, also for later files.",
                partial(desk.order, desk.apply, addresses.forget, one.address),
                type="tertiary",
                disabled=not one.correction,
            )


def _state_of(one: Sought) -> str:
    if one.place:
        return f":green[:material/check: {escape(one.place.label)}]"
    if one.is_skipped:
        return ":gray[:material/block: Skipped: it will be on no route]"
    return f":orange[:material/help: It {escape(one.finding.remark)}]"


def _map(desk: Desk, view: _View, lookup: Lookup, one: Sought | None) -> None:
    source = addresses.map_of(desk.document)
    assert source is not None
    candidates = view.candidates(one) if one else ()

    def clicked(click: Click) -> None:
        is_candidate = click.customdata in range(len(candidates))
        at = candidates[click.customdata] if is_candidate else Candidate(BY_HAND, *point_at(click.x, click.y))
        if one:
            _answer(desk, view, one, at)

    if one:
        _retyping(desk, view, one)
    with st.container(horizontal=True, vertical_alignment="center", key="doubts-hint"):
        if desk.error:
            st.markdown(f":red[{message(desk.error)}]", width="stretch")
            desk.error = None
        else:
            st.caption(_hint(view, one), width="stretch")
        street_map = street_map_toggle()
    # Not around the answers: the map must not move under the second half of a double click.
    around = candidates or [other.finding.candidates[0] for other in lookup.sought if other.finding.is_sure]
    figure = placing_figure(
        *surroundings(source, [at.point for at in around]),
        stops=[(other.title, other.place.point) for other in lookup.sought if other.place],
        candidates=[(at.label, at.point) for at in candidates],
        chosen=one.place.point if one and one.place else None,
        street_map=street_map,
    )
    live_chart(figure, "placing", height=_HEIGHT, description="Map for placing the address", on_click=clicked)


def _hint(view: _View, one: Sought | None) -> str:
    if one is None:
        return "Drag to zoom in."
    if view.chosen in view.retyped:
        return escape(f"As retyped, it {view.retyped[view.chosen].remark}. You can click the place.")
    return f"Retype it above, or click where {escape(one.subject)} is. Drag to zoom in."


def _retyping(desk: Desk, view: _View, one: Sought) -> None:
    key = f"retyped-{view.chosen}"

    def look_up() -> None:
        finding = addresses.find(desk.document, st.session_state[key])
        view.retyped.pop(key_of(one.address), None)
        if finding.is_sure:
            _answer(desk, view, one, finding.candidates[0])
        else:
            view.retyped[key_of(one.address)] = finding

    with st.form(f"{key}-form", border=False), st.container(horizontal=True, vertical_alignment="center"):
        st.text_input("Retype the address", one.typed, 300, key, label_visibility="collapsed")
        st.form_submit_button("Look up", on_click=desk.attempt, args=[look_up], icon=":material/search:")


def _show_tools(desk: Desk, view: _View, lookup: Lookup) -> None:
    rest = [one.address for one in lookup.doubts if not one.is_depot]
    with st.container(horizontal=True, vertical_alignment="center"):
        if desk.document.refused:
            skip_all = partial(desk.order, desk.apply, addresses.skip, *rest)
            st.button("Skip the rest", on_click=skip_all, icon=":material/block:", disabled=not rest)
        else:
            st.button(
                "Close the list", on_click=setattr, args=[view, "is_open", False], icon=":material/close:"
            )
        offer_file(
            "Save the list",
            partial(as_list, lookup.questioned, lookup.map_name),
            f"{_stem(desk)}-corrections.csv",
            help="To be answered in a spreadsheet, and for the command line's --corrections.",
        )
        with st.popover("Load a list", icon=":material/upload:"):
            answer = partial(desk.send, addresses.answer_by_list)
            offer_upload("A list of corrections, with its answers", "doubts-upload", answer)
        if desk.document.refused:
            show_saving(desk)
