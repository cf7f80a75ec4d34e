"""A race's standings, and a small map of each entrant."""

import math

import streamlit as st

from mtsp.documents.runs import best_first
from mtsp.documents.showing import AnyRun, Showing
from mtsp.solvers.registry import ALGORITHMS
from mtsp.solvers.rivals.declaration import RIVALS
from mtsp.support.words import length_text

from ..keeping.runs import run_colour, run_label
from ..tables import show_table
from ..text import escape
from .route_map import show_map


def show_standings(runs: Showing) -> None:
    def lengths(worker: AnyRun) -> tuple[float, float]:
        latest = worker.latest
        return (latest.progress.max, latest.progress.total) if latest else (math.inf, math.inf)

    # Read once, since the runs go on.
    standings = [(lengths(worker), worker) for worker in best_first(runs.shown)]
    best, unit = min(longest for (longest, _), _ in standings), runs.problem.length_unit
    rows = [
        {
            "Run": run_label(worker),
            "Longest": length_text(longest, unit) if worker.latest else "–",
            "Behind": f"+{longest / best - 1:.2%}" if 0 < best * (1 + 5e-5) < longest < math.inf else "",
            "Total": length_text(total) if worker.latest else "–",
            "Iterations": f"{worker.facts['iterations']:,}",
            "Seconds": f"{worker.facts['seconds']:.2f}",
        }
        for (longest, total), worker in standings
    ]
    show_table(rows, [run_colour(worker) for _, worker in standings])
    if any(ALGORITHMS[worker.facts["settings"]["algorithm"]] in RIVALS for worker in runs.shown):
        st.caption("The paper's rivals are our reconstructions, not their authors' programs.")


def show_small_maps(runs: Showing) -> None:
    count = len(runs.shown)
    for k, (worker, column) in enumerate(zip(runs.shown, st.columns(count, gap="xsmall"), strict=True)):
        with column.container(gap=None):
            solution = worker.latest.solution if worker.latest else None
            key = f"rival{k}-routes" if k else "routes"
            show_map(runs, solution, worker if count == 2 else None, key, min(270, 1150 // count))
            swatch = f':color[━━]{{foreground="{run_colour(worker)}"}}'
            st.markdown(f":small[{swatch} {escape(run_label(worker))}]", text_alignment="center")
