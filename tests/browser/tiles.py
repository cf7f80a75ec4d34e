"""The street map from another tile server, which only the browser speaks to."""

import io
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from types import SimpleNamespace

from PIL import Image
from playwright.sync_api import expect

from tests.browser.driver import wait_until_still
from tests.processes import wait_until

STOPS = "name,lat,lon\nYard,48,11.5\nMill,48.1,11.6\nInn,48,11.7\nMart,48.1,11.4\n"


@contextmanager
def serving_tiles():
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
        try:
            yield SimpleNamespace(url=f"http://127.0.0.1:{server.server_port}", asked=asked)
        finally:
            server.shutdown()


def check_that_tiles_come_from_there_only_once_the_street_map_is_on(solve, tiles):
    solve.upload("day.csv", STOPS, until="3 stops")
    expect(switch := solve.page.get_by_text("Street map", exact=True)).to_be_visible()
    wait_until_still(solve.page)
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
