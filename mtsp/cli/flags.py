"""The library's options as flags."""

import inspect
from collections.abc import Callable, Iterable, Mapping
from typing import Annotated, Any

import typer

from mtsp.support.messages import Message, Options, as_message
from mtsp.support.options import Option

_SPELLINGS = {
    "salesmen": ("--salesmen", "-m"),
    "population": ("--population", "-p"),
    "open_routes": ("--open",),
}


def flags_of(name: str) -> tuple[str, ...]:
    return _SPELLINGS.get(name, (f"--{name.replace('_', '-')}",))


def worded(news: object) -> Message:
    """An error or a note, with flags for its remedies."""
    return as_message(news).worded(_as_flags)


def _as_flags(options: Options) -> str:
    def spelled(name: str, value: object) -> str:
        flag = flags_of(name)[-1]
        if value is None:
            return f"no {flag}"
        if value is False:
            return f"--no-{flag[2:]}"
        if value is ... or value is True:
            return flag
        return f"{flag} {value}" if str(value).isalnum() else f'{flag} "{value}"'

    return " ".join(spelled(name, value) for name, value in options.items())


def number_or_text(text: str) -> float | str:
    """The library reads a unit, as in 15min, or says what is wrong."""
    try:
        return float(text)
    except ValueError:
        return text


def with_options(command: Callable[..., None], panels: Mapping[str, Iterable[Option]]) -> Callable[..., None]:
    """Show Typer the options of `panels` in place of the command's `**given`, which gets those given."""
    *own, _ = inspect.signature(command).parameters.values()
    added = {option.name: _parameter(option, panel) for panel in panels for option in panels[panel]}

    def run(**arguments: Any) -> None:
        command(
            **{name: value for name, value in arguments.items() if value is not None or name not in added}
        )

    parameters = [one.replace(kind=one.KEYWORD_ONLY) for one in (*added.values(), *own)]
    run.__name__, run.__doc__ = command.__name__, command.__doc__
    run.__dict__["__signature__"] = inspect.Signature(parameters)
    run.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return run


def _parameter(option: Option, panel: str) -> inspect.Parameter:
    flags = flags_of(option.name)
    if option.kind is bool and option.default:
        flags = (f"{flags[0]}/--no-{flags[0][2:]}",)
    text = f"{option.help} One of {', '.join(option.choices)}." if option.choices else option.help
    text += f" By default: {'on' if option.default is True else option.default}." if option.default else ""
    declared = typer.Option(
        *flags,
        help=text,
        metavar=option.metavar or ("KIND" if option.choices else {int: "N", float: "X"}.get(option.kind)),
        rich_help_panel=panel,
        show_default=False,
        parser=number_or_text if option.kind is float else None,
    )
    kind: Any = (list[str] if option.kind is list else option.kind) | None
    return inspect.Parameter(
        option.name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=Annotated[kind, declared]
    )
