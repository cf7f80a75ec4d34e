"""The Paper page from top to bottom."""

from dataclasses import dataclass, field
from datetime import date
from pathlib import Path

import streamlit as st

from mtsp import InputError
from mtsp.experiments.paper.measure import MOST_SEEDS, Measurement, Reproduction, stored
from mtsp.experiments.paper.parts import PARTS, Part
from mtsp.experiments.paper.report import sheet_of
from mtsp.experiments.paper.sheet import Sheet

from ..tables import offer_table, show_table
from ..text import escape
from .background import POLL_SECONDS, Background, cores_for_runs, duration_text
from .paper_charts import show_chart
from .paper_notes import INTRODUCTION, NOTES


@dataclass
class PaperState:
    """What one tab has computed again."""

    fresh: dict[str, tuple[Measurement, Sheet]] = field(default_factory=dict)
    runner: Background[Reproduction] | None = None
    part: str = ""
    complaints: dict[str, str] = field(default_factory=dict)

    def start(self, part: Part, seeds: int) -> None:
        self.complaints, self.part = {}, part.name
        try:
            reproduction = Reproduction(part, seeds)
            self.runner = Background(reproduction, len(reproduction.tasks))
        except InputError as error:
            self.complaints[part.name] = str(error)

    def collect(self) -> None:
        if self.runner is None or self.runner.live:
            return
        runner, self.runner = self.runner, None
        if runner.done == runner.total:
            measurement = Measurement.of(self.part, runner.work.seeds, str(date.today()), dict(runner.found))
            self.fresh[measurement.part] = (measurement, sheet_of(measurement))
        elif runner.error:
            self.complaints[self.part] = runner.error


@st.cache_resource(show_spinner=False)
def _stored(name: str) -> tuple[Measurement, Sheet]:
    measurement = stored(name)
    return measurement, sheet_of(measurement)


def show_page() -> None:
    state: PaperState = st.session_state.setdefault("paper-state", PaperState())
    state.collect()
    st.html(Path(__file__).with_suffix(".css"))
    with st.sidebar.container(key="contents"):
        st.caption("On this page")
        st.markdown("\n\n".join(f"[{part.title}](#{part.name})" for part in PARTS.values()))
    st.header("The paper, computed again", anchor=False)
    st.markdown(INTRODUCTION)
    for part in PARTS.values():
        with st.container(key=f"paper-{part.name}", border=True):
            _show_part(part, state)


def _show_part(part: Part, state: PaperState) -> None:
    measurement, sheet = state.fresh.get(part.name) or _stored(part.name)
    st.subheader(part.title, anchor=part.name)
    gist, *details = map(escape, sheet.findings)
    st.markdown(("\n- " if len(details) > 2 else " ").join([f"**{gist}**", *details]))
    show_table(sheet.rows)
    show_chart(measurement)
    st.caption(escape(sheet.method))
    if part.name in NOTES:
        st.info(NOTES[part.name])
    provenance, actions = st.columns([1, 1], vertical_alignment="center")
    whose = "**Computed just now**" if part.name in state.fresh else "Stored"
    provenance.caption(f"{whose}: `{measurement.command}`. {escape(measurement.provenance())}")
    with actions.container(horizontal=True, horizontal_alignment="right"):
        _offer_again(part, state)
        offer_table(part.name, sheet.rows)
        filename = f"{part.name}.json"
        st.download_button(
            "Runs", measurement.as_json, filename, on_click="ignore", icon=":material/download:"
        )
    if part.name in state.complaints:
        st.error(escape(state.complaints[part.name]), icon=":material/error:")
    if state.runner is not None and state.part == part.name:
        st.fragment(state.runner.show_progress, run_every=POLL_SECONDS)("paper")


def _offer_again(part: Part, state: PaperState) -> None:
    if state.runner is not None:  # Not a disabled popover, which would stay open over the progress bar.
        st.button("Compute again", f"paper-wait-{part.name}", icon=":material/replay:", disabled=True)
        return
    with st.popover("Compute again", icon=":material/replay:"):
        label = "Random starts" if part.name == "table1" else "Seeds"
        seeds = st.number_input(label, 1, MOST_SEEDS, part.seeds, key=f"paper-seeds-{part.name}")
        before, _ = _stored(part.name)
        seconds = sum(run["cpu_seconds"] for run in before.runs) * seeds / before.seeds / cores_for_runs()
        st.caption(f"About {duration_text(seconds + 3)}. Instances that are not at hand are downloaded.")
        if st.button("Start", f"paper-start-{part.name}", type="primary"):
            with st.spinner("Opening the instances…"):
                state.start(part, seeds)
            st.rerun()
