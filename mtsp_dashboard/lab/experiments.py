"""The Experiments page from top to bottom."""

from dataclasses import dataclass, field

import streamlit as st

from mtsp import InputError
from mtsp.datasets import published_value
from mtsp.experiments.execute import Experiment
from mtsp.experiments.machine import describe
from mtsp.experiments.results import HEADER, JOURNAL, PLAN, TABLE, Results, open_files
from mtsp.settings import obstacle_to_csa
from mtsp_dashboard import source
from mtsp_dashboard.lab.background import POLL_SECONDS, Background
from mtsp_dashboard.lab.design import Design, choose_design
from mtsp_dashboard.lab.findings import show_findings
from mtsp_dashboard.text import escape

_GUIDE = {
    "Choose the ranges": "**p** is how many solutions compete, and **θ** the share of them that survives an "
    "iteration. Every pair in your ranges is run once for each seed, and all runs get the same time.",
    "Watch it fill in": "A heat map, box plots and convergence curves grow seed by seed. Stop whenever you "
    "have seen enough: what is done is kept.",
    "Use the winner": "A rank test says whether the best pair really beats the default or was only lucky. "
    "One click takes it to the Solve page.",
}


@dataclass
class Bench:
    """One tab's experiment: the one it runs or ran, or one that it opened."""

    results: Results | None = None
    runner: Background[Experiment] | None = None
    files: dict[str, bytes] = field(default_factory=dict)
    published: float | None = None
    complaint: str | None = None

    @property
    def live(self) -> bool:
        return self.runner is not None and self.runner.live

    def start(self, design: Design) -> None:
        if not self.live:
            experiment = Experiment(design.plan, {design.plan.instances[0]: design.problem})
            known = published_value(design.problem)
            self.results, self.files, self.published = (
                experiment.results,
                design.files,
                known.value if known else None,
            )
            self.runner, self.complaint = Background(experiment, len(design.plan)), None

    def go_on(self) -> None:
        if self.runner is not None and not self.live:
            self.runner.work.results.failures.clear()
            self.runner = Background(self.runner.work, len(self.runner.work.missing()))

    def open(self) -> None:
        files = {file.name: file.getvalue() for file in st.session_state["experiment-upload"]}
        self.complaint = None
        if files and not self.live:
            try:
                self.results, self.runner, self.files, self.published = open_files(files), None, {}, None
            except InputError as error:
                self.complaint = str(error)


def show_page() -> None:
    bench: Bench = st.session_state.setdefault("experiment-bench", Bench())
    live = bench.live
    with st.sidebar:
        problem = source.choose_problem()
        st.divider()
        st.file_uploader(
            "Open results made elsewhere",
            ["zip", "json", "jsonl", "csv", "toml"],
            accept_multiple_files=True,
            key="experiment-upload",
            on_change=bench.open,
            disabled=live,
            help=f"A zip of the folder that `mtsp experiment` wrote, or its {HEADER} and {JOURNAL}.",
        )
        if bench.complaint:
            st.error(escape(bench.complaint))
    st.header("Which p and θ work best?", anchor=False)
    st.caption(
        f"One run proves little about a random search. Run CSA on **{escape(problem.name)}** with "
        f"m = {problem.salesmen} many times, and see what stands out from the noise."
    )
    if obstacle := obstacle_to_csa(problem):
        st.warning(
            f"p and θ are CSA's, and CSA cannot solve this problem: {obstacle} Choose another instance."
        )
    else:
        with st.container(border=True):
            _offer(bench, choose_design(problem, disabled=live), live)
    st.fragment(_show_bench, run_every=POLL_SECONDS if live else None)(bench, live)


def _offer(bench: Bench, design: Design, live: bool) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button(
            "Start",
            "experiment-start",
            on_click=bench.start,
            args=(design,),
            type="primary",
            icon=":material/play_arrow:",
            disabled=live,
        )
        st.markdown(
            design.estimate(), help="Less, if runs prove their routes optimal. One core is left free."
        )
        st.download_button(
            "Plan",
            design.plan.as_toml(),
            PLAN,
            icon=":material/download:",
            on_click="ignore",
            help=f"For `mtsp experiment {PLAN} --out DIR`, which can also use a cluster."
            + (f" Put {escape(' and '.join(design.files))} beside it." if design.files else ""),
        )


def _show_bench(bench: Bench, live: bool) -> None:
    results, runner = bench.results, bench.runner
    # Always there, or the charts below would be remounted as its content comes and goes.
    with st.container():
        if live and runner is not None:
            runner.show_progress("experiment")
        elif results is not None:
            _show_ending(bench, results)
        else:
            _show_guide()
    if results is not None and results.records:
        show_findings(results, bench.published, live=live)
        machines = dict.fromkeys(describe(record.machine) for record in results.in_order())
        st.caption(escape(f"Run on {' / '.join(machines)}."))


def _show_guide() -> None:
    for number, (column, title) in enumerate(
        zip(st.columns(len(_GUIDE), gap="medium"), _GUIDE, strict=True), 1
    ):
        column.markdown(f"**{number} · {title}**")
        column.caption(_GUIDE[title])


def _show_ending(bench: Bench, results: Results) -> None:
    done, total = len(results.records), len(results.plan)
    for complaint in dict.fromkeys(
        [bench.runner.error if bench.runner else None, *results.failures.values()]
    ):
        if complaint:
            st.error(escape(complaint), icon=":material/error:")
    with st.container(horizontal=True, vertical_alignment="center", key="experiment-ending"):
        state = "Opened" if bench.runner is None else "Finished" if done == total else "Stopped"
        failed = f", {len(results.failures):,} failed" if results.failures else ""
        st.markdown(f"**{state}:** {done:,} of {total:,} runs{failed}.")
        if bench.runner is not None and done < total:
            st.button("Do the rest", icon=":material/play_arrow:", on_click=bench.go_on)
        for label, content, filename, line in (
            (TABLE, results.table, TABLE, "A row a run."),
            (
                "All results",
                lambda: results.as_zip(bench.files),
                "experiment.zip",
                "With the plan and the routes.",
            ),
        ):
            st.download_button(
                label, content, filename, icon=":material/download:", on_click="ignore", help=line
            )
