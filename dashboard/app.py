"""The dashboard's navigation."""

from pathlib import Path

import streamlit as st

from mtsp_dashboard.address import PAGES, page_called
from mtsp_dashboard.audience import guard_roads
from mtsp_dashboard.binding import ending_with_a_receipt
from mtsp_dashboard.keeping.visitor import VISITOR_COOKIE

_HERE = Path(__file__).parent


def main() -> None:
    # An icon given by name or as an emoji would be fetched from the internet.
    st.set_page_config(page_icon=_HERE / "icon.svg", layout="wide")
    st.logo(_HERE / "logo.svg", icon_image=_HERE / "icon.svg")
    st.html(_HERE / "style.css")
    guard_roads()
    # With a timer set, a tab reruns when it reconnects. Otherwise a restarted server would first hear of it
    # by a change, for which it has no callback yet.
    with (unseen := st.container(key="unseen")):
        st.fragment(lambda: None, run_every=86_400)()
        st.html(f"<script>{(_HERE / 'history.js').read_text()}</script>", unsafe_allow_javascript=True)
    with ending_with_a_receipt(unseen):
        st.navigation(list(map(page_called, PAGES)), position="top").run()


if __name__ == "__main__":
    main()
else:  # `streamlit run` imports this file, and serves this.
    app = st.App(__file__, middleware=[VISITOR_COOKIE])
