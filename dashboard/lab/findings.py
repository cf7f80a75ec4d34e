"""What an experiment found: the verdict, four charts and the tables, all at one moment."""

import math
from collections.abc import Mapping
from statistics import fmean
from typing import Any

import streamlit as st

from mtsp.documents.lab.experiment import ExperimentDocument, look, solve_with
from mtsp.experiments import figures
from mtsp.experiments.comparison import Comparison, comparisons, entrants
from mtsp.experiments.ranking import rank
from mtsp.experiments.results import Results
from mtsp.experiments.statistics import IDLE_SHARE, LEVEL
from mtsp.experiments.summary import scores_of, summary_tables
from mtsp.support.words import length_text

from ..address import go_to
from ..binding import bound
from ..chart import live_chart
from ..desk import Desk
from ..holder import Holder
from ..tables import offer_table, show_table
from ..text import complain, escape
from .form import Field

_SHARES = {f"{share:.0%} of the time": share for share in (0.03, 0.1, 0.3, 1.0)} | {
    "each run's end": math.inf
}
_FIRST_VIEW = {"moment": "100% of the time", "others": [], "margin": 1.0}
_MARGINS = (0.0, 0.1, 0.25, 0.5, 1.0, 2.0, 5.0, 10.0)
_MOST_BOXES, _MOST_ROWS, _MOST_CURVES = 42, 500, 6
_HEIGHT, _TALL = 270, 330


def share_of_time(document: ExperimentDocument) -> float:
    return _SHARES[_view(document)["moment"]]


def show_findings(lab: Holder[ExperimentDocument], desk: Desk, results: Results, *, live: bool) -> None:
    def looking(name: str, value: object) -> dict[str, Any]:
        return bound(f"experiment-{name}", value, lambda new: lab.send(look, **{name: new}))

    document = lab.document
    groups, styles = comparisons(results), figures.styles_of(entrants(results.design))
    problems = {f"{name}, m = {salesmen}": (name, salesmen) for name, salesmen in groups}
    chosen = document.view.get("problem") or next(iter(problems))
    problem = problems[chosen]
    with st.container(horizontal=True, gap="large"):
        if len(problems) > 1:
            st.selectbox("Results for", problems, width=320, **looking("problem", chosen))
        line = "For the charts, the tables and the downloads. Those that lead early need not lead in the end."
        st.select_slider(
            "Compare after", _SHARES, help=line, width=420, **looking("moment", _view(document)["moment"])
        )
    comparison = groups[problem]
    seconds = comparison.moment(share_of_time(document))
    samples = dict(sorted(comparison.values(seconds).items(), key=lambda entry: fmean(entry[1])))
    with st.container(key="experiment-verdict"):
        best = next(iter(samples)) if live else _show_verdict(document, desk, problem, comparison, seconds)
    reference = comparison.default or next(iter(comparison.cells))

    shown = [label for k, label in enumerate(samples) if k < _MOST_BOXES or label == reference]
    height = max(_HEIGHT, 18 * len(shown) + 70)
    left, right = st.columns(2, gap="medium")
    with left:
        when = f"after {seconds:.3g} s" if seconds < math.inf else "at the end"
        st.markdown(f"**Mean longest route** {when} on {escape(chosen)}")
        live_chart(figures.heat_map(comparison, samples), "heat-map", height=height)
    with right:
        some = f"the {len(shown)} best settings" if len(shown) < len(samples) else "best setting first"
        st.markdown(f"**Every seed**, {some}")
        boxes = {comparison.title(label): samples[label] for label in shown}
        colours = {comparison.title(label): styles[label]["color"] for label in shown}
        live_chart(figures.box_plots(boxes, colours, "Longest route"), "box-plots", height=height)

    left, right = st.columns(2, gap="medium")
    with left:
        others = st.multiselect(
            "Curves beside the default and each algorithm's best",
            comparison.cells,
            max_selections=_MOST_CURVES,
            placeholder="No other setting",
            **looking("others", [label for label in _view(document)["others"] if label in samples]),
        )
        bests = {comparison.cells[label].fields["algorithm"]: label for label in reversed(samples)}
        curves = {label: styles[label] for label in (reference, best, *bests.values(), *others)}
        st.markdown("**Median convergence**, in the band of the middle half of the seeds")
        live_chart(figures.median_convergence(comparison, curves), "median-convergence", height=_TALL)
    with right:
        target = _choose_target(document, problem, min(map(min, samples.values())), looking)
        st.markdown(f"**Runs that have reached** {length_text(target)}")
        live_chart(figures.share_reaching(comparison, curves, target), "share-reaching", height=_TALL)
    if not live:
        _show_tables(document, results, styles)


def _view(document: ExperimentDocument) -> Mapping[str, Any]:
    return {**_FIRST_VIEW, **document.view}


def _show_verdict(
    document: ExperimentDocument, desk: Desk, problem: tuple[str, int], comparison: Comparison, seconds: float
) -> str:
    verdict, words = comparison.verdict(seconds)
    records = comparison.records
    with st.container(horizontal=True, vertical_alignment="center"):
        if len(comparison.cells) > 1:
            (st.success if verdict.finding == "better" else st.info)(escape(words))
        method = (
            f"The verdict is a rank test over the seeds at the {LEVEL:.0%} level. It allows for the best "
            "having been picked out of many, since one of them is always the luckiest."
        )
        pressed = st.button(f"Solve with {escape(verdict.best)}", "experiment-apply", method, type="primary")
    if pressed:
        desk.send(solve_with, document, problem, comparison.cells[verdict.best].fields)
        if not desk.error:
            go_to("solve")
        complain(desk.error)
    cpu, clock = sum(record.cpu_seconds for record in records), sum(record.seconds for record in records)
    if cpu < IDLE_SHARE * clock:
        st.caption(f"The machine was busy: the runs had {cpu / clock:.0%} of a core, which adds noise.")
    return verdict.best


def _choose_target(
    document: ExperimentDocument, problem: tuple[str, int], least: float, looking: Field
) -> float:
    published = next((value for *own, value in document.published if tuple(own) == problem), None)
    base, what = (least, "the best run") if published is None else (published, "the published value")
    margin = _view(document)["margin"]
    st.select_slider(
        f"Target: above {what} by", _MARGINS, format_func="{:g}%".format, **looking("margin", margin)
    )
    rounding = 0 if published is None else 0.005  # Published to two decimals.
    return float(base * (1 + margin / 100) + rounding)


def _show_tables(document: ExperimentDocument, results: Results, styles: figures.Styles) -> None:
    tables = summary_tables(results, share_of_time(document))

    def offer(name: str) -> None:
        with st.container(horizontal=True):
            offer_table(name, tables[name])

    if scores := scores_of(results, share_of_time(document)):
        st.subheader("Over all problems", anchor=False)
        st.info(escape(rank(scores).verdict()))
        left, right = st.columns(2, gap="medium")
        with left, st.container(key="experiment-ranks"):
            st.markdown(f"**Mean ranks**, by the means after {_view(document)['moment']}")
            show_table(tables["ranks"], [styles[row["Entrant"]]["color"] for row in tables["ranks"]])
            offer("ranks")
        with right:
            st.markdown("**Performance profile**")
            live_chart(figures.performance_profile(scores, styles), "profile", height=_TALL)
            offer("profile")
    with st.expander("Best, mean and hits of each entrant"):
        show_table(tables["summary"][:_MOST_ROWS])
        offer("summary")
