"""The Paper page from top to bottom."""

from pathlib import Path

import streamlit as st

from mtsp.documents.lab import paper as commands
from mtsp.documents.lab.job import cores_for_runs
from mtsp.documents.lab.paper import PaperDocument, missing_runs, paper_in
from mtsp.experiments.paper.measure import MOST_SEEDS, Measurement, stored
from mtsp.experiments.paper.parts import PARTS, Part
from mtsp.experiments.paper.report import sheet_of
from mtsp.experiments.paper.sheet import Sheet
from mtsp.support.words import counted

from ..binding import bound
from ..downloads import offer_file
from ..tables import offer_table, show_table
from ..text import escape, message
from .bench import POLL_SECONDS, Bench, duration_text
from .paper_charts import show_chart
from .paper_notes import INTRODUCTION, NOTES


@st.cache_resource(show_spinner=False)
def _stored(name: str) -> tuple[Measurement, Sheet]:
    measurement = stored(name)
    return measurement, sheet_of(measurement)


def show_page() -> None:
    if "paper" not in st.session_state:
        st.session_state["paper"] = Bench(PaperDocument, paper_in)
    bench: Bench[PaperDocument] = st.session_state["paper"]
    bench.arrive()
    bench.publish()
    live = bench.live  # Read once: a job that ends from here on is noticed by the polling.
    st.html(Path(__file__).with_suffix(".css"))
    with st.sidebar:
        with st.container(key="contents"):
            st.caption("On this page")
            st.markdown("\n\n".join(f"[{part.title}](#{part.name})" for part in PARTS.values()))
        bench.offer_others("Computed earlier")
    st.header("The paper, computed again", anchor=False)
    st.markdown(INTRODUCTION)
    with st.container():
        bench.show_news()
    for part in PARTS.values():
        with st.container(key=f"paper-{part.name}", border=True):
            _show_part(part, bench, live)


def _show_part(part: Part, bench: Bench[PaperDocument], live: bool) -> None:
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
        filename = f"{part.name}.json"
        offer_file("Runs", measurement.as_json, filename)
    _offer_attempts(part, bench, number)
    is_latest = bench.binder.job and document.attempts[document.latest].part == part.name
    if is_latest and live:
        st.fragment(bench.show_progress, run_every=POLL_SECONDS)(lambda now: now.attempts[now.latest])
    elif attempt and not own:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(
                f"**Stopped:** {attempt.done:,} of {attempt.wanted:,} done. "
                "Until all are, the stored results are shown."
            )
            if st.button(
                "Do the rest", f"paper-rest-{part.name}", icon=":material/play_arrow:", disabled=live
            ):
                bench.start(missing_runs, commands.take_up, number)
                st.rerun()
    if error := is_latest and bench.binder.job.error:
        st.error(message(error), icon=":material/error:")


def _offer_attempts(part: Part, bench: Bench[PaperDocument], shown: int | None) -> None:
    own = [(k, one) for k, one in enumerate(bench.document.attempts) if one.part == part.name]
    numbers = {"Stored": None} | {
        f"Attempt {nth}: {counted(one.seeds, 'seed')}, {one.day}": k for nth, (k, one) in enumerate(own, 1)
    }
    if own:
        now = next(label for label, number in numbers.items() if number == shown)
        binding = bound(
            f"paper-shown-{part.name}",
            now,
            lambda label: bench.send(commands.show, part.name, numbers[label]),
        )
        st.radio("Results", numbers, horizontal=True, **binding)


def _offer_again(part: Part, bench: Bench[PaperDocument], live: bool) -> None:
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
                bench.start(missing_runs, commands.begin, part.name, seeds)
            if not bench.error:
                st.rerun()
            st.error(message(bench.error), icon=":material/error:")
