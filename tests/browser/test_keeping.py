"""A reload, two tabs, a killed server, and links."""

import random
import re
from urllib.parse import urlsplit

from playwright.sync_api import expect

import mtsp
from mtsp.io.plans import store
from mtsp.io.plans.members import plan_in
from tests.browser.driver import SolvePage, serving, wait_until_still
from tests.browser.plan_page import PlanPage

STOPS = "name,lat,lon\nYard,0,10\nBakery,0,10.1\nMill,0,10.2\nInn,0,9.9\nSchool,0,9.8\n"
KEPT = re.compile(r"\?plan=[0-9a-f]{32}$")


def field(solve, label):
    return solve.sidebar.get_by_label(label, exact=True).first


def test_solve_comes_back_after_a_reload_and_from_its_file(new_page, tmp_path):
    solve = SolvePage(page := new_page())
    assert "plan=" not in page.url
    solve.upload("kept.csv", STOPS, until="4 stops")
    solve.set("Salesmen", 2)
    solve.set("θ", 0.35)
    solve.set("Iteration limit", 3)
    solve.press("run", until="Finished")
    longest = solve.longest()
    expect(page).to_have_url(KEPT)
    page.get_by_role("button", name="Plans").click()
    with page.expect_download() as download:
        page.get_by_role("button", name="Save this plan as a file").click()
    download.value.save_as(file := tmp_path / download.value.suggested_filename)
    assert mtsp.read(file).salesmen == 2
    other = SolvePage(new_page())
    other.sidebar.locator("input[type=file]").first.set_input_files(file)
    for back in (SolvePage(page, page.url, "Loaded"), other):
        back.wait_for("Loaded")
        assert back.longest() == longest
        for label, value in (("Salesmen", "2"), ("θ", "0.35"), ("Iteration limit", "3")):
            expect(field(back, label)).to_have_value(value)
    expect(other.page).to_have_url(KEPT)
    assert other.page.url != page.url


def test_a_race_comes_back_with_its_rivals(page):
    solve = SolvePage(page)
    solve.sidebar.get_by_text("Race against rivals").click()
    solve.set("Seconds each", 7)
    wait_until_still(page)
    solve.sidebar.get_by_label("Seed", exact=True).nth(1).fill("9")
    page.keyboard.press("Enter")
    wait_until_still(page)
    solve = SolvePage(page, page.url)
    expect(field(solve, "Seconds each")).to_have_value("7")
    expect(solve.sidebar).to_contain_text("Against Hybrid")
    expect(solve.sidebar.get_by_label("Seed", exact=True).nth(1)).to_have_value("9")


def test_two_tabs_on_a_plan_and_the_list(new_page):
    first = PlanPage(new_page())
    first.upload("two tabs.csv", STOPS, until="4 stops")
    first.plan_briefly()
    first.wait_for("Planned")
    first.row("Route 1").click()
    first.roster.locator("tr[data-code]").first.click()
    first.panel.get_by_text("Pin", exact=True).click()
    expect(first.roster).to_contain_text("pinned")
    wait_until_still(first.page)
    address = first.page.url
    second = PlanPage(new_page(), address)
    second.wait_for("Planned")
    expect(second.panel).to_contain_text("Free 1 pinned stop")
    for tab, salesmen in ((first, 4), (second, 2)):
        tab.go_to("Team", until="Rules for the day")
        tab.fill("Salesmen", salesmen)
        expect(tab.main).to_contain_text(f"{salesmen} salesmen")
        wait_until_still(tab.page)
    expect(second.main).to_contain_text("Another tab has changed this plan")
    assert first.page.url == address != second.page.url

    def row(name):
        return second.page.locator("[class*=st-key-kept-]").filter(
            has=second.page.get_by_text(name, exact=True)
        )

    second.press("Plans")
    row("two tabs (copy)").get_by_role("button", name="Rename").click()
    second.fill("Name", "<b>Mine")
    row("<b>Mine").get_by_role("button", name="Copy").click()
    row("<b>Mine (copy)").get_by_role("button", name="Delete").click()
    second.press("Delete it")
    expect(row("<b>Mine (copy)")).to_have_count(0)
    row("two tabs").get_by_role("button", name="Open").click()
    expect(second.page.locator(".st-key-steps")).to_contain_text("4 salesmen")
    expect(second.page).to_have_url(address)


def test_a_server_killed_during_runs_comes_back_with_the_routes(new_page, tmp_path, monkeypatch):
    monkeypatch.setenv("MTSP_HOME", str(tmp_path / "home"))
    rng, port, longest = random.Random(1), 0, None
    address = "/?sample=clustered2000&m=7&algorithm=hybrid&seed=5&time_limit=600"
    for is_last in (False, False, True):
        with serving(tmp_path, port=port) as server:
            port, page = urlsplit(server.url).port, new_page(base_url=server.url)
            solve = SolvePage(page, address, "Loaded" if longest else "Ready")
            expect(field(solve, "Seed")).to_have_value("5")
            if longest:
                assert solve.longest() == round(longest, 2)
            if is_last:
                break
            solve.press("improve" if longest else "run", until="Running")
            while not any("longest" in one.summary for one in store.recent("")):
                page.wait_for_timeout(100)
            page.wait_for_timeout(rng.uniform(500, 2000))
        page.close()
        (listing,) = store.recent("")
        routes = plan_in(store.load(listing.id)[1]).routes
        assert len(routes.routes) == 7
        assert routes.max <= (longest or routes.max)
        address, longest = f"/?plan={listing.id}", routes.max


def test_a_tab_that_outlives_its_server_loses_no_change(new_page, tmp_path):
    with serving(tmp_path) as server:
        plan = PlanPage(new_page(base_url=server.url))
        plan.upload("open.csv", STOPS, until="4 stops")
        plan.go_to("Team", until="Rules for the day")
    app = plan.page.get_by_test_id("stApp")
    expect(app).not_to_have_attribute("data-test-connection-state", "CONNECTED")
    with plan.page.expect_websocket() as socket, serving(tmp_path, port=urlsplit(server.url).port):
        socket.value.wait_for_event("framereceived", lambda frame: b"Rules for the day" in frame)
        plan.fill("Salesmen", 4)
        expect(plan.main).to_contain_text("4 stops · 4 salesmen")


def test_a_file_given_while_the_page_is_first_drawn_is_read(new_page):
    for address in ("/", "/plan"):
        page = new_page()
        page.goto(address, wait_until="commit")
        file = {"name": "early.csv", "mimeType": "text/plain", "buffer": STOPS.encode()}
        page.locator("input[type=file]").first.set_input_files(file)
        expect(page.get_by_test_id("stMain")).to_contain_text("4 stops")
        expect(page).to_have_url(KEPT)


def test_a_teachers_links(new_page, server):
    page = new_page(permissions=["clipboard-read", "clipboard-write"])
    link = f"{server.url}/?sample=ring60&m=4&seed=7&p=30&theta=0.3"
    solve = SolvePage(page, link)
    expect(solve.main).to_contain_text("ring60")
    for label, value in (("Salesmen", "4"), ("p", "30"), ("θ", "0.3"), ("Seed", "7")):
        expect(field(solve, label)).to_have_value(value)
    page.get_by_role("button", name="Plans").click()
    expect(page.get_by_role("dialog").locator("code")).to_have_text(link)
    for wrong, words in (("theta=much", "theta cannot be 'much'"), ("plan=abc", "No plan is kept")):
        expect(SolvePage(page, f"/?{wrong}").main).to_contain_text(words)

    page.goto("/operators?lesson=3&sample=uniform50&seed=2&step=6")
    player = page.locator(".player")
    expect(player).to_have_attribute("data-step", "5")
    player.get_by_role("button", name="Next ›").click()
    said = player.locator(".say").inner_text()
    player.get_by_role("button", name="Link").click()
    expect(player).to_contain_text("Copied")
    page.goto(page.evaluate("navigator.clipboard.readText()"))
    expect(player).to_have_attribute("data-step", "6")
    expect(player.locator(".say")).to_have_text(said)
