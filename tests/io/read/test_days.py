"""Loads, windows, capacities and shifts, as people write them."""

import math
from datetime import datetime, time

import numpy as np
import pytest
import vrplib

import mtsp
from mtsp import InputError, Salesman
from mtsp.io.read.edits import StopEdit, edited
from mtsp.io.read.options import File, ReadOptions
from mtsp.io.read.problems import understand
from mtsp.io.write.template import day_template
from tests.io.examples import INPUTS, as_file, read, workbook

PLACES = ("Yard,53.41,-2.24", "Mill,53.52,-2.2", "Inn,53.44,-2.19")


def stops(titles, *cells, **options):
    """The depot's cells are empty."""
    rows = zip(PLACES, ("," * titles.count(","), *cells), strict=True)
    return read(
        f"name,lat,lon,{titles}\n" + "".join(f"{place},{own}\n" for place, own in rows),
        **{"speed": 30} | options,
    )


def hours(problem, place=1):
    return problem.day.earliest[place] / 60, problem.day.latest[place] / 60


@pytest.mark.parametrize(
    ("cell", "meant"),
    [
        ("1pm - 3pm", (13, 15)),
        ("1-3pm", (13, 15)),
        ("11-1pm", (11, 13)),
        ("9-5", (9, 17)),
        ("9 a.m. to 12 p.m.", (9, 12)),
        ("9:30–noon", (9.5, 12)),
        ("0930-1400", (9.5, 14)),
        ("9.30 - 14.00", (9.5, 14)),
        ("9h30-14h", (9.5, 14)),
        ("von 9 bis 12 Uhr", (9, 12)),
        ("between 9:00 and 10:30", (9, 10.5)),
        ("before 12:00", (0, 12)),
        ("after 2pm", (14, math.inf)),
        ("14:00-", (14, math.inf)),
        ("13:00", (13, 13)),
        ("18:00-24:00", (18, 24)),
        ("22:00-02:00", (22, 26)),
        ("2026-03-02 09:00 - 2026-03-02 11:00", (9, 11)),
        ("any time", (0, math.inf)),
        ("", (0, math.inf)),
    ],
)
def test_a_window_in_one_cell(cell, meant):
    assert hours(stops("Time window", cell, "8:00-20:00", windows=True)) == meant


@pytest.mark.parametrize(
    "titles",
    [
        "earliest,latest",
        "Ready time,Due time",
        "tw_start,tw_end",
        "Window Start,Window End",
        "timeWindowFrom,timeWindowTo",
        "Opens,Closes",
        "from,to",
        "Deliver after,Deliver before",
        "Earliest arrival,Latest arrival",
        "Zeitfenster von,Zeitfenster bis",
        "start_time,end_time",
    ],
)
def test_the_titles_of_a_windows_two_ends(titles):
    assert hours(stops(titles, "13:00,15:30", ",", windows=True)) == (13, 15.5)
    plain = stops(titles, "13:00,15:30", ",", windows=False)
    assert (plain.windows, plain.left_out) == ((), tuple(titles.split(",")))


@pytest.mark.parametrize(
    ("titles", "cells", "options"),
    [
        ("earliest,latest", "9,10.5", {}),
        ("earliest,latest", "0900,1030", {}),
        ("earliest,latest", "9.00,10.30", {}),
        ("earliest,latest", "0.375,0.4375", {}),
        ("earliest,latest", "32400,37800", {}),
        ("earliest_min,latest_min", "540,630", {}),
        ("earliest,latest", "540,630", {"window_unit": "min"}),
        ("earliest,latest", "900,1030", {"window_unit": "hhmm"}),
        ("a,b", "9:00,10:30", {"earliest_column": "a", "latest_column": 5, "windows": None}),
    ],
)
def test_bare_numbers_and_named_columns(titles, cells, options):
    assert hours(stops(titles, cells, ",", **{"windows": True} | options)) == (9, 10.5)


@pytest.mark.parametrize(
    ("titles", "cell", "words"),
    [
        ("window", "soonish", "'Mill' has 'soonish' in 'window'"),
        ("window", "9-12-14", "no windows such as"),
        ("earliest,latest", "15:00,13:00", "'Mill' ends at 13:00, before"),
        ("earliest,latest", "25:00,26:00", "'25:00'"),
        ("earliest,latest", "900,1030", "window_unit='hhmm'"),
    ],
)
def test_a_bad_window_is_refused_by_its_stop_but_only_if_it_counts(titles, cell, words):
    with pytest.raises(InputError, match=words):
        stops(titles, cell, "," * titles.count(","), windows=True)
    assert stops(titles, cell, "," * titles.count(","), windows=False).size == 3


def test_windows_need_time_and_dates_alone_are_none():
    with pytest.raises(InputError, match=r"'earliest' and 'latest', needs routes .* in time.*speed"):
        stops("earliest,latest", "9:00,10:00", ",", windows=True, speed=None)
    dated = stops("due date", "2026-03-02", "2026-03-03", windows=True)
    assert dated.windows == ()


def test_what_only_sounds_like_a_window_or_a_shift_is_none():
    assert stops("windows,ready", "3,yes", "12,no", windows=True).windows == ()
    team = as_file("name,start at,end at,phone\nVan,Yard,Inn,8")
    assert stops("note", "a", "b", team=team).team == (Salesman("Van", 0, 2),)


def test_a_spreadsheets_own_cells_and_a_matrix_in_seconds():
    day = datetime(2026, 3, 2)
    rows = [("name", "lat", "lon", "earliest", "latest"), ("Yard", 53.41, -2.24)]
    rows += [
        ("Mill", 53.52, -2.2, time(9), time(10, 30)),
        ("Inn", 53.44, -2.19, day.replace(hour=23), day.replace(day=3, hour=1)),
    ]
    problem = read(workbook(Stops=rows), speed=30, windows=True)
    assert [hours(problem, 1), hours(problem, 2)] == [(9, 10.5), (23, 25)]
    matrix = "seconds,Yard,Mill,Inn\nYard,0,60,70\nMill,61,0,80\nInn,71,81,0\n"
    assert read(matrix, coordinates=File(workbook(Stops=rows), "a"), windows=True).windows[1] == (
        32400,
        37800,
    )


def test_on_a_night_shift_the_small_hours_are_the_next_days():
    night = stops("window", "01:00-02:00", "22:30-23:00", windows=True, shift="22:00-06:00")
    assert [night.shift, hours(night, 1), hours(night, 2)] == [(1320, 1800), (25, 26), (22.5, 23)]


@pytest.mark.parametrize(
    ("titles", "cells", "capacity", "meant"),
    [
        ("demand", "12", 20, {"": 20}),
        ("Weight (kg)", "12", "20", {"kg": 20}),
        ("load", "12 kg", {"kg": 20}, {"kg": 20}),
        ("Quantity", "12", 20, {"": 20}),
        ("Gewicht", "12", {"kg": 20}, {"weight": 20}),
        ("demand_kg,demand_crates", "12,1", "crates=2,kg=20", {"kg": 20, "crates": 2}),
        ("weight,boxes,floor", "12,1,3", {"weight": 20, "boxes": 2}, {"weight": 20, "boxes": 2}),
        ("Weight kg,Volume (m³)", "12,1", {"kg": 20, "m3": 2}, {"kg": 20, "m3": 2}),
    ],
)
def test_loads_are_matched_to_capacities_by_name(titles, cells, capacity, meant):
    day = stops(titles, cells, cells, capacity=capacity).day
    assert (dict(zip(day.measures, day.capacity[0], strict=True)), day.loads[1, 0]) == (meant, 12)


@pytest.mark.parametrize(
    ("titles", "cells", "capacity", "words"),
    [
        ("demand", ("3", "heavy"), 9, "'Inn' has 'heavy' in 'demand'"),
        ("demand", ("3", "-2"), 9, "'Inn' has '-2' in 'demand'"),
        ("demand", ("3 kg", "2 crates"), 9, "'2 crates' in 'demand', which is no load in kg"),
        (
            "demand_kg,demand_crates",
            ("1,1", "1,1"),
            9,
            "names no measure, but the loads are in 'kg', 'crates'",
        ),
        ("demand_kg", ("1", "1"), "crates=9", "is in 'crates', but the loads are in 'demand_kg'"),
        ("demand", ("1", "1"), "much", "must be like 650"),
        ("demand", ("1", "1"), -1, "at least 0"),
        ("floor", ("1", "1"), 9, "no column of loads"),
    ],
)
def test_what_is_no_load_or_no_capacity_is_refused(titles, cells, capacity, words):
    with pytest.raises(InputError, match=words):
        stops(titles, *cells, capacity=capacity)


def test_loads_that_are_missing_or_bind_nothing_are_noted():
    assert "so 0: 'Inn'" in stops("demand", "3", "", capacity=5).notes[0]
    assert "No capacity is known" in stops("demand", "3", "").notes[0]
    assert stops("demand", "3", "3", salesmen=None, capacity=4).salesmen == 2


@pytest.mark.parametrize(
    "text",
    [
        "name,capacity_kg,shift_start,shift_end\nVan,650,07:00,18:00",
        "Vehicle;Max weight (kg);Shift\nVan;650 kg;7am - 6pm",
        "driver,payload kg,start time,end time\nVan,650,7:00,6:00 pm",
        "name,start,end,kg capacity\nVan,07:00,18:00,650",
    ],
)
def test_a_teams_capacities_and_shifts(text):
    (van,) = stops("demand_kg", "1", "1", loads=True, team=as_file(text)).team
    assert van == Salesman("Van", 0, capacity={"kg": 650}, shift=(420, 1080))


def test_a_teams_capacities_and_shifts_count_unless_they_are_switched_off():
    day, fleet = INPUTS / "days" / "day.csv", INPUTS / "days" / "fleet.csv"
    whole, plain = mtsp.read(day, team=fleet), mtsp.read(day, team=fleet, loads=False, windows=False)
    assert (whole.team[1].capacity, whole.team[1].shift) == ({"kg": 324, "crates": 11}, (570, 900))
    assert (whole.notes, whole.left_out) == ((), ())
    assert [rule.name for rule in plain.rules] == ["service", "team"]
    assert set(plain.left_out) == {"demand_kg", "demand_crates", "earliest", "latest", "shifts"}
    assert mtsp.read(day, team=fleet, shift="6-20").day.opens.tolist() == [420, 570, 480]


@pytest.mark.parametrize("name", ["solomon/R101.txt", "homberger/RC2_10_1.txt", "cvrp/X-n157-k13.vrp"])
def test_the_benchmarks_are_read_as_vrplib_reads_them(shared, name):
    is_solomon, path = name.endswith(".txt"), shared / "data" / name
    theirs = vrplib.read_instance(path, "solomon" if is_solomon else "vrplib", compute_edge_weights=False)
    problem = mtsp.read(path)
    assert np.array_equal(problem.coordinates, theirs["node_coord"])
    assert (problem.loads[""], problem.capacity) == (tuple(theirs["demand"]), {"": theirs["capacity"]})
    if is_solomon:
        assert np.array_equal(problem.windows, theirs["time_window"])
        assert (problem.service, problem.salesmen) == (tuple(theirs["service_time"]), theirs["vehicles"])
        assert (problem.day.opens[0], problem.day.closes[0]) == tuple(theirs["time_window"][0])


VRPTW = """NAME : small
TYPE : VRPTW
DIMENSION : 3
CAPACITY : 7
SERVICE_TIME : 2
EDGE_WEIGHT_TYPE : EUC_2D
NODE_COORD_SECTION
1 0 0
2 3 4
3 6 8
DEMAND_SECTION
1 0
3 5
2 4
TIME_WINDOW_SECTION
1 0 100
2 10 20
3 30 40
EOF
"""


def test_vrplibs_rules_count_unless_they_are_left_out():
    plain, day = read(VRPTW, loads=False, windows=False, service=0), read(VRPTW, 2)
    assert (plain.rules, set(plain.left_out)) == ((), {"service", "demand", "earliest", "latest"})
    assert (day.loads, day.capacity, day.service) == ({"": (0, 4, 5)}, {"": 7}, (2, 2, 2))
    assert day.windows == ((0, 100), (10, 20), (30, 40))
    damaged = VRPTW.replace("3 5\n", "")
    assert read(damaged, ignore="DEMAND_SECTION").left_out == ("DEMAND_SECTION",)
    with pytest.raises(InputError, match=r"DEMAND_SECTION must have a line for each node.*ignore="):
        read(damaged)


def test_a_short_line_in_solomons_format_is_named():
    with pytest.raises(InputError, match="Line 12 must hold a customer's 7 numbers"):
        read((INPUTS / "days" / "solomon.txt").read_text().replace("  170  ", "  "))


def test_the_template_and_the_sample_load_without_a_note(tmp_path):
    (path := tmp_path / "day.xlsx").write_bytes(day_template())
    for problem in (mtsp.read(path), mtsp.read(path, team=path), mtsp.read("delivery_day")):
        assert problem.notes == ()
        assert {"loads", "windows", "shift"} <= {rule.name for rule in problem.rules if rule.binds(problem)}
        assert mtsp.solve(problem, iterations=3).solution.unserved == ()
    assert mtsp.read(path).crew.names == ("Van", "Cargo bike")


def test_edits_change_add_and_remove_a_stop():
    reading = understand(
        File(b"id,name,x,y,depot,note\n7,A,1,0,,a\n8,B,2,0,x,b\n9,C,3,0,,c\n", "f"), ReadOptions()
    )
    for edit in (
        StopEdit(2, "Cee", (3, 1), {"latest": "9"}),
        StopEdit(3, "D", (4, 0), {"note": "d"}),
        StopEdit(0),
    ):
        reading = edited(reading, edit)
    places = reading.places
    assert (places.names, places.depot, reading.ids) == (("B", "Cee", "D"), 0, ("8", "9", ""))
    assert places.coordinates.tolist() == [[2, 0], [3, 1], [4, 0]]
    assert (places.columns["note"], places.columns["latest"]) == (("b", "c", "d"), ("", "9", ""))
    matrix = understand(File(b"km,A,B,C\nA,0,1,2\nB,3,0,4\nC,5,6,0\n", "f"), ReadOptions())
    assert edited(matrix, StopEdit(1)).places.matrix.tolist() == [[0, 2], [5, 0]]
    with pytest.raises(InputError, match="needs its position"):
        edited(matrix, StopEdit(3, "D"))
