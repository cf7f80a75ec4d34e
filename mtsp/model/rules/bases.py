"""Some places are no stops, although nobody starts or ends there today."""

from __future__ import annotations

from typing import TYPE_CHECKING

from mtsp.model.places import find_place
from mtsp.model.rules.rule import Rule
from mtsp.support.options import Option
from mtsp.support.words import counted

if TYPE_CHECKING:
    from mtsp.model.problem import Problem


class SpareBases(Rule):
    option = Option("bases", list, "Spare bases", "Places that are no stops.", ())
    title = "spare bases"
    is_option = outlasts_places = False

    def checked(self, problem: Problem) -> tuple[int, ...]:
        return tuple(sorted({find_place("The base", base, problem.names) for base in problem.bases}))

    def words(self, problem: Problem) -> str:
        return counted(len(problem.bases), "spare base")
