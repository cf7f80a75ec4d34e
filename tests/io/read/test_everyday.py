"""Files as offices keep them: their rules hold or are refused, and their other columns travel along."""

import json

import pytest

from mtsp import InputError
from tests.io.examples import as_file, lines, read, workbook
from tests.io.read.test_meaning import CUSTOMERS, HEAD, PLACES, answered, refusal, request, stops

ROWS = [HEAD, *PLACES]
LOADED = [(*HEAD, "weight_kg"), *((*place, 10) for place in PLACES)]
DATES = ("2027-06-08", "2027-06-09", "2027-06-08")
NUMBERS = ("10", "25", "7")
MATRIX = [[0, 5, 7, 9], [5, 0, 4, 6], [7, 4, 0, 3], [9, 6, 3, 0]]


def team(text):
    return as_file(text + "\n")


@pytest.mark.parametrize(
    ("titles", "cells", "capacity", "loads"),
    [
        ("Gross weight (kg),Pallets", "400,1", "kg=500,pallets=6", {500: 400, 6: 1}),
        ("weight_kg,Vol (m3)", "40,2", "kg=500,m3=6", {500: 40, 6: 2}),
        ("weight_kg,Pallet spaces", "40,2", "kg=500,pallet=6", {500: 40, 6: 2}),
        ("weight_kg,crates", "40,2", "kg=500,crate=6", {500: 40, 6: 2}),
        ("Gross Weight,Qty", "400,2", 500, {500: 400}),
        ("Bruttogewicht", "400", 500, {500: 400}),
        ("Delivery Charge,Parcels", "4.5,8", 25, {25: 8}),
        ("Net amount,Parcels", "4.5,8", 25, {25: 8}),
        ("Weight,Unit", "4,t", "5000 kg", {5: 4}),
    ],
)
def test_each_capacity_finds_its_load(titles, cells, capacity, loads):
    day = read(stops(titles, cells), capacity=capacity).day
    assert dict(zip(day.capacity[0], day.loads[1], strict=True)) == loads


def test_a_capacity_without_a_load_is_a_question_whose_answers_work():
    text, capacity = stops("weight_kg,Cube,Totes", "40,2,3"), "kg=500,m3=6,crates=9"
    first = refusal(text, capacity=capacity).remedies
    second = refusal(text, capacity=capacity, **first[0].options).remedies
    day = read(text, capacity=capacity, **second[0].options).day
    assert (day.loads[1].tolist(), day.capacity[0].tolist()) == ([40, 2, 3], [500, 6, 9])
    assert list(read(text, capacity=capacity, **first[-1].options).loads) == ["kg"]
    assert [way.options for way in refusal(stops("kg", 4), capacity="pallets=2").remedies] == [
        {"loads": False}
    ]


@pytest.mark.parametrize(
    ("titles", "cells", "options", "lost"),
    [
        ("open,close,slot", "8:00,17:00,9:00-10:00", {"window_column": "slot"}, ("open", "close")),
        ("open,close,slot", "8:00,17:00,9:00-10:00", {"ignore": "slot"}, ("slot",)),
        ("latest,deadline", "12:00,13:00", {"latest_column": "latest"}, ("deadline",)),
        ("service_minutes,Setup", "10,5", {"service_column": "Setup"}, ("service_minutes",)),
        ("kg,demand_crates", "9,5", {"load_column": "kg", "capacity": "kg=9,crates=9"}, ("demand_crates",)),
        ("kg,demand_crates", "9,5", {"load_column": "kg", "capacity": "kg=9"}, ()),
    ],
)
def test_the_column_that_loses_to_an_answer_is_left_out(titles, cells, options, lost):
    assert read(stops(titles, cells), speed=30, **options).left_out == lost


def test_one_end_of_a_window_leaves_the_other_in_question():
    text = stops("Termin,Spätester Termin", "9:00,10:00")
    assert answered(text, speed=30, earliest_column="Termin").windows[1] == (540, 600)


@pytest.mark.parametrize(
    ("title", "cells"),
    [
        *((title, DATES) for title in ("Scheduled Date", "Requested Delivery Date", "Fecha de entrega")),
        ("Day of week", ("Mon", "Tue", "Mon")),
        ("Delivery time", ("AM", "PM", "AM")),
        ("No delivery window", ("12:00-13:00", "", "")),
    ],
)
def test_everyday_rules_that_we_lack_are_refused(title, cells):
    message = refusal(text := stops(title, *cells))
    assert f"cannot plan for: {title!r}" in message
    assert answered(text).left_out == (title,)


@pytest.mark.parametrize(
    ("title", "cell", "field", "value"),
    [
        ("Deliver before", "10", "windows", (None, 600)),
        ("Order deadline", "10:00", "windows", (None, 600)),
        ("Booked time", "10:00", "windows", (None, 600)),
        ("Einsatzdauer", "20", "service", 20),
        ("Job length", "20", "service", 20),
    ],
)
def test_everyday_times_are_a_question(title, cell, field, value):
    assert getattr(answered(stops(title, cell), speed=30), field)[1] == value


@pytest.mark.parametrize("title", ["Lieferzeit", "Deliver between"])
def test_everyday_windows(title):
    assert read(stops(title, "8-12"), speed=30).windows[1] == (480, 720)


def test_columns_that_tie_the_stops_to_the_team():
    assert "'Brand'" in refusal(stops("Brand", "Acme"), team=team("name,Brand\nAnn,Acme\nBob,Zenith"))
    for title in ("Engineer", "Locked to vehicle"):
        pinned = answered(stops(title, "Bob"), team=team("name\nAnn\nBob"))
        assert dict(pinned.assigned) == {1: 1}


@pytest.mark.parametrize(
    ("title", "cells"),
    [
        *((title, NUMBERS) for title in ("Credit Limit", "Max Temp", "Visits", "Cash to Collect", "H")),
        *((title, NUMBERS) for title in ("Pick List", "Returns YTD", "Min Order", "Parking spaces")),
        ("CAP", ("20121",) * 3),
        ("Tag", ("vip", "new", "new")),
        ("Requires Signature", ("yes", "no", "no")),
        ("Certification", ("ISO9001", "", "")),
        ("Scan time", ("09:00", "10:00", "11:00")),
        ("Slot", ("A1", "B2", "A2")),
        ("Last delivery date", DATES),
        ("speed", ("0", "0", "1.4")),
        ("Internet speed", ("100",) * 3),
    ],
)
def test_harmless_columns_travel_along(title, cells):
    problem = read(stops(f"{title},kg", *(f"{cell},1" for cell in cells)))
    assert (problem.rules, problem.left_out, problem.columns[title][1:]) == ((), (), cells)


def test_an_orders_total_counts_once():
    rows = [("order", *HEAD, "product", "Total weight"), ("", *PLACES[0], "", "")]
    rows += [(1, *PLACES[1], "x", 10), (1, *PLACES[1], "y", 10), (2, *PLACES[2], "x", 5)]
    assert read(lines(rows), capacity=15).loads == {"weight": (0, 10, 5)}


@pytest.mark.parametrize(
    ("table", "fields"),
    [
        (
            "Fahrzeug;Ladekapazität (kg);Arbeitsbeginn;Arbeitsende\nA;50;08:00;12:00",
            {"capacity": {"kg": 50}, "shift": (480, 720)},
        ),
        ("name,weight_kg\nA,50", {"capacity": {"kg": 50}}),
        ("Vehicle,Load (kg)\nA,50", {"capacity": {"kg": 50}}),
        ("Vehicle,Payload kg,Pallets\nA,50,2", {"capacity": {"kg": 50, "pallets": 2}}),
        ("Vehículo,Carga máxima\nA,50", {"capacity": {"": 50}}),
        ("Driver,Capacity,Fuel tank capacity\nA,50,70", {"capacity": {"": 50}}),
        ("Driver,Active,Location\nA,yes,Inn\nB,no,Mill", {"start": 2}),
        ("Driver,Active\nA,x\nB,", {}),
        ("Driver,Phone\nA,0171 1", {}),
        ("Driver,Service,Service due,Rest day,Max height (m)\nA,Express,2027-01-01,Sun,3", {"shift": None}),
        ('{"vehicles": [{"id": "A", "capacity": [50]}]}', {"capacity": {"": 50}}),
    ],
)
def test_a_teams_everyday_columns(table, fields):
    (member,) = read(lines(LOADED), None, team=team(table), speed=30).team
    assert {"name": member.name, **{name: getattr(member, name) for name in fields}} == {
        "name": "A",
        **fields,
    }


@pytest.mark.parametrize(
    ("title", "table"),
    [
        ("Clock in", "Driver,Clock in\nA,08:00"),
        ("Departure", "Driver,Departure,Return by\nA,08:00,12:00"),
        ("Weight", "Vehicle,Weight\nA,2100"),
        ("Stops", "Driver,Stops\nA,2"),
        ("Status", "Driver,Status\nA,Active\nB,Sick"),
        ("Round trip", "Driver,Round trip\nA,yes\nB,no"),
        ("Number", "Type,Number,Capacity\nVan,3,50\nTruck,2,90"),
    ],
)
def test_a_teams_unknown_column_is_refused(title, table):
    assert answered(stops(), team=team(table), speed=30).left_out == (title,)


def test_a_depot_that_nobody_would_use_is_refused():
    crew = team("name,start\nAnn,Mill")
    assert "the depot 'Inn'" in refusal(stops(), team=crew, depot="Inn")
    assert answered(stops(), team=crew, depot="Inn").crew.starts.tolist() == [1]
    assert read(stops(), team=crew, depot="Mill").crew.starts.tolist() == [1]


def test_a_base_at_0_0_is_refused():
    assert "0, 0" in refusal(stops(), team=team("name,start_lat,start_lon\nA,0,0"))


def test_sheets_of_a_team_or_a_depot_under_other_names():
    vans = [
        ("Reg", "Make", "Model", "Payload kg", "Start", "End"),
        ("AB1", "Ford", "T", 50, "08:00", "12:00"),
    ]
    (van,) = read(workbook(Stops=LOADED, **{"Our vans": vans}), speed=30).team
    assert (van.capacity, van.shift) == ({"kg": 50}, (480, 720))
    assert "'Sheet2'" in refusal(workbook(Stops=LOADED, Sheet2=vans), sheet="Stops")
    for name in ("Our depot", "Office"):
        assert read(workbook(Stops=[HEAD, *PLACES[1:]], **{name: ROWS[:2]})).depot == 3
    assert "'Sheet2'" in refusal(workbook(Stops=[HEAD, *PLACES[1:]], Sheet2=ROWS[:2]), sheet="Stops")


def test_other_sheets_bind_only_if_they_are_about_the_day():
    book = workbook(
        Stops=ROWS, Summary=[("Week", "Pallets"), (1, 20)], Products=[("SKU", "Weight"), ("a", 2)]
    )
    assert read(book).left_out == ()
    assert "'Settings'" in refusal(workbook(Stops=ROWS, Settings=[("Start time", "08:00")]))


@pytest.mark.parametrize(
    ("rows", "salesmen"),
    [([("Name", "Role"), ("Ann", "Boss")], 3), ([("Name", "Start"), ("Ann", "Leeds")], 1)],
)
def test_a_fault_of_the_teams_sheet_names_it(rows, salesmen):
    book = workbook(Stops=ROWS, Team=rows)
    with pytest.raises(InputError, match="the sheet 'Team'") as caught:
        read(book, salesmen)
    assert read(book, salesmen, **caught.value.message.remedies[0].options).left_out == ("Team",)


@pytest.mark.parametrize(
    "above", ["Vehicle capacity,50\nVehicles,2", "Capacity: 50,Vehicles: 2", "Vehicles,Capacity\n2,50"]
)
def test_rules_above_the_titles(above):
    problem = read(f"{above}\nTotal weight,40\n\n{lines(LOADED)}", None)
    assert (problem.salesmen, problem.day.capacity.tolist()) == (2, [[50], [50]])
    assert "'Vehicles'" in refusal(f"Vehicles,2 or 3\n\n{lines(LOADED)}")
    assert "'Max trips'" in refusal(f"Max trips,5\n\n{lines(LOADED)}")


def test_the_keys_beside_geojsons_features():
    features = [
        {"geometry": {"type": "Point", "coordinates": [lon, lat]}, "properties": {"name": name, "demand": 1}}
        for name, lat, lon in PLACES
    ]
    document = {"type": "FeatureCollection", "features": features, "origin": "a survey", "depot": "Inn"}
    problem = read(json.dumps(document | {"properties": {"vehicle_capacity": 9}}))
    assert (problem.depot, problem.day.capacity.tolist()) == (2, [[9]])
    assert read(json.dumps(document | {"vehicles": [{"id": "a"}]})).crew.names == ("a",)


def test_jsons_everyday_keys():
    records = [stop | {"time_windows": [["09:00", "10:00"]]} for stop in CUSTOMERS]
    problem = read(json.dumps({"results": records, "limit": 100, "max_results": 100}), speed=30)
    assert problem.windows[1] == (540, 600)
    document = {"distance_matrix": MATRIX, "starts": [1, 0], "ends": [0, 0], "vehicle_capacities": [4, 3]}
    problem = read(json.dumps(document | {"demands": [0, 0, 1, 1]}), None)
    assert (problem.crew.starts.tolist(), problem.day.capacity.tolist()) == ([1, 0], [[4], [3]])
    both = {"distance_matrix": MATRIX, "time_matrix": [[2 * leg for leg in row] for row in MATRIX]}
    assert read(json.dumps(both), value_column="time_matrix").matrix[0, 1] == 10


def test_vrooms_corners():
    assert "'skills'" in refusal(request(job={"skills": [0]}))
    assert "has no jobs" in refusal(request(jobs=[]))
    text = request({"capacity": [5]}, {"pickup": [3]})
    assert (read(text).day.pickups.sum(), read(text).day.capacity.tolist()) == (3, [[5]])


def test_a_matrix_whose_labels_disagree_is_a_question():
    assert read("km,Al,Be,Ce\nAsh,0,5,6\nElm,5,0,7\nOak,6,7,0\n").names == ("Ash", "Elm", "Oak")
    text = "km,Al,Be,Ash\nAsh,0,5,6\nElm,5,0,7\nOak,6,7,0\n"
    assert "its columns are 'Al'" in refusal(text)
    assert answered(text).size == 3
