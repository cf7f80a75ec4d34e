"""The Experiments page from top to bottom."""

from functools import partial
from typing import Any

import streamlit as st

from mtsp import InputError
from mtsp.documents.document import Document
from mtsp.documents.lab import experiment as commands
from mtsp.documents.lab.experiment import ExperimentDocument, experiment_in, missing_runs
from mtsp.documents.lab.form import propose
from mtsp.documents.lab.job import cores_for_runs
from mtsp.experiments.machine import describe
from mtsp.experiments.results import HEADER, JOURNAL, TABLE, TOML, Results
from mtsp.experiments.summary import runs_table, summary_files
from mtsp.io.archive import zipped
from mtsp.io.read.options import File
from mtsp.support.words import counted, joined

from ..binding import bound
from ..desk import Desk, desk_of
from ..files import offer_file, offer_upload
from ..holder import Holder, held
from ..keeping.shelf import plans_button
from ..panels import keep_drawing
from ..source.picker import show_picker
from ..text import complain, escape
from .findings import share_of_time, show_findings
from .form import show_form
from .jobs import POLL_SECONDS, duration_text, show_progress, start

_GUIDE = {
    "1 · Choose the ranges": "**p** is how many solutions compete, and **θ** the share of them that survives "
    "an iteration. Every pair in your ranges is run once for each seed, and all runs get the same time.",
    "2 · Watch it fill in": "A heat map, box plots and convergence curves grow seed by seed. Stop whenever "
    "you have seen enough: what is done is kept.",
    "3 · Use the winner": "A rank test says whether the best pair really beats the default or was only "
    "lucky. One click takes it to the Solve page.",
}
_START_SECONDS, _OVERHEAD_SECONDS = 3.0, 0.01


Lab = Holder[ExperimentDocument]


def show_page() -> None:
    lab, desk = held("lab", Lab, ExperimentDocument, experiment_in), desk_of("solve")
    # The address names the sidebar's problem too, which is Solve's.
    own = {key: text for key, text in (lab.arrive() or {}).items() if key != "plan"}
    if (wanted := {"plan": own["problem"]} if "problem" in own else own) and wanted != desk.query:
        desk.attempt(desk.open, wanted)
    desk.obey()
    with st.sidebar:
        show_picker(desk)
        st.divider()
        _offer_to_open(lab)
        plans_button(lab, "Earlier experiments")
    lab.publish(**{"problem" if key == "plan" else key: text for key, text in desk.query.items()})
    live = bool(lab.binder.running)

    def field(name: str, kind: type = list) -> dict[str, Any]:
        key, value = f"experiment-{name}", kind(lab.document.form.get(name, []))
        return {"disabled": live, **bound(key, value, lambda new: lab.send(commands.fill_in, **{name: new}))}

    st.header("Which p and θ work best?", anchor=False)
    st.caption(
        "One run proves little about a random search. Make many, and see what stands out from the noise."
    )
    desk.show_news()
    lab.show_news()
    with st.container():
        complain(lab.error)
    with st.container(border=True):
        st.markdown(f"Solve **{escape(desk.problem.name)}** with m = {desk.problem.salesmen}")
        show_form(field)
        try:
            _offer_to_start(lab, desk.document, live)
        except InputError as error:
            complain(error)
    keep_drawing(
        partial(_show_results, lab, desk, live), POLL_SECONDS if live else None, lambda: lab.binder.running
    )


def _offer_to_open(lab: Lab) -> None:
    def use(files: list[File]) -> None:
        lab.send(commands.open_results, {name: data for data, name in files})

    line = f"A zip of the folder that `mtsp experiment` wrote, or its {HEADER} and {JOURNAL}."
    line += " To do the rest here, add the instances' files."
    offer_upload(
        "Open results made elsewhere", "experiment-upload", use, accept_multiple_files=True, help=line
    )


def _offer_to_start(lab: Lab, source: Document, live: bool) -> None:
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
            start(lab, missing_runs, commands.begin, proposal)
        line = "Less, if runs prove their longest route optimal. One core is left free."
        st.markdown(
            f"{counted(runs, 'run')}, {cores} at a time: about **{duration_text(seconds)}**.", help=line
        )
        line = f"For `mtsp experiment {TOML} --out DIR`, which can also use a cluster."
        toml = design.as_toml().encode()
        content = (lambda: zipped({TOML: toml, **files})) if files else toml
        offer_file("Plan", content, "plan.zip" if files else TOML, help=line)


def _show_results(lab: Lab, desk: Desk, live: bool) -> None:
    results = (document := lab.document).results
    # Always there, or the charts below would be remounted as its content comes and goes.
    with st.container():
        if results:  # The form above may be for another problem by now.
            st.subheader(escape(f"Results: {lab.binder.name}"), anchor=False)
        if live:
            show_progress(lab, document.done, document.wanted)
        elif results:
            _show_ending(lab, results)
        else:
            for column, (title, words) in zip(st.columns(3, gap="medium"), _GUIDE.items(), strict=True):
                column.markdown(f"**{title}**")
                column.caption(words)
    if results and results.records:
        show_findings(lab, desk, results, live=live)
        machines = dict.fromkeys(describe(record.machine) for record in results.in_order())
        left_out = "".join(f"Left out on {why} " for why in document.left_out)
        st.caption(escape(f"{left_out}Run on {' / '.join(machines)}."))


def _show_ending(lab: Lab, results: Results) -> None:
    document, job, share = lab.document, lab.binder.job, share_of_time(lab.document)
    for complaint in (job and job.error, *results.failed()):
        complain(complaint)
    with st.container(horizontal=True, vertical_alignment="center", key="experiment-ending"):
        ending = "Finished" if document.done + len(results.failures) >= document.wanted else "Stopped"
        failed = f", {len(results.failures):,} failed" if results.failures else ""
        st.markdown(f"**{ending}:** {document.listing.summary}{failed}.")
        if document.done < document.wanted and st.button("Do the rest", icon=":material/play_arrow:"):
            start(lab, missing_runs)
        offer_file(TABLE, lambda: runs_table(results, share), TABLE, help="A row a run.")
        offer_file(
            "All results",
            lambda: results.as_zip({**summary_files(results, share), **document.files}),
            "experiment.zip",
            help="With the plan and the routes.",
        )
