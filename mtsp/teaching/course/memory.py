"""Recent results, so that no lesson is computed again for each click, or for each student of a class."""

from collections.abc import Callable, Hashable
from functools import lru_cache
from typing import TypeVar

_Value = TypeVar("_Value")


@lru_cache(48)
def recall(function: Callable[..., _Value], *arguments: Hashable) -> _Value:
    """`function(*arguments)`, and the same object as last time. Problems count by their identity."""
    return function(*arguments)
