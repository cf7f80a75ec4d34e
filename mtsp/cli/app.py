"""The commands together, and how their errors reach the user."""

import sys
from collections.abc import Sequence
from typing import Any

import typer

from mtsp.cli.check import check
from mtsp.cli.compile import compile_solvers
from mtsp.cli.dashboard import dashboard
from mtsp.cli.evaluate import evaluate
from mtsp.cli.experiment import experiment
from mtsp.cli.flags import with_options, worded
from mtsp.cli.instances import instances
from mtsp.cli.locate import LOCATE_PANELS, locate
from mtsp.cli.problem_options import PROBLEM_PANELS
from mtsp.cli.reproduce import reproduce
from mtsp.cli.solve import panels, solve
from mtsp.cli.table import table
from mtsp.support.errors import InputError

_HELP = ["-h", "--help"]


def _app() -> typer.Typer:
    app = typer.Typer(add_completion=False, context_settings={"help_option_names": _HELP})
    app.callback()(_mtsp)
    solving, evaluating = with_options(solve, panels()), with_options(evaluate, PROBLEM_PANELS)
    for command in (
        dashboard,
        solving,
        evaluating,
        check,
        with_options(locate, LOCATE_PANELS),
        instances,
        experiment,
        table,
        reproduce,
    ):
        app.command()(command)
    app.command("compile")(compile_solvers)
    return app


def _command() -> Any:
    """Typer would show each switch as if it took a <bool>."""
    group: Any = typer.main.get_command(_app())
    for command in (group, *group.commands.values()):
        for parameter in command.get_params(typer.Context(command, help_option_names=_HELP)):
            if getattr(parameter, "is_flag", False):
                parameter.metavar = ""
    return group


def _show_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"mtsp {version('mtsp')}")
        raise typer.Exit


def _mtsp(
    version: bool = typer.Option(False, "--version", callback=_show_version, help="Show the version."),
) -> None:
    """Split stops among m salesmen so that the longest route is as short as possible."""


def run_command(arguments: Sequence[str]) -> int:
    """The exit code is 2 for bad input, with a message and no traceback."""
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):  # A console that lacks θ or a stop's letters must not end a run.
            stream.reconfigure(errors="backslashreplace")
    try:
        return _command().main(arguments or ["--help"], "mtsp", standalone_mode=False) or 0
    except InputError as error:
        complaint = "\n".join([worded(error), *getattr(error, "__notes__", ())])
    except typer.TyperException as error:
        complaint = " ".join(error.format_message().split())
    print(f"Error: {complaint}", file=sys.stderr)
    return 2
