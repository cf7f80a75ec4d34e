"""Lets a problem, a solution and a result show themselves, by code that is loaded only then."""

from pkgutil import resolve_name
from typing import Any


def shown(view: str, subject: object) -> Any:
    """`view` is `module:function` in `mtsp.io.notebook`."""
    return resolve_name(f"mtsp.io.notebook.{view}")(subject)
