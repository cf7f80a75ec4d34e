"""Times of day, the timeline, the printed sheets and the map of a team."""

import csv
import re
from datetime import time
from xml.etree import ElementTree

import numpy as np
import plotly.graph_objects as go
import pytest

from mtsp import InputError, Problem, Solution
from mtsp.io.write.saving import render
from mtsp.io.write.sheets import render_sheets, sheet_digests
from mtsp.model.clock import clock_of
from mtsp.plots import bars_figure, route_figure
from mtsp.plots.selection import Selection, decoded
from mtsp.plots.timeline import timeline_figure

ODD = "<script>x & y</script>"
DAY = Problem.from_coordinates(
    [(0, 0), (30, 0), (30, 40), (0, 40), (0, 50), (9, 9)],
    2,
    names=["Yard", "A", ODD, "Home", "C", "Shed"],
    unit="km",
    service=0.25,
    team=[("Van <1>", "Yard", "Home", 60), ("Bike", "Home", None, 20), ("Spare", "Shed", None, 9)],
    columns={"phone": ("", "0171", "<i>", "", "", "")},
    assigned={"C": "Bike"},
)
# The van drives 30, 40 and 30 minutes, and the bike 30 and 30. Each stop takes 15.
PLAN = Solution(DAY, [[1, 2], [4]])


def clock_from(start):
    return clock_of(DAY.replace(start_time=start))


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("8", "08:00"),
        ("830", "08:30"),
        (" 08.30", "08:30"),
        ("12:05 am", "00:05"),
        ("12pm", "12:00"),
        ("23:59", "23:59"),
    ],
)
def test_times_as_people_write_them(text, meant):
    assert clock_from(text).text(0) == meant


@pytest.mark.parametrize("text", ["", "24:01", "8:60", "8.5", "13 pm", "soon", "-1"])
def test_what_is_no_time_is_refused(text):
    with pytest.raises(InputError, match="such as 08:30"):
        clock_from(text)


def test_the_clock_passes_midnight_and_needs_lengths_that_are_times():
    assert clock_from(time(23, 30)).text(0.499) == "00:00 +1d"
    with pytest.raises(InputError, match="speed="):
        Problem.from_coordinates([(0, 0), (1, 1)], geographic=True, start_time="8:00")


def test_the_timeline_tells_driving_from_stops_on_round_times_of_day():
    figure = go.Figure(timeline_figure(PLAN, clock_from(time(7, 50))))
    driving, serving, end = figure.data[:3]
    assert np.array([driving.base, driving.x]) * 60 == pytest.approx(np.array([[0, 45, 100], [30, 40, 30]]))
    assert np.array([serving.base, serving.x]) * 60 == pytest.approx(np.array([[30, 85], [15, 15]]))
    assert serving.hovertext[0] == "<b>A</b><br>08:20 to 08:35"
    assert end.text[0].strip() == "10:00"
    assert (figure.layout.xaxis.ticktext[0], figure.layout.xaxis.tickvals[0]) == (
        "08:00",
        pytest.approx(1 / 6),
    )
    assert "<script>" not in figure.to_json()
    assert figure.layout.yaxis.ticktext[0].strip() == "Van &lt;1&gt;"


def test_the_timeline_shows_waiting_windows_and_what_is_chosen():
    day = DAY.replace(windows={"A": "8:00-8:30", ODD: "10:00-11:00"}, shift="7-12")
    plan = Solution(day, PLAN.routes)
    figure = go.Figure(timeline_figure(plan, clock_of(day), selection=Selection(2, 0)))
    windows, waiting, driving, serving = figure.data[:4]
    assert windows.x == (8, 8.5, None, 10, 11, None)
    assert (waiting.hovertext[0].endswith("09:25 to 10:00"), waiting.customdata) == (True, (2,))
    assert (serving.marker.line.width, decoded(driving.customdata[0])) == ((1, 2.5), Selection(salesman=0))
    assert (serving.opacity, figure.data[8].opacity) == (1, 0.35)
    assert [(shape.x0, shape.x1) for shape in figure.layout.shapes][::4] == [(0, 7), (10, 11)]


def sheets_of(plan, start=None, only=None):
    page = render_sheets(plan, clock_of(plan.problem.replace(start_time=start)), only).decode()
    assert page.count("<script") == 1
    assert not re.search(r'src=|url\(|(?<!<a href=")https?:', page)
    return [ElementTree.fromstring(text) for text in re.findall("<section>.*?</section>", page, re.DOTALL)]


def rows_of(sheet):
    return [["".join(cell.itertext()) for cell in row] for row in sheet.iterfind(".//tbody/tr")]


def test_each_salesman_has_a_sheet_with_times_the_users_columns_and_a_map():
    van, bike = sheets_of(PLAN, time(8))
    assert (van.findtext(".//h1"), bike.findtext(".//h1")) == ("Van <1>", "Bike")
    assert van.findtext("p") == "2 stops · 2 h 10 min · 100 km · 08:00 to 10:10"
    assert rows_of(van) == [
        ["Start", "Yard", "", "", "", "08:00", ""],
        ["1", "A", "0171", "30.0 km", "08:30", "08:45", ""],
        ["2", ODD, "<i>", "40.0 km", "09:25", "09:40", ""],
        ["End", "Home", "", "30.0 km", "10:10", "", ""],
    ]
    points = np.array([point.split(",") for point in van.find(".//polyline").get("points").split()], float)
    steps = np.diff(points, axis=0)
    assert steps / steps[0, 0] * 30 == pytest.approx(np.array([[30, 0], [0, -40], [-30, 0]]), abs=0.05)


def test_an_open_route_ends_at_its_last_stop_and_an_idle_salesman_has_no_sheet():
    plan = Solution(DAY.replace(open_routes=True, allow_idle=True, assigned=()), [[1, 2, 4], []])
    (sheet,) = sheets_of(plan)
    assert [row[1] for row in rows_of(sheet)] == ["Yard", "A", ODD, "C"]
    line = go.Figure(route_figure(plan.problem, plan)).data[0]
    assert list(line.customdata) == [0, 1, 2, 4]
    go.Figure(timeline_figure(plan))


def test_the_sheets_of_chosen_salesmen_tell_an_idle_one_that_he_has_no_stops():
    plan = Solution(DAY.replace(allow_idle=True, assigned=()), [[1, 2, 4], []])
    (sheet,) = sheets_of(plan, only=[1])
    assert (sheet.findtext(".//h1"), sheet.findtext("p")[:7]) == ("Bike", "0 stops")


def test_a_sheets_digest_changes_with_its_own_rows_alone():
    before = sheet_digests(PLAN, clock_from("8:00"))

    def changed(routes, **fields):
        after = sheet_digests(
            Solution(day := DAY.replace(**{"start_time": 8} | fields), routes), clock_of(day)
        )
        return [name for name in before if before[name] != after[name]]

    assert changed([[2, 1], [4]]) == ["Van <1>"]
    assert changed(PLAN.routes, columns={**DAY.columns, "note": ("", "", "", "", "ring", "")}) == ["Bike"]
    assert changed(PLAN.routes, start_time=9) == ["Van <1>", "Bike"]


def test_an_unserved_stops_several_windows_are_not_given_as_one():
    day = DAY.replace(windows={"A": "9:00-9:15; 11:00-11:30", ODD: "9:00-10:00"}, allow_unserved=True)
    rows = csv.DictReader(render(Solution(day, [[], [4]]), ".csv").decode("utf-8-sig").splitlines())
    several, one = (row for row in rows if row["role"] == "unserved")
    assert [(row["opens"], row["closes"]) for row in (several, one)] == [("", ""), ("09:00", "10:00")]
    assert several["why unserved"].endswith("Its windows are 09:00–09:15, 11:00–11:30.")


def test_a_tick_belongs_to_its_stop_on_whichever_sheet():
    def keys(routes, **fields):
        sheets = sheets_of(Solution(DAY.replace(assigned=(), **fields), routes))
        return [box.get("name") for sheet in sheets for box in sheet.iter("input")]

    a, odd, c = keys([[1, 2], [4]])
    assert keys([[4], [2, 1]]) == [c, odd, a]
    assert len({a, odd, c, *keys([[1, 2], [4]], name="Tuesday")}) == 6


def test_only_a_sheet_that_goes_on_with_a_day_takes_the_ticks_of_another_plan():
    def said(routes, **how):
        page = render_sheets(Solution(DAY.replace(assigned=()), routes), **how).decode()
        return re.search(r'plan = "(\w+)", goesOn = (\w+);', page).groups()

    today, tomorrow = [[1, 2], [4]], [[1], [2, 4]]
    assert said(today) == said(today) != said(tomorrow)
    assert said(today, plan="one") == said(tomorrow, plan="one", only=[0]) != said(today, plan="other")
    assert (said(tomorrow)[1], said(tomorrow, only=[0])[1]) == ("false", "true")


@pytest.mark.parametrize(
    ("title", "cell", "dialled"),
    [
        ("Phone", "01223 456789", ["01223456789"]),
        ("Tel.", "+44 (0)1223 456-789 (Ann)", ["+441223456789"]),
        ("customerMobile", "(212) 555-0123 / 212.555.0124", ["2125550123", "2125550124"]),
        ("Telefon", "0171/234567, 030 - 123456", ["0171234567", "030123456"]),
        ("phone", '12345"><b>', ["12345"]),
        ("note", "ring 0171 2345678 first, or +423 2345678.", ["01712345678", "+4232345678"]),
        ("note", "from 01-02-2026 10:30, 08:00-09:30, gate 0815", []),
        ("order", "0012345678", []),
        ("phone", "javascript:alert(1)", []),
    ],
)
def test_phone_numbers_can_be_tapped_and_the_cell_stays_as_it_was_written(title, cell, dialled):
    others = {f"extra {letter}": ("", "x", "", "", "", "") for letter in "abcdef" if title == "Phone"}
    day = DAY.replace(columns={**others, title: ("", cell, "", "", "", "")})
    van, _ = sheets_of(Solution(day, PLAN.routes))
    assert [link.get("href") for link in van.iter("a")] == [f"tel:{number}" for number in dialled]
    assert cell in rows_of(van)[1]


def test_the_map_shows_each_base_for_what_it_is_and_the_pins():
    traces = {
        trace.name: trace for trace in go.Figure(route_figure(DAY, PLAN, selection=Selection(stop=1))).data
    }
    bases = traces["Depot"]
    assert (bases.text, bases.marker.symbol) == (("Yard", "Home", "Shed"), ("star", "star", "star-open"))
    assert bases.hovertext[1] == "Van &lt;1&gt; ends here<br>Bike starts and ends here"
    assert (list(traces["Pinned"].customdata), list(traces["Selected"].customdata)) == ([4], [1])
    assert traces["Bike: 1.250 h"].text[1].endswith("Stop 1 of 1, after 0.5 h")
    assert len(traces["Direction"].x) == 2
    assert list(route_figure(DAY)["data"][0]["customdata"]) == [1, 2, 4]
    assert bars_figure(PLAN)["layout"]["xaxis"]["ticktext"][1] == "2 Bike"
