"""A server that is killed, while it serves a network and so tells browsers apart by a cookie."""

import random
from urllib.parse import urlsplit

from playwright.sync_api import expect

from mtsp.documents.keeping import document_in
from mtsp.io.plans import store
from tests.browser.driver import SolvePage, serving
from tests.browser.plan_page import PlanPage

STOPS = "name,lat,lon\nYard,0,10\nBakery,0,10.1\nMill,0,10.2\nInn,0,9.9\nSchool,0,9.8\n"
SHARED = ("--allow-host", "plans.test")


def test_a_killed_server_loses_neither_a_runs_routes_nor_an_open_tabs_change(new_page, tmp_path, monkeypatch):
    monkeypatch.setenv("MTSP_HOME", str(tmp_path / "home"))
    with serving(tmp_path, *SHARED) as server:
        plan = PlanPage(new_page(base_url=server.url))
        plan.upload("open.csv", STOPS, until="4 stops")
        plan.go_to("Team", until="Rules for the day")
        link = "/?sample=uniform200&m=7&algorithm=hybrid&seed=5&time_limit=600"
        solve = SolvePage(plan.page.context.new_page(), link)
        solve.press("run", until="Running")
        solve.page.wait_for_function("location.search.startsWith('?plan=')")
        kept = solve.page.url.rpartition("=")[2]
        while "longest" not in store.load(kept)[0].summary:
            solve.page.wait_for_timeout(100)
        solve.page.wait_for_timeout(random.uniform(0, 1000))
    solve.page.close()
    routes = document_in(*store.load(kept)).solution
    assert len(routes.routes) == 7

    expect(plan.page.get_by_test_id("stApp")).not_to_have_attribute("data-test-connection-state", "CONNECTED")
    with plan.page.expect_websocket() as socket, serving(tmp_path, *SHARED, port=urlsplit(server.url).port):
        socket.value.wait_for_event("framereceived", lambda frame: b"Rules for the day" in frame)
        plan.fill("Salesmen", 4)
        expect(plan.main).to_contain_text("4 stops · 4 salesmen")
        plan.press("Plans", until="uniform200")
        solve = SolvePage(plan.page, f"/?plan={kept}", "Finished")
        assert solve.longest() == round(routes.max, 2)
        expect(solve.sidebar.get_by_label("Seed", exact=True).first).to_have_value("5")
