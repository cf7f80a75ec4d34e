"""Pickups, pairs, skills, several windows, priorities, limits and breaks, as people write them."""

import json

import pandas as pd
import pytest

import mtsp
from mtsp import Salesman
from mtsp.io.plans.choices import reading_of
from mtsp.io.read.choices import make_problem
from mtsp.io.read.edits import StopEdit, edited
from mtsp.model.problem import same_problem
from tests.io.examples import INPUTS, as_file, lines, read, workbook
from tests.io.read.test_everyday import MATRIX, team
from tests.io.read.test_meaning import HEAD, PLACES, TSP, answered, refusal, request, stops


def goods(problem):
    """By stop: what the base sends, and what is collected. And the pairs."""
    return problem.day.loads[1:, 0].tolist(), problem.day.pickups[1:, 0].tolist(), problem.pairs


def allowed(problem):
    """For each stop, the names of those who may serve it."""
    crew = problem.crew
    return ["".join(n for k, n in enumerate(crew.names) if crew.may_serve(stop, k)) for stop in crew.stops]


@pytest.mark.parametrize(
    ("titles", "cells"),
    [
        ("demand,pickup", (",30", "5,", "0,0")),
        ("Delivery (kg),Pick-up (kg)", (",30", "5,")),
        ("weight_kg,Return weight", (",30", "5,")),
        ("demand,return_kg", (",30 kg", "5,")),
        ("delivery,pickup", (",30", "5,")),
        ("Drop off (kg),Collect (kg)", (",30", "5,")),
        ("Pickup/Delivery,kg", ("Pickup,30", "Delivery,5")),
        ("Bedarf,Abholmenge", (",30", "5,")),
        ("crates,Empties", (",30", "5,")),
        ("Order Type,weight", ("Return,30", "Delivery,5")),
        ("Stop Type,weight", ("P,30", "D,5", "D,")),
        ("action,quantity", ("Pick up,30", "Drop off,5")),
        ("is_pickup,demand", ("1,30", "0,5")),
        ("Pickup,demand", ("yes,30", "no,5")),
    ],
)
def test_pickups(titles, cells):
    assert goods(read(stops(titles, *cells), capacity=40)) == ([0, 5, 0], [30, 0, 0], ())


@pytest.mark.parametrize(
    ("titles", "cells"),
    [
        ("pickup,deliver_to", ("", "", "30,Mill")),
        ("Pickup (kg),Deliver to", ("", "", "30, mill ")),
        ("pickup,pickup_to", ("", "", "30,Mill")),
        ("pickup,Deliver to name", ("", "", "30,Mill")),
        ("pickup,dropoff", ("", "", "30,Mill")),
        ("pickup,collect_from", (",Forge", ",Dairy", "30,")),
        ("demand,deliver_to", ("-30,", "", "30,Mill")),
        ("demand,pickup_index,delivery_index", ("-30,Forge,0", "0,0,0", "30,0,Mill")),
        ("order_id,type,weight", ("A7,delivery,30", "A8,delivery,", "A7,pickup,30")),
        ("order_id,type,weight", ("A7,delivery,", "", "A7,pickup,30")),
        ("Shipment no,type,weight", ("1,D,30", "", "1,P,")),
        ("Auftrag,Art,Gewicht", ("7,Lieferung,30", "", "7,Abholung,30")),
        ("request,demand", ("1,-30", "", "1,30")),
        ("pair,pickup,demand", ("1,,30", "", "1,30,")),
        ("partner,pickup", ("Forge,", "", "Mill,30")),
    ],
)
def test_a_pair(titles, cells):
    problem = read(stops(titles, *cells), capacity=40)
    assert (goods(problem), problem.left_out) == (([0, 0, 0], [0, 0, 30], ((3, 1),)), ())


def test_a_row_with_both_places_of_a_pair():
    titles = "order_id,pickup_lat,pickup_lon,Dropoff lat,Dropoff lon,kg,pickup_window,delivery_window\n"
    rows = "A,52.1,0.1,52.2,0.2,4,9-10,11-12\nB,,,52.3,0.1,5,,\nC,52.1,0.3,52.2,0.1,6,,\n"
    problem = read(f"{titles}Depot,52,0,,,,,\n{rows}", speed=30, capacity=9)
    assert problem.names == ("Depot", "A pickup", "A delivery", "B", "C pickup", "C delivery")
    assert goods(problem) == ([0, 0, 5, 0, 0], [4, 0, 0, 6, 0], ((1, 2), (4, 5)))
    assert (problem.windows[1:3], problem.coordinates[2].tolist()) == (((540, 600), (660, 720)), [52.2, 0.2])
    assert "'A pickup', is a pickup, but is taken for the depot" in refusal(titles + rows, speed=30)
    assert "both ends of a pair" in refusal(
        "Pickup address,Delivery address\n1 High St,2 Low St\n3 A Rd,4 B Rd\n"
    )


def test_a_pair_by_ids_as_pandas_keeps_and_saves_them():
    frame = pd.DataFrame(PLACES, columns=HEAD).assign(id=[10, 11, 12, 13], deliver_to=[None, 13, None, None])
    assert mtsp.read(frame).pairs == read(frame.to_csv(index=False)).pairs == ((1, 3),)


def test_a_pair_beside_a_load_from_the_base_and_a_pickup_for_it():
    problem = read(stops("demand,pickup,deliver_to", "5,30,Forge", "0,4,Dairy", "7,,"), capacity=50)
    assert (problem.depot, goods(problem)[:2]) == (0, ([5, 0, 7], [30, 4, 0]))
    assert problem.day.received[:, 0].tolist() == [0, 0, 0, 30]


def test_an_orders_items_add_up_and_its_exchange_is_no_pair():
    rows = [("order", *HEAD, "item", "type", "kg"), ("", *PLACES[0], "", "", "")]
    rows += [(1, *PLACES[1], item, "pickup", 4) for item in "ab"] + [(1, *PLACES[2], "a", "delivery", 8)]
    rows += [(2, *PLACES[3], "new", "delivery", 3), (2, *PLACES[3], "old", "return", 2)]
    assert goods(read(lines(rows), capacity=20)) == ([0, 0, 3, 0], [8, 0, 0, 2], ((1, 2),))


@pytest.mark.parametrize(
    ("titles", "cells", "words", "first", "second"),
    [
        ("weight,deliver_to", ("30,Inn",), "Where do those come from", (0, 30, 1), (30, 0, 1)),
        (
            "demand,pickup,deliver_to",
            (",30,Inn", "30,,"),
            "Where do those come from",
            (0, 30, 1),
            (30, 30, 1),
        ),
        ("Customer ID,type,kg", ("c,P,9", "c,D,9"), "alike in 'Customer ID'", (0, 9, 1), (9, 9, 0)),
        ("pickup,after", ("3,Inn",), "'after' names other stops", (0, 3, 1), (0, 3, 1)),
    ],
)
def test_pairs_in_doubt_are_a_question(titles, cells, words, first, second):
    message = refusal(text := stops(titles, *cells), capacity=99)
    assert words in message
    for way, expected in zip(message.remedies, (first, second), strict=False):
        loads, pickups, pairs = goods(read(text, capacity=99, **way.options))
        assert (sum(loads), sum(pickups), len(pairs)) == expected


@pytest.mark.parametrize(
    ("titles", "cells", "words"),
    [
        ("pickup,deliver_to", ("3,Inn", "", "3,Mil"), "'Forge' has 'Mil', which is none of the places"),
        ("pickup,deliver_to", ("3,Imm",), "'Mill' has 'Imm'"),
        ("pair", ("1", "1"), "nothing says which comes first"),
        ("order,type", ("1,pickup", "1,delivery", "1,delivery"), "goods of 'Mill' go to 'Inn'"),
        ("order,type,kg", ("1,pickup,5", "1,delivery,6"), "'Inn' has 6 in 'kg', but 5 is collected"),
        ("type,kg", ("Exchange,5", "Pickup,6"), "'Mill' has 'Exchange'"),
        ("kg,pallets,pickup", ("5,1,2",), "What is 'pickup' in?"),
        ("weight_kg,Empties", ("5,2",), "What is 'Empties' in?"),
        ("pickup,bottles", ("3,4",), "Does a column hold what is delivered?"),
        ("needs", ("gas",), "no salesman is known to have skills"),
        ("window", ("9-10; noonish",), "'Mill' has '9-10; noonish'"),
        ("priority", ("A", "B"), "'Mill' has 'A' in 'priority'"),
    ],
)
def test_a_fault_is_named_and_its_remedy_works(titles, cells, words):
    text, options = stops(titles, *cells), {"speed": 30, "allow_unserved": True}
    options |= {"capacity": 9} if "bottles" in titles else {}
    assert words in refusal(text, **options)
    assert answered(text, **options).size == 4


@pytest.mark.parametrize(
    ("options", "left_out"),
    [
        ({"ignore": "pickup,deliver_to"}, ("pickup", "deliver_to")),
        ({"pickup_column": "none", "deliver_to_column": "none"}, ("pickup", "deliver_to")),
        ({"loads": False, "ignore": "deliver_to"}, ("pickup", "deliver_to")),
    ],
)
def test_what_is_switched_off_is_left_out(options, left_out):
    problem = read(stops("pickup,deliver_to", "3,Inn"), **options)
    assert (problem.rules, problem.left_out) == ((), left_out)


CREW = 'name,type,skills,Tail lift\nA,van,Gas; ladder,x\nB,van,"ladder, oil",\nC,bike,,'


@pytest.mark.parametrize(
    ("title", "cells", "who"),
    [
        ("needs", ("gas;ladder", "LADDER", "-"), ["A", "AB", "ABC"]),
        ("Required skills", ("gas or oil", "gas | oil", "van"), ["AB", "", "AB"]),
        ("Job type", ("oil", "gas", ""), ["B", "A", "ABC"]),
        ("Certification", ("oil", "", ""), ["B", "ABC", "ABC"]),
        ("Needs tail lift?", ("yes", "no", "x"), ["A", "ABC", "A"]),
        ("vehicle_type", ("bike", "van/bike", "any"), ["C", "ABC", "ABC"]),
        ("allowed_vehicles", ("A; C", "b", ""), ["AC", "B", "ABC"]),
        ("Excluded drivers", ("A", "A; B", ""), ["BC", "C", "ABC"]),
    ],
)
def test_needs(title, cells, who):
    crew = team(CREW if "lift" in title else CREW.replace(",x", ",").replace("Tail lift", "note"))
    assert allowed(read(stops(title, *cells), None, team=crew, allow_unserved=True)) == who


def test_a_tick_that_nobody_has_is_refused():
    assert "nobody meets" in refusal(stops("Tail lift", "yes"), team=team("name,Tail lift\nA,no\nB,no"))


def test_what_only_sounds_like_a_pickup_or_a_priority():
    text = stops("type,kg,Signature required", "Collection point,3,yes", "Shop,4,no")
    problem = read(text, capacity=9, allow_unserved=True)
    assert (problem.pickups, problem.priorities) == ({}, ())


def test_skills_as_numbers_and_lists():
    frame = pd.DataFrame(PLACES, columns=HEAD).assign(skills=[[], [1], [1, 2], [2]])
    crew = pd.DataFrame({"name": ["A", "B"], "skills": [[1, 2], [1]]})
    assert allowed(mtsp.read(frame, team=crew)) == ["AB", "A", "A"]
    assert allowed(mtsp.read(frame, team=crew.assign(name=["2", "1"]).iloc[::-1])) == ["12", "2", "2"]
    document = {"stops": frame.to_dict("records"), "vehicles": crew.to_dict("records")}
    assert allowed(read(json.dumps(document), None)) == ["AB", "A", "A"]


@pytest.mark.parametrize(
    ("titles", "cell"),
    [
        *(
            ("window", cell)
            for cell in ("9:00-12:00; 14:00-17:00", "9-12 and 14-17", "9-12 / 2-5", "14-17|9-12")
        ),
        *(("window", cell) for cell in ('"9am-12pm, 2-5pm"', "9:00-12:00 14:00-17:00", '"9-12\n14-17"')),
        ("Öffnungszeiten", "9.00 - 12.00 Uhr und 14.00 - 17.00 Uhr"),
        ("time_windows", '"[[""09:00"", ""12:00""], [""14:00"", ""17:00""]]"'),
        ("window,second window", "9-12,14-17"),
        ("earliest_1,latest_1,earliest_2,latest_2", "9:00,12:00,14:00,17:00"),
        ("open_am,close_am,open_pm,close_pm", "9:00,12:00,14:00,17:00"),
        ("open,close,open2,close2", "9,12,14,17"),
        ("tw1_start,tw1_end,tw2_start,tw2_end", "540,720,840,1020"),
    ],
)
def test_several_windows(titles, cell):
    unit = {"window_unit": "min"} if "540" in cell else {}
    problem = read(stops(titles, cell), speed=30, **unit)
    assert (problem.windows[1:3], problem.left_out) == ((((540, 720), (840, 1020)), None), ())


def test_several_windows_in_a_frame_and_at_night():
    windows = [None, [("9:00", "12:00"), ("14:00", "17:00")], None, None]
    frame = pd.DataFrame(PLACES, columns=HEAD).assign(windows=windows)
    assert mtsp.read(frame, speed=30).windows[1] == ((540, 720), (840, 1020))
    night = read(stops("window", "22:00-23:00; 01:00-02:00"), speed=30, shift="21:00-05:00")
    assert night.windows[1] == ((1320, 1380), (1500, 1560))
    crew = team("name,shift,break_minutes,break_window\nA,22:00-06:00,30,01:00-02:00")
    assert read(stops(), speed=30, team=crew).team[0].break_window == (1500, 1560)


@pytest.mark.parametrize(
    ("title", "cells", "priorities"),
    [
        ("priority", ("1", "", "20"), [1, 0, 20]),
        ("Prio", ("High", "low", "urgent"), [3, 1, 4]),
        ("Priority (1 = highest)", ("1", "3", ""), [3, 1, 0]),
        ("Priority (5 = lowest)", ("1", "5", "2"), [5, 1, 4]),
        ("Priority (0 = highest)", ("0", "2", ""), [3, 1, 0]),
        ("Priority (lower is more urgent)", ("1", "3", "0"), [3, 1, 0]),
        ("Priority (1 = low; 3 = high)", ("1", "3", "2"), [1, 3, 2]),
        ("Priority (1-5 low to high)", ("1", "5", "2"), [1, 5, 2]),
        ("Priority", ("P1", "P3", "p0"), [3, 1, 4]),
        ("Priority", ("1 - High", "3 - Low", ""), [3, 1, 0]),
        ("Must visit", ("yes", "", ""), [1, 0, 0]),
        ("Low priority", ("yes", "", "no"), [0, 1, 1]),
        ("mandatory", ("x", "", "no"), [1, 0, 0]),
        ("optional", ("yes", "", "no"), [0, 1, 1]),
    ],
)
def test_priorities(title, cells, priorities):
    assert read(stops(title, *cells), allow_unserved=True).day.priorities[1:].tolist() == priorities
    strict = read(stops(title, *cells))
    assert (strict.rules, strict.notes, strict.left_out) == ((), (), ())
    assert strict.replace(allow_unserved=True).day.priorities[1:].tolist() == priorities


@pytest.mark.parametrize(
    ("titles", "cells", "fact"),
    [
        ("priority", ("A", "B"), "Not readable as priorities"),
        ("priority,urgency", ("1,2", "2,1"), "Several columns could be priorities"),
    ],
)
def test_priorities_in_doubt_refuse_no_file_whose_stops_are_all_served(titles, cells, fact):
    problem = read(stops(titles, *cells))
    assert (problem.priorities, problem.left_out) == ((), ())
    assert "'priority'" in problem.understood[fact]


@pytest.mark.parametrize("title", ["Opening hours", "Opening times", "Open"])
def test_a_title_for_a_windows_start_may_have_whole_windows(title):
    problem = read(stops(title, "8:00-10:00; 14:00-16:00", "9-17"), speed=30)
    assert problem.windows[1:3] == (((480, 600), (840, 960)), (540, 1020))


def test_one_shops_lunch_is_not_the_salesmens_break():
    assert "'Lunch break' (a break at a stop)" in refusal(stops("Lunch break", "12:00-13:00"), speed=30)


def test_what_is_to_collect_is_a_pickup():
    assert read(stops("kg,To collect", "5,1", "6,0", "7,2"), capacity=20).pickups == {"kg": (0, 1, 0, 2)}


@pytest.mark.parametrize(
    ("title", "own", "able"),
    [
        ("Skill level", "Skill level", ["AnnBo", "Ann", "Ann"]),
        ("Required skill id", "skills", ["Bo", "", "Ann"]),
    ],
)
def test_skills_that_are_numbers(title, own, able):
    problem = read(stops(title, 1, 2, 3), 2, team=as_file(f"name,{own}\nAnn,3\nBo,1"), allow_unserved=True)
    assert allowed(problem) == able


LUNCH, FIXED = ({"break_time": 30, "break_window": (720, last)} for last in (810, 720))


@pytest.mark.parametrize(
    ("titles", "cells", "fields"),
    [
        (
            "max_km,range_km,max_hours",
            "80,25,7.5",
            {"max_distance": 80, "max_trip_distance": 25, "max_duration": 450},
        ),
        ("Max distance (m)", "80000", {"max_distance": 80}),
        ("Max miles per day", "100", {"max_distance": 160.9344}),
        ("max distance,Reichweite", "80 km,25", {"max_distance": 80, "max_trip_distance": 25}),
        ("Max km per trip", "25", {"max_trip_distance": 25}),
        *(
            ("max_duration", cell, {"max_duration": 450})
            for cell in ("7.5", "450", "27000", "7:30", "7 h 30 min")
        ),
        ("shift_start,max_hours", "7:00,4", {"shift": (420, None), "max_duration": 240}),
        ("max_km,max_hours,break_minutes,break_window", ",0,0,12:00-13:30", {}),
        ("break_minutes,break_window", "30,12:00-13:30", LUNCH),
        ("Pause (min),Pause Zeitfenster", "30,12 bis 13.30", LUNCH),
        ("break_duration,break_earliest,break_latest", "0:30,12:00,1:30 pm", LUNCH),
        ("Lunch (h),Lunch from,Lunch to", "0.5,12:00,13:30", LUNCH),
        ("lunch", "12:00-12:30", FIXED),
        ("break_start,break_end", "12:00,12:30", FIXED),
        ("break_start,break_minutes", "12:00,30", FIXED),
    ],
)
def test_a_teams_limits_and_breaks(titles, cells, fields):
    problem = read(stops(), team=team(f"name,{titles}\nVan,{cells}"), speed=30)
    assert problem.team == (Salesman("Van", 0, **fields),)


@pytest.mark.parametrize(
    ("titles", "cells", "words"),
    [
        ("break_minutes", "30", "needs the times between which it starts"),
        ("break_window", "12:00-13:30", "needs its length"),
        ("break_minutes,break_window", "30,9-10; 12-13", "one window"),
        ("max_distance", "80000", "in km or in m?"),
        ("max_route_length", "25", "cannot plan for"),
        ("break_start", "1e400", "needs its length"),
        ("max_km", "lots", "'lots' in 'max_km'"),
        ("max_km", "-5", "no amount of at least 0"),
        ("break_after_hours", "4.5", "cannot plan for"),
        ("max_driving_hours", "4", "cannot plan for"),
        ("Battery (kWh)", "40", "cannot plan for"),
    ],
)
def test_a_limit_in_doubt_is_named_and_can_be_left_out(titles, cells, words):
    options = {"team": team(f"name,{titles}\nVan,{cells}"), "speed": 30}
    assert words in refusal(stops(), **options)
    assert set(answered(stops(), **options).left_out) == set(titles.split(","))


def test_a_limit_of_0_beside_others_is_a_limit():
    problem = read(stops(), None, team=team("name,max_hours\nA,0\nB,8\nC,"), speed=30, allow_idle=True)
    assert [member.max_duration for member in problem.team] == [0, 480, None]


def test_a_limit_needs_routes_in_its_kind_of_unit():
    minutes = "minutes,A,B\nA,0,5\nB,5,0\n"
    assert "only as times" in refusal(minutes, team=team("name,max_km\nVan,9"))
    assert "like the legs" in refusal(minutes, team=team("name,max_duration\nVan,20"))
    assert refusal(stops(), team=team("name,max_hours\nVan,9")).offers("speed")
    assert answered("x,y\n0,0\n30,40\n", team=team("name,max_km\nVan,900")).team[0].max_distance == 900


def test_limits_and_reloads_for_all():
    above = "Max distance (km),50\nReloads,yes\nReload minutes,12\n\n"
    problem = read(above + stops("break_minutes,break_window,demand", "30,12:00-13:30,9"), None, speed=30)
    assert (problem.max_distance, problem.reloads, problem.reload_time) == (50, True, 12)
    assert (problem.break_time, problem.break_window, problem.windows) == (30, (720, 810), ())
    assert read(stops("max_km", "no")).rules == ()
    flagged = read(stops("demand", 9, 9, 9), None, capacity=9, speed=30, reload_time=5)
    assert (flagged.salesmen, flagged.reloads, flagged.reload_time) == (1, True, 5)


def test_a_workbook_as_a_spreadsheet_types_it():
    rows = [(*HEAD, "Pickup", "Deliver to"), (*PLACES[0],), (*PLACES[1], 30, "Inn"), PLACES[2]]
    crew = [("Driver", "Max hours", "Skills"), ("Ann", 7.5, "gas")]
    problem = read(workbook(Stops=rows, Team=crew), speed=30)
    assert (problem.pairs, problem.team[0].max_duration) == (((1, 2),), 450)
    assert problem.understood["Pairs"] == "'Deliver to'"


def test_a_problem_without_its_file_still_follows_its_cells():
    folder = INPUTS / "rules"
    problem = mtsp.read(folder / "pairs_skills.csv", team=folder / "pairs_skills.team.csv", reload_time=3)
    reading, choices = reading_of(problem, "A notebook")
    assert same_problem(make_problem(reading, choices), problem)
    more = edited(reading, StopEdit(problem.size, "Hut", (52.2, 0.1), {"deliver_to": "Quay", "needs": "gas"}))
    changed = make_problem(more, choices)
    assert (len(changed.pairs), changed.needs[-1]) == (len(problem.pairs) + 1, ("gas",))


def test_or_tools_pairs():
    document = {"distance_matrix": MATRIX, "pickups_deliveries": [[3, 1]]}
    assert read(json.dumps(document)).pairs == ((3, 1),)


def test_all_of_a_request_to_vroom():
    pause = {"id": 1, "service": 600, "time_windows": [[3600, 7200]]}
    vehicle = {"capacity": [9, 4], "skills": [0, 7], "breaks": [pause], "max_distance": 5000}
    job = {"delivery": [2, 0], "pickup": [0, 1], "skills": [0], "time_windows": [[0, 100], [200, 300]]}
    ends = {end: {"id": 1, "location_index": k, "service": k} for k, end in ((2, "pickup"), (1, "delivery"))}
    legs = [row[:3] for row in MATRIX[:3]]
    text = request(
        vehicle,
        job,
        shipments=[{"amount": [3, 1], "skills": [7], "priority": 5, **ends}],
        matrices={"car": {"durations": legs, "distances": [[100 * leg for leg in row] for row in legs]}},
    )
    assert "'breaks on every route' (VROOM takes a break however short" in refusal(text)
    assert read(text, None, ignore="breaks").team[0].break_time is None
    problem = read(text, None, ignore="breaks on every route")
    assert (problem.names[3:], problem.pairs) == (("pickup 1", "delivery 1"), ((3, 4),))
    assert problem.day.pickups.tolist() == [[0, 0], [0, 1], [0, 0], [3, 1], [0, 0]]
    assert (problem.day.loads.sum(axis=0).tolist(), problem.service[3:]) == ([2, 0], (2, 1))
    assert (problem.priorities, problem.windows[1]) == ((0, 0, 0, 5, 5), ((0, 100), (200, 300)))
    assert problem.needs == ((), ("skill 0",), (), ("skill 7",), ("skill 7",))
    (van,) = problem.team
    assert (van.max_distance, van.break_time, van.break_window) == (5000, 600, (3600, 7200))
    assert (problem.distances[0, 3], problem.left_out) == (700, ("breaks on every route",))
    alone = read(request({"capacity": [4]}, {"delivery": [3]}))
    assert (alone.capacity, alone.loads) == ({"": 4}, {"": (0, 3, 0)})
    assert read(request({"max_travel_time": 60})).team[0].max_duration == 60
    assert read(request(jobs=[], shipments=[ends])).pairs == ((1, 2),)


@pytest.mark.parametrize(
    ("head", "section", "fields"),
    [
        ("DISTANCE: 25", "", {"max_distance": 25}),
        ("DISTANCE: 25\nSERVICE_TIME: 1", "", {"max_duration": 25, "max_distance": None}),
        ("VEHICLES_MAX_DURATION: 25", "", {"max_duration": 25}),
        ("", "BACKHAUL_SECTION\n1 0\n2 4\n3 0", {"pickups": {"": (0, 4, 0)}}),
        ("TYPE: PCVRP", "PRIZE_SECTION\n1 0\n2 4\n3 9", {"priorities": (0, 4, 9), "allow_unserved": True}),
        ("VEHICLES: 2", "VEHICLES_RELOAD_DEPOT_SECTION\n1 1\n2 1", {"reloads": True}),
        ("TYPE: MTVRPTWR", "RELEASE_TIME_SECTION\n1 0\n2 0\n3 0", {"rules": ()}),
        (
            "TYPE: PDPTW",
            "PICKUP_AND_DELIVERY_SECTION\n1 0 0 90 0 0 0\n2 -4 0 50 1 3 0\n3 4 5 40 1 0 2",
            {"pairs": ((2, 1),), "pickups": {"": (0, 0, 4)}, "windows": ((0, 90), (0, 50), (5, 40))},
        ),
        (
            "TYPE: VRPSPD",
            "PICKUP_AND_DELIVERY_SECTION\n1 0 0 0 0 0 0\n2 0 0 0 0 3 1\n3 0 0 0 0 0 2",
            {"pairs": (), "pickups": {"": (0, 3, 0)}, "loads": {"": (0, 1, 2)}},
        ),
    ],
)
def test_vrplibs_sections(head, section, fields):
    problem = read(TSP.format(head, section), None)
    assert {name: getattr(problem, name) for name in fields} == fields


def test_vrplibs_allowed_clients():
    text = TSP.format("VEHICLES: 3", "VEHICLES_ALLOWED_CLIENTS_SECTION\n1 2\n2 3\n3 3")
    assert allowed(read(text, None, allow_idle=True)) == ["1", "23"]


def test_li_and_lims_pairs_must_name_each_other():
    text = (INPUTS / "field" / "bad_pickups_and_deliveries.txt").read_text()
    problem = read(text, None)
    assert (problem.salesmen, problem.capacity, problem.pairs[:2]) == (3, {"": 200}, ((1, 2), (3, 4)))
    assert "Node 1 must name" in refusal(text.replace("\t0\t2\n", "\t0\t4\n"))
