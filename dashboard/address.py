"""The page's address says what is on the screen."""

from collections.abc import Mapping

import streamlit as st

from .binding import is_outdated, note_replaced

_PAGE, _SHOWN = "address.page", "address.shown"


def enter(page: str) -> None:
    """The navigation leads to a page without a query, which then shows what it showed last."""
    if st.session_state.get(_PAGE) != page:
        st.session_state.update({_PAGE: page, _SHOWN: {}})


def wanted() -> dict[str, str] | None:
    """The query, if the user has come to it by a link, a reload or Back."""
    given = st.query_params.to_dict()
    if given == st.session_state[_SHOWN] or is_outdated(_SHOWN, given):
        return None
    return given


def publish(query: Mapping[str, str]) -> None:
    """Each new one is a step in the browser's history."""
    if (given := st.query_params.to_dict()) != query:
        note_replaced(_SHOWN, given)
        st.query_params.from_dict(query)
    st.session_state[_SHOWN] = dict(query)
