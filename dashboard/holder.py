"""A tab's hold on the document of one page: its address, the way to change it, and what went wrong."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, Generic, TypeVar

import streamlit as st

from mtsp import InputError
from mtsp.documents.binder import Binder
from mtsp.documents.members import Keepable
from mtsp.io.archive import Members
from mtsp.io.plans.store import Listing

from . import address
from .keeping.visitor import visitor
from .panels import showing_progress
from .text import message

Kept = TypeVar("Kept", bound=Keepable)
_Held = TypeVar("_Held")


class Holder(Generic[Kept]):
    way_out = "its results can be downloaded"

    def __init__(self, new: Callable[[], Kept], read: Callable[[Listing, Members], Kept]) -> None:
        self._new, self._read, self.owner = new, read, visitor()
        self.binder = Binder(new(), self.owner)
        self.page, self.news = self.document.listing.page, list[str]()
        self.error: str | None = None
        """Why the last command was refused."""
        self._order: Callable[[], object] | None = None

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

    def open(self, query: Mapping[str, str]) -> None:
        self.show(
            Binder.at(query["plan"], self._read) if "plan" in query else Binder(self._new(), self.owner)
        )

    def show(self, binder: Binder[Kept]) -> None:
        if type(binder.document) is not type(self.document):
            raise InputError(f"This address belongs to the page {binder.document.listing.page.title()}.")
        self.binder, self.error = binder, None

    def mine(self) -> Binder[Kept]:
        """The binder to change."""
        if not self.is_mine:
            self.show(self.binder.copy_for(self.owner))
            self.news.append("This plan is somebody else's, so your changes are kept in a copy of your own.")
        return self.binder

    def apply(self, command: Callable[..., Kept], /, *arguments: Any, **keywords: Any) -> None:
        self.show(self.mine().apply(command, *arguments, **keywords))
        if self.binder.listing is None:
            self.binder.save()

    def send(self, command: Callable[..., Kept], /, *arguments: Any, **keywords: Any) -> None:
        """A command that is refused changes nothing, and the page says why."""
        self.attempt(self.apply, command, *arguments, **keywords)

    def attempt(self, action: Callable[..., object], /, *arguments: Any, **keywords: Any) -> None:
        try:
            action(*arguments, **keywords)
        except InputError as error:
            self.error = error.message

    def order(self, action: Callable[..., object], /, *arguments: Any, **keywords: Any) -> None:
        """It waits for the rerun, so that it sees what was typed just before, and can show its progress."""
        self._order = partial(self.attempt, action, *arguments, **keywords)

    def arrive(self) -> dict[str, str] | None:
        """Open what the address names, if the user has come to it, and obey. Gives that query."""
        if self.binder.is_deleted:
            self.open({})
            self.news.append("The plan that was open here has been deleted.")
        if (query := address.wanted()) is not None:
            try:
                self.open(query)
            except InputError as error:
                self.news.append(error.message)
        self.obey()
        return query

    def obey(self) -> None:
        with showing_progress():
            if self._order:
                self._order()
                self._order = None

    def publish(self, **more: str) -> None:
        address.publish({**self.query, **more})

    def show_news(self) -> None:
        """In a container that is always there, or the charts below would be remounted as news come and go."""
        with st.container(key=f"news-{self.page}"):
            if self.binder.failure:
                advice = f"Your work is still on screen, and {self.way_out}."
                st.error(f"**Not saved.** {message(self.binder.failure)} {advice}", icon=":material/save:")
            while self.binder.news:
                self.news.append(self.binder.news.pop(0))
            for number, news in enumerate(self.news):
                with st.container(horizontal=True, vertical_alignment="center"):
                    st.warning(message(news), icon=":material/warning:")
                    st.button("OK", f"{self.page}-read-{number}", on_click=self.news.remove, args=[news])


def held(key: str, make: Callable[..., _Held], *arguments: Any) -> _Held:
    """This tab's own."""
    if key not in st.session_state:
        st.session_state[key] = make(*arguments)
    found: _Held = st.session_state[key]
    return found
