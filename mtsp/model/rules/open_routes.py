"""An open route ends at its last stop."""

from __future__ import annotations

from typing import TYPE_CHECKING

from mtsp.model.rules.rule import Rule
from mtsp.support.options import Option

if TYPE_CHECKING:
    from mtsp.model.problem import Problem


class OpenRoutes(Rule):
    option = Option("open_routes", bool, "Open routes", "A route ends at its last stop.", False)
    title = "open routes"

    def words(self, problem: Problem) -> str:
        return self.title
