"""Below the plots: what was understood, and the means to correct it."""

import streamlit as st

from mtsp_dashboard.source.state import desk
from mtsp_dashboard.text import escape


def show_details() -> None:
    for note in desk().problem.notes:
        st.warning(escape(note))
