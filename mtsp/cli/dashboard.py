"""mtsp dashboard"""

import signal
import sys
from typing import Annotated

import typer


def dashboard(
    port: Annotated[int | None, typer.Option(help="By default the first free one from 8501.")] = None,
    host: Annotated[
        str, typer.Option(help="The address to listen on. With 0.0.0.0, anyone on your network can use it.")
    ] = "localhost",
    allow_host: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME", help="A further name that it may be reached by, as a proxy's. Repeatable."
        ),
    ] = None,
    tiles: Annotated[
        str | None,
        typer.Option(
            metavar="URL", envvar="MTSP_TILES", help="The street map's tiles, with {z}, {x} and {y}."
        ),
    ] = None,
    roads: Annotated[
        list[str] | None,
        typer.Option(
            metavar="SOURCE",
            help="A map or an OSRM server for the Plan page. Repeatable. On a network, no other is used.",
        ),
    ] = None,
    browser: Annotated[bool, typer.Option(help="Open the dashboard in a browser.")] = True,
) -> None:
    """Open the dashboard."""
    from mtsp_dashboard.server import serve  # Streamlit takes a second to import.

    # The server raises these again once it has stopped. Python must still end in order, to end our workers.
    for ending in (signal.SIGINT, signal.SIGTERM):
        signal.signal(ending, lambda *_: sys.exit())
    serve(host, port, open_browser=browser, other_names=allow_host or (), tiles=tiles, roads=roads or ())
