"""A day with a reload, a break and a pair, in all that shows it or keeps it."""

import csv
import io
import json
from xml.etree import ElementTree

import numpy as np
import openpyxl
import plotly.graph_objects as go
import pytest

from mtsp import InputError, Problem, Solution
from mtsp.cli.report import show
from mtsp.documents import editing, opening
from mtsp.documents.document import Document
from mtsp.engine.snapshot import Progress
from mtsp.experiments.machine import this_machine
from mtsp.experiments.results import Record
from mtsp.experiments.single import Outcome
from mtsp.io.read.options import File
from mtsp.io.write.loading import load_solution
from mtsp.io.write.saving import render
from mtsp.model.clock import clock_of
from mtsp.plots import route_figure
from mtsp.plots.timeline import timeline_figure
from mtsp.solvers.csa.sequence import to_sequence, to_solution
from mtsp.solvers.settings import Settings
from tests.io.examples import LOADABLE
from tests.io.write.test_day import rows_of, sheets_of

MINUTES = np.array([0, 10, 20, -10, -20, 30, 40, 50])
DAY = Problem.from_matrix(
    abs(MINUTES[:, None] - MINUTES),
    coordinates=[(0, minutes / 100) for minutes in MINUTES],
    geographic=True,
    unit="min",
    names=["Yard", "Mill", "Inn", "Farm", "Shop", "Shed", "Quay", "Kiln"],
    team=[
        {"name": "Van", "start": "Yard", "break_time": 30, "break_window": "8:35-8:40"},
        {"name": "Bike", "start": "Shed"},
    ],
    service=5,
    start_time="8:00",
    loads={"kg": [0, 60, 30, 70, 0, 0, 1, 1]},
    pickups={"kg": [0, 20, 10, 0, 0, 0, 0, 0]},
    pairs={"Mill": "Shop"},
    windows={"Shop": "8:00-8:30; 10:10-11:00"},
    capacity=100,
    reloads=True,
    reload_time=15,
)
# The bike has no need to reload, so its reload is lost wherever only the stops are kept.
PLAN = Solution(DAY, [[[1, 2], [3, 4]], [[6], [7]]])
KINDS = ["start", "stop", "stop", "break", "reload", "stop", "stop", "end"]
ARRIVALS = ["08:00", "08:10", "08:25", "08:35", "09:20", "09:45", "10:00", "10:35"]
ON_BOARD = [90, 50, 30, 30, 90, 20, 0, 0]


@pytest.mark.parametrize("extension", sorted({*LOADABLE, "kml", "mtspplan"} - {"tour"}))
def test_reloads_are_read_back_or_refused_where_they_are_not_allowed(extension):
    data = render(PLAN, extension)
    assert load_solution(DAY, data, "routes").trips == PLAN.trips
    with pytest.raises(InputError, match="reloads=True"):
        load_solution(DAY.replace(reloads=False, capacity=None), data, "routes")


def test_a_tour_refuses_reloads_and_a_runs_sequence_keeps_them():
    with pytest.raises(InputError, match="cannot hold reloads"):
        render(PLAN, "tour")
    assert to_solution(DAY, to_sequence(PLAN)) == PLAN


def test_the_json_has_trips_and_events_and_its_trips_must_agree_with_its_routes():
    saved = json.loads(render(PLAN, "json"))
    assert (saved["routes"][0], saved["trips"][0]) == ([1, 2, 3, 4], [[1, 2], [3, 4]])
    assert (saved["arrivals"][0], saved["waits"][0]) == (["08:10", "08:25", "09:45", "10:00"], [0, 0, 0, 10])
    events = [(event["kind"], event["arrival"], event["load"]["kg"]) for event in saved["events"][0]]
    assert events == list(zip(KINDS, ARRIVALS, ON_BOARD, strict=True))
    assert load_solution(DAY, json.dumps({"trips": saved["trips"]}).encode(), "trips") == PLAN
    saved["routes"][1].reverse()
    with pytest.raises(InputError, match='Route 2 differs in "routes" and "trips"'):
        load_solution(DAY, json.dumps(saved).encode(), "edited")


def test_the_tables_have_a_row_for_each_event():
    rows = list(csv.DictReader(io.StringIO(render(PLAN, "csv").decode("utf-8-sig"))))[:8]
    columns = {title: [row[title] for row in rows] for title in rows[0]}
    assert (columns["role"], columns["arrival"][1:]) == (KINDS, ARRIVALS[1:])
    assert columns["opens"] == ["", "", "", "08:35", "", "", "10:10", ""]
    assert columns["load (kg)"] == ["0", "60", "30", "0", "10", "70", "20", "0"]
    assert columns["collected (kg)"] == ["90", "20", "10", "0", "70", "0", "0", "0"]
    assert columns["collected for"][:3] == ["", "Shop", ""]
    van = PLAN.to_frame().query("salesman == 'Van'")
    assert van["on board (kg)"].tolist() == ON_BOARD
    assert van[["leg (min)", "waiting (min)", "at the stop (min)"]].to_numpy().sum() == 155
    titles, *summary = openpyxl.load_workbook(io.BytesIO(render(PLAN, "xlsx")))["Summary"].values
    counts = [[row[titles.index(title)] for title in ("reloads", "breaks")] for row in summary[:2]]
    assert counts == [[1, 1], [1, 0]]


def test_the_maps_formats_mark_reloads_and_breaks():
    points = [feature["properties"] for feature in json.loads(render(PLAN, "geojson"))["features"]]
    assert [point["arrival"] for point in points if point.get("role") in KINDS[3:5]][:2] == ARRIVALS[3:5]
    for extension in ("gpx", "kml"):
        texts = set(ElementTree.fromstring(render(PLAN, extension)).itertext())
        assert {
            "Break on the way to Yard",
            "Reload at Yard",
            "unload 10 kg; load 70 kg; 90 kg on board",
        } <= texts


def test_the_sheet_and_the_printed_report_say_what_to_do_at_each_place(capsys):
    van, _ = sheets_of(PLAN, "8:00")
    assert van.findtext("p").startswith("4 stops · 1 break · 1 reload · 2 h 35 min")
    assert [row[:4] for row in rows_of(van)] == [
        ["Start", "YardLoad 90 kg", "", "90 kg"],
        ["1", "MillDeliver 60 kg; collect 20 kg for Shop", "", "50 kg"],
        ["2", "InnDeliver 30 kg; collect 10 kg", "", "30 kg"],
        ["", "Break on the way to Yard, 30 min", "08:35–08:40", ""],
        ["", "Reload at Yard, 15 minUnload 10 kg; load 70 kg", "", "90 kg"],
        ["3", "FarmDeliver 70 kg", "", "20 kg"],
        ["4", "ShopDeliver 20 kg from Mill", "08:00–08:30,\n10:10–11:00", "nothing"],
        ["End", "Yard", "", ""],
    ]
    show(PLAN, as_json=False)
    assert (
        "> Break on the way to Yard (08:35 to 09:05) > Reload at Yard (09:20 to 09:35; "
        in capsys.readouterr().out
    )


def test_the_timeline_draws_reloads_and_breaks_and_the_map_goes_through_the_base():
    traces = go.Figure(timeline_figure(PLAN, clock_of(DAY))).data
    bars = {
        trace.name: (trace.base, trace.x) for trace in traces if trace.type == "bar" and trace.y[:1] == (0,)
    }
    assert (bars["Break"], bars["Reload"]) == (((515,), (30,)), ((560,), (15,)))
    assert sum(sum(lengths) for _, lengths in bars.values()) == PLAN.lengths[0] == 155
    assert {"Break", "Reload"} <= {trace.name for trace in traces if trace.showlegend is not False}
    (line,) = (
        trace for trace in go.Figure(route_figure(DAY, PLAN, on_the_clock=True)).data if "Van:" in trace.name
    )
    assert list(line.customdata) == [0, 1, 2, 0, 3, 4, 0]
    assert line.text[4].endswith("Stop 3 of 4, at 09:45")


def test_a_plans_file_that_the_library_wrote_opens_with_its_reloads_and_a_stop_can_be_removed():
    document = opening.open_file(Document("plan"), File(render(PLAN, "mtspplan"), "day.mtspplan"))
    assert document.solution.trips == PLAN.trips
    problem = editing.remove_stop(document, 2).problem
    assert (problem.pairs, problem.loads["kg"][:3], problem.windows[3]) == (
        ((1, 3),),
        (0, 60, 70),
        DAY.windows[4],
    )


def test_a_workers_outcome_and_its_line_in_a_journal_keep_the_reloads():
    history = (Progress._make([1] * len(Progress._fields)),)
    outcome = Outcome(PLAN.trips, 0.0, "finished", Settings(), history, 0.0, this_machine())
    line = json.loads(json.dumps(Record.of(0, outcome)._asdict()))
    assert outcome.result(DAY).solution == Solution(DAY, line["trips"]) == PLAN
    assert line["routes"] == [[1, 2, 3, 4], [6, 7]]
