"""What the Solve page draws."""

import io
import math
import re

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

from tests.browser.driver import SolvePage

NAMES = ["Lager", "<b>bold</b>", "**stars**", "a &amp; b", "%{x}", "[x](y)"]
PLACES = "name,lat,lon\n" + "".join(f"{name},48.{k * k:02},11.{5 + k % 3}\n" for k, name in enumerate(NAMES))
TITLE = "*a* :smile: www.b.org $c$ -> `d`"


def test_odd_names_the_theme_the_street_map_and_a_click_that_moves_the_depot(page):
    tile, asked = io.BytesIO(), []
    Image.new("RGB", (256, 256), "green").save(tile, "PNG")

    def answer(route):
        asked.append(route.request.url)
        route.fulfill(body=tile.getvalue(), headers={"Access-Control-Allow-Origin": "*"})

    page.route("https://tile.openstreetmap.org/**", answer)
    solve = SolvePage(page)
    solve.upload(f"{TITLE}.csv", PLACES, until="5 stops")
    assert solve.main.locator("strong").first.inner_text().replace("\u2060", "") == TITLE
    expect(solve.main.locator("strong *")).to_have_count(0)
    solve.set("Iteration limit", 1)
    solve.press("run", until="Finished")
    expect(solve.routes.locator(".js-line").first).to_be_attached()
    for place, name in enumerate(NAMES):
        solve.point_at(place)
        expect(solve.routes.locator(".hovertext .line").first).to_have_text(name)
        expect(solve.main.get_by_test_id("stDataFrame").first).to_contain_text(name)

    depot = solve.routes.locator(".scatterlayer .trace").last.locator(".point")
    expect(depot).to_have_css("fill", "rgb(31, 41, 51)")
    page.emulate_media(color_scheme="dark")
    expect(depot).to_have_css("fill", "rgb(230, 234, 240)")

    assert not asked
    page.get_by_text("Street map", exact=True).click()
    expect(solve.routes.locator("image").first).to_be_attached()
    expect(solve.routes).to_contain_text("© OpenStreetMap contributors")
    x, y = solve.point_at(0)
    tiles = solve.routes.evaluate(
        "plot => [...plot.querySelectorAll('image')].map(i => [i.__data__.source, i.getBoundingClientRect()])"
    )
    ((source, box),) = [
        t for t in tiles if t[1]["left"] <= x < t[1]["right"] and t[1]["top"] <= y < t[1]["bottom"]
    ]
    zoom, column, row = map(int, re.findall(r"\d+", source))
    # OpenStreetMap's own formula, from a pixel in a tile back to degrees.
    across = (column + (x - box["x"]) / box["width"]) / 2**zoom
    down = (row + (y - box["y"]) / box["height"]) / 2**zoom
    latitude = math.degrees(math.atan(math.sinh(math.pi * (1 - 2 * down))))
    assert math.dist((latitude, 360 * across - 180), (48.0, 11.5)) < 0.002

    page.get_by_text("Street map", exact=True).click()
    expect(solve.routes.locator("image")).to_have_count(0)

    page.get_by_text("Click a stop to make it the depot").click()
    expect(solve.routes).to_have_attribute("data-clickable", "true")
    where = solve.point_at(2)
    expect(solve.routes.locator(".hovertext")).to_contain_text(NAMES[2])
    page.mouse.click(*where)
    expect(solve.sidebar.get_by_role("combobox", name="Depot")).to_have_value(NAMES[2])
    solve.wait_for("Ready")


INKED = """plot => {
  const canvas = plot.querySelector(".sketch"), { xaxis, yaxis } = plot._fullLayout, xs = [], ys = [];
  const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  for (let k = 0; k < data.length / 4; k++) {
    if (data[4 * k + 3]) xs.push(k % canvas.width), ys.push(Math.floor(k / canvas.width));
  }
  xs.sort((a, b) => a - b);
  return [xaxis.p2l(xs[0]), xaxis.p2l(xs.at(-1)), yaxis.p2l(ys.at(-1)), yaxis.p2l(ys[0])];
}"""


def test_a_large_map_is_sketched_during_a_run_keeps_its_zoom_and_is_whole_after_it(page):
    solve = SolvePage(page)
    points = np.random.default_rng(1).integers((5_000_000, 0), (5_001_000, 600), (3500, 2))
    solve.upload("large.csv", "x,y\n" + "".join(f"{x},{y}\n" for x, y in points), until="3,499 stops")
    solve.set("Time limit in seconds", 1000)
    solve.press("run", until="Running")
    expect(solve.routes.locator(".sketch")).to_be_visible()
    expect(solve.routes.locator(".js-line")).to_have_count(0)
    assert solve.routes.evaluate(INKED) == pytest.approx([5_000_000, 5_001_000, 0, 600], abs=6)

    solve.routes.hover()
    expect(solve.routes.get_by_label("Save as PNG")).to_be_hidden()
    solve.routes.get_by_label("Zoom in").click()
    page.wait_for_function(f"plot => ({INKED})(plot)[0] > 5_000_100", arg=solve.routes.element_handle())
    zoomed = solve.routes.evaluate("plot => plot._fullLayout.xaxis.range")
    solve.press("stop", until="You stopped the run.")
    expect(solve.routes.locator(".js-line").first).to_be_attached()
    expect(solve.routes.locator(".sketch")).to_have_count(0)
    assert solve.routes.evaluate("plot => plot._fullLayout.xaxis.range") == pytest.approx(zoomed, abs=1)


def test_a_phone_can_run_and_needs_no_sideways_scrolling(new_page):
    solve = SolvePage(new_page(viewport={"width": 390, "height": 844}, is_mobile=True, has_touch=True))
    solve.press("run", until="Running")
    expect(solve.routes).to_be_in_viewport(ratio=0.9)
    assert solve.main.evaluate("main => main.scrollWidth") <= 390
