"""What an experiment found: the verdict and four charts."""

from collections.abc import Mapping
from pathlib import Path
from statistics import fmean

import streamlit as st

from mtsp.documents.entrants import set_settings
from mtsp.experiments import figures
from mtsp.experiments.comparison import Comparison, comparisons, entrants
from mtsp.experiments.export import Row
from mtsp.experiments.ranking import rank
from mtsp.experiments.results import Results
from mtsp.experiments.statistics import IDLE_SHARE, LEVEL
from mtsp.experiments.summary import scores_of, summary_tables
from mtsp.plots.palette import COLOURS
from mtsp.support.words import length_text

from ..chart import live_chart
from ..desk import desk_of
from ..tables import offer_table, show_table
from ..text import escape

_SOLVE_PAGE = Path(__file__).parents[1] / "views" / "solve.py"
_SHARES_OF_TIME = (0.03, 0.1, 0.3, 1.0)
_MARGINS = (0.0, 0.1, 0.25, 0.5, 1.0, 2.0, 5.0, 10.0)
_MOMENT = "experiment-moment"
_MOST_BOXES, _MOST_ROWS = 42, 500
_HEIGHT, _TALL = 270, 330


def show_findings(results: Results, published: Mapping[tuple[str, int], float], *, live: bool) -> None:
    groups = comparisons(results)
    labels = {f"{name}, m = {salesmen}": group for (name, salesmen), group in groups.items()}
    chosen = st.selectbox("Results for", labels, width=400) if len(labels) > 1 else next(iter(labels))
    comparison = labels[chosen]
    # The slider stands under the charts that it changes, so its value is needed before it is drawn.
    seconds = max(comparison.earliest, st.session_state.get(_MOMENT, 1.0) * comparison.horizon)
    samples = dict(sorted(comparison.values(seconds).items(), key=lambda entry: fmean(entry[1])))
    with st.container(key="experiment-verdict"):
        best = next(iter(samples)) if live else _show_verdict(comparison, seconds)
    reference = comparison.default or next(iter(comparison.cells))
    styles = figures.styles_of(entrants(results.design))

    shown = {
        label: samples[label] for k, label in enumerate(samples) if k < _MOST_BOXES or label == reference
    }
    height = max(_HEIGHT, 18 * len(shown) + 70)
    left, right = st.columns(2, gap="medium")
    with left:
        st.markdown(f"**Mean longest route** after {seconds:.3g} s on {escape(chosen)}")
        live_chart(figures.heat_map(comparison, samples), "heat-map", height=height)
    with right:
        some = f"the {len(shown)} best settings" if len(shown) < len(samples) else "best setting first"
        st.markdown(f"**Every seed**, {some}")
        boxes = {comparison.title(label): values for label, values in shown.items()}
        marked = {comparison.title(label): styles[label]["color"] for label in shown}
        live_chart(figures.box_plots(boxes, marked, "Longest route"), "box-plots", height=height)
    known = published.get(next(key for key, group in groups.items() if group is comparison))
    _show_over_time(comparison, styles, [reference, best], min(map(min, samples.values())), known)
    if not live:
        _show_tables(results)


def _show_tables(results: Results) -> None:
    tables = summary_tables(results, share := st.session_state.get(_MOMENT, 1.0))
    if scores := scores_of(results, share):
        st.subheader("Over all problems", anchor=False)
        st.info(escape(rank(scores).verdict()))
        left, right = st.columns(2, gap="medium")
        with left:
            st.markdown("**Mean ranks**, at the same moment")
            show_table(tables["ranks"])
            _offer("ranks", tables)
        with right:
            st.markdown("**Performance profile**")
            live_chart(
                figures.performance_profile(scores, figures.styles_of(entrants(results.design))),
                "profile",
                height=_TALL,
            )
            _offer("profile", tables)
    with st.expander("Best, mean and hits of each entrant"):
        show_table(tables["summary"][:_MOST_ROWS])
        _offer("summary", tables)


def _offer(name: str, tables: Mapping[str, list[Row]]) -> None:
    with st.container(horizontal=True):
        offer_table(name, tables[name])


def _choose_moment() -> None:
    st.select_slider(
        "Compare after",
        _SHARES_OF_TIME,
        1.0,
        lambda share: f"{share:.0%} of the time",
        key=_MOMENT,
        help="All settings are compared at equal time. Those that lead early need not lead in the end.",
    )


def _show_verdict(comparison: Comparison, seconds: float) -> str:
    verdict, words = comparison.verdict(seconds)
    records = comparison.records
    with st.container(horizontal=True, vertical_alignment="center"):
        if len(comparison.cells) > 1:
            (st.success if verdict.finding == "better" else st.info)(escape(words))
        method = (
            f"The verdict is a rank test over the seeds at the {LEVEL:.0%} level. It allows for the best "
            "having been picked out of many, since one of them is always the luckiest."
        )
        if st.button(f"Solve with {escape(verdict.best)}", "experiment-apply", method, type="primary"):
            desk_of("solve").send(set_settings, **comparison.cells[verdict.best].fields)
            st.switch_page(_SOLVE_PAGE)
    cpu, clock = sum(record.cpu_seconds for record in records), sum(record.seconds for record in records)
    if cpu < IDLE_SHARE * clock:
        st.caption(f"The machine was busy: the runs had {cpu / clock:.0%} of a core, which adds noise.")
    return verdict.best


def _show_over_time(
    comparison: Comparison, styles: figures.Styles, leaders: list[str], least: float, published: float | None
) -> None:
    left, middle, right = st.columns(3, gap="medium")
    with left:
        _choose_moment()
    others = middle.multiselect(
        "Curves beside the best and the default",
        comparison.cells,
        max_selections=len(COLOURS) - 2,
        key="experiment-others",
        placeholder="No other setting",
    )
    colours = {label: styles[label] for label in (*leaders, *others)}
    base, what = (least, "the best run") if published is None else (published, "the published value")
    margin = right.select_slider(
        f"Target: above {what} by", _MARGINS, 1.0, "{:g}%".format, key="experiment-margin"
    )
    target = base * (1 + margin / 100) + (0 if published is None else 0.005)  # Published to two decimals.
    left, right = st.columns(2, gap="medium")
    with left:
        st.markdown("**Median convergence**, in the band of the middle half of the seeds")
        live_chart(figures.median_convergence(comparison, colours), "median-convergence", height=_TALL)
    with right:
        st.markdown(f"**Runs that have reached** {length_text(target)}")
        live_chart(figures.share_reaching(comparison, colours, target), "share-reaching", height=_TALL)
