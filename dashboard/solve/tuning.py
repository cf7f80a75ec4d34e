"""The map of p and θ for the problem at hand."""

from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from mtsp.documents import tuning
from mtsp.documents.binder import Binder
from mtsp.documents.entrants import checked_entrants, set_settings
from mtsp.documents.lab import job
from mtsp.documents.lab.experiment import ExperimentDocument, experiment_in, missing_runs
from mtsp.experiments.comparison import Comparison
from mtsp.experiments.design import DEFAULT
from mtsp.plots.tuning import Pair, excesses, tuning_figure
from mtsp.support.words import counted

from ..address import go_to
from ..binding import picker
from ..chart import Click, live_chart
from ..desk import Desk
from ..holder import Holder, held
from ..lab.jobs import POLL_SECONDS, show_progress, start
from ..panels import keep_drawing
from ..text import complain, escape

Lab = Holder[ExperimentDocument]
PANEL = "tuning-panel"
_OTHER = "Another pair"


def offer_map(desk: Desk) -> None:
    def press() -> None:
        if not _lab_of(desk):
            _begin(desk, tuning.usual_seconds(desk.problem))
        st.session_state[PANEL] = True

    if desk.document.entrants[0]["algorithm"] == "csa":
        line = "Runs CSA on this instance with twenty pairs of p and θ, and shows which do best."
        order = partial(desk.order, press)
        st.button("Map p and θ", "map", line, order, type="tertiary", icon=":material/grid_on:")


def show_tuning(desk: Desk) -> None:
    if lab := _lab_of(desk):
        # After a reload it is open, unless a run is there to be watched.
        st.session_state.setdefault(PANEL, not desk.binder.running)
        with (panel := st.expander("Map of p and θ", key=PANEL, on_change="rerun")):
            if panel.open:
                every = POLL_SECONDS if lab.binder.running else None
                keep_drawing(partial(_frame, desk, lab, bool(every)), every, lambda: lab.binder.running)


def _lab_of(desk: Desk) -> Lab | None:
    """None too if the experiment was deleted."""
    lab, address = held("lab.tuning", Lab, ExperimentDocument, experiment_in), tuning.map_of(desk.document)
    if not address or desk.document.entrants[0]["algorithm"] != "csa":
        return None
    if lab.document.id != address:
        lab.attempt(lab.open, {"plan": address})
    return lab if lab.document.id == address and not lab.binder.is_deleted else None


def _begin(desk: Desk, seconds: float) -> None:
    if desk.document.misfit:
        raise desk.document.misfit
    checked_entrants(desk.document)
    lab = held("lab.tuning", Lab, ExperimentDocument, experiment_in)
    if lab.binder.running and lab.is_mine:  # Two maps would take the cores from each other.
        lab.binder.job.stop()
    lab.show(Binder(tuning.new_map(desk.document, seconds), desk.owner))
    lab.binder.save()
    desk.apply(tuning.refer_to, lab.document.id)
    job.start(lab.binder, missing_runs)


def _frame(desk: Desk, lab: Lab, live: bool) -> None:
    document = lab.document
    assert document.results is not None
    comparison = tuning.fair_comparison(document.results)
    left, right = st.columns([11, 9], gap="medium")
    with right.container(gap="xsmall", key="tuning-words"):
        if live:
            show_progress(lab, document.done, document.wanted)
        lab.show_news()
        complain((lab.binder.job and lab.binder.job.error) or next(iter(document.results.failed()), None))
        words = st.container(gap="xsmall")
        if not live:
            _offer_more(desk, lab)
    if comparison:
        with left:
            _show_map(desk, comparison, words, live)
    else:
        left.caption("The map appears once every pair has been run with the first seed.")


def _show_map(desk: Desk, comparison: Comparison, words: DeltaGenerator, live: bool) -> None:
    def choose(pair: Pair | None) -> None:
        if pair:
            desk.send(set_settings, population=pair[0], theta=pair[1])
            if live:  # Only the panel would be drawn again.
                st.rerun()

    def clicked(click: Click) -> None:
        choose(list(samples)[click.customdata])

    seconds, mine = comparison.horizon, DEFAULT.as_dict() | dict(desk.document.entrants[0])
    cells = zip(comparison.cells.values(), comparison.values(seconds).values(), strict=True)
    samples = {(cell.fields["population"], cell.fields["theta"]): values for cell, values in cells}
    chosen, seeds = (mine["population"], mine["theta"]), len(comparison.records) // len(samples)
    description = "Mean longest route for each p and θ"
    live_chart(
        tuning_figure(samples, chosen), "tuning", height=290, description=description, on_click=clicked
    )
    with words:
        if not live:
            st.markdown(escape(comparison.verdict(seconds)[1]))
        st.caption(
            f"How far each pair's mean is above the best, ± the standard deviation. All had the same "
            f"{counted(seeds, 'seed')} and {seconds:.2g} s of one core. With more time, another may lead."
        )
        if seconds < (comparison.time_limit or 0) / 2:
            st.caption("That is less than was asked for: the machine was busy, or the runs ended early.")
        ranked = sorted(excesses(samples).items(), key=lambda entry: entry[1])
        pairs: dict[str, Pair | None] = {
            f"p = {p}, θ = {theta:g}: +{excess:.1%} ± {spread:.1%}": (p, theta)
            for (p, theta), (excess, spread) in ranked
        }
        now = next((label for label, pair in pairs.items() if pair == chosen), _OTHER)
        pairs |= {} if chosen in samples else {_OTHER: None}
        st.selectbox(
            "Click a cell, or choose a pair", filter_mode=None, **picker("tuning-pair", pairs, now, choose)
        )


def _offer_more(desk: Desk, lab: Lab) -> None:
    document, longer = lab.document, 4 * lab.document.form["time_limit"]
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        if document.done < document.wanted:
            st.markdown(f"**Stopped:** {document.listing.summary}.")
            if st.button("Do the rest", icon=":material/play_arrow:", disabled=not lab.is_mine):
                start(lab, missing_runs)
        st.button(
            f"Again with {longer:g} s a run", "map-again", on_click=desk.order, args=(_begin, desk, longer)
        )
        if st.button("Open in Experiments", help="With every seed, the convergence and the tables."):
            go_to("experiments", plan=document.id)
