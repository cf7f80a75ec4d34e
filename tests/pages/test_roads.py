"""From a sheet of addresses to routes on roads, and a dashboard that serves a network."""

import csv

import pytest

from mtsp_dashboard.audience import offer_roads
from tests.pages.tab import Tab
from tests.pages.test_plan import plan_briefly


def addresses(osm, *more):
    rows = list(csv.DictReader((osm / "addresses.csv").read_text("utf-8").splitlines()))[:12]
    lines = (f"{row['name']};{row['street']} {row['number']}, {row['city']}" for row in rows)
    return "\n".join(["Kunde;Adresse", *lines, *more])


def test_from_addresses_to_road_routes_that_outlast_a_reload(osm):
    tab = Tab("/plan").upload("day.csv", addresses(osm, "Church;Kirchstr. 1"))
    assert "choose a map" in tab.text
    assert "1 address needs your help" in tab.set("Roads", "liechtenstein").alerts
    tab = Tab(tab.address)
    (candidate,) = (button for button in tab.app.button if "Ruggell" in button.label)
    assert "by car on the roads of liechtenstein" in tab.press(candidate.key).text
    saved = list(csv.DictReader(tab.download("Save with coordinates").decode("utf-8-sig").splitlines()))
    assert float(saved[-1]["latitude"]) == pytest.approx(47.241, abs=0.001)

    plan_briefly(tab).wait_for("Planned")
    assert tab.metric("Distance").endswith("km")
    assert "On roads" in [trace.get("name") for trace in tab.figure("plan-routes")["data"]]
    tab.press("Add a stop").set("Name", "Town hall").set("Adresse", "Städtle 6, Vaduz").press("Add it")
    assert "13 stops" in tab.text_in("steps")
    reloaded = Tab(tab.address)
    assert "Town hall,47.140" in tab.set("Step", "Stops").download("Save with coordinates").decode()
    tab.set("Step", "Plan")
    assert reloaded.metric("Longest route") == tab.metric("Longest route")
    rows = reloaded.download("Printable sheets").decode().split("<tr")
    assert any("Town hall" in row and "destination=47.140" in row for row in rows)


def test_on_a_network_only_the_offered_roads_and_ones_own_plans(osm, monkeypatch):
    monkeypatch.setenv("MTSP_OFFERED_ROADS", "[]")
    monkeypatch.setattr("mtsp.io.roads.sources._permitted", None)
    offer_roads([str(osm / "liechtenstein.osm.pbf")])
    ann, bo = (Tab("/plan", {"server.allowedHosts": ["localhost", "plans.test"]}) for _ in range(2))
    ann.upload("monday.csv", "name,lat,lon\nPost,47.16758,9.50842\nInn,47.1571,9.50707\n")
    assert "by car on the roads of liechtenstein.osm.pbf" in ann.text
    roads = ann.widget("Roads")
    assert (roads.options[1:], roads.proto.accept_new_options) == (["liechtenstein.osm.pbf"], False)
    assert "monday" in ann.press("Plans").text_in("shelf")
    assert "No plans to show" in bo.press("Plans").text
