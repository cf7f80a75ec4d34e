"""CSA's population, as the run on show has it."""

from functools import partial

import streamlit as st

from mtsp.documents.showing import Showing
from mtsp.plots.population import likeness_figure, population_figure
from mtsp.solvers.csa.census import Census

from ..chart import live_chart
from ..keeping.runs import run_colour, run_label
from ..panels import show_folded

_MOST_EARLIER, _HEIGHT = 3, 270
_LESSON = (
    "Only the kept ones breed. With a small θ they are few, and soon near copies of the best, so the search "
    "stays close to it. With a large θ they stay varied for longer, but leave fewer places for children. "
    "Run again with another θ to compare."
)


def show_population(runs: Showing) -> None:
    """Not before a run of CSA."""
    if any("census" in run.facts for run in runs.shown):
        show_folded("The population", partial(_draw, runs), "population-panel")


def _draw(runs: Showing) -> None:
    shown = [run for run in runs.shown if "census" in run.facts]
    earlier = [run for run in runs.earlier if "census" in run.facts][-_MOST_EARLIER:]
    run = runs.leader if runs.leader in shown and runs.leader else shown[0]
    census = Census(*run.facts["census"])
    left, right = st.columns(2, gap="medium")
    with left.container(gap=None, key="population-now"):
        whose = f"Run {run.number}, iteration" if len(runs.shown) > 1 else "Iteration"
        st.markdown(f"**{whose} {census.iteration:,}:** {census.kept:,} of {census.size:,} are kept")
        figure = population_figure(census.members, run_colour(run), runs.problem.length_unit)
        description = "Each member's longest route, and its likeness to the best"
        live_chart(figure, "population", height=_HEIGHT, description=description, secondary=True)
    with right.container(gap=None):
        likeness = "only one is kept" if census.likeness is None else f"{census.likeness:.0%}"
        st.markdown(f"**How alike the kept ones are:** {likeness}")
        curves = {run_label(one): (run_colour(one), one.facts["likeness"]) for one in (*earlier, *shown)}
        description = "The kept members' mean likeness to the best, by iteration"
        live_chart(
            likeness_figure(curves), "likeness", height=_HEIGHT, description=description, secondary=True
        )
    st.caption(_LESSON)
