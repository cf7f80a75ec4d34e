"""The Experiments page from top to bottom."""

from collections.abc import Callable, Mapping
from typing import Any

import streamlit as st

from mtsp import InputError
from mtsp.documents.binder import rename
from mtsp.documents.lab import experiment as commands
from mtsp.documents.lab.experiment import ExperimentDocument, experiment_in, missing_runs
from mtsp.documents.lab.form import propose
from mtsp.documents.lab.job import cores_for_runs
from mtsp.experiments.machine import describe
from mtsp.experiments.results import HEADER, JOURNAL, TABLE, TOML, Results
from mtsp.experiments.summary import runs_table, summary_files
from mtsp.io.archive import zipped
from mtsp.support.words import counted, joined

from ..binding import bound
from ..desk import Desk, desk_of
from ..downloads import offer_file
from ..source.picker import show_picker
from ..text import escape, message
from .bench import POLL_SECONDS, Bench, duration_text
from .findings import share_of_time, show_findings
from .form import show_form

_GUIDE = {
    "1 · Choose the ranges": "**p** is how many solutions compete, and **θ** the share of them that survives "
    "an iteration. Every pair in your ranges is run once for each seed, and all runs get the same time.",
    "2 · Watch it fill in": "A heat map, box plots and convergence curves grow seed by seed. Stop whenever "
    "you have seen enough: what is done is kept.",
    "3 · Use the winner": "A rank test says whether the best pair really beats the default or was only "
    "lucky. One click takes it to the Solve page.",
}
_START_SECONDS, _OVERHEAD_SECONDS = 3.0, 0.01


class Lab(Bench[ExperimentDocument]):
    """Its sidebar is Solve's. Until the form is changed, the address names only that problem."""

    def __init__(self, desk: Desk) -> None:
        self.desk, self.uploaded = desk, list[str]()
        self._agreed: tuple[object, object] = None, None
        super().__init__(ExperimentDocument, experiment_in)

    @property
    def query(self) -> Mapping[str, str]:
        return super().query or {
            ("problem" if key == "plan" else key): own for key, own in self.desk.query.items()
        }

    def open(self, query: Mapping[str, str]) -> None:
        super().open(query)
        self._agreed = None, None
        if query and "plan" not in query:
            self.desk.open({("plan" if key == "problem" else key): own for key, own in query.items()})

    def follow_sidebar(self) -> None:
        """Whichever of the document and the sidebar has changed leads the other."""
        if self.binder.listing is None and self.document.results is None:  # No job, and no other tab.
            self.binder.document = commands.set_sidebar(self.document, self.desk.query)
        elif self.document.sidebar != self.desk.query:
            if self.document.sidebar != self._agreed[0]:
                self.desk.attempt(self.desk.open, self.document.sidebar)
            elif self.desk.query != self._agreed[1]:
                self.send(commands.set_sidebar, self.desk.query)
        self._agreed = self.document.sidebar, self.desk.query

    def show(self, binder: Any) -> None:
        if binder is not getattr(self, "binder", None):
            self._agreed = None, None
        super().show(binder)

    def make(self, action: Callable[..., None], *arguments: Any) -> None:
        """An experiment, out of a form or after another experiment."""
        old, unnamed = self.binder, self.binder.name == ExperimentDocument().listing.name
        action(*arguments)
        if self.binder is not old and old.owner == self.owner:
            old.apply(commands.as_started)
        if unnamed and self.binder.listing:
            self.attempt(rename, self.binder.listing, self.document.listing.name)


def show_page() -> None:
    if "lab" not in st.session_state:
        st.session_state["lab"] = Lab(desk_of("solve"))
    lab: Lab = st.session_state["lab"]
    lab.arrive()
    lab.follow_sidebar()
    with st.sidebar:
        show_picker(lab.desk)
        st.divider()
        _offer_to_open(lab)
    lab.publish()
    live, problem = lab.live, lab.desk.problem

    def field(name: str, kind: type = list) -> dict[str, Any]:
        key, value = f"experiment-{name}", kind(lab.document.form.get(name, []))
        return {"disabled": live, **bound(key, value, lambda new: lab.send(commands.fill_in, **{name: new}))}

    st.header("Which p and θ work best?", anchor=False)
    st.caption(
        f"One run proves little about a random search. Solve **{escape(problem.name)}** with "
        f"m = {problem.salesmen} many times, and see what stands out from the noise."
    )
    with st.container():
        lab.desk.show_news()
        lab.show_news()
        if lab.error:
            st.error(message(lab.error), icon=":material/error:")
    with st.container(border=True):
        show_form(field)
        try:
            _offer_to_start(lab, live)
        except InputError as error:
            st.error(message(error), icon=":material/error:")
    with st.container():
        lab.offer_others("Earlier experiments")
    st.fragment(_show_results, run_every=POLL_SECONDS if live else None)(lab, live)


def _offer_to_open(lab: Lab) -> None:
    line = f"A zip of the folder that `mtsp experiment` wrote, or its {HEADER} and {JOURNAL}."
    line += " To do the rest here, add the instances' files."
    uploads = st.file_uploader(
        "Open results made elsewhere", accept_multiple_files=True, key="experiment-upload", help=line
    )
    # Not a callback, which Streamlit skips while the page is first drawn.
    if any(file.file_id not in lab.uploaded for file in uploads):
        lab.uploaded = [file.file_id for file in uploads]
        lab.make(lab.send, commands.open_results, {file.name: file.getvalue() for file in uploads})


def _offer_to_start(lab: Lab, live: bool) -> None:
    source = lab.desk.document
    if source.misfit:
        raise source.misfit
    proposal = experiment, files = propose(
        lab.document.form, source.problem, source.origin.file or source.origin.name
    )
    design, runs, cores = experiment.design, experiment.wanted, cores_for_runs()
    seconds = _START_SECONDS + -(-runs // cores) * (design.stop["time_limit"] + _OVERHEAD_SECONDS)
    if added := [name for name in design.axes["algorithm"] if name not in lab.document.form["algorithm"]]:
        st.caption(f"Each problem is run by the algorithms that can solve it, so {joined(added)} takes part.")
    with st.container(horizontal=True, vertical_alignment="center"):
        look: dict[str, Any] = {"type": "primary", "icon": ":material/play_arrow:", "disabled": live}
        if st.button("Start", "experiment-start", **look):
            lab.make(lab.start, missing_runs, commands.begin, proposal)
            st.rerun()
        line = "Less, if runs prove their routes optimal. One core is left free."
        st.markdown(
            f"{counted(runs, 'run')}, {cores} at a time: about **{duration_text(seconds)}**.", help=line
        )
        toml, line = (
            design.as_toml().encode(),
            f"For `mtsp experiment {TOML} --out DIR`, which can also use a cluster.",
        )
        content = (lambda: zipped({TOML: toml, **files})) if files else toml
        offer_file("Plan", content, "plan.zip" if files else TOML, help=line)


def _show_results(lab: Lab, live: bool) -> None:
    results = (document := lab.document).results
    # Always there, or the charts below would be remounted as its content comes and goes.
    with st.container():
        if live:
            lab.show_progress(lambda now: now)
        elif results:
            _show_ending(lab, results)
        else:
            for column, (title, words) in zip(st.columns(3, gap="medium"), _GUIDE.items(), strict=True):
                column.markdown(f"**{title}**")
                column.caption(words)
    if results and results.records:
        show_findings(lab, lab.desk, results, live=live)
        machines = dict.fromkeys(describe(record.machine) for record in results.in_order())
        st.caption(
            escape(
                " ".join(
                    [*(f"Left out on {why}" for why in document.left_out), f"Run on {' / '.join(machines)}."]
                )
            )
        )


def _show_ending(lab: Lab, results: Results) -> None:
    document, job, share = lab.document, lab.binder.job, share_of_time(lab.document)
    for complaint in filter(None, [job and job.error, *results.failed()]):
        st.error(message(complaint), icon=":material/error:")
    with st.container(horizontal=True, vertical_alignment="center", key="experiment-ending"):
        ending = "Finished" if document.done + len(results.failures) >= document.wanted else "Stopped"
        failed = f", {len(results.failures):,} failed" if results.failures else ""
        st.markdown(f"**{ending}:** {document.listing.summary}{failed}. :gray[{escape(lab.binder.name)}]")
        if document.done < document.wanted and st.button("Do the rest", icon=":material/play_arrow:"):
            lab.start(missing_runs)
            st.rerun()
        offer_file(TABLE, lambda: runs_table(results, share), TABLE, help="A row a run.")
        offer_file(
            "All results",
            lambda: results.as_zip({**summary_files(results, share), **document.files}),
            "experiment.zip",
            help="With the plan and the routes.",
        )
