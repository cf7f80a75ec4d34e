"""The Experiments page from top to bottom."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from mtsp import InputError, read
from mtsp.experiments.execute import Experiment
from mtsp.experiments.machine import describe
from mtsp.experiments.results import HEADER, JOURNAL, TABLE, TOML, Results, open_files
from mtsp.experiments.summary import summary_files
from mtsp.solvers.csa.declaration import CSA

from ..desk import desk_of
from ..source.picker import show_picker
from ..text import escape, message
from .background import POLL_SECONDS, Background
from .findings import show_findings
from .form import Proposal, choose_proposal

_GUIDE = {
    "Choose the ranges": "**p** is how many solutions compete, and **θ** the share of them that survives an "
    "iteration. Every pair in your ranges is run once for each seed, and all runs get the same time.",
    "Watch it fill in": "A heat map, box plots and convergence curves grow seed by seed. Stop whenever you "
    "have seen enough: what is done is kept.",
    "Use the winner": "A rank test says whether the best pair really beats the default or was only lucky. "
    "One click takes it to the Solve page.",
}


@dataclass
class ExperimentState:
    """One tab's experiment: the one it runs or ran, or one that it opened."""

    results: Results | None = None
    runner: Background[Experiment] | None = None
    files: dict[str, bytes] = field(default_factory=dict)
    published: dict[tuple[str, int], float] = field(default_factory=dict)
    complaint: str | None = None
    uploaded: list[str] = field(default_factory=list)

    @property
    def live(self) -> bool:
        return self.runner is not None and self.runner.live

    def start(self, proposal: Proposal) -> None:
        if self.live:
            return
        first, *others = proposal.design.instances
        try:
            instances = {name: read(name, **proposal.design.problem) for name in others}
            experiment = Experiment(proposal.design, {first: proposal.problem, **instances})
        except InputError as error:
            self.complaint = error.message
            return
        self.results, self.files, self.published = experiment.results, proposal.files, experiment.published()
        self.runner, self.complaint = Background(experiment, len(proposal.design)), None

    def go_on(self) -> None:
        if self.runner is not None and not self.live:
            self.runner.work.results.failures.clear()
            self.runner = Background(self.runner.work, len(self.runner.work.missing()))

    def open(self, uploads: Sequence[UploadedFile]) -> None:
        """Not a callback, which Streamlit skips while the page is first drawn."""
        if (ids := [file.file_id for file in uploads]) == self.uploaded:
            return
        files = {file.name: file.getvalue() for file in uploads}
        self.complaint, self.uploaded = None, ids
        if files and not self.live:
            try:
                self.results, self.runner, self.files, self.published = open_files(files), None, {}, {}
            except InputError as error:
                self.complaint = str(error)


def show_page() -> None:
    state: ExperimentState = st.session_state.setdefault("experiment-state", ExperimentState())
    live = state.live
    with st.sidebar:
        show_picker(desk := desk_of("solve"))
        problem = desk.problem
        st.divider()
        uploads = st.file_uploader(
            "Open results made elsewhere",
            ["zip", "json", "jsonl", "csv", "toml"],
            accept_multiple_files=True,
            key="experiment-upload",
            disabled=live,
            help=f"A zip of the folder that `mtsp experiment` wrote, or its {HEADER} and {JOURNAL}.",
        )
        state.open(uploads)
        if state.complaint:
            st.error(message(state.complaint))
    st.header("Which p and θ work best?", anchor=False)
    st.caption(
        f"One run proves little about a random search. Run CSA on **{escape(problem.name)}** with "
        f"m = {problem.salesmen} many times, and see what stands out from the noise."
    )
    if obstacle := CSA.obstacle(problem):
        st.warning(f"p and θ are CSA's. {obstacle} Choose another instance.")
    else:
        with st.container(border=True):
            try:
                _offer(state, choose_proposal(problem, disabled=live), live)
            except InputError as error:
                st.error(message(error), icon=":material/error:")
    st.fragment(_show_state, run_every=POLL_SECONDS if live else None)(state, live)


def _offer(state: ExperimentState, proposal: Proposal, live: bool) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button(
            "Start",
            "experiment-start",
            on_click=state.start,
            args=(proposal,),
            type="primary",
            icon=":material/play_arrow:",
            disabled=live,
        )
        st.markdown(
            proposal.estimate(), help="Less, if runs prove their routes optimal. One core is left free."
        )
        st.download_button(
            "Plan",
            proposal.design.as_toml(),
            TOML,
            icon=":material/download:",
            on_click="ignore",
            help=f"For `mtsp experiment {TOML} --out DIR`, which can also use a cluster."
            + (f" Put {escape(' and '.join(proposal.files))} beside it." if proposal.files else ""),
        )


def _show_state(state: ExperimentState, live: bool) -> None:
    results, runner = state.results, state.runner
    # Always there, or the charts below would be remounted as its content comes and goes.
    with st.container():
        if live and runner is not None:
            runner.show_progress("experiment")
        elif results is not None:
            _show_ending(state, results)
        else:
            _show_guide()
    if results is not None and results.records:
        show_findings(results, state.published, live=live)
        machines = dict.fromkeys(describe(record.machine) for record in results.in_order())
        st.caption(escape(f"Run on {' / '.join(machines)}."))


def _show_guide() -> None:
    for number, (column, title) in enumerate(
        zip(st.columns(len(_GUIDE), gap="medium"), _GUIDE, strict=True), 1
    ):
        column.markdown(f"**{number} · {title}**")
        column.caption(_GUIDE[title])


def _show_ending(state: ExperimentState, results: Results) -> None:
    done, total = len(results.records), len(results.design)
    for complaint in dict.fromkeys([state.runner.error if state.runner else None, *results.failed()]):
        if complaint:
            st.error(message(complaint), icon=":material/error:")
    with st.container(horizontal=True, vertical_alignment="center", key="experiment-ending"):
        ending = "Opened" if state.runner is None else "Finished" if done == total else "Stopped"
        failed = f", {len(results.failures):,} failed" if results.failures else ""
        st.markdown(f"**{ending}:** {done:,} of {total:,} runs{failed}.")
        if state.runner is not None and done < total:
            st.button("Do the rest", icon=":material/play_arrow:", on_click=state.go_on)
        for label, content, filename, line in (
            (TABLE, results.table, TABLE, "A row a run."),
            (
                "All results",
                lambda: results.as_zip(summary_files(results) | state.files),
                "experiment.zip",
                "With the plan and the routes.",
            ),
        ):
            st.download_button(
                label, content, filename, icon=":material/download:", on_click="ignore", help=line
            )
