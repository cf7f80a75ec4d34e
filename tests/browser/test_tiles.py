"""The street map from another tile server, which only the browser speaks to."""

import io
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from types import SimpleNamespace

import pytest
from PIL import Image
from playwright.sync_api import expect

from tests.browser.driver import SolvePage, serving, wait_until_still
from tests.processes import wait_until

STOPS = "name,lat,lon\nYard,48,11.5\nMill,48.1,11.6\nInn,48,11.7\nMart,48.1,11.4\n"


@pytest.fixture
def tiles():
    tile, asked = io.BytesIO(), set()
    Image.new("RGB", (256, 256), "green").save(tile, "PNG")

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.add(self.path)
            self.send_response(200)
            self.end_headers()
            self.wfile.write(tile.getvalue())

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        yield SimpleNamespace(url=f"http://127.0.0.1:{server.server_port}", asked=asked)
        server.shutdown()


def test_tiles_come_from_the_named_server_and_only_once_the_street_map_is_on(page, tiles, tmp_path):
    with serving(tmp_path, "--tiles", tiles.url + "/{z}/{y}/{x}.png") as server:
        solve = SolvePage(page, server.url)
        solve.upload("day.csv", STOPS, until="3 stops")
        expect(switch := page.get_by_text("Street map", exact=True)).to_be_visible()
        wait_until_still(page)
        assert not tiles.asked

        def shown():
            return set(solve.routes.locator("image").evaluate_all("all => all.map(one => one.href.baseVal)"))

        switch.click()
        expect(solve.routes.locator("image").first).to_be_attached()
        assert all(source.startswith(tiles.url) for source in shown())
        wait_until(lambda: shown() <= {tiles.url + path for path in tiles.asked.copy()})
        # The Yard lies 0.347614 of the way down OpenStreetMap's world, and 0.531944 of the way across.
        zoom = int(min(sources := shown()).split("/")[-3])
        assert f"{tiles.url}/{zoom}/{int(0.347614 * 2**zoom)}/{int(0.531944 * 2**zoom)}.png" in sources
        page.close()
