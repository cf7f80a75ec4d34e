"""Starts Streamlit with our theme, and without its prompts and look-ups."""

import socket
import threading
import time
import tomllib
import webbrowser
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from streamlit import net_util
from streamlit.web import bootstrap

from mtsp.errors import InputError, whole_number

_HERE = Path(__file__).parent
_USUAL_PORTS = range(8501, 8601)


def serve(host: str = "localhost", port: int | None = None, *, open_browser: bool = True) -> None:
    """Serve until interrupted."""
    port = _free_port(host, port)
    options = dict(_flattened(tomllib.loads(_config_file().read_text("utf-8")))) | {
        "server.address": host,
        "server.port": port,
        # Otherwise Streamlit asks for an e-mail address, advertises, and updates files in the home folder.
        "server.headless": True,
        "logger.hideWelcomeMessage": True,
        "logger.level": "warning",
    }
    forbid_address_lookups()
    bootstrap.load_config_options(options)
    threading.Thread(target=_announce, args=(host, port, open_browser), daemon=True).start()
    bootstrap.run(str(_HERE / "app.py"), False, [], options)


def forbid_address_lookups() -> None:
    """To judge an unknown origin, Streamlit asks the internet for our address. No option stops it."""
    net_util.get_external_ip = net_util.get_internal_ip = lambda: None  # type: ignore[assignment]


def _config_file() -> Path:
    in_wheel = _HERE / "config.toml"
    return in_wheel if in_wheel.exists() else _HERE.parent / ".streamlit" / "config.toml"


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
    raise InputError(f"Cannot listen on {host}, port {port}: {cause}. Choose another with --port or --host.")


def _announce(host: str, port: int, open_browser: bool) -> None:
    host = {"0.0.0.0": "localhost", "::": "::1"}.get(host, host)
    while True:
        try:
            socket.create_connection((host, port), timeout=1).close()
            break
        except OSError:
            time.sleep(0.1)
    address = f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"
    print(f"The dashboard is at {address} (Ctrl-C ends it).", flush=True)
    if open_browser:
        webbrowser.open(address)
