"""A server of our own that misbehaves."""

import json
import socket
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, urlsplit

import numpy as np
import pytest

import mtsp
from mtsp import InputError
from mtsp.io.roads import client

PLACES = 30


class Router(BaseHTTPRequestHandler):
    """A hundredth of a degree east takes a minute, times the server's `slowness`."""

    def do_GET(self):
        self.server.asked += 1
        self.server.password = self.headers["Authorization"]
        parts = urlsplit(self.path)
        east = np.array([float(point.split(",")[0]) for point in parts.path.rpartition("/")[2].split(";")])
        query = {"sources": ["0"], "destinations": ["0"]} | parse_qs(parts.query)
        rows, columns = (
            east[list(map(int, query[side][0].split(";")))] for side in ("sources", "destinations")
        )
        seconds = (6000 * self.server.slowness * abs(rows[:, None] - columns)).round(1)
        reply = {"code": "Ok", "durations": seconds.tolist(), "distances": (seconds - 70).tolist()}
        reply["routes"] = [{"legs": [{"steps": [{"mode": mode} for mode in self.server.modes]}]}]
        status, body = 200, json.dumps(reply | {"sources": [{"distance": 1}] * len(rows)})
        if self.server.faults:
            status, body = self.server.faults.pop()
        elif len(self.path) > 700:
            status, body = 414, "<html>"
        self.send_response(status)
        self.send_header("Location", "/elsewhere")
        self.end_headers()
        self.wfile.write(body.encode())

    def log_message(self, *_):
        pass


@pytest.fixture
def read(tmp_path, monkeypatch):
    monkeypatch.setattr("mtsp.io.roads.cache.cache_folder", lambda: tmp_path)
    monkeypatch.setattr(client, "RETRY", client.RETRY.new(backoff_factor=0.001))
    (tmp_path / "stops.csv").write_text("lat,lon\n" + "".join(f"1,{k / 100}\n" for k in range(1, PLACES + 1)))
    return lambda port, **more: mtsp.read(tmp_path / "stops.csv", roads=f"http://127.0.0.1:{port}", **more)


@pytest.fixture
def router():
    with ThreadingHTTPServer(("127.0.0.1", 0), Router) as server:
        server.faults, server.asked, server.slowness, server.modes = [], 0, 1, ["driving"]
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server
        server.shutdown()


def test_long_requests_are_split_and_failures_tried_again(read, router):
    router.faults = [(503, ""), (429, ""), (502, "")]
    problem, places = read(router.server_port), np.arange(PLACES)
    assert problem.matrix == pytest.approx(abs(places[:, None] - places))
    assert problem.distances[0, :3].tolist() == [0, 0, 0.05]  # Not -0.01 for the neighbour.


def test_a_table_is_cached_until_the_server_changes(read, router):
    read(router.server_port)
    router.asked = 0
    assert (read(router.server_port).matrix[0, 1], router.asked) == (1, 2)
    router.slowness = 3
    assert read(router.server_port).matrix[0, 1] == 3


@pytest.mark.parametrize(
    ("fault", "words"),
    [
        ((400, '{"code": "InvalidQuery", "message": "Malformed"}'), "answered 'InvalidQuery: Malformed'"),
        ((400, '{"code": "TooBig", "message": "Too many"}'), "answered 'TooBig: Too many'"),
        ((503, ""), "HTTP 503: Service Unavailable"),
        ((302, ""), "HTTP 302"),
        ((200, "<html>"), "no reply of OSRM's"),
        ((200, '{"code": "Ok", "durations": [[1]]}'), "left out a part"),
    ],
)
def test_its_errors_are_named(read, router, fault, words):
    router.faults = [fault] * 100
    with pytest.raises(InputError, match=f"server at 127.0.0.1:{router.server_port} .*{words}"):
        read(router.server_port)


def test_a_profile_that_the_server_lacks_is_refused(read, router):
    with pytest.raises(InputError, match="has only the profile car"):
        read(router.server_port, profile="bike")
    router.modes = ["cycling", "pushing bike", "ferry"]
    assert read(router.server_port, profile="bike").roads.profile == "bike"
    with pytest.raises(InputError, match="profile='bike'"):
        read(router.server_port)


def test_a_server_on_loopback_gets_its_password_from_netrc(read, router, tmp_path, monkeypatch):
    (tmp_path / "netrc").write_text("machine 127.0.0.1 login me password word")
    monkeypatch.setenv("NETRC", str(tmp_path / "netrc"))
    read(router.server_port)
    assert router.password == "Basic bWU6d29yZA=="


def test_a_server_that_is_down_is_named(read):
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        with pytest.raises(InputError, match="does not answer"):
            read(unused.getsockname()[1])
