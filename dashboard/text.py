"""Users' text stays text."""

import re
from collections import Counter

import streamlit as st

from mtsp.io.read.options import READ_OPTIONS
from mtsp.model.problem import PROBLEM_OPTIONS, Problem
from mtsp.model.rules import RULE_OPTIONS
from mtsp.solvers.settings import STOP_OPTIONS
from mtsp.support.messages import Options, as_message
from mtsp.support.words import counted, head_count

OPTIONS = {own.name: own for own in (*PROBLEM_OPTIONS, *RULE_OPTIONS, *READ_OPTIONS, *STOP_OPTIONS)}
LABELS = {name: own.label for name, own in OPTIONS.items()}
_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
# Streamlit finds links, :emoji: and arrows after it has undone the escapes. A word joiner hides them.
_STILL_MARKUP = re.compile(
    r"(?<=:)(?=[\w/+-])(?=//|[\w/+-]+:)|(?<=www)(?=\.)|(?<=\w@)(?=\w)|(?<=<)(?=[-=])|(?<=-)(?=>|-\s)|(?<=[>~])(?==)",
    re.IGNORECASE,
)


def escape(text: object) -> str:
    """`text` for a label, caption or message, all of which are Markdown. For Plotly, use `plain`."""
    one_line = " ".join(str(text).split())
    return _PUNCTUATION.sub(r"\\\g<0>", _STILL_MARKUP.sub("\u2060", one_line))


def message(news: object) -> str:
    """An error or a note as Markdown. Where the user must choose a value, it names the control."""
    return escape(as_message(news).worded(_as_controls))


def complain(error: object) -> None:
    if error:
        st.error(message(error), icon=":material/error:")


def problem_facts(problem: Problem, but: tuple[str, ...] = ()) -> list[str]:
    """Its stops, its salesmen, and each rule `but` those named."""
    rules = (rule.words(problem) for rule in problem.rules if rule.name not in but)
    return [counted(len(problem.crew.stops), "stop"), head_count(problem.salesmen), *rules]


def place_labels(problem: Problem) -> list[str]:
    counts = Counter(problem.names)
    return [name if counts[name] == 1 else f"{name} (#{k})" for k, name in enumerate(problem.names)]


def _as_controls(options: Options) -> str:
    return " and ".join(
        f"“{LABELS[name]}”" for name, value in options.items() if value is ... and name in LABELS
    )
