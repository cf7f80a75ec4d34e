"""The document that a tab has open on Solve, or on Plan. Widgets draw it, and send it commands."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

from streamlit import runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx

from mtsp import InputError, Problem
from mtsp.documents import addresses, links, opening
from mtsp.documents.binder import Binder
from mtsp.documents.document import Document
from mtsp.documents.keeping import document_in
from mtsp.io import datasets
from mtsp.io.plans import store
from mtsp.io.read.options import File

from .audience import offered_roads
from .holder import Holder, held

_MOST_OWN = 5


class Desk(Holder[Document]):
    way_out = "**Plans** saves it as a file"

    def __init__(self, page: str) -> None:
        super().__init__(partial(Document, page), document_in)
        context = get_script_run_ctx()
        assert context is not None
        self._is_there = partial(runtime.get_instance().is_active_session, context.session_id)
        self.own: dict[str, Binder[Document]] = {}
        """By name, the user's own problems that were open last."""
        self.open({})

    @property
    def problem(self) -> Problem:
        return self.document.problem

    def show(self, binder: Binder[Document], link: Mapping[str, str] | None = None) -> None:
        """A new document is kept at once, unless a link says all about it."""
        super().show(binder)
        self.link = (
            links.link_to(self.document) if link is None and not self.document.now.activities else link
        )
        binder.watchers[self] = lambda: self.binder is binder and self._is_there()
        if binder.listing is None and self.link is None:
            binder.save()
        with binder.lock:
            if self.document.pending and not self.document.complaint:
                binder.document = replace(opening.ask_again(self.document), id=self.document.id)
        if self.document.has_stops and not self.document.instance:
            self.own = dict([*self.own.items(), (self.problem.name, binder)][-_MOST_OWN:])

    def apply(self, command: Callable[..., Document], /, *arguments: Any, **keywords: Any) -> None:
        def on_this_page(document: Document) -> Document:
            here = document if document.page == self.page else replace(document, page=self.page)
            return addresses.with_memory(here, command(here, *arguments, **keywords), self.owner)

        binder, problem = self.mine(), self.problem
        self.error = None
        if (after := binder.apply(on_this_page)) is not binder:
            self.show(after)
        elif self.page == "plan" and binder.job and not binder.job.is_a_sweep and self.problem is not problem:
            binder.job.stop()

    def choose(self, **changes: Any) -> None:
        self.send(opening.choose, **changes)

    def correct(self, **options: Any) -> None:
        self.send(opening.correct, **options)

    def open_file(self, file: File) -> None:
        self.send(opening.open_file, file, next(iter(offered_roads()), None))

    def open_instance(self, name: str) -> None:
        """With the work that was last done on it."""
        with suppress(InputError):  # A store that fails is no reason to refuse a sample.
            if kept := next((one for one in store.recent(self.owner) if one.instance == name), None):
                return self.open({"plan": kept.id})
        return self.send(opening.open_instance, name)

    @property
    def query(self) -> Mapping[str, str]:
        return super().query or self.link or {}

    def open(self, query: Mapping[str, str]) -> None:
        if "plan" in query:
            return super().open(query)
        link = {key: text for key, text in query.items() if key != "step"}
        first = {"sample": datasets.samples()[0].name} if self.page == "solve" else {}
        document, complaints = links.followed(Document(self.page), link, first)
        self.news += complaints
        return self.show(Binder(document, self.owner), link)


def desk_of(page: str) -> Desk:
    return held(f"desk.{page}", Desk, page)
