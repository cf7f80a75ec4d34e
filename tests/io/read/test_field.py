"""Files as routers, planners and map programs write them."""

import io
import json

import numpy as np
import openpyxl
import pytest

import mtsp
from mtsp import InputError, Problem, Solution
from mtsp.io.read.options import File
from mtsp.io.write.loading import load_solution
from tests.io.examples import DEGREES, NAMES, ONE_WAY, lines, read, table

SECONDS = [[0, 60, None], [70, 0, 80], [90, 100, 0]]
METRES = [[0, 600, None], [700, 0, 800], [900, 1000, 0]]
MEANT = [[0, 60, np.inf], [70, 0, 80], [90, 100, 0]]
LEGS = [(a, b, SECONDS[a][b], METRES[a][b]) for a in range(3) for b in range(3)]
KM = [[metres and metres / 1000 for metres in row] for row in METRES]


def notes_of(problem):
    return " ".join(problem.notes)


@pytest.mark.parametrize(
    "title",
    [
        "Average unloading time at store (min)",
        "Time spent at customer in minutes",
        "Expected visit duration",
        "Minutes needed per drop",
        "Typical service time on a weekday",
    ],
)
def test_a_service_column_in_the_users_own_words(title):
    assert read(table(f"name,lat,lon,{title}", "{n},{a},{b},{i}"), speed=30).service == (0, 1, 2, 3, 4, 5)


@pytest.mark.parametrize("title", ["Driving time to store (min)", "Minutes since last visit"])
def test_other_minutes_are_no_service(title):
    assert read(table(f"name,lat,lon,{title}", "{n},{a},{b},{i}"), speed=30).service == 0


@pytest.mark.parametrize(
    ("kind", "depot"),
    [("Distribution Centre", 4), ("Regional fulfillment center", 4), ("Verteilzentrum", 4), ("Bakehouse", 0)],
)
def test_a_kind_of_depot_in_a_column_of_types(kind, depot):
    problem = read(table("name,lat,lon,k,Type", "{n},{a},{b},{k},Shop").replace("5,Shop", f"5,{kind}"))
    assert problem.depot == depot


@pytest.mark.parametrize(
    "code", [-1, 2147483647, 4294967295, 9999, 999999, 1e9, 9223372036854775807, 1.7976931348623157e308]
)
def test_a_code_for_no_way_is_no_leg(code):
    matrix = ONE_WAY.copy()
    matrix[1, 3] = code
    problem = read(lines(matrix))
    assert (problem.matrix[1, 3], "code for no way" in notes_of(problem)) == (np.inf, True)


def test_a_long_leg_that_only_looks_like_a_code_stays_and_next_door_is_zero():
    assert read(lines([[0, 9999, 5000], [4000, 0, -0.1], [7000, 8000, 0]])).matrix.tolist()[:2] == [
        [0, 9999, 5000],
        [4000, 0, 0],
    ]


def element(seconds, metres):
    return (
        {"status": "OK", "duration": {"value": seconds}, "distance": {"value": metres}}
        if seconds is not None
        else {"status": "ZERO_RESULTS"}
    )


@pytest.mark.parametrize(
    ("reply", "unit"),
    [
        ({"times": SECONDS, "distances": METRES}, "m"),
        ({"status": "finished", "solution": {"times": SECONDS, "distances": METRES}}, "m"),
        ({"durations": SECONDS, "distances": METRES, "sources": [{"location": [9, 47]}] * 3}, "m"),
        ({"durations": SECONDS, "distances": KM, "metadata": {"query": {"units": "km"}}}, "km"),
        ({"sources_to_targets": {"durations": SECONDS, "distances": KM}, "units": "miles"}, "mi"),
        (
            {
                "sources_to_targets": [
                    [{"time": t, "distance": d} for t, d in zip(*rows, strict=True)]
                    for rows in zip(SECONDS, KM, strict=True)
                ]
            },
            "km",
        ),
        (
            {"origin_addresses": list("ABC"), "destination_addresses": list("ABC"), "status": "OK"}
            | {
                "rows": [
                    {"elements": list(map(element, *rows))} for rows in zip(SECONDS, METRES, strict=True)
                ]
            },
            "m",
        ),
        (
            [
                {"originIndex": a, "destinationIndex": b}
                | ({} if t is None else {"duration": f"{t}s", "distanceMeters": d})
                for a, b, t, d in reversed(LEGS)
            ],
            "m",
        ),
    ],
)
def test_each_routers_reply(reply, unit):
    problem = read(json.dumps(reply))
    assert (problem.matrix.tolist(), problem.unit, problem.distance_unit) == (MEANT, "s", unit)
    assert problem.distances[1, 2] == (800 if unit == "m" else 0.8)


@pytest.mark.parametrize(
    ("reply", "unit"),
    [
        ({"distances": METRES, "info": {"took": 1}}, "m"),
        ({"status": "finished", "solution": {"distances": METRES}}, "m"),
        (
            {"sources_to_targets": [[{"distance": d} for d in row] for row in METRES], "units": "miles"}
            | {"locations": [{"lat": 47, "lon": 9 + k} for k in range(3)]},
            "mi",
        ),
        (
            {"originAddresses": list("ABC"), "destinationAddresses": list("ABC")}
            | {"rows": [{"elements": [{"distance": {"value": d}} for d in row]} for row in METRES]},
            "m",
        ),
        (
            [
                {"originIndex": a, "destinationIndex": b} | ({"distanceMeters": d} if d else {})
                for a, b, _, d in LEGS
            ],
            "m",
        ),
    ],
)
def test_a_reply_with_distances_only_keeps_their_unit(reply, unit):
    problem = read(json.dumps(reply))
    assert (problem.matrix[1, 2], problem.unit) == (800, unit)


@pytest.mark.parametrize(
    "reply",
    [
        {"code": "TooBig", "message": "Too many"},
        {"error": {"code": 6004, "message": "Too many"}, "info": {}},
        {"error_code": 150, "error": "Too many", "status_code": 400, "status": "Bad Request"},
        {"origin_addresses": [], "rows": [], "status": "MAX_ELEMENTS_EXCEEDED", "error_message": "Too many"},
        [{"error": {"code": 400, "message": "Too many", "status": "INVALID_ARGUMENT"}}],
    ],
)
def test_a_routers_error_is_reported_as_its_own(reply):
    with pytest.raises(InputError, match=r"router's error.*Too many"):
        read(json.dumps(reply))


@pytest.mark.parametrize("key", ["distance", "snapped_distance"])
def test_a_point_that_was_moved_far_is_named(key):
    places = [
        {"location": [11, 48 + k], "name": name, key: 4 + 900 * k**2 % 3600} for k, name in enumerate("ABC")
    ]
    assert "moved 'B' up to 904 m" in notes_of(
        read(json.dumps({"code": "Ok", "durations": SECONDS, "sources": places}))
    )


def test_a_request_to_vroom_with_its_matrix_and_rules():
    jobs = [
        {
            "id": 7,
            "location_index": 2,
            "service": 30,
            "delivery": [2],
            "time_windows": [[36000, 39600]],
            "skills": [1],
        },
        {"id": 8, "description": "Mill", "location_index": 0, "delivery": [3]},
    ]
    vehicles = [{"id": 1, "start_index": 1, "end_index": 1, "capacity": [4], "time_window": [28800, 61200]}]
    request = {"vehicles": vehicles, "jobs": jobs, "matrices": {"car": {"durations": SECONDS}}}
    problem = read(json.dumps(request), None, ignore="skills")
    assert (problem.names, problem.matrix[0].tolist(), problem.service) == (
        ("Depot", "7", "Mill"),
        [0, 80, 70],
        (0, 30, 0),
    )
    assert (problem.windows[1], problem.team[0].shift) == ((36000, 39600), (28800, 61200))
    assert (problem.day.loads.sum(), problem.day.capacity.tolist(), problem.left_out) == (
        5,
        [[4]],
        ("skills",),
    )
    with pytest.raises(InputError, match="location"):
        read(json.dumps({"vehicles": [{"id": 1, "start": [11, 48]}], "jobs": [{"id": 2}]}))


def test_places_beside_several_matrices():
    places = [
        {"id": 9 - k, "name": name, "lat": a, "lon": b}
        for k, (name, (a, b)) in enumerate(zip(NAMES, DEGREES.tolist(), strict=True))
    ]
    text = json.dumps({"stops": places, "minutes": ONE_WAY.tolist(), "km": (2 * ONE_WAY).tolist()})
    with pytest.raises(InputError, match="value_column='minutes'"):
        read(text)
    problem = read(text, value_column="minutes")
    assert (problem.names, problem.unit, problem.matrix.tolist()) == (NAMES, "min", ONE_WAY.tolist())


def test_a_matrix_with_other_columns_and_labels_spelled_otherwise():
    text = "min,Old_Mill,Remark,St-Ann,Inn,service_minutes\n"
    text += "Old Mill,0,,1,2,0\nSt. Ann,3,ring twice,0,4,5\nInn,5,,6,0,7\n"
    problem = read(text)
    assert problem.matrix.tolist() == [[0, 1, 2], [3, 0, 4], [5, 6, 0]]
    assert (problem.columns["Remark"], problem.service) == (("", "ring twice", ""), (0, 5, 7))
    drawn = read(text, coordinates=File(b"name,x,y\nINN,3,0\nStAnn,2,0\nOld-Mill,1,0\n", "places"))
    assert drawn.coordinates[:, 0].tolist() == [1, 2, 3]


@pytest.mark.parametrize(
    ("system", "scale", "geographic"),
    [(7844, 1, True), (4267, 1, True), (6668, 1, True), (25832, 10**4, False)],
)
def test_a_system_in_degrees_is_no_plane(system, scale, geographic):
    points = [
        {"type": "Feature", "geometry": {"type": "Point", "coordinates": [b * scale, a * scale]}}
        for a, b in DEGREES.tolist()
    ]
    crs = {"type": "name", "properties": {"name": f"urn:ogc:def:crs:EPSG::{system}"}}
    assert (
        read(json.dumps({"type": "FeatureCollection", "crs": crs, "features": points})).geographic
        == geographic
    )


def test_kml_with_shown_names_a_table_in_a_description_and_a_track():
    marks = "".join(
        f"""<Placemark><name>{name}</name><description><![CDATA[<table><tr><td>x</td></tr></table>]]></description>
        <ExtendedData><Data name="f1"><displayName>Service minutes</displayName><value>{k}</value></Data>
        <SchemaData><SimpleData name="f2">{name}!</SimpleData></SchemaData></ExtendedData>
        <Point><coordinates>11.{k},48</coordinates></Point></Placemark>"""
        for k, name in enumerate("ABC")
    )
    shown = "<displayName><![CDATA[<b>Note</b>]]></displayName>"
    schema = f'<Schema><SimpleField name="f2">{shown}</SimpleField></Schema>'
    track = "<Placemark><gx:Track><gx:coord>11 48 0</gx:coord></gx:Track></Placemark>"
    problem = read(f'<kml xmlns:gx="urn:gx"><Document>{marks}{schema}{track}</Document></kml>', speed=30)
    assert (problem.service, problem.columns["Note"]) == ((0, 1, 2), ("A!", "B!", "C!"))


def test_hidden_rows_are_a_question():
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active.row_dimensions[2].hidden = True
    sheet = book.create_sheet("Stops")
    for row in [
        ("name", "lat", "lon"),
        *((name, *at) for name, at in zip(NAMES, DEGREES.tolist(), strict=True)),
    ]:
        sheet.append(row)
    sheet.row_dimensions[4].hidden = sheet.row_dimensions[20].hidden = True
    book.save(file)
    with pytest.raises(InputError, match=r"hidden or filtered out: 4\. "):
        read(file.getvalue())
    assert read(file.getvalue(), hidden_rows="read").names == NAMES
    assert read(file.getvalue(), hidden_rows="skip").names == NAMES[:2] + NAMES[3:]


def test_cordeaus_depots_become_a_team():
    text = "2 1 3 2\n0 80\n50 90\n1 1 0 2 7 1 2 1 2\n2 2 0 2 30 1 2 1 2\n3 9 0 2 16 1 2 1 2\n"
    text += "4 0 0 0 0 0 0\n5 10 0 0 0 0 0\n"
    problem = read(text, None, ignore="duration")
    assert (problem.crew.starts.tolist(), problem.day.capacity.tolist()) == ([3, 4], [[80], [90]])
    assert mtsp.solve(problem, iterations=2).solution.lengths == (8, 4)
    assert (problem.left_out, [one.max_duration for one in read(text, None).team]) == (
        ("duration",),
        [None, 50],
    )
    with pytest.raises(InputError, match="promises 7 more lines, but 6"):
        read(text.rpartition("5 10")[0])


def test_lkhs_own_file_of_routes():
    text = "a, Cost: 9_14\nThe tours traveled by the 2 salesmen are:\n"
    text += "1 4 2 1 (#2)  Cost: 9\n1 3 1 (#1)  Cost: 5\n"
    problem = Problem.from_coordinates(DEGREES[:4], 2)
    assert load_solution(problem, text.encode(), "a.sol").routes == ((3, 1), (2,))


def test_a_sheets_name_with_emoji_keeps_excels_limit(tmp_path):
    problem = Problem.from_coordinates(DEGREES[:3], 2, salesman_names=["a" + "🚚" * 30, "a" + "🚚" * 31])
    mtsp.write(Solution(problem, [[1], [2]]), path := tmp_path / "a.xlsx")
    assert [len(name.encode("utf-16-le")) <= 62 for name in openpyxl.load_workbook(path).sheetnames] == [
        True
    ] * 3
    assert mtsp.read_solution(problem, path).routes == ((1,), (2,))
