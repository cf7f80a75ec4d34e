"""The Paper page from top to bottom."""

from functools import partial

import streamlit as st

from mtsp.documents.lab import paper as commands
from mtsp.documents.lab.job import cores_for_runs
from mtsp.documents.lab.paper import PaperDocument, missing_runs, paper_in
from mtsp.experiments.paper.measure import MOST_SEEDS, Measurement, stored
from mtsp.experiments.paper.parts import PARTS, Part
from mtsp.experiments.paper.report import sheet_of
from mtsp.experiments.paper.sheet import Sheet
from mtsp.support.words import counted

from ..binding import picker
from ..files import offer_file
from ..holder import Holder, held
from ..keeping.shelf import plans_button
from ..panels import keep_drawing
from ..tables import offer_table, show_table
from ..text import complain, escape
from .jobs import POLL_SECONDS, duration_text, show_progress, start
from .paper_charts import show_chart
from .paper_notes import INTRODUCTION, NOTES

Bench = Holder[PaperDocument]


@st.cache_resource(show_spinner=False)
def _stored(name: str) -> tuple[Measurement, Sheet]:
    measurement = stored(name)
    return measurement, sheet_of(measurement)


def show_page() -> None:
    bench = held("paper", Bench, PaperDocument, paper_in)
    bench.arrive()
    bench.publish()
    live = bool(bench.binder.running)  # Read once: a job that ends from here on is noticed by the polling.
    with st.sidebar:
        with st.container(key="contents"):
            st.caption("On this page")
            st.markdown("\n\n".join(f"[{part.title}](#{part.name})" for part in PARTS.values()))
        plans_button(bench, "Computed earlier")
    st.header("The paper, computed again", anchor=False)
    st.markdown(INTRODUCTION)
    bench.show_news()
    for part in PARTS.values():
        with st.container(key=f"paper-{part.name}", border=True):
            _show_part(part, bench, live)


def _show_part(part: Part, bench: Bench, live: bool) -> None:
    document = bench.document
    number = document.shown.get(part.name)
    attempt = None if number is None else document.attempts[number]
    own = attempt.findings if attempt else None
    measurement, sheet = own or _stored(part.name)
    st.subheader(part.title, anchor=part.name)
    gist, *details = map(escape, sheet.findings)
    st.markdown(("\n- " if len(details) > 2 else " ").join([f"**{gist}**", *details]))
    show_table(sheet.rows)
    show_chart(measurement)
    st.caption(escape(sheet.method))
    if part.name in NOTES:
        st.info(NOTES[part.name])
    provenance, actions = st.columns([1, 1], vertical_alignment="center")
    whose = "**Computed here**" if own else "Stored"
    provenance.caption(f"{whose}: `{measurement.command}`. {escape(measurement.provenance())}")
    with actions.container(horizontal=True, horizontal_alignment="right"):
        _offer_again(part, bench, live)
        offer_table(part.name, sheet.rows)
        offer_file("Runs", measurement.as_json, f"{part.name}.json")
    _offer_attempts(part, bench, number)
    is_latest = bench.binder.job and document.attempts[document.latest].part == part.name
    if is_latest and live:
        keep_drawing(partial(_show_progress, bench), POLL_SECONDS, lambda: bench.binder.running)
    elif attempt and not own:
        with st.container(horizontal=True, vertical_alignment="center"):
            count = f"{attempt.done:,} of {attempt.wanted:,} done"
            st.markdown(f"**Stopped:** {count}. Until all are, the stored results are shown.")
            if st.button("Do the rest", f"rest-{part.name}", icon=":material/play_arrow:", disabled=live):
                start(bench, missing_runs, commands.take_up, number)
    complain(is_latest and bench.binder.job.error)


def _show_progress(bench: Bench) -> None:
    attempt = bench.document.attempts[bench.document.latest]
    show_progress(bench, attempt.done, attempt.wanted)


def _offer_attempts(part: Part, bench: Bench, shown: int | None) -> None:
    own = [(k, one) for k, one in enumerate(bench.document.attempts) if one.part == part.name]
    numbers = {"Stored": None} | {
        f"Attempt {nth}: {counted(one.seeds, 'seed')}, {one.day}": k for nth, (k, one) in enumerate(own, 1)
    }
    if own:
        now = next(label for label, number in numbers.items() if number == shown)
        key, show = f"paper-shown-{part.name}", partial(bench.send, commands.show, part.name)
        st.radio("Results", horizontal=True, **picker(key, numbers, now, show))


def _offer_again(part: Part, bench: Bench, live: bool) -> None:
    if live:  # Not a disabled popover, which would stay open over the progress bar.
        st.button("Compute again", f"paper-wait-{part.name}", icon=":material/replay:", disabled=True)
        return
    with st.popover("Compute again", icon=":material/replay:"):
        label, key = "Random starts" if part.name == "table1" else "Seeds", f"paper-seeds-{part.name}"
        seeds = st.number_input(label, 1, MOST_SEEDS, part.seeds, key=key)
        before, _ = _stored(part.name)
        seconds = sum(run["cpu_seconds"] for run in before.runs) * seeds / before.seeds / cores_for_runs()
        st.caption(f"About {duration_text(seconds + 3)}. Instances that are not at hand are downloaded.")
        if st.button("Start", f"paper-start-{part.name}", type="primary"):
            with st.spinner("Opening the instances…"):
                start(bench, missing_runs, commands.begin, part.name, seeds)
