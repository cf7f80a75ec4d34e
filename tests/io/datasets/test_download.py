"""Downloads, from a server on loopback."""

import hashlib
import socket
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from types import SimpleNamespace

import pytest

import mtsp
from mtsp import InputError
from mtsp.io import datasets
from mtsp.io.datasets import download
from tests.pages.tab import Tab

DATA, PATH = b"Some instance\n", "tsplib/some.tsp"
SHA256 = hashlib.sha256(DATA).hexdigest()
TSPLIB = "mastqe/tsplib/775541365dc3f7f3cd6faa8d0e206036d2c45e0e"


@pytest.fixture
def host(tmp_path, monkeypatch):
    """Stands in for the real one, for a user who has an empty cache and no MTSP_DATA."""
    asked = []

    class Handler(SimpleHTTPRequestHandler):
        def log_request(self, *_):
            asked.append(self.path)

        def log_message(self, *_):
            pass

    def offer(path, data):
        file = tmp_path / "site" / path
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_bytes(data)

    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Handler, directory=tmp_path / "site")) as server:
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        monkeypatch.setattr(download, "HOST", f"http://127.0.0.1:{server.server_port}")
        monkeypatch.setattr(download, "cache_folder", lambda: tmp_path / "cache")
        monkeypatch.delenv("MTSP_DATA", raising=False)
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        yield SimpleNamespace(offer=offer, asked=asked, cached=tmp_path / "cache/data" / PATH)
        server.shutdown()


def fetch():
    return download.fetch("some", PATH, SHA256)


def test_a_file_is_downloaded_once(host):
    host.offer(f"{TSPLIB}/some.tsp", DATA)
    assert fetch() == fetch() == host.cached.read_bytes() == DATA
    assert len(host.asked) == 1


def test_a_damaged_cache_is_mended(host):
    host.offer(f"{TSPLIB}/some.tsp", DATA)
    fetch()
    host.cached.write_bytes(DATA[:4])
    assert fetch() == DATA


def test_another_file_than_the_published_is_refused_and_not_kept(host):
    host.offer(f"{TSPLIB}/some.tsp", b"Please sign in to the hotel's network")
    with pytest.raises(InputError, match="not the published file"):
        fetch()
    assert not list(host.cached.parent.iterdir())


def test_a_refusal_is_named(host):
    with pytest.raises(InputError, match="answered 404"):
        fetch()


def test_a_cache_that_cannot_be_written_is_named(host, tmp_path):
    host.offer(f"{TSPLIB}/some.tsp", DATA)
    (tmp_path / "cache").touch()
    with pytest.raises(InputError, match="MTSP_CACHE"):
        fetch()


def test_mtsp_data_comes_first_and_is_checked_too(host, tmp_path, monkeypatch):
    host.offer(PATH, DATA)
    monkeypatch.setenv("MTSP_DATA", str(tmp_path / "site"))
    assert fetch() == DATA
    host.offer(PATH, DATA + b"edited")
    with pytest.raises(InputError, match="differs from the published file"):
        fetch()
    assert not host.asked


def test_offline_is_said_plainly_and_the_samples_still_work(host, cli, monkeypatch):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        monkeypatch.setattr(download, "HOST", f"http://127.0.0.1:{deaf.getsockname()[1]}")
        assert "seems to be offline" in cli("solve", "mtsp51").complaint
        assert cli("solve", "figure1", "--iterations", 1).code == 0


@pytest.mark.parametrize(
    ("name", "places", "ours", "theirs"),
    [
        ("eil51", 51, "tsplib/eil51.tsp", f"{TSPLIB}/eil51.tsp"),
        (
            "mtsp150",
            150,
            "minmax/instances.zip",
            "pengfeihe-angers/mils/e575671800c5291e76825ce5c7118634c8d8d943/instances.zip",
        ),
        (
            "br17",
            17,
            "atsp/br17.atsp",
            "pdrozdowski/TSPLib.Net/5cb1449963fa56176c062ff806eb831dcbc07c54/TSPLIB95/atsp/br17.atsp",
        ),
        ("sgb128", 128, "sgb/miles.dat", "ascherer/sgb/da6f944b5d5702ba1a6973b9edb411e08ae6afa9/miles.dat"),
    ],
)
def test_each_collection_comes_from_its_pinned_address(shared, host, name, places, ours, theirs):
    host.offer(theirs, (shared / "data" / ours).read_bytes())
    assert not datasets.is_at_hand(name)
    assert mtsp.read(name).size == places
    assert datasets.is_at_hand(name)
    assert host.asked == [f"/{theirs}"]


def test_the_page_downloads_an_instance_when_it_is_picked_says_why_it_cannot_and_tries_again(shared, host):
    tab = Tab()
    assert not host.asked
    before = tab.widget("Instance").value
    assert "Cannot download eil51: the server answered 404" in tab.pick("Instance", "eil51").alerts
    assert tab.widget("Instance").value == before

    host.offer(f"{TSPLIB}/eil51.tsp", (shared / "data/tsplib/eil51.tsp").read_bytes())
    assert not tab.pick("Instance", "eil51").alerts
    assert len(tab.widget("Depot").options) == 51
    assert len(Tab().pick("Instance", "eil51").widget("Depot").options) == 51
    assert host.asked == [f"/{TSPLIB}/eil51.tsp"] * 2
