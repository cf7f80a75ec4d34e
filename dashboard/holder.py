"""A tab's hold on the document of one page: its address, the way to change it, and what went wrong."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from typing import Any, Generic, TypeVar

import streamlit as st

from mtsp import InputError
from mtsp.documents.binder import Binder, Keepable

from . import address
from .keeping.visitor import visitor
from .text import message

Kept = TypeVar("Kept", bound=Keepable)


class Holder(ABC, Generic[Kept]):
    binder: Binder[Kept]
    way_out = "**Plans** saves it as a file"

    def __init__(self, page: str) -> None:
        self.page, self.owner = page, visitor()
        self.news: list[str] = []
        self.error: str | None = None
        """Why the last command was refused."""

    @abstractmethod
    def open(self, query: Mapping[str, str]) -> None: ...

    @abstractmethod
    def apply(self, command: Callable[..., Kept], /, *arguments: Any, **keywords: Any) -> None: ...

    @property
    def document(self) -> Kept:
        return self.binder.document

    @property
    def query(self) -> Mapping[str, str]:
        """What opens it again."""
        return {"plan": self.binder.listing.id} if self.binder.listing else {}

    @property
    def is_mine(self) -> bool:
        return self.binder.owner == self.owner

    def show(self, binder: Binder[Kept]) -> None:
        if hasattr(self, "binder") and type(binder.document) is not type(self.document):
            raise InputError(f"This address belongs to the page {binder.document.listing.page.title()}.")
        self.binder, self.error = binder, None

    def mine(self) -> Binder[Kept]:
        """The binder to change."""
        if not self.is_mine:
            self.show(self.binder.copy_for(self.owner))
            self.news.append("This plan is somebody else's, so your changes are kept in a copy of your own.")
        return self.binder

    def send(self, command: Callable[..., Kept], /, *arguments: Any, **keywords: Any) -> None:
        """A command that is refused changes nothing, and the page says why."""
        self.attempt(self.apply, command, *arguments, **keywords)

    def attempt(self, action: Callable[..., object], /, *arguments: Any, **keywords: Any) -> None:
        try:
            action(*arguments, **keywords)
        except InputError as error:
            self.error = error.message

    def arrive(self) -> dict[str, str] | None:
        """Open what the address names, if the user has come to it. Gives that query."""
        if self.binder.is_deleted:
            self.open({})
            self.news.append("The plan that was open here has been deleted.")
        if (query := address.wanted()) is not None:
            try:
                self.open(query)
            except InputError as error:
                self.news.append(error.message)
        return query

    def publish(self, **more: str) -> None:
        address.publish({**self.query, **more})

    def show_news(self) -> None:
        if self.binder.failure:
            advice = f"Your work is still on screen, and {self.way_out}."
            st.error(f"**Not saved.** {message(self.binder.failure)} {advice}", icon=":material/save:")
        while self.binder.news:
            self.news.append(self.binder.news.pop(0))
        for number, news in enumerate(self.news):
            with st.container(horizontal=True, vertical_alignment="center"):
                st.warning(message(news), icon=":material/warning:")
                st.button("OK", f"{self.page}-read-{number}", on_click=self.news.remove, args=[news])
