"""Users' text stays text."""

import re

from mtsp.plots.text import length_text, plain

__all__ = ["escape", "length_text", "message", "plain"]

_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
# Streamlit finds links, :emoji: and arrows after it has undone the escapes. A word joiner hides them.
_STILL_MARKUP = re.compile(
    r"(?<=:)(?=[\w/+-])(?=//|[\w/+-]+:)|(?<=www)(?=\.)|(?<=\w@)(?=\w)|(?<=<)(?=[-=])|(?<=-)(?=>|-\s)|(?<=[>~])(?==)",
    re.IGNORECASE,
)
_FLAGS = re.compile(r" \((?:-m|--[a-z][a-z -]*(?: \d+)?)\)")


def escape(text: object) -> str:
    """`text` for a label, caption or message, all of which are Markdown. For Plotly, use `plain`."""
    one_line = " ".join(str(text).split())
    return _PUNCTUATION.sub(r"\\\g<0>", _STILL_MARKUP.sub("\u2060", one_line))


def message(error: object) -> str:
    """An error for the page: escaped, and without its hints of flags, such as (--speed)."""
    return escape(_FLAGS.sub("", str(error)))
