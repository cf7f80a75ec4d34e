"""The one error that users are meant to see."""

from numbers import Integral

from mtsp.support.messages import Message, Remedy, as_message
from mtsp.support.words import quoted


class InputError(ValueError):
    """A file, a setting or a request that cannot be used. The message names the cause and the place."""

    __module__ = "mtsp"  # Tracebacks show the name by which to catch it.

    def __init__(self, text: str, *remedies: Remedy) -> None:
        self.message = Message(text, *remedies) if remedies else as_message(text)
        super().__init__(self.message)

    def after(self, opening: str) -> "InputError":
        """The same complaint, after words that say where."""
        return InputError(self.message.after(opening))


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


def check_version(version: object, newest: int) -> int:
    """The format version of a saved file, if this release reads it."""
    if str(version).strip() not in map(str, range(1, newest + 1)):
        raise InputError(
            f"The file has format version {quoted(version)}, and this mtsp reads up to {newest}. Update mtsp."
        )
    return int(str(version))
