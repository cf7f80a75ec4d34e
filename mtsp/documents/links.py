"""A teacher's link: an instance by its name, with m and the settings."""

from collections.abc import Mapping
from dataclasses import replace

from mtsp.documents import opening
from mtsp.documents.document import Document
from mtsp.documents.entrants import entrant_for
from mtsp.io import datasets
from mtsp.io.read.options import ReadOptions
from mtsp.solvers.registry import settings_of
from mtsp.solvers.settings import RUN_OPTIONS, STOP_OPTIONS, Settings
from mtsp.support.errors import InputError
from mtsp.support.limits import MOST_SALESMEN
from mtsp.support.options import Option
from mtsp.support.words import listed, quoted

_SHORT = {"population": "p"}
_SALESMEN = Option("m", int, "Salesmen", "", least=1, most=MOST_SALESMEN, what="m")


def followed(
    document: Document, link: Mapping[str, str], usual: Mapping[str, str]
) -> tuple[Document, list[str]]:
    """As far as it can be, with the reasons why not further."""
    complaints = []
    names = {
        entry.name.casefold(): entry.name for entry in (*datasets.samples(), *datasets.public_instances())
    }
    for name in filter(None, (link.get("sample"), usual.get("sample"))):
        try:
            if name.casefold() not in names:
                raise InputError(f"There is no sample or public instance called {quoted(name)}.")
            document = opening.open_instance(document, names[name.casefold()])
            break
        except InputError as error:
            complaints.append(error.message.text)
    try:
        if "m" in link and document.has_stops:
            document = opening.choose(document, salesmen=_SALESMEN.checked(_value(_SALESMEN, link["m"])))
        algorithm = link.get("algorithm", document.entrants[0]["algorithm"])
        options = _options(Settings(algorithm=algorithm).algorithm)
        if unknown := sorted(link.keys() - options.keys() - {"sample", "m", "algorithm"}):
            complaints.append(f"{listed(unknown)}: no such setting of {algorithm}.")
        fields = {own.name: _value(own, link[key]) for key, own in options.items() if key in link}
        document = replace(
            document, entrants=(entrant_for({"algorithm": algorithm, **fields}, document.problem),)
        )
    except InputError as error:
        complaints.append(error.message.text)
    return replace(document, past=()), [f"The link was not followed to its end. {one}" for one in complaints]


def link_to(document: Document) -> dict[str, str] | None:
    """None where a link could not hold all that was chosen."""
    origin, choices, (mine, *rivals) = document.origin, document.choices, document.entrants
    usual = {
        "depot": document.reading.places.depot,
        "rounding": "none",
        "allow_idle": False,
        "open_routes": False,
    }
    is_usual = all(value in (None, usual.get(name)) for name, value in choices.items() if name != "salesmen")
    if not (origin.name and is_usual and origin.options == ReadOptions()) or rivals or origin.edits:
        return None
    fields = {"sample": origin.name, "m": choices["salesmen"]}
    if document.page == "solve":
        fields |= {"algorithm": None if mine["algorithm"] == "csa" else mine["algorithm"]}
        own = _options(mine["algorithm"]).items()
        fields |= {
            key: mine.get(option.name) for key, option in own if mine.get(option.name) != option.default
        }
    return {key: str(value) for key, value in fields.items() if value is not None}


def _options(algorithm: str) -> dict[str, Option]:
    options = (*RUN_OPTIONS, *STOP_OPTIONS, *settings_of(algorithm).values())
    return {_SHORT.get(option.name, option.name): option for option in options}


def _value(option: Option, text: str) -> object:
    try:
        return {"true": True, "false": False}[text.lower()] if option.kind is bool else option.kind(text)
    except (KeyError, ValueError):
        raise InputError(f"{_SHORT.get(option.name, option.name)} cannot be {quoted(text)}.") from None
