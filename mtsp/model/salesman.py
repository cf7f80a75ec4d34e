"""A member of a team."""

from typing import Any, NamedTuple, Self


class _FirstFields(NamedTuple):
    name: str
    start: int | str
    end: int | str | None = None
    """The start, if None."""
    speed: float | None = None
    """The problem's, if None."""


class Salesman(_FirstFields):
    """A member of a team. Places are given by name or position, and are then no stops.

    It unpacks as its first four fields. `capacity` and `shift` are given as the problem's, and overrule them.
    """

    capacity: Any
    shift: Any

    def __new__(
        cls,
        name: str,
        start: int | str,
        end: int | str | None = None,
        speed: float | None = None,
        capacity: Any = None,
        shift: Any = None,
    ) -> Self:
        member = super().__new__(cls, name, start, end, speed)
        vars(member).update(capacity=capacity, shift=shift)
        return member

    @classmethod
    def _make(cls, fields: Any) -> Self:  # type: ignore[override]
        return cls(*fields)

    def _asdict(self) -> dict[str, Any]:
        return super()._asdict() | {name: value for name, value in vars(self).items() if value is not None}

    def _replace(self, **changes: Any) -> Self:
        return type(self)(**self._asdict() | changes)

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("A Salesman cannot be changed.")

    def __eq__(self, other: object) -> bool:
        extras = (getattr(other, name, None) == value for name, value in vars(self).items())
        return isinstance(other, tuple) and tuple(self) == tuple(other) and all(extras)

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash(tuple(self))

    def __repr__(self) -> str:
        return f"Salesman({', '.join(f'{name}={value!r}' for name, value in self._asdict().items())})"
