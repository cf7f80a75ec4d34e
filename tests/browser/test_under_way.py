"""A dispatcher's day, from the morning's plan to the ticks on a driver's phone."""

import json
from datetime import UTC, datetime

from playwright.sync_api import expect

from tests.browser.driver import wait_until_still
from tests.browser.plan_page import PlanPage

# Three arms from the yard, on which a step takes 20 minutes. Whoever goes north is too busy to help.
ARMS = {"East": (0, 0.1, 3), "West": (0, -0.1, 3), "North": (0.1, 0, 5)}
STOPS = "name,lat,lon,phone\nYard,0,0,\n" + "".join(
    f"{arm} {k},{k * lat:.1f},{k * lon:.1f},0171 23456{k}\n"
    for arm, (lat, lon, count) in ARMS.items()
    for k in range(1, count + 1)
)
TEAM = "name,start,speed\nAnn,Yard,33.36\nBob,Yard,33.36\nCy,Yard,33.36\n"


def test_a_van_is_lost_an_order_comes_in_and_the_changed_sheets_are_printed(page, new_page, tmp_path):
    plan = PlanPage(page)
    plan.upload("day.csv", STOPS, until="11 stops")
    plan.go_to("Team", until="Rules for the day")
    plan.upload("team.csv", TEAM, until="3 salesmen")
    plan.fill("Start time", "10:00")
    plan.plan_briefly()
    plan.wait_for("every rule is kept")
    saved = json.loads(plan.download("JSON").read_text())
    east, west = (
        next(
            name
            for name, route in zip(saved["salesman_names"], saved["route_names"], strict=True)
            if f"{arm} 1" in route
        )
        for arm in ("East", "West")
    )

    # Along an arm several orders are as short, so the mouse and the keyboard put one in order.
    plan.row(east).click()
    stops = plan.roster.locator("tr[data-code]")
    for name in ("East 3", "East 1"):
        wait_until_still(page)
        if name not in stops.first.inner_text():
            plan.row(name).drag_to(stops.first, target_position={"x": 90, "y": 3})
            expect(stops.first).to_contain_text(name)
    plan.row("East 3").press("Alt+ArrowDown")
    expect(stops).to_contain_text(["East 1", "East 2", "East 3"])
    plan.press("Close")
    morning = plan.download("Printable sheets").rename(tmp_path / "morning.html")

    plan.set_clock("10:30")
    plan.row(east).click()
    plan.press("Out for the day", until=f"{west} gains East 2, East 3")
    plan.press("Accept", until="Print 2 changed sheets")
    plan.press("Close")
    plan.press("Add a stop")
    for label, value in (("Name", "Farm"), ("Latitude", 0.01), ("Longitude", 0.25)):
        page.get_by_role("dialog").get_by_label(label, exact=True).fill(str(value))
    plan.press("Add it", until="Farm is in no route yet")
    expect(plan.panel.get_by_role("button", name="Give to")).to_have_count(3)
    plan.press(f"Give to {west}", until="Print 2 changed sheets")

    page.reload()
    expect(plan.chart("timeline")).to_contain_text("Now 10:30")
    expect(plan.row(east)).to_contain_text("Out")
    changed = plan.download("Print 2 changed sheets").rename(tmp_path / "changed.html")
    expect(plan.main).not_to_contain_text("changed sheet")

    phone = new_page(viewport={"width": 390, "height": 700}, timezone_id="UTC")
    phone.clock.set_fixed_time(datetime(2026, 3, 2, 10, 25, tzinfo=UTC))
    phone.goto(morning.as_uri())
    phone.get_by_role("row").filter(has_text="East 1").get_by_role("checkbox").check()
    phone.goto(changed.as_uri())
    assert set(phone.locator("h1").all_inner_texts()) == {east, west}
    expect(phone.locator("section").filter(has_text="Farm").locator("h1")).to_have_text(west)
    expect(phone.locator("tr:has(:checked)")).to_contain_text(["East 1"])
    expect(phone.locator("tr:has(:checked) .phone")).to_have_attribute("href", "tel:0171234561")
    another = tmp_path / "another.html"
    another.write_bytes(morning.read_bytes().replace(b'const plan = "', b'const plan = "another'))
    for sheet, ticks in ((another, 0), (morning, 1)):
        phone.goto(sheet.as_uri())
        expect(phone.locator(":checked")).to_have_count(ticks)
    phone.clock.set_fixed_time(datetime(2026, 3, 3, 7, 0, tzinfo=UTC))
    phone.reload()
    expect(phone.locator(":checked")).to_have_count(0)
