"""One moment of a document, as the Plan page shows it, and what is chosen in it."""

import math
from typing import Any

import streamlit as st

from mtsp import Result, Solution
from mtsp.documents import editing
from mtsp.documents.showing import Showing
from mtsp.planning.moves import salesman_of
from mtsp.plots.selection import NOTHING, Selection, decoded

from ..desk import Desk


class Day:
    def __init__(self, desk: Desk) -> None:
        self.desk, self.runs = desk, Showing(desk.binder, with_aside=False)
        self.document, self.problem = self.runs.document, self.runs.document.problem
        self.worker = self.runs.search.workers[0] if self.runs.search else None
        self.draft = self.document.now.draft
        """After a change by hand, it may break rules."""
        self.run = self.document.run(self.document.now.run)
        self.found = self.run.latest if self.run else None
        """What the last search found, against which changes are measured."""
        self.shown = self.runs.latest.solution if self.worker and self.runs.latest else self.draft
        self.is_changed = not (self.found and self.runs.is_as_found)
        self._chosen = f"plan.chosen.{self.document.id}"

    @property
    def outcome(self) -> Result | Solution | None:
        """What may be saved: never routes that break a rule, or that wait to be accepted."""
        solution = self.document.solution
        if not solution or solution.max == math.inf or self.document.misfit or self.document.now.agreed:
            return None
        return solution if self.is_changed else self.found

    @property
    def selection(self) -> Selection:
        """A stop brings its salesman with it."""
        routes, (stop, salesman) = self.shown, st.session_state.get(self._chosen, NOTHING)
        place = None if stop is None else self.document.opened.place_of(stop)
        if routes and place is not None and place in routes.problem.crew.stops:
            return Selection(place, salesman_of(routes, place))
        is_there = routes and salesman is not None and salesman < len(routes.routes)
        return Selection(None, salesman) if is_there else NOTHING

    def select(self, code: Any) -> None:
        """A second click lets go."""
        if isinstance(code, int):
            place, salesman = decoded(code)
            chosen = Selection(None if place is None else self.document.opened.ids[place], salesman)
            st.session_state[self._chosen] = (
                NOTHING if chosen == st.session_state.get(self._chosen) else chosen
            )

    def move(self, place: int, salesman: int, position: int | None) -> None:
        """Without a position, to the best one in his route."""
        if place < self.problem.size and salesman < self.problem.salesmen:
            stop, name = self.document.opened.ids[place], self.problem.crew.names[salesman]
            self.select_stop(stop)
            if position is None:
                self.desk.send(editing.move_stop, stop, name)
            else:
                self.desk.send(editing.put_stop, stop, name, position)

    def select_stop(self, stop: int) -> None:
        st.session_state[self._chosen] = Selection(stop)
