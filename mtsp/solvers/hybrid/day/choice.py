"""Steps that differ under the further rules. Only the one that a problem needs is compiled for it."""

from collections.abc import Callable
from typing import Any, TypeVar

from mtsp.kernels.compiler import chosen_by

_Step = TypeVar("_Step", bound=Callable[..., Any])


def either(simple: _Step, further: _Step) -> _Step:
    """Both take the DayData first."""
    return chosen_by("further", simple, further)
