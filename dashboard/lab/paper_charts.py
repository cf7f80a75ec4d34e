"""The Paper page's charts."""

import streamlit as st

from mtsp import InputError, Problem, Solution, read
from mtsp.experiments import figures
from mtsp.experiments.paper.claims import PAPERS_CHOICE, excess
from mtsp.experiments.paper.measure import Measurement
from mtsp.experiments.paper.rivals import mean_scores
from mtsp.experiments.paper.sheet import best_run, grouped
from mtsp.io import datasets
from mtsp.plots import route_figure
from mtsp.plots.palette import COLOURS
from mtsp.solvers.registry import ALGORITHMS
from mtsp.support.words import length_text

from ..chart import live_chart
from ..text import complain


def show_chart(measurement: Measurement) -> None:
    if measurement.part == "figure6":
        _show_routes(measurement)
    elif measurement.part == "table3":
        scores, solvers = mean_scores(measurement), {one.title: name for name, one in ALGORITHMS.items()}
        st.markdown("**Performance profile** of our runs' means")
        live_chart(
            figures.performance_profile(scores, figures.styles_of(solvers)), "table3-profile", height=300
        )
    elif measurement.part in PAPERS_CHOICE:
        samples = {name: [100 * share for share in shares] for name, shares in excess(measurement).items()}
        title = "Excess over the best published values (%), a dot a seed"
        figure = figures.box_plots(samples, {PAPERS_CHOICE[measurement.part]: COLOURS[0]}, title)
        live_chart(figure, f"claim-{measurement.part}", height=260)


def _show_routes(measurement: Measurement) -> None:
    """Only the routes are stored: the instance is not ours to ship, nor fetched unasked."""
    groups = grouped(measurement, "instance", "salesmen")
    name = measurement.runs[0]["instance"]
    try:
        if not (datasets.is_at_hand(name) or st.button(f"Download {name} to draw the routes")):
            return
        problems = [_problem(*key) for key in groups]
    except InputError as error:
        complain(error)
        return
    for column, problem, runs in zip(st.columns(len(groups)), problems, groups.values(), strict=True):
        solution = Solution(problem, best_run(runs)["routes"])
        with column:
            st.markdown(f"**m = {problem.salesmen}**, longest route {length_text(solution.max)}")
            live_chart(route_figure(problem, solution), f"figure6-{problem.salesmen}", height=320)


@st.cache_resource(show_spinner="Opening the instance…")
def _problem(name: str, salesmen: int) -> Problem:
    return read(name, salesmen)
