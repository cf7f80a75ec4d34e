"""The tables and downloads under the plots."""

import math

import pandas as pd
import streamlit as st

from mtsp import Solution
from mtsp.plots.text import shortened
from mtsp_dashboard.downloads import show_downloads
from mtsp_dashboard.solve.desk import Desk
from mtsp_dashboard.solve.words import run_label, why_ended

_MOST_STOPS_LISTED = 200
_LENGTH = st.column_config.NumberColumn(format="localized", width="small")


def show_results(desk: Desk) -> None:
    solution, leader = desk.solution, desk.leader
    if solution is None:
        return
    recording = leader.recording if leader and not desk.loaded else None
    st.subheader("Routes", anchor=False)
    st.dataframe(
        routes_table(solution),
        hide_index=True,
        column_config={"Length": _LENGTH, "In order": st.column_config.TextColumn(width=700)},
    )
    if math.isfinite(solution.max):
        show_downloads(recording.result if recording else solution)
    if len(desk.earlier + desk.shown) > 1:
        st.subheader("Runs", anchor=False)
        st.dataframe(_runs_table(desk), hide_index=True, column_config={"Longest": _LENGTH, "Total": _LENGTH})
        st.button("Forget earlier runs", on_click=desk.forget_earlier, disabled=not desk.earlier)


def routes_table(solution: Solution) -> pd.DataFrame:
    def in_order(salesman: int) -> str:
        path = solution.path(salesman) if solution.routes[salesman] else ()
        names = [shortened(solution.problem.names[place], 80) for place in path[:_MOST_STOPS_LISTED]]
        more = f" … and {len(path) - len(names):,} more in the downloads" if len(path) > len(names) else ""
        # The depot's star also keeps a name like =1+1 from running as a formula in the table's own CSV.
        return f"★ {' → '.join(names)}{more}" if path else "Idle"

    salesmen = range(len(solution.routes))
    return pd.DataFrame(
        {
            "Route": [salesman + 1 for salesman in salesmen],
            "Stops": map(len, solution.routes),
            "Length": solution.lengths,
            "In order": map(in_order, salesmen),
        }
    )


def _runs_table(desk: Desk) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "Run": run_label(worker),
            "Longest": latest.progress.max,
            "Total": latest.progress.total,
            "Iterations": latest.iterations,
            "Seconds": round(latest.seconds, 2),
            "Why it ended": why_ended(worker),
        }
        for worker in reversed(desk.earlier + desk.shown)
        if (latest := worker.run.latest)
    )
