"""From a sheet of addresses to printed road routes. An outside request fails any browser test."""

import csv
import io

from playwright.sync_api import expect

from tests.browser.driver import serving, wait_until_still
from tests.browser.plan_page import PlanPage


def choose_roads(page, words):
    wait_until_still(page)
    page.get_by_role("combobox", name="Roads").click()
    page.get_by_role("option", name=words).click()


def test_from_addresses_to_printed_road_routes(page, osm):
    rows = list(csv.DictReader((osm / "addresses.csv").read_text("utf-8").splitlines()))[:12]
    lines = [
        "Kunde;Adresse",
        *(f"{row['name']};{row['street']} {row['number']}, {row['city']}" for row in rows),
    ]
    plan = PlanPage(page)
    plan.upload(
        "day.csv", "\n".join([*lines, "Church;Kirchstr. 1", "Hut;Xylophonallee 3"]), until="choose a map"
    )
    choose_roads(page, "liechtenstein")
    expect(plan.main).to_contain_text("2 addresses need your help")
    plan.press("Kirchstrasse 1, 9491 Ruggell", until="1 address needs your help")
    wait_until_still(page)
    expect(PlanPage(page, page.url).main).to_contain_text("1 address needs your help")
    plan.chart("placing").scroll_into_view_if_needed()
    x, y = plan.chart("placing").evaluate(_PIXELS_OF_A_STOP)
    page.mouse.click(x + 2, y)
    expect(plan.main).to_contain_text("by car on the roads of liechtenstein")
    saved = list(csv.DictReader(io.StringIO(plan.download("Save with coordinates").read_text("utf-8-sig"))))
    assert abs(float(saved[-2]["latitude"]) - 47.241) < 0.001
    assert abs(float(saved[-1]["latitude"]) - float(rows[0]["lat"])) < 0.002

    plan.plan_briefly()
    plan.wait_for("Planned")
    expect(plan.figure("Distance")).to_contain_text("km")
    expect(plan.chart("plan-routes")).to_contain_text("OpenStreetMap")
    page.wait_for_function(_ON_ROADS)
    plan.press("Add a stop")
    page.get_by_label("Name", exact=True).fill("Town hall")
    page.get_by_label("Adresse", exact=True).fill("Städtle 6, Vaduz")
    plan.press("Add it", until="14 stops")
    longest = plan.figure("Longest route").inner_text()
    page.reload()
    expect(plan.figure("Longest route")).to_have_text(longest)

    page.set_content(plan.download("Printable sheets").read_text("utf-8"))
    assert sum(len(line.get_attribute("points").split()) for line in page.locator("polyline").all()) > 500
    expect(page.locator(".streets").first).to_be_visible()
    link = page.get_by_role("row").filter(has_text="Town hall").get_by_role("link", name="Google")
    assert "destination=47.140" in link.get_attribute("href")
    page.emulate_media(media="print")
    expect(link).to_be_hidden()


def test_on_a_network_only_the_offered_roads_and_ones_own_plans(new_page, osm, tmp_path):
    stops = "name,lat,lon\nPost,47.16758,9.50842\nInn,47.1571,9.50707\n"
    with serving(
        tmp_path, "--allow-host", "plans.test", "--roads", str(osm / "liechtenstein.osm.pbf")
    ) as server:
        ann, bo = (PlanPage(new_page(base_url=server.url)) for _ in range(2))
        ann.upload("monday.csv", stops, until="by car on the roads of liechtenstein.osm.pbf")
        ann.page.get_by_role("combobox", name="Roads").fill(str(osm / "monaco.osm.pbf"))
        expect(ann.page.get_by_text("No results")).to_be_visible()
        bo.press("Plans", until="No plans to show")
        PlanPage(ann.page).press("Plans", until="monday")
        assert "Traceback" not in server.log.read_text()


_PIXELS_OF_A_STOP = """plot => {
  const { xaxis, yaxis } = plot._fullLayout, box = plot.getBoundingClientRect();
  const { x, y } = plot._fullData.find(trace => trace.mode === "markers");
  return [box.x + xaxis._offset + xaxis.l2p(x[0]), box.y + yaxis._offset + yaxis.l2p(y[0])];
}"""
_ON_ROADS = (
    """() => document.querySelector("[data-chart=plan-routes]").data.some(one => one.name === "On roads")"""
)
