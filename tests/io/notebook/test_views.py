import io

import pandas as pd
import plotly.graph_objects as go

import mtsp
from mtsp.io.write.saving import render

ODD = "<img src=x onerror=alert(1)> $a$"
STOPS = pd.DataFrame(
    {
        "name": ["Yard", ODD, "B", "C"],
        "x": [0, 3, 0, 9],
        "y": [0, 4, -2, 9],
        "postcode": ["", "01234", "9490", "9494"],
        "price": [None, 1.5, 20, 3],
        ODD: list("abcd"),
    }
)


def test_the_frame_has_the_rows_of_the_csv_and_keeps_the_users_values():
    solution = mtsp.Solution(mtsp.read(STOPS, 2), [[3, 1], [2]])
    frame, saved = solution.to_frame(), pd.read_csv(io.BytesIO(render(solution, "csv")))
    texts = ["salesman", "postcode"]
    pd.testing.assert_frame_equal(frame.drop(columns=texts), saved.drop(columns=texts), check_dtype=False)
    stops = frame.query("role == 'stop'")
    assert (stops.postcode.tolist(), stops.price.tolist()) == (["9494", "01234", "9490"], [3, 1.5, 20])


def test_the_frame_has_times_of_day_and_unserved_stops():
    problem = mtsp.read(STOPS, 1, unit="min", start_time="08:00", allow_unserved=True)
    frame = mtsp.Solution(problem, [[1]]).to_frame()
    assert frame.role.tolist() == ["start", "stop", "end", "unserved", "unserved"]
    assert frame.arrival.dropna().tolist() == [pd.Timedelta("08:05:00"), pd.Timedelta("08:10:00")]
    assert frame["why unserved"].notna().tolist() == [False, False, False, True, True]


def test_figures_and_summaries_keep_names_as_text():
    problem = mtsp.read(STOPS, team=pd.DataFrame({"name": [ODD, "Bo"], "start": "Yard"})).replace(name=ODD)
    result = mtsp.solve(problem, iterations=3)
    routes, convergence = result.solution.plot(), result.plot()
    assert (type(routes), type(convergence)) == (go.Figure, go.Figure)
    assert {place for trace in routes.data[:2] for place in trace.customdata} >= {0, 1, 2, 3}
    assert any(trace.y[-1] == result.solution.max for trace in convergence.data)
    for subject in (problem, result.solution, result):
        assert "&lt;img src" in subject._repr_html_()
        assert "<img" not in subject._repr_html_()


def test_summaries_are_short_at_any_size():
    result = mtsp.solve(mtsp.read("uniform1000", 50), algorithm="csa", population=2, iterations=1)
    for subject in (result.solution.problem, result.solution, result):
        assert len(repr(subject)) < 150
        assert len(subject._repr_html_()) < 5000
