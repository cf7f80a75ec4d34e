"""`mtsp dashboard`, up to the point where Streamlit takes over."""

import socket
import subprocess
import sys
from contextlib import closing
from http.client import HTTPConnection

import pytest
from streamlit import net_util
from streamlit.web.server.server_util import is_url_from_allowed_origins

from mtsp import InputError
from mtsp_dashboard import server
from tests.processes import MTSP, PATIENCE_SECONDS, started


@pytest.fixture
def options(monkeypatch):
    """Starts no server, and records what Streamlit would be told."""
    told = {}
    monkeypatch.setattr(server.bootstrap, "load_config_options", told.update)
    monkeypatch.setattr(server.App, "run", lambda _app, config: None)
    monkeypatch.setattr(server, "_once_up", lambda *_: None)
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
    with socket.create_server(("127.0.0.1", 0)) as taken, pytest.raises(InputError, match="another port"):
        server.serve(port=taken.getsockname()[1])


def test_a_port_that_cannot_exist_is_refused_plainly(options):
    with pytest.raises(InputError, match="from 1 to 65,535"):
        server.serve(port=70_000)


def test_served_to_a_network_it_answers_to_the_machines_names_and_the_users(options, monkeypatch):
    monkeypatch.setattr(server, "_free_port", lambda *_: 8501)
    server.serve("0.0.0.0", other_names=["plans.example"])
    assert {socket.gethostname(), "localhost", "plans.example"} <= set(options["server.allowedHosts"])


def test_the_tile_server_is_a_setting(options, monkeypatch):
    monkeypatch.setenv("MTSP_TILES", "")
    with pytest.raises(InputError, match="tiles need an address like"):
        server.serve(tiles="http://127.0.0.1:9/tiles")
    server.serve(tiles="http://127.0.0.1:9/{z}/{y}/{x}.jpg")
    script = "from mtsp_dashboard.chart import _SCRIPT; print(_SCRIPT[:60])"
    assert "127.0.0.1:9/{z}/{y}/{x}.jpg" in subprocess.check_output([sys.executable, "-c", script], text=True)


def test_a_real_server_under_a_path_opens_its_socket_to_its_own_names_alone_and_ends_in_order(tmp_path):
    (tmp_path / ".streamlit").mkdir()
    (tmp_path / ".streamlit/config.toml").write_text(
        '[server]\nbaseUrlPath = "/plans/"\nallowedHosts = ["old.example"]'
    )
    port = server._free_port("127.0.0.1", None)
    command = (
        *MTSP,
        "dashboard",
        "--no-browser",
        "--host",
        "127.0.0.1",
        "--port",
        port,
        "--allow-host",
        "new.example",
    )

    def status(path, **headers):
        with closing(HTTPConnection("127.0.0.1", port)) as connection:
            connection.request("GET", path, headers=headers)
            return connection.getresponse().status

    def opens_for(name):
        upgrade = {"Connection": "Upgrade", "Upgrade": "websocket", "Sec-WebSocket-Version": "13"}
        upgrade |= {"Sec-WebSocket-Key": "A" * 22 + "==", "Sec-WebSocket-Protocol": "streamlit"}
        return (
            status("/plans/_stcore/stream", Host=f"{name}:{port}", Origin=f"http://{name}:{port}", **upgrade)
            == 101
        )

    with started(*command, cwd=tmp_path) as process:
        assert f"http://127.0.0.1:{port}/plans/ " in process.stdout.readline()
        assert status("/plans/") == 200
        assert all(map(opens_for, ("localhost", "127.0.0.1", "[::1]", "old.example", "new.example")))
        assert not opens_for("rebound.example")
        process.terminate()
        assert process.wait(PATIENCE_SECONDS) == 0
