"""A crew's rules as files give them: a team, times at the stops, and fixed salesmen."""

import json

import pytest

from mtsp import InputError, Salesman
from mtsp.io.read.templates import TEMPLATES
from tests.io.examples import as_file, lines, read, workbook

TEAM = (Salesman("Van", "Yard", None, 30), Salesman("Bike", "B", "Yard", 12.5))
ROWS = [["name", "start", "end", "speed"], ["Van", "Yard", "", 30], ["Bike", "B", "Yard", 12.5]]
TEAMS = {
    "plain": lines(ROWS),
    "no titles": lines(ROWS[1:]),
    "columns in another order": lines(row[::-1] for row in ROWS),
    "German Excel": "Plan\n\nFahrer;Startort;Ziel;Tempo (km/h)\nVan;Yard;;30\nBike;B;Yard;12,5\n",
    "Chinese": lines([["姓名", "起点", "终点", "速度"], *ROWS[1:]]).encode("gb18030"),
    "UTF-16": lines(ROWS, "\t").encode("utf-16"),
    "units in the cells": lines(ROWS).replace("30", "30 km/h"),
    "a sheet beside the stops": workbook(Stops=[["name", "x", "y"], ["A", 1, 2]], Team=ROWS),
    "JSON": json.dumps([member._asdict() for member in TEAM]),
}


def stops(title, *cells):
    places = ["Yard,0,10", "A,0,10.1", "B,0,10.2", "C,0,10.3"]
    return lines([("name,lat,lon", title), *zip(places, cells, strict=True)])


@pytest.mark.parametrize("kind", TEAMS)
def test_a_team_saved_another_way_is_the_same(kind):
    problem = read(stops("note", *"abcd"), None, team=as_file(TEAMS[kind]))
    assert problem.team == (Salesman("Van", 0, None, 30), Salesman("Bike", 2, 0, 12.5))


def test_miles_an_hour_become_kilometres():
    team = as_file("name,start,speed (mph)\nVan,Yard,10\n")
    assert read(stops("note", *"abcd"), team=team).team[0].speed == pytest.approx(16.09344)


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("name,start,speed\nVan,Yard,fast\n", "Line 2 .*Van.*'fast'"),
        ("name,start,speed\nVan,Yard,0\n", "above 0"),
        ("name,start\nVan,Harbour\n", "Van's start 'Harbour' is not among"),
        ("name,start\nVan,Yard\nVan,B\n", "name of their own"),
        ("name,lat,speed\nVan,0,30\n", "needs its latitude and its longitude"),
        ("name,start,end,speed\n", "from 1 to 500"),
    ],
)
def test_a_fault_in_a_team_is_named(text, complaint):
    with pytest.raises(InputError, match=complaint):
        read(stops("note", *"abcd"), None, team=as_file(text))


def test_the_templates_fit_each_other():
    problem = read(TEMPLATES["stops"], None, team=as_file(TEMPLATES["team"]))
    assert (problem.crew.names, problem.crew.stops.tolist()) == (("Van", "Bike"), [1, 3])


@pytest.mark.parametrize(
    ("title", "cells"),
    [
        ("service_minutes", ("", 6, 90, 0)),
        ("Minutes on site", (0, 6, 90, "")),
        ("Standzeit", ("-", 6, 90, 0)),
        ("停留时间(分钟)", (0, 6, 90, 0)),
        ("Service (h)", (0, 0.1, 1.5, 0)),
        ("service_seconds", (0, 360, 5400, 0)),
        ("service time", ("", "0:06", "1:30", "0:00")),
        ("service", ("", "6 min", "1 h 30 min", "")),
    ],
)
def test_times_at_the_stops_become_minutes(title, cells):
    assert read(stops(title, *cells), speed=30).crew.service.tolist() == pytest.approx([0, 6, 90, 0])


def test_minutes_are_never_added_to_kilometres():
    text = stops("service_minutes", 0, 5, 5, 5)
    with pytest.raises(InputError, match="speed="):
        read(text)
    assert not read(text, service_column="none").rules


@pytest.mark.parametrize(("title", "cell"), [("service", "Express"), ("service level", 2)])
def test_a_service_that_is_no_time_is_left_alone(title, cell):
    assert read(stops(title, *[cell] * 4), speed=30).service == 0


@pytest.mark.parametrize(
    ("title", "cells", "team", "names"),
    [
        ("salesman", ("", 2, "", 1), (), ("1", "2")),
        ("salesman", ("", "2.0", "", "1.0"), (), ("1", "2")),
        ("Driver", ("", "Bo", "any", "Ann"), (), ("Ann", "Bo")),
        ("vehicle", ("", "bike", "", "VAN"), TEAM, ("Van", "Bike")),
    ],
)
def test_a_column_fixes_who_serves_a_stop(title, cells, team, names):
    problem = read(stops(title, *cells), None, team=team)
    assert (problem.assigned, problem.crew.names) == (((1, 1), (3, 0)), names)


@pytest.mark.parametrize(
    ("text", "settings", "complaint"),
    [
        (stops("service_minutes", 0, 5, "long", 5), {"speed": 30}, "'B' has 'long'"),
        (stops("service_minutes", 0, 5, -5, 5), {"speed": 30}, "'B' has '-5'"),
        (stops("salesman", "", "Car", "", ""), {"team": TEAM}, "names 'Car', but the team"),
        (stops("salesman", "", 0, 1, 1), {}, "from 1"),
        (stops("salesman", "", "Ann", "Bo", "Cy"), {}, "only 2"),
    ],
)
def test_a_fault_in_a_rules_column_is_named(text, settings, complaint):
    with pytest.raises(InputError, match=complaint):
        read(text, 2, **settings)
