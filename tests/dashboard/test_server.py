"""`mtsp dashboard`, up to the point where Streamlit takes over."""

import socket

import pytest
from streamlit import net_util
from streamlit.web.server.server_util import is_url_from_allowed_origins

from mtsp import InputError
from mtsp_dashboard import server


@pytest.fixture
def options(monkeypatch):
    """Starts no server, and records what Streamlit would be told."""
    told = {}
    monkeypatch.setattr(server.bootstrap, "load_config_options", told.update)
    monkeypatch.setattr(server.bootstrap, "run", lambda *_: None)
    monkeypatch.setattr(server, "_announce", lambda *_: None)
    for lookup in ("get_internal_ip", "get_external_ip"):
        monkeypatch.setattr(net_util, lookup, lambda: pytest.fail("Streamlit looked up an address."))
    return told


def test_it_listens_on_localhost_with_our_theme_and_asks_nobody_anything(options):
    server.serve()
    assert options["server.address"] == "localhost"
    assert options["server.headless"]
    assert not options["browser.gatherUsageStats"]
    assert {"theme.light.primaryColor", "theme.dark.primaryColor"} <= options.keys()
    assert not is_url_from_allowed_origins("http://elsewhere.invalid")


def test_a_port_in_use_is_refused_plainly(options):
    with socket.create_server(("127.0.0.1", 0)) as taken, pytest.raises(InputError, match="--port"):
        server.serve(port=taken.getsockname()[1])


def test_a_port_that_cannot_exist_is_refused_plainly(options):
    with pytest.raises(InputError, match="from 1 to 65,535"):
        server.serve(port=70_000)
