"""Who the dashboard is served to, and which maps and servers they may use."""

import json
import os
from collections.abc import Sequence

from streamlit import config

LOOPBACK = ("localhost", "127.0.0.1", "::1")
_OFFERED = "MTSP_OFFERED_ROADS"


def is_shared() -> bool:
    """Whether others can reach it: on a network, or through a proxy that has a name of its own."""
    names = config.get_option("server.allowedHosts")
    return not (names and {config.get_option("server.address"), *names} <= {*LOOPBACK})


def offer_roads(sources: Sequence[str]) -> None:
    """A source that does not exist is refused now, and not when a visitor picks it."""
    for source in sources:
        from mtsp.io.roads.sources import open_roads

        open_roads(source, "car")
    os.environ[_OFFERED] = json.dumps(list(sources))


def offered_roads() -> list[str]:
    sources: list[str] = json.loads(os.environ.get(_OFFERED, "[]"))
    return sources


def guard_roads() -> None:
    """A visitor's plan file names its roads too, so the library holds the line, and not the controls."""
    if is_shared():
        from mtsp.io.roads.sources import permit_only

        permit_only(offered_roads())
