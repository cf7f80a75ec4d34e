"""The solver's settings as widgets. `Settings` judges the values, so the page and the command line agree."""

from dataclasses import asdict
from typing import Any, get_args

import streamlit as st

from mtsp import Problem
from mtsp.settings import Algorithm, Settings, choose_algorithm, default_seconds

ALGORITHMS = {"auto": "Auto", "csa": "CSA", "hybrid": "Hybrid"}
MUTATIONS = {
    "reverse": "Reverse a segment (the paper's)",
    "move": "Move one stop",
    "reverse2": "Reverse two segments",
    "reverse3": "Reverse three segments",
    "mixed": "A mixture",
}
LOCAL_SEARCHES = {"reverse-move": "Reverse and move (the paper's)", "2-opt": "2-opt only"}

_MINE, _RIVAL = "setting", "rival"
_APPLIED = "applied-settings"
_DEFAULTS = asdict(Settings())


def apply_settings(**fields: Any) -> None:
    """Give the Solve page these fields of `Settings`, from any page. The others stay as they are."""
    checked = asdict(Settings(**fields))
    # A widget's value can only be set before it is drawn, so it waits here until then.
    st.session_state[_APPLIED] = st.session_state.get(_APPLIED, {}) | {name: checked[name] for name in fields}


def choose_settings(problem: Problem, *, may_race: bool = True) -> list[dict[str, Any]]:
    """Draw the controls. Return the fields of `Settings`, unchecked: one set, or two for a race."""
    for name, value in st.session_state.pop(_APPLIED, {}).items():
        st.session_state[f"{_MINE}-{name}"] = value
    mine = _solver(problem, _MINE)
    with st.expander("Stop rule"):
        shared = _stop_rule(problem)
    with st.expander("Advanced"):
        mine |= _operators(_MINE, _is_csa(problem, mine["algorithm"]))
        shared |= _number(_MINE, "workers", "Threads", "The cores that a run may use.", empty="All cores")
    race = (
        "Run a second solver or setting beside the first, with the same stop rule and half the threads each."
    )
    racing = st.toggle(
        "Race against a rival", key="race", help=race, disabled=not may_race, persist_state="session"
    )
    if not (racing and may_race):
        return [mine | shared]
    st.session_state.setdefault(
        f"{_RIVAL}-algorithm", "hybrid" if _is_csa(problem, mine["algorithm"]) else "csa"
    )
    with st.container(border=True, key="rival"):
        rival = _solver(problem, _RIVAL)
        with st.expander("Advanced"):
            rival |= _operators(_RIVAL, _is_csa(problem, rival["algorithm"]))
    return [mine | shared, rival | shared]


def describe(settings: Settings) -> str:
    """Resolved settings in a few words, for a legend: p and θ, and whatever else is not the default."""
    parts = [ALGORITHMS[settings.algorithm]]
    if settings.algorithm == "csa":
        parts += [f"p={settings.population}", f"θ={settings.theta:g}"]
        for name, form in (("mutation", "{}"), ("neighbours", "{} neighbours"), ("local_search", "{}")):
            if getattr(settings, name) != _DEFAULTS[name]:
                parts.append(form.format(getattr(settings, name)))
    if settings.seed != _DEFAULTS["seed"]:
        parts.append(f"seed {settings.seed}")
    return " ".join(parts)


def _is_csa(problem: Problem, algorithm: str) -> bool:
    return (choose_algorithm(problem)[0] if algorithm == "auto" else algorithm) == "csa"


def _solver(problem: Problem, owner: str) -> dict[str, Any]:
    algorithm = st.segmented_control(
        "Algorithm" if owner == _MINE else "Rival's algorithm",
        get_args(Algorithm),
        format_func=ALGORITHMS.__getitem__,
        required=True,
        width="stretch",
        help="CSA is the paper's Competitive Search Algorithm. Hybrid is made for thousands of stops.",
        **_kept(owner, "algorithm"),
    )
    with st.container():  # Always there, or the expanders below would be remounted and fold up.
        if algorithm == "auto":
            chosen, reason = choose_algorithm(problem)
            st.caption(f"Auto picks **{ALGORITHMS[chosen]}**. {reason}")
    unused = not _is_csa(problem, algorithm or "auto")
    fields = {"algorithm": algorithm}
    with st.container(horizontal=True, wrap=False, gap="xsmall", key=f"{owner}-numbers"):
        line = "CSA's population: how many solutions compete. More explore further, but iterate slower."
        fields |= _number(owner, "population", "p", line, step=10, disabled=unused)
        line = "The share of CSA's population that survives each iteration. The paper advises 0.2."
        fields |= _number(owner, "theta", "θ", line, step=0.05, format="%g", disabled=unused)
        line = "Starts the random choices. The same seed and iteration limit give the same routes."
        fields |= _number(owner, "seed", "Seed", line)
    return fields


def _stop_rule(problem: Problem) -> dict[str, Any]:
    st.caption(
        f"The first rule that is met ends the run. With none, it takes at most {default_seconds(problem):g} "
        "seconds of search."
    )
    seconds = "Search time. Pauses, the pace and compilation do not count."
    return {
        **_number(_MINE, "time_limit", "Time limit in seconds", seconds, empty="None", step=1.0, format="%g"),
        **_number(_MINE, "iterations", "Iteration limit", "Makes a run repeatable.", empty="None"),
        **_number(
            _MINE, "stagnation", "Iterations without a gain", "Ends a run that is stuck.", empty="None"
        ),
        "until_exhausted": st.checkbox(
            "Candidate sets are empty",
            help="The paper's own rule, for CSA: stop when every mutation of every kept solution was tried.",
            **_kept(_MINE, "until_exhausted"),
        ),
    }


def _operators(owner: str, is_csa: bool) -> dict[str, Any]:
    def choice(name: str, label: str, options: dict[str, str], line: str) -> dict[str, Any]:
        shown = options.__getitem__
        kept = _kept(owner, name)
        return {name: st.selectbox(label, options, format_func=shown, help=line, disabled=not is_csa, **kept)}

    nearest = "How many of a stop's nearest stops CSA's local search tries. The paper uses 6."
    return {
        **choice("mutation", "Mutation", MUTATIONS, "How CSA makes a child from a kept solution."),
        **_number(owner, "neighbours", "Neighbours", nearest, disabled=not is_csa),
        **choice("local_search", "Local search", LOCAL_SEARCHES, "The steps that improve each child."),
    }


def _number(owner: str, name: str, label: str, line: str, empty: str = "", **options: Any) -> dict[str, Any]:
    """A number that, left empty, is the default."""
    options = {"step": 1, "placeholder": empty or str(_DEFAULTS[name]), **options, **_kept(owner, name)}
    if empty:
        options["value"] = None
    value = st.number_input(label, help=line, **options)
    return {name: _DEFAULTS[name] if value is None else value}


def _kept(owner: str, name: str) -> dict[str, Any]:
    key = f"{owner}-{name}"
    st.session_state.setdefault(key, _DEFAULTS[name])
    return {"key": key, "persist_state": "session"}
