"""Tables of stops as people save them: each gives the clean file's places, or says why not."""

import json

import numpy as np
import pandas as pd
import pytest

from mtsp import InputError
from mtsp.io.read.options import AmbiguousError
from mtsp.io.read.templates import TEMPLATES
from tests.io.examples import DEGREES, INPUTS, NAMES, POINTS, read, table, workbook

CLEAN = table("name,lat,lon", "{n},{a},{b}")
ROWS = [[name, *point] for name, point in zip(NAMES, DEGREES.tolist(), strict=True)]
FRAME = pd.DataFrame(ROWS, columns=["name", "lat", "lon"])
TITLES = ["name", "lat", "lon"]


def commas(text):
    return text.replace(".", ",")


def in_minutes(angle, form):
    return form.format(
        d=int(angle), m=int(angle * 60 % 60 + 1e-9), s=(angle * 3600 + 1e-7) % 60, dm=angle * 60 % 60
    )


def angles(north, east, row="{n}\t{a}\t{b}", head="name\tlat\tlon"):
    return table(head, row, np.array([(in_minutes(a, north), in_minutes(b, east)) for a, b in DEGREES]))


def features(**more):
    points = [
        {"type": "Feature", "properties": {"Name": n}, "geometry": {"type": "Point", "coordinates": [b, a]}}
        for n, a, b in ROWS
    ]
    return json.dumps({"type": "FeatureCollection", "features": points, **more})


ON_THE_GLOBE = {
    "trailing separators": table("name,lat,lon,,,", "{n},{a},{b},,,", tail=",,,,,\n,,,,,\n"),
    "leading empty columns": table(",,name,lat,lon", ",,{n},{a},{b}"),
    "titles with numbers": "Tour 12,2026\nPrinted,3.5.2026,14:30\n\n" + CLEAN,
    "a title about coordinates": "Stops with latitude and longitude\n" + CLEAN,
    "comments": "# exported 2026-01-05\n" + CLEAN + "# end\n",
    "a row of units": CLEAN.replace("lon\n", "lon\n,deg,deg\n"),
    "totals": CLEAN + f"Total,{DEGREES[:, 0].sum():.4f},{DEGREES[:, 1].sum():.4f}\n",
    "a footnote": CLEAN + "\nSource: the customer list\n",
    "titles again": CLEAN.replace("Rathaus", "name,lat,lon\nRathaus"),
    "pandas": FRAME.to_csv(),
    "pandas printed": FRAME.to_string(),
    "R": table('"","name","lat","lon"', '"{k}","{n}",{a},{b}'),
    "GTFS": table("stop_id,stop_name,stop_lat,stop_lon,zone_id", "S{k},{n},{a},{b},1"),
    "camel case": table("customerId,customerName,gpsLatitude,gpsLongitude", "{k},{n},{a},{b}"),
    "units in titles": table("Name,Latitude (°N),Longitude (°E),Weight (kg)", "{n},{a},{b},1.25"),
    "x and y that say more": table("Name,X (Longitude),Y (Latitude)", "{n},{b},{a}"),
    "parcel sizes": table("Name;Länge;Breite;Höhe;Lat;Lon", "{n};30;20;10;{a};{b}"),
    "German short": commas(table("Kunde;PLZ;Breite;Länge", "{n};8033{k};{a};{b}")),
    "opening hours": table("name,from,to,lat,lon", "{n},08:00,17:00,{a},{b}"),
    "an address first": table("address,name,lat,lon", '"Hauptstr. {k}, München",{n},{a},{b}'),
    "a line break in a cell": table("name,note,lat,lon", '{n},"ring\ntwice",{a},{b}'),
    "Spanish": table("Nombre;Longitud;Latitud", "{n};{b};{a}"),
    "Russian": table("Название;Широта;Долгота", "{n};{a};{b}"),
    "Chinese": table("序号,客户名称,经度(E),纬度(N)", "{k},{n},{b},{a}"),
    "Chinese in one cell": table("名称,经纬度", '{n},"{b},{a}"'),
    "Japanese": table("名前,緯度,経度", "{n},{a},{b}"),
    "one cell, unquoted": table("name,coordinates", "{n},{a}, {b}"),
    "one cell, in brackets": table("name;location", "{n};({a}, {b})"),
    "one cell, longitude first": table("name;lon,lat", "{n};{b},{a}"),
    "WKT": table("WKT,name", '"POINT ({b} {a})",{n}'),
    "map links": table("name\tlink", "{n}\thttps://maps.example/?q={a},{b}"),
    "hemispheres": table("name,lat,lon", "{n},{a}° N,{b}° E"),
    "hemispheres outrank titles": table("name,lat,lon", "{n},{b} E,{a} N"),
    "text for Excel": table("name,lat,lon", '{n},="{a}",\'{b}'),
    "exponents": table("name,lat,lon", "{n},{a:E},{b:E}"),
    "minutes and seconds": angles("{d}° {m}′ {s:.2f}″ N", "{d}° {m}′ {s:.2f}″ O", head="Name\tBreite\tLänge"),
    "decimal minutes": angles("N {d}° {dm:.4f}'", "E 0{d}° {dm:.4f}'"),
    "colons": angles("{d}:{m}:{s:.2f}", "{d}:{m}:{s:.2f}"),
    "seconds in one cell": angles("{d}°{m}'{s:.2f}\"N", "{d}°{m}'{s:.2f}\"E", "{n}\t{a} {b}", "name\twhere"),
    "a column each for degrees, minutes and seconds": angles(
        "{d},{m},{s:.2f},N", "{d},{m},{s:.2f},E", "{a},{b},{n}", "LatD,LatM,LatS,NS,LonD,LonM,LonS,EW,City"
    ),
    "a column for minutes": angles("{d}\t{dm:.4f}", "{d}\t{dm:.4f}", head="name\tlat\tmin\tlon\tmin"),
    "empty rows to the end of the sheet": CLEAN + ",,\n" * 1_000_000,
    "side by side": FRAME.T.to_csv(header=False),
    "whole lines quoted": table('"name,lat,lon"', '"{n},{a},{b}"'),
    "JSON records": FRAME.to_json(orient="records"),
    "JSON nested": json.dumps({"stops": [{"name": n, "at": {"lat": a, "lng": b}} for n, a, b in ROWS]}),
    "GeoJSON": features(),
    "GPX": table("<gpx>", '<wpt lat="{a}" lon="{b}"><name>{n}</name></wpt>', tail="</gpx>"),
    "KML": table(
        "<kml>",
        "<Placemark><name>{n}</name><Point><coordinates>{b},{a},0</coordinates></Point></Placemark>",
        tail="</kml>",
    ),
    "xls": (INPUTS / "stops_excel_97.xls").read_bytes(),
    "xlsx": workbook(Stops=[TITLES, *ROWS]),
    "xlsx, offset": workbook(
        Read_me=[["Hello"]], Stops=[[], [None, "Plan"], *([None, *r] for r in [TITLES, *ROWS])]
    ),
    "xlsx, far right": workbook(Stops=[[None] * 4 + row for row in [TITLES, *ROWS]]),
    "xlsx, text with commas": workbook(Stops=[TITLES, *([n, commas(str(a)), b] for n, a, b in ROWS)]),
    "xlsx, merged titles": workbook(Stops=[["name", "Position"], [None, "lat", "lon"], *ROWS]),
    "xlsx, CSV in column A": workbook(Stops=[[line] for line in CLEAN.splitlines()]),
    "xlsx, with a team": workbook(
        Team=[["name", "start", "end", "speed"], ["Van", "Lager", None, 30]], Stops=[TITLES, *ROWS]
    ),
}


@pytest.mark.parametrize("kind", ON_THE_GLOBE)
def test_degrees_saved_another_way_give_the_same_places(kind):
    problem = read(ON_THE_GLOBE[kind], windows=False)
    assert (problem.metric, problem.names, problem.depot) == ("great_circle", NAMES, 0)
    np.testing.assert_allclose(problem.coordinates, DEGREES, rtol=0, atol=1e-5)


IN_A_PLANE = {
    "a count first": table("6", "{a:g} {b:g}", POINTS),
    "numbered from 0": table("", "{i}\t{a:g}\t{b:g}", POINTS),
    "numbered, with EOF": table("", "{k} {a} {b}", POINTS, "EOF\n"),
    "named": table("", "{n},{a:g},{b:g}", POINTS),
    "a title": table("My cities", "{a:g} {b:g}", POINTS),
    "pandas without titles": pd.DataFrame(POINTS).to_csv(),
    "pandas without an index": pd.DataFrame(POINTS).to_csv(index=False),
    "y first": table("ID,Y,X,demand", "{k},{b},{a},{i}", POINTS),
    "Solomon's titles": table("CUST NO.,XCOORD.,YCOORD.,DEMAND", "{k},{a},{b},10", POINTS),
    "titles of two words, with spaces": table("Node ID X Y Ready time", "{k} {a} {b} 10", POINTS),
    "Kaggle's titles": table("CityId,X,Y", "{i},{a},{b}", POINTS),
    "eastings": table("Site,Easting (m),Northing (m)", "{n},{a},{b}", POINTS),
    "Chinese": table("编号,横坐标,纵坐标", "{k},{a},{b}", POINTS),
    "totals": table("name,x,y", "{n},{a},{b}", POINTS, "Sum,296,378\n"),
}


@pytest.mark.parametrize("kind", IN_A_PLANE)
def test_points_saved_another_way_give_the_same_places(kind):
    problem = read(IN_A_PLANE[kind])
    assert (problem.metric, problem.depot) == ("euclidean", 0)
    np.testing.assert_array_equal(problem.coordinates, POINTS)


@pytest.mark.parametrize(
    ("title", "depot", "other"),
    [
        ("depot", "1", "0"),
        ("is_depot", "TRUE", "FALSE"),
        ("Lager", "x", ""),
        ("Is warehouse", "yes", "no"),
        ("是否仓库", "是", "否"),
        ("Typ", "Lager", "Kunde"),
        ("类型", "仓库", "门店"),
    ],
)
def test_a_column_marks_the_depot(title, depot, other):
    rows = (f"P{k},48.{k},11.{k},{depot if k == 2 else other}" for k in range(5))
    assert read("\n".join([f"name,lat,lon,{title}", *rows])).depot == 2


def test_a_depot_is_chosen_by_name_or_id():
    text = table("id,name,lat,lon", "10{k},{n},{a},{b}")
    assert [read(text, depot=depot).depot for depot in ("mühle", "104", 5)] == [2, 3, 5]


def test_south_and_west_are_below_zero():
    problem = read("name;lat;lon\nA;33°52'S;70°30'W\nB;−0°30';-0,25\nC;12.5 S;W 3.5")
    np.testing.assert_allclose(problem.coordinates, [(-33 - 52 / 60, -70.5), (-0.5, -0.25), (-12.5, -3.5)])


@pytest.mark.parametrize(
    "text",
    [
        "name,lat,NS,lon,EW\nA,33.5,S,70.25,W\nB,34,S,71,W\n",
        "name,lat,lon,lat ref,lon ref\nA,33.5,70.25,S,W\nB,34,71,S,W\n",
        "name,Latitude (°S),Longitude (°W)\nA,33.5,70.25\nB,34,71\n",
        "name,Latitude (°S),Longitude (°W)\nA,-33.5,-70.25\nB,-34,-71\n",
        "名称,南纬,西经\nA,33.5,70.25\nB,34,71\n",
    ],
)
def test_a_column_or_a_title_may_hold_the_hemisphere(text):
    assert read(text).coordinates.tolist() == [[-33.5, -70.25], [-34, -71]]


@pytest.mark.parametrize("head", ["name,x,y\n", ""])
@pytest.mark.parametrize("names", [("Depot", "East", "North", "West"), ("W", "X", "Y", "Z")])
def test_stops_may_be_called_like_coordinates(head, names):
    problem = read(head + "".join(f"{name},{2 * k},{k * k}\n" for k, name in enumerate(names)))
    assert (problem.names, problem.coordinates[3].tolist()) == (names, [6, 9])


def test_a_filling_station_called_total_is_a_stop():
    assert read(CLEAN + "Total,48.11,11.52\n").names[-1] == "Total"


REFUSED = {
    "an empty cell": (CLEAN.replace("48.1389", ""), "Line 4 .*Mühle.* nothing in 'lat'"),
    "both cells empty": (CLEAN.replace("48.2,11.45\n", ",\n"), "Fähre"),
    "a first stop without a place": (CLEAN.replace("48.0522,11.6534", "-,-"), "Lager"),
    "a short row": (CLEAN.replace(",48.2,11.45\n", "\n"), "Fähre"),
    "an error cell": (CLEAN.replace("11.5579", "#N/A"), "Mühle.*#N/A"),
    "an unquoted comma": (CLEAN.replace("Mühle", "Mühle, alt"), "Line 4 .* 4 cells"),
    "unquoted decimal commas": (commas(CLEAN), "5 cells"),
    "a lost decimal mark": (CLEAN.replace("48.1389", "481389"), "Mühle.*decimal mark"),
    "points that Excel grouped": (CLEAN.replace("48.1389", "48.138.900"), "Mühle"),
    "a first row without y": ("63\n50 75\n4 61\n31 95\n", "count 63|Line 1"),
    "a first row with an empty y": ("63,\n50,75\n4,61\n31,95\n", "count 63|Line 1"),
    "a named first row without coordinates": ("A,,\nB,50,75\nC,4,61\nD,31,95\n", "'A'"),
    "a first row with a slip": ("A,6x3,64\nB,50,75\nC,4,61\nD,31,95\n", "6x3"),
    "a column missing": (",x\n0,0.63\n1,0.5\n2,0.04\n3,0.31\n", "coordinates"),
    "titles that cannot be told apart": (
        "Delivery point x y load\nA 1 2 3\nB 4 5 6\n",
        "5 titles.*4 columns",
    ),
    "empty minutes": ("name,lat,min,lon,min\nA,48,5,11,5\nB,48,,11,6\n", "Line 3"),
    "a depot above the titles": ("Depot:,48.1,11.5\n\n" + CLEAN, "above the titles.*header_row='3'"),
    "addresses": (
        "name,address\nA,Main Street 1\nB,Main Street 2\n",
        "has addresses, in 'address', but no coordinates",
    ),
    "house numbers and postcodes": ("name,number,zip\nA,12,80331\nB,7,80333\nC,9,80335\n", "coordinates"),
    "only titles": ("name,lat,lon\n", "no stops"),
    "only a depot": ("name,lat,lon\nA,1,2\n", "at least one stop"),
    "two depots": ("name,x,y,depot\nA,0,0,1\nB,1,1,1\nC,2,2,0\nD,3,3,0", "could be the depot.*depot="),
    "a formula that was never worked out": (workbook(S=[TITLES, *ROWS, ["Kiosk", "=B2", "=C2"]]), "Kiosk"),
    "a feature without a place": (
        features().replace('{"type": "Point", "coordinates": [11.45, 48.2]}', "null"),
        "Feature 6",
    ),
    "a team": ("name,start,end,speed\nVan,A,,30\n", "team="),
}


@pytest.mark.parametrize("kind", REFUSED)
def test_a_fault_is_named(kind):
    content, complaint = REFUSED[kind]
    with pytest.raises(InputError, match=complaint):
        read(content)


AMBIGUOUS = {
    "degrees without titles": (table("", "{n},{a},{b}"), "latitude, longitude", DEGREES),
    "unknown titles": (table("Wer,Hoch,Quer", "{n},{a},{b}"), "Hoch, Quer as latitude, longitude", DEGREES),
    "two places in a row": (
        table("name,pickup_lat,pickup_lon,drop_lat,drop_lon", "{n},1.5,2.5,{a},{b}"),
        "drop_lat and drop_lon",
        DEGREES,
    ),
    "two sheets": (workbook(Mon=[TITLES, *ROWS[:3]], Tue=[TITLES, *ROWS]), "Tue", DEGREES),
    "thousands or decimals": (
        "x;y\n1.250;2.500\n3.750;1.000\n",
        "decimal comma",
        [(1250, 2500), (3750, 1000)],
    ),
    "thousands beside hundreds": ("x\ty\n850\t2.500\n3.750\t0\n", "decimal comma", [(850, 2500), (3750, 0)]),
    "points that would fit the globe": (
        "87.33 86.16\n96.08 85.82\n78.33 1.46\n",
        "x, y in a plane",
        [(87.33, 86.16), (96.08, 85.82), (78.33, 1.46)],
    ),
    "swapped": ("lat,lon\n106.8,-6.1\n106.7,-6.2\n", "swap them", [(-6.1, 106.8), (-6.2, 106.7)]),
}


@pytest.mark.parametrize("kind", AMBIGUOUS)
def test_an_ambiguous_file_asks_and_the_answer_settles_it(kind):
    content, answer, coordinates = AMBIGUOUS[kind]
    with pytest.raises(AmbiguousError, match=r" with .*=") as asked:
        read(content)
    np.testing.assert_allclose(
        read(content, **dict(asked.value.message.remedies)[answer]).coordinates, coordinates
    )


@pytest.mark.parametrize(
    ("content", "note"),
    [
        (CLEAN.replace("48.1389,11.5579", "11.5579,48.1389"), "check the coordinates of 'Mühle'"),
        (CLEAN + "# Kiosk is closed\n", "Not read as stops"),
    ],
)
def test_what_is_doubtful_is_noted(content, note):
    assert note in " ".join(read(content).notes)


def test_other_columns_stay_as_they_were_typed():
    problem = read(table("name,zip,lat,lon,phone", "{n},0{k}067,{a},{b},+49 89 1.50"))
    assert {title: cells[0] for title, cells in problem.columns.items()} == {
        "zip": "01067",
        "phone": "+49 89 1.50",
    }


def test_the_templates_open_without_a_warning():
    stops, matrix = read(TEMPLATES["stops"]), read(TEMPLATES["matrix"])
    assert (stops.unit, stops.notes, matrix.unit, matrix.notes) == ("km", (), "min", ())
    assert stops.names == matrix.names
