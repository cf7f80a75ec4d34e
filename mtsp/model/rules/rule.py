"""What every rule says about itself."""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import TYPE_CHECKING, Any

from mtsp.support.options import Option

if TYPE_CHECKING:
    from mtsp.model.problem import Problem
    from mtsp.model.walk import Walk


class Rule(ABC):
    option: Option
    """Named after the Problem's field."""
    title: str
    """For a sentence such as "it does not support …"."""
    is_option = True
    """Whether `mtsp.read`, the command line and a plan take it. Otherwise only a file brings it."""
    outlasts_places = True
    """Whether it still means the same for other places, such as those of tomorrow's file."""
    is_about_time = False
    holds_on_the_way_home = False
    """Whether it is asked of one who has left and has no further stop. He goes home, however late."""

    @property
    def name(self) -> str:
        return self.option.name

    @property
    def can_be_broken(self) -> bool:
        return type(self).breach is not Rule.breach

    def checked(self, problem: Problem) -> Any:
        """The field in its plain form: numbers and tuples, with places as positions."""
        return self.option.checked(getattr(problem, self.name))

    def is_set(self, problem: Problem) -> bool:
        return bool(getattr(problem, self.name))

    def binds(self, problem: Problem) -> bool:
        """Whether a solver has to heed it."""
        return self.is_set(problem)

    @abstractmethod
    def words(self, problem: Problem) -> str:
        """The rule as it is set, for a caption."""

    def check_problem(self, problem: Problem) -> None:  # noqa: B027
        """Refuse a problem in which no routes can keep it."""

    def breach(self, problem: Problem, walk: Walk) -> str | None:
        """How a route breaks it, as a sentence."""
        return None

    def saved(self, problem: Problem) -> Any:
        """The field for JSON, in a form that `checked` takes back."""
        return getattr(problem, self.name)
