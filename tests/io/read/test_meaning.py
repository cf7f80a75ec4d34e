"""What a file states is honoured, or refused by name. Each kind is tried in several spellings."""

import json

import pytest

import mtsp
from mtsp import InputError, Salesman
from mtsp.io.read.options import AmbiguousError
from tests.io.examples import as_file, lines, read, workbook

PLACES = [("Dairy", 52.2, 0.12), ("Mill", 52.25, 0.2), ("Inn", 52.15, 0.18), ("Forge", 52.22, 0.05)]
HEAD = ("name", "lat", "lon")


def stops(titles="note", *cells, places=PLACES):
    """A cell for each stop after the depot."""
    blank = "," * titles.count(",")
    cells = [blank, *cells, *[blank] * len(places)]
    return lines([(*HEAD, titles), *((*place, own) for place, own in zip(places, cells, strict=False))])


def refusal(content, **options):
    with pytest.raises(InputError) as caught:
        read(content, None, **options)
    return caught.value.message


def answered(content, **options):
    """With the first way out that needs nothing typed."""
    ways = (way.options for way in refusal(content, **options).remedies)
    return read(content, None, **options | next(way for way in ways if way and ... not in way.values()))


LACKED = {
    "days": ("Mon", "Tue", "Mon"),
    "Delivery date": ("2027-06-08", "2027-06-09", "2027-06-08"),
    "frequency": ("1", "2", "1"),
    "release_time": ("9:00", "10:00", ""),
    "max_vehicle_height": ("3.5", "", ""),
}


@pytest.mark.parametrize("title", LACKED)
def test_a_column_with_a_rule_that_we_lack_is_refused_until_it_is_ignored(title):
    text = stops(title, *LACKED[title])
    assert f"cannot plan for: {title!r}" in refusal(text)
    problem = answered(text)
    assert (problem.left_out, problem.columns[title][1:], problem.rules) == ((title,), LACKED[title], ())


@pytest.mark.parametrize(
    ("title", "cells"),
    [
        ("phone", ("0171 234", "555", "12")),
        ("height", ("3", "4", "5")),
        ("priority", ("1", "5", "2")),
        ("pickup", ("0", "0", "")),
        ("needs", ("", "-", "")),
        ("deliver_to", ("Mrs Smith", "Reception", "Back door")),
        ("pickup notes", ("2 bags", "", "")),
        ("date", ("2027-06-08",) * 3),
        ("order date", ("2027-06-01", "2027-06-02", "2027-06-03")),
        ("created", ("09:15", "10:20", "11:00")),
        ("weight", ("3", "heavy", "5")),
        ("capacity", ("30", "40", "50")),
        ("open", ("1", "0", "1")),
    ],
)
def test_what_cannot_change_the_plan_travels_along(title, cells):
    problem = read(stops(title, *cells))
    assert (problem.rules, problem.left_out, problem.columns[title][1:]) == ((), (), cells)


def test_pickups_alone_may_be_the_loads():
    collected = read(stops("pickup", 30, 0, 5), load_column="pickup", capacity=40)
    assert (collected.day.loads.sum(), collected.left_out) == (35, ())
    assert read(stops("pickup", 30, 0, 5), loads=False).rules == ()


def test_a_rule_far_down_a_long_table_is_found():
    places = [(f"P{k}", 52 + k / 1000, 0.1) for k in range(400)]
    assert "'needs'" in refusal(stops("needs", *[""] * 390, "gas", places=places))
    assert read(stops("boxes", *[""] * 390, 7, places=places), capacity=9).day.loads.sum() == 7


def test_what_is_ignored_is_reported_and_a_misspelt_name_is_pointed_out():
    text = stops("demand,window,driver", "5,9:00-10:00,Ann")
    problem = read(text, capacity=None, ignore=["window", "Driver,demnd"])
    assert (problem.windows, problem.assigned, problem.left_out) == ((), (), ("window", "driver"))
    assert "'demnd'" in problem.notes[0]


@pytest.mark.parametrize(
    ("titles", "cells", "options"),
    [
        ("open_sec,close_sec", "34200,39600", {}),
        ("opens,closes", "9.5,11", {}),
        ("start_time,end_time", "0930,1100", {}),
        ("earliest_1,latest_1", "9:30,11:00", {}),
        ("from,to", "2027-06-08T09:30:00-05:00,2027-06-08T11:00:00-05:00", {}),
        ("earliest,latest", "2027-06-08T09:30:00Z,2027-06-08T11:00:00+00:00", {}),
        ("earliest,latest", "08.06.2027 09:30,08.06.2027 11:00", {}),
        ("earliest,latest", "6/8/2027 9:30 AM,6/8/2027 11:00 AM", {}),
        ("window", "2027-06-08T09:30+01:00/2027-06-08T11:00+01:00", {}),
        ("window", "2027-06-08 09:30-11:00", {}),
        ("Wunschtermin", "9:30-11:00", {"window_column": "Wunschtermin"}),
    ],
)
def test_windows_in_other_forms(titles, cells, options):
    assert read(stops(titles, cells), speed=30, **options).windows[1] == (570, 660)


@pytest.mark.parametrize("title", ["service (min)", "service_min", "Service time [min]"])
def test_minutes_are_no_minimum(title):
    problem = read(stops(f"opens,closes,{title}", "9:30,11:00,5", ",,10"), speed=30)
    assert (problem.windows[1], problem.service[:3]) == ((570, 660), (0, 5, 10))


@pytest.mark.parametrize("end", ["EOD", "End of day"])
def test_a_window_to_the_end_of_the_day(end):
    assert read(stops("ready,deadline", f"13:00,{end}"), speed=30).windows[1] == (780, 1440)


@pytest.mark.parametrize(
    ("titles", "cells", "words"),
    [
        ("deadline", ("2027-06-08 13:00", "2027-06-09 10:00"), "'deadline' lie on several dates"),
        ("deadline", ("6/8/2027 13:00", "6/9/2027 10:00"), "several dates"),
        ("deadline", ("2027-06-08T13:00+01:00", "2027-06-08T13:00+02:00"), "several time zones"),
        ("latest,deadline", ("12:00,13:00",), "Several columns could be a window's end"),
        ("opens,closes,earliest,latest", ("8:00,18:00,9:00,10:00",), "times in 'opens'"),
        ("appointment", ("10:30", "11:00"), "times in 'appointment'"),
        ("Wunschtermin", ("9:30-11:00",), "times in 'Wunschtermin'"),
        ("Buffer (min)", ("5", "10"), "times in 'Buffer (min)'"),
        ("service,setup", ("5,5",), "times in 'setup'"),
        ("service", ("600", "300"), "What is 450 in 'service'"),
    ],
)
def test_times_in_doubt_are_a_question(titles, cells, words):
    assert words in refusal(stops(titles, *cells), speed=30)


def test_what_a_rule_lacks_is_asked_for():
    matrix = "{},A,B,C,{}\nA,0,5,6,{}\nB,5,0,7,{}\nC,6,7,0,{}\n"
    windows = matrix.format("minutes", "earliest,latest", ",", "5,10", "8,15")
    assert [way.options for way in refusal(windows).remedies] == [
        {"window_unit": "h"},
        {"window_unit": "min"},
    ]
    assert answered(matrix.format("", "service_minutes", 0, 5, 5)).length_unit == "min"
    assert refusal(stops("duration", 10, 20)).offers("speed")
    assert read(stops("service", 600, 300), speed=30, service_unit="s").service[1] == 10
    team = as_file("name,capacity\nVan,9\n")
    assert answered(stops("bottles", 4, 3), team=team).day.loads.sum() == 7
    assert read(stops("phone", 4, 3), team=team).loads == {}


@pytest.mark.parametrize(
    ("titles", "cells", "capacity", "loads", "most"),
    [
        ("weight_kg", "945", "1.2 t", 945, 1200),
        ("weight (t)", "0.5", "kg=800", 0.5, 0.8),
        ("weight", "945 kg", "1.2t", 945, 1200),
        ("demand_kg", "2 t", "3000", 2000, 3000),
        ("volume_l", "500", "2 m³", 500, 2000),
        ("load_no,boxes", "1,17", 31, 17, 31),
        ("Load #,No of boxes", "1,17", 31, 17, 31),
        ("demand,vehicle_capacity", "15,30", None, 15, 30),
        ("weight_kg,Truck capacity (t)", "15,3", None, 15, 3000),
    ],
)
def test_loads_and_capacities_in_other_forms(titles, cells, capacity, loads, most):
    day = read(stops(titles, cells), capacity=capacity).day
    assert (day.loads[1].tolist(), day.capacity[0].tolist()) == ([loads], [pytest.approx(most)])


def test_other_values_for_all_among_the_stops():
    problem = read(stops("num_vehicles,speed,max_stops,shift_start,shift_end", "2,30,2,8:00,16:00"), None)
    assert (problem.salesmen, problem.speed, problem.max_stops, problem.shift) == (2, 30, 2, (480, 960))
    assert "'capacity' (a limit)" in refusal(stops("demand,capacity", "1,30", "1,40"))


@pytest.mark.parametrize(
    ("table", "fields"),
    [
        ("shift_start,max_shift\n07:00,8", {"shift": (420, 900)}),
        ("start,Shift length (min)\n07:00,90", {"shift": (420, 510)}),
        ("shift_start,shift_end,max_shift\n07:00,12:00,7.5", {"shift": (420, 720)}),
        ("shift_start,working_hours\n07:00,7.5", {"shift": (420, 870)}),
        ("shift_start,shift_end\n480,1020", {"shift": (480, 1020)}),
        ("shift_start_sec,shift_end_sec\n28800,61200", {"shift": (480, 1020)}),
        ("shift\n480-1020", {"shift": (480, 1020)}),
        ("shift_start,shift_end\n7.5,16", {"shift": (450, 960)}),
        ("Max. deliveries\n3", {"max_stops": 3}),
        ("end\nopen", {"open_route": True}),
        ("plate,skills\nAB 12,gas", {"skills": ("gas",)}),
        ("capacity\n1.2 t", {"capacity": {"t": 1.2}}),
    ],
)
def test_a_teams_columns(table, fields):
    titles, cells = table.split("\n")
    team = as_file(f"name,{titles}\nVan,{cells}\n")
    assert read(stops(), team=team, speed=30).team == (Salesman("Van", 0, **fields),)


@pytest.mark.parametrize("title", ["max_trips", "reload_minutes", "min_stops"])
def test_a_teams_rule_that_we_lack_is_refused(title):
    team = as_file(f"name,speed,{title}\nVan,30,8\n")
    assert f"cannot plan for: {title!r}" in refusal(stops(), team=team)
    assert answered(stops(), team=team).left_out == (title,)


def test_a_teams_row_stands_for_as_many_as_it_counts():
    team = as_file("type,Number of vehicles,speed\nVan,2,30\nLorry,0,20\nTrike,1,18\n")
    assert read(stops(), None, team=team).crew.names == ("Van 1", "Van 2", "Trike")


def test_bases_by_their_coordinates_are_added_after_the_stops():
    team = as_file("driver,home_lat,home_lon,end_lat,end_lon\nAnn,52,0,,\nBo,52,0,52.1,0.1\n")
    problem = read(stops(), None, team=team)
    assert (problem.crew.stops.tolist(), problem.team) == (
        [0, 1, 2, 3],
        (Salesman("Ann", 4), Salesman("Bo", 4, 5)),
    )


def test_speeds_beside_times_are_needless_or_a_question():
    matrix = "minutes,A,B,C\nA,0,5,6\nB,5,0,7\nC,6,7,0\n"
    assert read(matrix, speed=30).length_unit == "min"
    team = as_file("name,km/h\nVan,30\nBike,15\n")
    assert "speeds differ" in refusal(matrix, team=team)
    assert (answered(matrix, team=team).has_speed, answered(matrix, team=team).left_out) == (False, ("km/h",))


def test_a_shift_holds_within_its_bases_window():
    text = stops("window").replace("0.12,", "0.12,8:00-17:00")
    assert read(text, speed=30, shift="7:00-12:00").shift == (480, 720)
    assert read(text, speed=30, team=as_file("name,shift\nVan,9:00-19:00\n")).team[0].shift == (540, 1020)


@pytest.mark.parametrize("name", ["Main depot", "Leeds Depot", "Central Warehouse", "DEPOT 1"])
def test_the_one_row_that_is_called_a_depot_is_the_depot(name):
    assert read(stops(places=[*PLACES, (name, 52.3, 0.1)])).depot == 4


@pytest.mark.parametrize("name", ["Home Depot", "Chemist Warehouse", "Base"])
def test_a_name_that_may_be_a_shop_is_a_question(name):
    text = stops(places=[*PLACES[:2], (name, 52.3, 0.1), *PLACES[2:]])
    assert [way.options for way in refusal(text).remedies] == [{"depot": "Dairy"}, {"depot": name}]
    assert read(text.replace("Dairy", "Yard")).depot == 0


CUSTOMERS = [dict(zip(HEAD, place, strict=True)) for place in PLACES[1:]]
OWN_DEPOT = {
    "a sheet": workbook(Customers=[HEAD, *PLACES[1:]], Depot=[("latitude", "longitude"), PLACES[0][1:]]),
    "a sheet on its side": workbook(Warehouse=list(zip(HEAD, PLACES[0], strict=True)), S=[HEAD, *PLACES[1:]]),
    "an object": json.dumps({"depot": {"lat": 52.2, "lng": 0.12}, "customers": CUSTOMERS}),
    "a list": json.dumps({"depots": [dict(zip(HEAD, PLACES[0], strict=True))], "stops": CUSTOMERS}),
    "columns": lines([(*HEAD, "depot_lat", "depot_lon"), *((*place, 52.2, 0.12) for place in PLACES[1:])]),
}


@pytest.mark.parametrize("kind", OWN_DEPOT)
def test_a_depot_that_stands_apart_is_the_depot(kind):
    problem = read(OWN_DEPOT[kind])
    assert (problem.names[:3], problem.depot) == (("Mill", "Inn", "Forge"), 3)
    assert problem.coordinates[3].tolist() == [52.2, 0.12]


def test_a_workbooks_other_sheets():
    rows, team = [HEAD, *PLACES], [("name", "speed"), ("Van", 30)]
    assert read(workbook(Stops=rows, Fleet=team, Notes=[("Call Ann at 9",)])).crew.names == ("Van",)
    assert read(workbook(Stops=rows, Fleet=team), team=as_file("name\nBo\n")).crew.names == ("Bo",)
    assert read(workbook(Stops=rows, Fleet=team), ignore="Fleet").left_out == ("Fleet",)
    assert read(workbook(Monday=rows, Tuesday=rows[:3], Team=team), sheet="Tuesday").has_speed
    assert "'Orders' (a sheet with 'demand')" in refusal(
        workbook(Stops=rows, Orders=[("name", "demand"), ("Inn", 4)])
    )
    assert "'Settings'" in refusal(workbook(Stops=rows, Settings=[("Capacity", 100)]))


def test_the_keys_beside_a_table_in_json():
    document = {
        "name": "Monday",
        "distance_matrix": [[0, 5, 6], [5, 0, 7], [6, 7, 0]],
        "demands": [2, 0, 3],
        "time_windows": [[0, 50], [0, 90], [10, 20]],
        "vehicle_capacities": [4, 3],
        "num_vehicles": 2,
        "depot": 1,
    }
    problem = read(json.dumps(document), None)
    assert (problem.depot, problem.day.capacity.tolist(), problem.loads) == (1, [[4], [3]], {"": (2, 0, 3)})
    assert problem.windows[2] == (10, 20)
    assert "'pickups_deliveries'" in refusal(json.dumps(document | {"pickups_deliveries": [[0, 9]]}))
    assert read(json.dumps(document | {"max_distance": 30}), None).max_distance == 30


def test_the_rows_of_one_order_are_one_stop():
    rows = [("order", *HEAD, "item", "boxes", "service_minutes", "window"), ("", *PLACES[0], "", "", "", "")]
    rows += [("A1", *PLACES[1], "Cider", 4, 10, ""), ("A2", *PLACES[1], "Perry", 1, 10, "")]
    rows += [("A1", *PLACES[1], "Perry", 4, "", "")]
    rows += [("A3", *PLACES[2], "Cider", 2, 5, window) for window in ("8:00-9:00", "15:00-16:00")]
    problem = read(lines(rows), speed=30, capacity=20)
    assert (problem.loads["boxes"], problem.service) == ((0, 8, 1, 2, 2), (0, 10, 10, 5, 5))
    assert problem.columns["item"][1] == "Cider; Perry"


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (
            lines([("name", "x", "y"), *((n, b + 10.013, a + 0.003) for n, a, b in PLACES)]),
            "look like degrees",
        ),
        ("Kiosk,48.1,11.5\n" + stops(), "stands above the titles"),
        (stops().replace("Inn", "# Inn"), "start like a comment"),
    ],
)
def test_rows_and_coordinates_in_doubt_are_a_question(content, words):
    with pytest.raises(AmbiguousError, match=words):
        read(content)
    assert answered(content).geographic


def test_nothing_with_a_place_is_dropped_in_silence():
    point = {"geometry": {"type": "Point", "coordinates": [11, 48]}}
    areas = {"type": "FeatureCollection", "features": [point, point, {"geometry": {"type": "Polygon"}}]}
    assert "'Polygon'" in refusal(json.dumps(areas))
    matrix = "km,Dairy,Mill,Inn\nDairy,0,5,6\nMill,5,0,7\nInn,6,7,0\n"
    assert "'Forge', without legs" in refusal(matrix, coordinates=as_file(stops()))


def request(vehicle=(), job=(), **more):
    vehicles = [{"id": 1, "start_index": 0, "end_index": 0, **dict(vehicle)}]
    jobs = [{"id": 1, "location_index": 1, **dict(job)}, {"id": 2, "location_index": 2}]
    return json.dumps(
        {"vehicles": vehicles, "jobs": jobs, "matrix": [[0, 5, 6], [5, 0, 7], [6, 7, 0]]} | more
    )


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("skills", request(job={"skills": [1]})),
        ("setup", request(job={"setup": 60, "location_index": 2})),
        ("breaks", request({"breaks": [{"id": 1, "service": 60}]})),
        ("max_travel_time", request({"max_travel_time": 60}, {"service": 5})),
        ("max_distance", request({"max_distance": 60})),
        ("max_stops", request({"max_stops": 1})),
        ("depends_on", request(job={"depends_on": [2], "customer": 7})),
        ("start", request(vehicles=[{"id": 1, "end_index": 0}])),
    ],
)
def test_vrooms_rules_that_we_lack(name, text):
    assert repr(name) in refusal(text)
    assert answered(text).left_out == (name,)


TSP = "DIMENSION: 3\nEDGE_WEIGHT_TYPE: EUC_2D\n{}\nNODE_COORD_SECTION\n1 0 0\n2 3 4\n3 6 8\n{}\nEOF\n"


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("VEHICLES_MAX_RELOADS", TSP.format("VEHICLES_MAX_RELOADS: 2", "")),
        ("VEHICLES_RELOAD_DEPOT_SECTION", TSP.format("VEHICLES: 2", "VEHICLES_RELOAD_DEPOT_SECTION\n1 1")),
        ("depot service", TSP.format("TYPE: MTVRP", "SERVICE_TIME_SECTION\n1 7\n2 5\n3 0")),
        ("RELEASE_TIME_SECTION", TSP.format("", "RELEASE_TIME_SECTION\n1 0\n2 5\n3 0")),
        ("TYPE", TSP.format("TYPE: VRPB", "BACKHAUL_SECTION\n1 0\n2 4\n3 0")),
        ("TYPE", TSP.format("TYPE: OVRP", "")),
        ("FIXED_EDGES_SECTION", TSP.format("", "FIXED_EDGES_SECTION\n1 2\n-1")),
        (
            "PICKUP_AND_DELIVERY_SECTION",
            TSP.format("TYPE: PDTSPL", "PICKUP_AND_DELIVERY_SECTION\n1 0 0 9 0 0 0"),
        ),
    ],
)
def test_tsplibs_rules_that_we_lack(name, text):
    assert repr(name) in refusal(text)
    assert answered(text).left_out == (name,)


def test_vrplibs_vehicles_have_their_own_depots():
    text = TSP.format("VEHICLES: 2", "DEPOT_SECTION\n1\n3\n-1\nVEHICLES_DEPOT_SECTION\n1 3\n2 1")
    assert read(text, None, allow_idle=True).crew.starts.tolist() == [2, 0]


def test_a_file_read_in_part_is_never_called_optimal_or_impossible(cli, tmp_path):
    (tmp_path / "day.csv").write_text(stops("demand,pickup", "5,1", "5,2", "5,3"))
    solve = ("solve", "day.csv", "--ignore", "pickup", "--iterations", 20, "--capacity")
    printed = cli(*solve, 20, "--out", "day.html", "--out", "day.json")
    assert ("no plan without 'pickup' is shorter" in printed.out, "optimal" in printed.out) == (True, False)
    assert "Left out: &#39;pickup&#39;" in (tmp_path / "day.html").read_text("utf-8")
    report = json.loads((tmp_path / "day.json").read_bytes())
    assert (report["optimal"], report["left_out"]) == (False, ["pickup"])
    error, understood = cli(*solve, 12, "-m", 1).complaint.splitlines()
    assert error.startswith("Error: There is no plan without 'pickup': the loads add up to 15")
    assert understood.startswith("Understood: 3 stops, 1 salesman, depot 'Dairy', loads, capacity 12.")
    assert mtsp.read("day.csv", ignore="pickup").understood["Loads"] == "'demand'"
