"""The tables and downloads under the plots."""

import math

import pandas as pd
import streamlit as st

from mtsp import Result, Solution
from mtsp.documents.showing import Showing
from mtsp.io.write.certificate import BOUND_EXTENSION
from mtsp.model.crew import is_named, route_name
from mtsp.plots.text import shortened

from ..files import OF_ROUTES, show_downloads

_MOST_STOPS_LISTED = 200


def show_results(runs: Showing) -> None:
    solution = runs.solution
    if solution is None:
        st.caption("The routes appear here after a run.")
    else:
        unit = solution.problem.length_unit
        length = st.column_config.NumberColumn(f"Length, {unit}" if unit else "Length", format="localized")
        config = {"Length": length, "In order": st.column_config.TextColumn(width=700)}
        st.dataframe(routes_table(solution), hide_index=True, column_config=config)
    if solution and math.isfinite(solution.max):
        result = runs.latest if isinstance(runs.latest, Result) else None
        proving = [BOUND_EXTENSION] if result and result.settings.prove else []
        show_downloads(result or solution, only={*OF_ROUTES, *proving})


def routes_table(solution: Solution) -> pd.DataFrame:
    def in_order(salesman: int) -> str:
        path = solution.path(salesman) if solution.routes[salesman] else ()
        names = [shortened(solution.problem.names[place], 80) for place in path[:_MOST_STOPS_LISTED]]
        more = f" … and {len(path) - len(names):,} more in the downloads" if len(path) > len(names) else ""
        # The depot's star also keeps a name like =1+1 from running as a formula in the table's own CSV.
        return f"★ {' → '.join(names)}{more}" if path else "Idle"

    problem, rows = solution.problem, []
    for k, (route, length) in enumerate(zip(solution.routes, solution.lengths, strict=True)):
        name = f"{k + 1} {route_name(problem, k)}" if is_named(problem, 0) else k + 1
        rows.append({"Route": name, "Stops": len(route), "Length": length, "In order": in_order(k)})
    return pd.DataFrame(rows)
