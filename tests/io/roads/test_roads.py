"""The real engine, embedded and as a server on loopback."""

import csv
import json
import pickle
import re
import shutil
import signal
import subprocess
import sys
from xml.etree import ElementTree

import numpy as np
import psutil
import pytest

import mtsp
from mtsp import InputError, Problem, Solution
from mtsp.io.roads import graph, sources
from mtsp.io.roads.cache import roads_folder
from mtsp.io.roads.tether import tethered
from mtsp.model.lines import route_lines
from mtsp.plots import route_figure
from mtsp.support.progress import listening
from tests.processes import wait_until

MONACO = "name,lat,lon\nPalace,43.7312,7.4213\nCasino,43.7392,7.4277\nStadium,43.7277,7.4156\n"
HELSINKI = "name,lat,lon\nStation,60.1708,24.9415\nSquare,60.1690,24.9510\nPark,60.1675,24.9470\n"


@pytest.fixture
def empty_cache(tmp_path, monkeypatch):
    monkeypatch.setattr("mtsp.io.roads.cache.cache_folder", lambda: tmp_path / "my cache")


@pytest.fixture(scope="module")
def shops(osm):
    return mtsp.read(osm / "shops60.csv", 3, roads="liechtenstein")


@pytest.fixture(scope="module")
def plan(shops):
    return Solution(shops, [range(1, 20), range(20, 45), range(45, shops.size)])


def table(folder, text):
    (folder / "stops.csv").write_text(text)
    return folder / "stops.csv"


def kilometres(line):
    return float(
        Solution(Problem.from_coordinates(line, geographic=True, open_routes=True), [range(1, len(line))]).max
    )


def test_the_table_is_the_published_one(osm, shops):
    assert 60 * shops.matrix == pytest.approx(
        np.loadtxt(osm / "shops60_seconds.csv", delimiter=","), abs=0.25
    )  # Times are rounded for each piece of road, and our profile parts roads at tunnels and bridges.
    assert (shops.length_unit, shops.distance_unit) == ("min", "km")


def test_a_server_with_a_low_limit_gives_the_same_table_and_lines(osm, shops, plan):
    with graph.serving(path := osm / "liechtenstein.osm.pbf", "car"):
        built = roads_folder() / graph.graph_name(path, "car") / "map.osrm.hsgr"
    limits = ("--max-table-size=13", "--max-viaroute-size=5")
    with tethered(built.parent, "routed", built.stem, "--ip=127.0.0.1", "--port=0", *limits) as server:
        address = next(found[0] for line in server.lines() if (found := re.search(r"127.0.0.1:\d+", line)))
        asked = mtsp.read(osm / "shops60.csv", 3, roads=f"http://{address}/")
        lines = route_lines(Solution(asked, plan.routes))
    assert np.array_equal(asked.matrix, shops.matrix)
    assert np.array_equal(asked.distances, shops.distances)
    assert all(map(np.array_equal, lines, route_lines(plan)))


def test_each_line_is_as_long_as_the_table_says(shops, plan):
    route_lines(plan)
    points = list(map(tuple, shops.coordinates.tolist()))
    for a, b in zip(plan.path(0), plan.path(0)[1:], strict=False):
        line = shops.roads.lines[points[a], points[b]]
        assert kilometres(line) == pytest.approx(shops.distances[a, b], rel=0.01, abs=0.01)


def test_a_reload_drives_through_the_base(shops):
    problem = shops.replace(salesmen=1, reloads=True, allow_unserved=True)
    (line,) = route_lines(plan := Solution(problem, [[[1], [30]]]))
    assert kilometres(line) == pytest.approx(problem.distances[[0, 1, 0, 30], [1, 0, 30, 0]].sum(), rel=0.03)
    assert plan.path(0) == (0, 1, 0, 30, 0)


def test_on_a_map_whose_whole_network_is_small_no_stop_snaps_to_a_dead_end(osm, tmp_path):
    assert 0 < mtsp.read(table(tmp_path, HELSINKI), roads=osm / "helsinki.osm.pbf").matrix.max() < 10


def town(folder, **tags):
    """Mill Lane runs east along the equator. Another road, with these tags, runs 33 m north of it."""
    corners = ((0, 1), (0, 1.01), (0.0003, 1), (0.0003, 1.01))
    nodes = "".join(
        f'<node id="{k}" version="1" lat="{lat}" lon="{lon}"/>' for k, (lat, lon) in enumerate(corners, 1)
    )
    roads = {(1, 2): {"name": "Mill Lane"}, (3, 4): tags, (1, 3): {}}
    ways = "".join(
        f'<way id="{k}" version="1"><nd ref="{a}"/><nd ref="{b}"/>'
        + "".join(
            f'<tag k="{key}" v="{value}"/>' for key, value in ({"highway": "residential"} | own).items()
        )
        + "</way>"
        for k, ((a, b), own) in enumerate(roads.items(), 1)
    )
    (folder / "town.osm").write_text(f'<osm version="0.6">{nodes}{ways}</osm>')
    return folder / "town.osm"


NEIGHBOURS = "name,lat,lon,address\nA,0.0001,1.009,\nB,0.0002,1.009,{}\n"


@pytest.mark.parametrize(
    "tags",
    [{"tunnel": "yes"}, {"layer": "-1"}, {"bridge": "viaduct"}, {"highway": "motorway", "oneway": "no"}],
)
def test_nobody_stops_in_a_tunnel_on_a_bridge_or_on_a_motorway(tmp_path, empty_cache, tags):
    assert mtsp.read(table(tmp_path, NEIGHBOURS.format("")), roads=town(tmp_path, **tags)).matrix.max() == 0


def test_a_stop_is_reached_from_the_street_that_its_address_names(tmp_path, empty_cache):
    roads = town(tmp_path, name="Upper Mill Lane")
    for address in ("", "5 Upper Mill Lane"):
        round_the_block = mtsp.read(table(tmp_path, NEIGHBOURS.format(address)), roads=roads)
        assert round_the_block.distances[0, 1] == pytest.approx(2.03, abs=0.01)
    problem = mtsp.read(table(tmp_path, NEIGHBOURS.format("5b MILL LANE")), roads=roads)
    assert problem.distances.max() == 0
    assert kilometres(route_lines(Solution(problem, [[1]]))[0]) < 0.1


def test_a_graph_of_another_profile_is_not_used_again(islands, tmp_path, monkeypatch):
    before = graph.graph_name(islands, "car")
    (tmp_path / "other.lua").write_text('return require("stock")')
    monkeypatch.setattr(graph, "_STOPPING", tmp_path / "other.lua")
    assert graph.graph_name(islands, "car") != before


def test_each_profile_has_its_speed(islands, tmp_path):
    stops = table(tmp_path, "name,lat,lon\nYard,1,1.001\nMill,1,1.009\n")
    problems = (mtsp.read(stops, roads=islands, profile=profile) for profile in ("car", "bike", "foot"))
    car, bike, foot = (60 * problem.distances[0, 1] / problem.matrix[0, 1] for problem in problems)
    assert car > 40
    assert (bike, foot) == pytest.approx((15, 5), rel=0.01)


def test_monacos_streets_are_one_way(osm, tmp_path):
    problem = mtsp.read(table(tmp_path, MONACO), roads=osm / "monaco.osm.pbf")
    assert problem.directed
    assert kilometres(problem.coordinates[:2]) < problem.distances[0, 1] < 4


def test_a_second_reading_starts_no_program(osm, shops, monkeypatch):
    monkeypatch.delattr(graph, "tethered")
    assert np.array_equal(mtsp.read(osm / "shops60.csv", roads="liechtenstein").matrix, shops.matrix)


def test_a_damaged_cache_is_made_again(islands, tmp_path):
    stops = table(tmp_path, "name,lat,lon\nYard,1,1.001\nMill,1,1.009\n")
    before = mtsp.read(stops, roads=islands)
    for path in roads_folder().glob("*/*"):
        path.write_bytes(b"PK")
    assert np.array_equal(mtsp.read(stops, roads=islands).matrix, before.matrix)


def test_a_killed_build_leaves_no_program_and_does_no_harm(osm, shops, tmp_path, empty_cache, monkeypatch):
    monkeypatch.setenv("MTSP_CACHE", str(tmp_path / "my cache"))
    script = f"import mtsp; mtsp.read({str(osm / 'shops60.csv')!r}, roads='liechtenstein')"
    with subprocess.Popen([sys.executable, "-c", script]) as reader:
        parent = psutil.Process(reader.pid)
        wait_until(lambda: len(parent.children(recursive=True)) == 2)
        children = parent.children(recursive=True)
        for child in children[1:]:
            child.suspend()  # So that it cannot end by itself.
        reader.send_signal(signal.SIGKILL)
    wait_until(lambda: not children[1].is_running())
    assert not list(roads_folder().glob("graph-*[0-9]"))
    heard = []
    with listening(lambda _, doing: heard.append(doing)):
        again = mtsp.read(osm / "shops60.csv", roads=osm / "liechtenstein.osm.pbf")
    assert np.array_equal(again.matrix, shops.matrix)
    assert "Preparing the roads of liechtenstein.osm.pbf, once: step 2 of 2" in heard


def test_the_embedded_server_listens_on_loopback_only_and_then_ends(osm):
    with graph.serving(osm / "liechtenstein.osm.pbf", "car"):
        (server,) = (one for one in psutil.Process().children(recursive=True) if one.name() == "osrm-routed")
        assert [socket.laddr.ip for socket in server.net_connections()] == ["127.0.0.1"]
    assert not server.is_running()


def test_a_far_stop_is_refused_by_its_name_and_distance(cli, osm, tmp_path):
    stops = table(
        tmp_path, "name,lat,lon\nPost,47.16758,9.50842\nInn,47.1571,9.50707\nZürich,47.3769,8.5417\n"
    )
    assert re.search(
        r"'Zürich' \(7\d\.\d km\).*--max-snap", cli("solve", stops, "--roads", "liechtenstein").err
    )
    allowed = mtsp.read(stops, roads="liechtenstein", max_snap=90_000)
    assert any("not counted for 'Zürich'" in note for note in allowed.notes)
    with pytest.raises(InputError, match="No place is near a road of this map"):
        mtsp.read(table(tmp_path, MONACO), roads="liechtenstein")


@pytest.fixture
def islands(tmp_path, empty_cache):
    return two_islands(tmp_path)


def two_islands(tmp_path):
    nodes = "".join(
        f'<node id="{k}" version="1" lat="1" lon="{lon}"/>' for k, lon in enumerate((1, 1.01, 1.1, 1.11), 1)
    )
    ways = "".join(
        f'<way id="{k}" version="1"><nd ref="{k}"/><nd ref="{k + 1}"/><tag k="highway" v="primary"/></way>'
        for k in (1, 3)
    )
    (tmp_path / "Île (1).OSM").write_text(f'<osm version="0.6">{nodes}{ways}</osm>')
    return tmp_path / "Île (1).OSM"


def test_a_stop_on_an_island_is_named(islands, tmp_path):
    stops = table(tmp_path, "name,lat,lon\nYard,1,1.001\nMill,1,1.009\nIsle,1,1.105\n")
    with pytest.raises(InputError, match="No road leads from 'Yard' to 'Isle' and back by car"):
        mtsp.read(stops, roads=islands)
    served = mtsp.solve(mtsp.read(stops, roads=islands, allow_unserved=True), iterations=2).solution
    assert (served.routes, served.unserved) == (((1,),), (2,))


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--roads", "atlantis"], "There is no map 'atlantis'"),
        (["--roads", "stops.csv"], "ending in .osm.pbf"),
        (["--roads", "broken.osm.pbf"], "could not prepare the map broken.osm.pbf"),
        (["--roads", "ftp://127.0.0.1"], "like http://127.0.0.1:5000"),
        (["--roads", "http://me:secret@127.0.0.1:1"], ".netrc"),
        (["--roads", "liechtenstein", "--profile", "boat"], "car, bike, foot"),
        (["--roads", "liechtenstein", "--max-snap", "-1"], "above 0"),
        (["--profile", "bike"], "--roads"),
        (["--roads", "liechtenstein", "--x-column", "lon", "--y-column", "lat"], "Roads need latitudes"),
    ],
)
def test_bad_requests_name_their_cause(cli, osm, tmp_path, empty_cache, options, words):
    (tmp_path / "broken.osm.pbf").write_bytes((osm / "monaco.osm.pbf").read_bytes()[:9999])
    printed = cli("solve", table(tmp_path, MONACO), *options)
    assert (printed.code, printed.out) == (2, "")
    assert words in printed.err.splitlines()[-1]


def test_too_many_stops_are_refused_before_any_map_is_opened(tmp_path):
    with pytest.raises(InputError, match="5,000 stops"):
        mtsp.read(table(tmp_path, "lat,lon\n" + "47.1,9.5\n" * 5002), roads="atlantis")


def test_a_process_for_strangers_opens_only_what_was_offered(osm, monkeypatch):
    monkeypatch.setattr(sources, "_permitted", ["liechtenstein"])
    assert sources.open_roads("liechtenstein", "car").name == "liechtenstein"
    for source in (str(osm / "monaco.osm.pbf"), "http://127.0.0.1:1"):
        with pytest.raises(InputError, match="Only whoever started"):
            sources.open_roads(source, "car")


def test_rules_work_in_minutes_and_speeds_give_way(cli, osm):
    rules = ("--service", 5, "--speed", 30, "--shift", "8:00-17:00", "--max-stops", 25, "--iterations", 3)
    report = cli("solve", osm / "shops60.csv", "-m", 3, "--roads", "liechtenstein", *rules, "--json").json
    seconds = np.loadtxt(osm / "shops60_seconds.csv", delimiter=",")
    expected = [seconds[[0, *route], [*route, 0]].sum() / 60 + 5 * len(route) for route in report["routes"]]
    assert report["lengths"] == pytest.approx(expected, abs=0.02)
    assert (report["unit"], report["distance_unit"], len(report["distances"])) == ("min", "km", 3)
    assert "No speed is needed, since the roads give the times." in report["notes"]


def test_exports_follow_the_roads_and_load_again(shops, plan, tmp_path):
    for extension in ("geojson", "gpx", "kml", "csv", "mtspplan", "html"):
        mtsp.write(plan, path := tmp_path / f"routes.{extension}")
        assert extension == "html" or mtsp.read_solution(shops, path).routes == plan.routes
    features = json.loads((tmp_path / "routes.geojson").read_text())["features"]
    gpx, kml = (ElementTree.parse(tmp_path / f"routes.{extension}") for extension in ("gpx", "kml"))
    lines = (
        [point[::-1] for point in features[-3]["geometry"]["coordinates"]],
        [[float(point.get(axis)) for axis in ("lat", "lon")] for point in gpx.find("{*}trk/{*}trkseg")],
        [
            list(map(float, point.split(",")))[::-1]
            for point in kml.findtext(".//{*}LineString/{*}coordinates").split()
        ],
    )
    driven = plan.walk(0).distances.sum()
    assert [kilometres(line) for line in lines] == pytest.approx([driven] * 3, rel=0.02)
    rows = csv.DictReader((tmp_path / "routes.csv").read_text("utf-8-sig").splitlines())
    assert sum(float(row["distance (km)"]) for row in rows if row["salesman"] == "1") == pytest.approx(driven)
    sheets = (tmp_path / "routes.html").read_text()
    assert "© OpenStreetMap contributors" in sheets
    assert "destination=47.157103,9.507067&amp;travelmode=driving" in sheets


def test_the_map_has_streets_and_lines(shops, plan):
    figure = route_figure(shops, plan)
    points = {
        name: sum(len(one["x"]) for one in figure["data"] if one["name"] == name)
        for name in ("Streets", "On roads")
    }
    assert 5000 < points["Streets"] < 40_000
    assert points["On roads"] > 1000
    assert "OpenStreetMap" in figure["layout"]["annotations"][0]["text"]


def test_a_plan_opens_with_its_times_and_lines_where_the_map_is_absent(cli, osm, tmp_path):
    shutil.copy(osm / "liechtenstein.osm.pbf", "own.osm.pbf")
    first = (
        "solve",
        osm / "shops60.csv",
        "-m",
        2,
        "--roads",
        "own.osm.pbf",
        "--service",
        3,
        "--iterations",
        2,
    )
    report = cli(*first, "-o", "day.mtspplan", "-o", "first.kml", "--json").json
    (tmp_path / "own.osm.pbf").unlink()
    again = cli("evaluate", "day.mtspplan", "day.mtspplan", "--json").json
    assert [again[key] for key in ("lengths", "distances")] == [
        report[key] for key in ("lengths", "distances")
    ]
    problem = mtsp.read("day.mtspplan")
    for copy in (
        problem,
        Problem.from_dict(json.loads(json.dumps(problem.to_dict()))),
        pickle.loads(pickle.dumps(problem)),
    ):
        mtsp.write(Solution(copy, report["routes"]), "second.kml")
        assert (tmp_path / "second.kml").read_bytes() == (tmp_path / "first.kml").read_bytes()
    other = cli("solve", "day.mtspplan", "-m", 4, "--iterations", 2, "-o", "other.gpx")
    assert other.code == 0
    assert "Some legs are drawn straight. There is no map 'own.osm.pbf'" in other.err
