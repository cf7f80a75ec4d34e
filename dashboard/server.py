"""Starts Streamlit with our theme, and without its prompts and look-ups."""

import os
import socket
import threading
import time
import tomllib
import webbrowser
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

import psutil
from streamlit import App, config, net_util
from streamlit.web import bootstrap

from mtsp.support.errors import InputError, whole_number
from mtsp.support.messages import remedy

from .audience import LOOPBACK, offer_roads
from .keeping.visitor import VISITOR_COOKIE

_HERE = Path(__file__).parent
# An installation has the checkout's .streamlit as a folder of this package.
_LOOK = _HERE / "look" if (_HERE / "look").is_dir() else _HERE.parent / ".streamlit"
_USUAL_PORTS = range(8501, 8601)
_INTERNET = (socket.AF_INET, socket.AF_INET6)


def serve(
    host: str = "localhost",
    port: int | None = None,
    *,
    open_browser: bool = True,
    other_names: Iterable[str] = (),
    tiles: str | None = None,
    roads: Sequence[str] = (),
) -> None:
    """Serve until interrupted."""
    port = _free_port(host, port)
    if tiles is not None:
        if not (tiles.startswith(("http://", "https://")) and all(f"{{{axis}}}" in tiles for axis in "zxy")):
            raise InputError(
                f"The tiles need an address like https://host/{{z}}/{{x}}/{{y}}.png, not {tiles!r}."
            )
        os.environ["MTSP_TILES"] = tiles
    offer_roads(roads)
    options = dict(_flattened(tomllib.loads((_LOOK / "config.toml").read_text("utf-8"))))
    # Otherwise Streamlit warns, when ours are loaded, that the server's options have changed.
    bootstrap.load_config_options({"logger.level": "error"})
    # Any other name may be a web page's own, which its maker has pointed at this machine (DNS rebinding).
    names = {*options["server.allowedHosts"], *config.get_option("server.allowedHosts"), *other_names}
    options |= {
        "server.address": host,
        "server.port": port,
        "server.allowedHosts": sorted(names | _own_names(host)),
        # Otherwise Streamlit asks for an e-mail address, advertises, and updates files in the home folder.
        "server.headless": True,
        "logger.hideWelcomeMessage": True,
        "logger.level": "warning",
    }
    forbid_address_lookups()
    bootstrap.load_config_options(options)
    threading.Thread(target=_once_up, args=(host, port, open_browser), daemon=True).start()
    App(_HERE / "app.py", middleware=[VISITOR_COOKIE]).run(config=options)


def forbid_address_lookups() -> None:
    """To judge an unknown origin, Streamlit asks the internet for our address. No option stops it."""
    net_util.get_external_ip = net_util.get_internal_ip = lambda: None  # type: ignore[assignment]


def _own_names(host: str) -> set[str]:
    if host in LOOPBACK:
        return set()
    name = socket.gethostname()
    cards = (card for cards in psutil.net_if_addrs().values() for card in cards)
    addresses = {card.address.partition("%")[0] for card in cards if card.family in _INTERNET}
    return {host, name, f"{name.partition('.')[0]}.local", *addresses}


def _flattened(table: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for name, value in table.items():
        if isinstance(value, dict):
            yield from _flattened(value, f"{prefix}{name}.")
        else:
            yield prefix + name, value


def _free_port(host: str, wanted: int | None) -> int:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    for port in _USUAL_PORTS if wanted is None else [whole_number("The port", wanted, 1, 65535)]:
        try:
            socket.create_server((host, port), family=family).close()
        except OSError as error:
            cause = (error.strerror or str(error)).partition(" (while")[0]
        else:
            return port
    raise InputError(
        f"Cannot listen on {host}, port {port}: {cause}.",
        remedy("choose another port", port=...),
        remedy("another address", host=...),
    )


def _once_up(host: str, port: int, open_browser: bool) -> None:
    host = {"0.0.0.0": "localhost", "::": "::1"}.get(host, host)
    while True:
        try:
            socket.create_connection((host, port), timeout=1).close()
            break
        except OSError:
            time.sleep(0.1)
    path = config.get_option("server.baseUrlPath").strip("/")
    address = f"http://{f'[{host}]' if ':' in host else host}:{port}" + (f"/{path}/" if path else "")
    print(f"The dashboard is at {address} (Ctrl-C ends it).", flush=True)
    threading.Thread(target=_compile_ahead, daemon=True).start()
    if open_browser:
        webbrowser.open(address)


def _compile_ahead() -> None:
    """Compile and load what the samples need, CSA first, while the user is still looking around."""
    from mtsp.engine.compilation import KernelSet, rehearse, rehearse_bound
    from mtsp.engine.precompile import precompile
    from mtsp.solvers.registry import AUTO, candidates

    for algorithm in candidates(AUTO):
        kernels = KernelSet(algorithm.name, tabulated=True)
        precompile(kernels).ended.wait()
        rehearse(kernels)
    rehearse_bound(kernels)
