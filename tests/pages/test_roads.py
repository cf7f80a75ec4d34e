"""From a sheet of addresses to routes on roads, and a dashboard that serves a network."""

import csv
import json
import shutil

import numpy as np
import pytest

from mtsp.plots.layout import northing
from mtsp_dashboard.audience import offer_roads
from tests.io.roads.test_roads import two_islands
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
    assert "by car on the roads of liechtenstein" in pick(tab, "Ruggell").text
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

    tab.set("Step", "Team").set("Start time", "8:00").set("Step", "Plan").set("It is now", "8:30")
    traces = {trace.get("name"): trace for trace in tab.figure("plan-routes")["data"]}
    assert len(traces["Past on roads"]["x"]["bdata"]) > 10 * len(traces["Past"]["x"]["bdata"])


DOUBTS = "Church;Kirchstr. 1", "Hut;Qwertz 9"
SKIP_THE_HUT = "skip-qwertz 9"


def with_doubts(osm, tab=None, roads="liechtenstein"):
    tab = (tab or Tab("/plan")).upload("day.csv", addresses(osm, *DOUBTS))
    return tab.set("Roads", roads) if roads else tab


def pick(tab, town):
    (candidate,) = (button for button in tab.app.button if town in button.label)
    return tab.press(candidate.key)


def found(tab, name):
    return tab.problem.columns["address found"][tab.problem.names.index(name)]


def click(tab, latitude, longitude):
    return tab.click_on(None, "placing", longitude, float(northing(np.array(latitude))))


def test_a_far_click_changes_nothing_and_each_answer_can_be_changed_later(osm):
    tab = with_doubts(osm).press("choose-qwertz 9")
    assert "km from the nearest road" in click(tab, 47.25, 9.65).text
    assert "2 addresses need" in tab.alerts
    assert "1 address needs" in click(click(tab, 47.1571, 9.507), 47.1571, 9.507).alerts
    pick(tab, "Ruggell").press(SKIP_THE_HUT)
    assert "Skipped, and on no route: Hut (Qwertz 9)" in plan_briefly(tab).wait_for("Planned").alerts
    tab.press("Add a stop").set("Name", "Hall").set("Adresse", "Städtle 6, Vaduz").press("Add it")

    tab = Tab(tab.address).set("Step", "Stops")
    assert "Hut (Qwertz 9),,," in tab.download("Save with coordinates").decode()
    tab.press("Check the addresses").press("choose-qwertz 9")
    assert "it has no house number" in tab.set("Retype the address", "Fabrikweg").press("Look up").text
    tab.set("Retype the address", "Fabrikweg 13 Vaduz").press("Look up")
    assert (found(tab, "Hut"), found(tab, "Hall")) == ("Fabrikweg 13, 9490 Vaduz", "Städtle 6, 9490 Vaduz")
    assert (tab.problem.skipped, tab.problem.names[-1]) == ((), "Hall")


def test_an_answer_on_an_island_can_be_taken_back(tmp_path, monkeypatch):
    monkeypatch.setenv("MTSP_OFFERED_ROADS", json.dumps([str(two_islands(tmp_path))]))
    tab = Tab("/plan").upload("day.csv", "name,lat,lon,address\nYard,1,1.001,\nMill,,,Qwertz 9")
    assert "No road leads from 'Yard' to 'Mill'" in click(tab, 1, 1.105).alerts
    assert click(tab, 1, 1.009).problem.distances[0, 1] == pytest.approx(0.89, abs=0.01)


def test_places_are_remembered_for_their_map_but_not_skips_or_what_was_taken_back(osm, tmp_path, monkeypatch):
    tab = pick(with_doubts(osm), "Ruggell").press(SKIP_THE_HUT)
    pick(tab, "9490").press("Undo")
    answers = tab.download("Save the list")
    tomorrow = with_doubts(osm)
    assert "1 address needs" in tomorrow.alerts
    assert tomorrow.text.index("Hut (Qwertz 9)") < tomorrow.text.index("Church (Kirchstr")
    assert "Ruggell" in found(tomorrow.upload("list.csv", answers, to="doubts-upload"), "Church")
    other = shutil.copy(osm / "liechtenstein.osm.pbf", tmp_path / "alps.osm.pbf")
    monkeypatch.setenv("MTSP_OFFERED_ROADS", json.dumps([str(other)]))
    assert "2 addresses need" in tomorrow.draw().set("Roads", str(other)).alerts
    assert "1 address needs" in tab.press("forget-kirchstr 1").alerts
    assert "2 addresses need" in with_doubts(osm).alerts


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
    ann, bo = (Tab("/plan", {"server.allowedHosts": ["localhost", "plans.test"]}) for _ in range(2))
    pick(with_doubts(osm, ann, None), "Ruggell")
    assert "2 addresses need" in with_doubts(osm, bo, None).alerts
    assert "1 address needs" in ann.upload("next.csv", addresses(osm, *DOUBTS[::-1])).alerts
