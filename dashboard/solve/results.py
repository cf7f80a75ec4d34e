"""The tables and downloads under the plots."""

import math
from typing import Any

import pandas as pd
import streamlit as st

from mtsp import Problem, Result, Solution
from mtsp.io.write.certificate import BOUND_EXTENSION
from mtsp.model.crew import is_named, route_name
from mtsp.plots.text import shortened

from ..downloads import OF_ROUTES, show_downloads
from .runs import TabRuns
from .status import run_label, why_ended

_MOST_STOPS_LISTED = 200


def show_results(runs: TabRuns) -> None:
    solution = runs.solution
    if solution is None:
        st.caption("The routes appear here after a run.")
    else:
        length = _length_column("Length", solution.problem)
        config = {"Length": length, "In order": st.column_config.TextColumn(width=700)}
        st.dataframe(routes_table(solution), hide_index=True, column_config=config)
    if solution and math.isfinite(solution.max):
        result = _outcome(runs)
        proving = [BOUND_EXTENSION] if result and result.settings.prove else []
        show_downloads(result or solution, only={*OF_ROUTES, *proving})
    if len(runs.earlier + runs.shown) > 1:
        st.subheader("Runs", anchor=False)
        lengths = {title: _length_column(title, runs.problem) for title in ("Longest", "Total")}
        st.dataframe(_runs_table(runs), hide_index=True, column_config=lengths)
        st.button("Forget earlier runs", on_click=runs.forget_earlier, disabled=not runs.earlier)


def _outcome(runs: TabRuns) -> Result | None:
    leader = runs.leader
    if runs.loaded or leader is None or leader.recording is None:
        return None
    return leader.recording.result


def _length_column(title: str, problem: Problem) -> Any:
    label = f"{title}, {problem.length_unit}" if problem.length_unit else title
    return st.column_config.NumberColumn(label, format="localized")


def routes_table(solution: Solution) -> pd.DataFrame:
    def in_order(salesman: int) -> str:
        path = solution.path(salesman) if solution.routes[salesman] else ()
        names = [shortened(solution.problem.names[place], 80) for place in path[:_MOST_STOPS_LISTED]]
        more = f" … and {len(path) - len(names):,} more in the downloads" if len(path) > len(names) else ""
        # The depot's star also keeps a name like =1+1 from running as a formula in the table's own CSV.
        return f"★ {' → '.join(names)}{more}" if path else "Idle"

    problem, salesmen = solution.problem, range(len(solution.routes))
    return pd.DataFrame(
        {
            "Route": [
                f"{k + 1} {route_name(problem, k)}" if is_named(problem, 0) else k + 1 for k in salesmen
            ],
            "Stops": map(len, solution.routes),
            "Length": solution.lengths,
            "In order": map(in_order, salesmen),
        }
    )


def _runs_table(runs: TabRuns) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "Run": run_label(worker),
            "Longest": latest.progress.max,
            "Total": latest.progress.total,
            "Iterations": latest.iterations,
            "Seconds": round(latest.seconds, 2),
            "Why it ended": why_ended(worker),
        }
        for worker in reversed(runs.earlier + runs.shown)
        if (latest := worker.run.latest)
    )
