"""The one error that users are meant to see."""

from numbers import Integral


class InputError(ValueError):
    """A file, a setting or a request that cannot be used. The message names the cause and the place."""


def whole_number(what: str, value: object, least: int, most: int | None = None) -> int:
    """Return `value` as an int, or say that `what` must be a whole number in the range."""
    if isinstance(value, Integral) and not isinstance(value, bool):
        number = int(value)
        if number >= least and (most is None or number <= most):
            return number
    span = f"of at least {least:,}" if most is None else f"from {least:,} to {most:,}"
    raise InputError(f"{what} must be a whole number {span}, not {value!r}.")


def one_of(what: str, value: object, choices: tuple[str, ...]) -> None:
    if value not in choices:
        raise InputError(f"{what} must be one of {', '.join(choices)}, not {value!r}.")
