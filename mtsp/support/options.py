"""One declaration of an option, from which the library, the command line, the page and plans all work."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from numbers import Real
from typing import Any

from mtsp.support.errors import InputError, one_of, whole_number


@dataclass(frozen=True)
class Option:
    name: str
    """The library's keyword."""
    kind: type
    """bool, int, float, str, Path for a file, or list for one or more texts."""
    label: str
    help: str
    default: Any = None
    metavar: str | None = None
    choices: Mapping[str, str] = field(default_factory=dict)
    """Each with its words."""
    least: float = 0
    """A whole number may equal it; any other must be above it."""
    most: float = math.inf
    what: str = ""
    """How an error calls it, if not by its label."""

    def checked(self, value: Any) -> Any:
        what, bounded = self.what or f"The {self.label.lower()}", self.most < math.inf
        if value is None and self.default is None:
            return None
        if self.choices:
            one_of(what, value, tuple(self.choices))
        elif self.kind is int:
            return whole_number(what, value, int(self.least), int(self.most) if bounded else None)
        elif self.kind is float:
            if not (isinstance(value, Real) and self.least < float(value) <= self.most and value < math.inf):
                most = f" and at most {self.most:g}" if bounded else ""
                raise InputError(f"{what} must be a number above {self.least:g}{most}, not {value!r}.")
        elif self.kind is bool and value not in (False, True):
            raise InputError(f"{self.name} must be True or False, not {value!r}.")
        return self.kind(value)
