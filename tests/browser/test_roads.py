"""Placing an address on the map, and printing road routes. An outside request fails any browser test."""

import csv
import io

from playwright.sync_api import expect

from tests.browser.driver import wait_until_still
from tests.browser.plan_page import PlanPage
from tests.pages.test_roads import addresses

_PIXELS_OF_A_STOP = """plot => {
  const { xaxis, yaxis } = plot._fullLayout, box = plot.getBoundingClientRect();
  const { x, y } = plot._fullData.find(trace => trace.mode === "markers");
  return [box.x + xaxis._offset + xaxis.l2p(x[0]), box.y + yaxis._offset + yaxis.l2p(y[0])];
}"""


def test_an_address_is_placed_by_a_click_and_the_routes_are_printed_on_their_roads(page, osm):
    plan = PlanPage(page)
    plan.upload("day.csv", addresses(osm, "Hut;Xylophonallee 3"), until="choose a map")
    wait_until_still(page)
    page.get_by_role("combobox", name="Roads").click()
    page.get_by_role("option", name="liechtenstein").click()
    expect(plan.main).to_contain_text("1 address needs your help")
    wait_until_still(page)
    page.locator("[data-chart^=placing][data-draws]").scroll_into_view_if_needed()
    x, y = page.locator("[data-chart^=placing][data-draws]").evaluate(_PIXELS_OF_A_STOP)
    page.mouse.click(x + 2, y)
    expect(plan.main).to_contain_text("by car on the roads of liechtenstein")
    saved = list(csv.DictReader(io.StringIO(plan.download("Save with coordinates").read_text("utf-8-sig"))))
    assert abs(float(saved[-1]["latitude"]) - float(saved[0]["latitude"])) < 0.002

    plan.plan_briefly()
    plan.wait_for("Planned")
    expect(plan.chart("plan-routes")).to_contain_text("OpenStreetMap")
    page.set_content(plan.download("Printable sheets").read_text("utf-8"))
    assert sum(len(line.get_attribute("points").split()) for line in page.locator("polyline").all()) > 500
    expect(page.locator(".streets").first).to_be_visible()
    link = page.get_by_role("link", name="Google").first
    expect(link).to_be_visible()
    page.emulate_media(media="print")
    expect(link).to_be_hidden()
