"""From a list of addresses to printed road routes. An outside request fails any browser test."""

import csv
import io

import pytest
from playwright.sync_api import expect

from tests.browser.driver import wait_until_still
from tests.browser.plan_page import PlanPage

_PIXELS_OF_A_STOP = """plot => {
  const { xaxis, yaxis } = plot._fullLayout, box = plot.getBoundingClientRect();
  const { x, y } = plot._fullData.find(trace => trace.name === "Stops");
  return [box.x + xaxis._offset + xaxis.l2p(x[0]), box.y + yaxis._offset + yaxis.l2p(y[0])];
}"""
DOUBTFUL = ["Qwertz 9", "112-24 202nd St, Elmont, NY"]


def table(addresses, name):
    rows = (f'{name} {number},"{address}"' for number, address in enumerate(addresses))
    return "\n".join(["name,address", *rows])


def test_twenty_addresses_two_of_them_doubtful_and_then_tomorrows_without_a_question(page, shared, osm):
    rows = csv.DictReader((shared / "inputs" / "addresses.csv").read_text("utf-8").splitlines())
    found = [row["address"] for row in rows if (row["map"], row["kind"]) == ("queens", "abbreviation")]
    plan = PlanPage(page)
    plan.upload("monday.csv", table([*found[:18], *DOUBTFUL], "Order"), until="choose a map")
    plan.fill("Roads", osm / "queens.osm.pbf")
    expect(plan.main).to_contain_text("2 addresses need your help")
    wait_until_still(page)
    (chart := page.locator("[data-chart=placing][data-draws]")).scroll_into_view_if_needed()
    x, y = chart.evaluate(_PIXELS_OF_A_STOP)
    page.mouse.dblclick(x + 2, y, delay=100)
    expect(plan.main).to_contain_text("placed by hand")
    wait_until_still(page)
    expect(plan.main).to_contain_text("1 address needs your help")
    page.get_by_role("button", name="Saint Albans").dblclick(delay=100)
    expect(plan.main).to_contain_text("by car on the roads of queens")
    saved = list(csv.DictReader(io.StringIO(plan.download("Save with coordinates").read_text("utf-8-sig"))))
    assert float(saved[18]["latitude"]) == pytest.approx(float(saved[0]["latitude"]), abs=0.0005)

    plan.plan_briefly()
    plan.wait_for("Planned")
    sheets = plan.download("Printable sheets").read_text("utf-8")
    plan.go_to("Stops", until="What was understood")
    plan.upload("tuesday.csv", table([*found[10:], *map(str.upper, DOUBTFUL)], "Parcel"), "2 settled by you")
    expect(plan.main).to_contain_text("10 stops")
    expect(plan.main).not_to_contain_text("your help")

    page.set_content(sheets)
    assert sum(len(line.get_attribute("points").split()) for line in page.locator("polyline").all()) > 200
    expect(link := page.get_by_role("link", name="Google").first).to_be_visible()
    page.emulate_media(media="print")
    expect(link).to_be_hidden()
    expect(page.locator(".streets").first).to_be_visible()
    expect(page.get_by_role("row", name="Elmont")).to_contain_text("Saint Albans")
    expect(page.get_by_text("openstreetmap.org/copyright").first).to_be_visible()
