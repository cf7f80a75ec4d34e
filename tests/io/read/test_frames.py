"""A DataFrame gives what its table would give as a file."""

import datetime
import io
from decimal import Decimal
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import mtsp
from mtsp.io.read.options import AmbiguousError
from mtsp.model.problem import same_problem

SAMPLES = Path(__file__).parents[3] / "sample_instances"
DAY = """name,lat,lon,kg,service,from,until,note
Depot,47.1,9.5,,,,,
A,47.123,9.51,5,0:05:00,09:00,11:00,"a, b"
B,47.2,9.525,7,0:10:00,,,=1+1
C,47.15,9.49,2,0:01:30,13:00,15:30,
"""
ONE_WAY = [[0, 1, 2, 3], [4, 0, 5, 6], [7, 8, 0, 9], [10, 11, 12, 0]]


def day():
    return pd.read_csv(io.StringIO(DAY))


def timed(convert):
    return day().pipe(lambda frame: frame.assign(**{end: convert(frame[end]) for end in ("from", "until")}))


@pytest.mark.parametrize("name", ["deliveries", "delivery_day", "service_day", "figure1"])
def test_a_sample_and_its_team(name):
    stops, team = SAMPLES / f"{name}.csv", SAMPLES / f"{name}.team.csv"
    expected = mtsp.read(stops, team=team if team.exists() else None)
    found = mtsp.read(pd.read_csv(stops), team=pd.read_csv(team) if team.exists() else None)
    assert same_problem(found.replace(name=name, columns={}), expected.replace(columns={}))


@pytest.mark.parametrize(
    "frame",
    [
        day(),
        day().convert_dtypes(),
        day().convert_dtypes(dtype_backend="pyarrow"),
        day().astype("category"),
        day().astype(object),
        day().astype({"lat": "float32", "lon": "Float32"}),
        day().assign(lat=lambda frame: frame.lat.astype(str).map(Decimal)),
        day().set_index("name"),
        day().set_index("name", drop=False),
        day().set_index("name").rename_axis(None),
        day().set_index(["name", "lat"]),
        day().set_index("name", append=True),
        day().set_axis([7, 3, 3, 12]),
        pd.concat({"stops": day()}, axis=1),
        day().assign(service=lambda frame: pd.to_timedelta(frame.service)),
        timed(lambda cells: pd.to_timedelta(cells + ":00")),
        timed(lambda cells: pd.to_datetime("2025-03-03 " + cells)),
        timed(lambda cells: pd.to_datetime("2025-03-03 " + cells).dt.tz_localize("America/Lima")),
        timed(lambda cells: cells.map(datetime.time.fromisoformat, na_action="ignore")),
    ],
)
def test_any_index_and_types_give_the_files_problem(frame, tmp_path):
    (tmp_path / "DataFrame.csv").write_text(DAY)
    options = {"salesmen": 2, "speed": 30, "capacity": 10}
    found, expected = mtsp.read(frame, **options), mtsp.read(tmp_path / "DataFrame.csv", **options)
    assert found.windows[3] == (780, 930)
    assert found.columns["note"] == ("", "a, b", "=1+1", "")
    assert same_problem(found, expected, but="columns")


@pytest.mark.parametrize("labels", [list("abcd"), [10, 30, 20, 40], [0, 1, 2, 3], [1, 2, 3, 4]])
@pytest.mark.parametrize("make", [mtsp.read, mtsp.Problem.from_matrix])
def test_a_matrix_is_matched_by_its_labels(labels, make):
    frame = pd.DataFrame(ONE_WAY, labels, labels)
    saved = pd.read_csv(io.StringIO(frame.iloc[:, [2, 0, 3, 1]].to_csv()), index_col=0)
    pairs = frame.stack().rename_axis(["from", "to"]).reset_index(name="length").query("length > 0")
    pivoted = pairs.pivot(index="from", columns="to", values="length")
    for table in (frame.iloc[:, ::-1], frame.iloc[::-1], saved, pivoted, pivoted.convert_dtypes()):
        problem = make(table)
        assert problem.names == tuple(map(str, table.index))
        places = [problem.names.index(str(label)) for label in labels]
        assert problem.matrix[np.ix_(places, places)].tolist() == ONE_WAY


@pytest.mark.parametrize("make", [mtsp.read, mtsp.Problem.from_matrix])
@pytest.mark.parametrize("labels", [{}, {"index": list("abcd")}, {"columns": list("abcd")}])
def test_a_matrix_without_labels_on_a_side(make, labels):
    problem = make(pd.DataFrame(ONE_WAY, **labels))
    assert problem.matrix.tolist() == ONE_WAY
    assert (problem.names == tuple("abcd")) == bool(labels)


def test_other_fields_follow_a_matrixs_labels():
    frame = pd.DataFrame(ONE_WAY, list("abcd"), list("abcd"))
    service = pd.Series({"d": 3, "c": 2, "b": 1, "a": 0})
    problem = mtsp.Problem.from_matrix(frame, service=service, distances=frame.iloc[::-1], unit="min")
    assert (problem.service, problem.distances.tolist()) == ((0, 1, 2, 3), ONE_WAY)
    assert problem.replace(matrix=frame.iloc[::-1, [1, 0, 3, 2]]).matrix.tolist() == ONE_WAY
    assert mtsp.Problem.from_matrix(frame, names=list("dcba")).matrix[0].tolist() == [0, 12, 11, 10]
    with pytest.raises(mtsp.InputError, match="labels: see 'd', 'e'"):
        mtsp.Problem.from_matrix(frame.rename(columns={"d": "e"}))
    with pytest.raises(mtsp.InputError, match="times under 'a'"):
        mtsp.Problem.from_matrix(frame * pd.Timedelta(minutes=1))


def test_points_without_titles_and_coordinates_beside_a_matrix():
    points = pd.DataFrame([[0.5, 1], [2, 3], [4, 5], [6, 8]])
    assert mtsp.read(points.iloc[::-1]).coordinates.tolist() == points.to_numpy()[::-1].tolist()
    places = points.set_axis(["x", "y"], axis=1).assign(name=list("dcba"))
    problem = mtsp.read(pd.DataFrame(ONE_WAY, list("abcd"), list("abcd")), coordinates=places)
    assert problem.coordinates[0].tolist() == [6, 8]


@pytest.mark.parametrize("titles", [["lat", "lon"], ["GPS Breite", "GPS Länge"], ["y", "x"]])
def test_latitudes_and_longitudes_are_matched_by_their_titles(titles):
    points = pd.DataFrame([[47.1, 9.5], [47.2, 9.7]], columns=titles)
    for frame in (points, points[titles[::-1]], points.set_axis([1, 0], axis=1)):
        problem = mtsp.Problem.from_coordinates(frame, geographic=True)
        assert problem.coordinates.tolist() == [[47.1, 9.5], [47.2, 9.7]]


def test_errors_and_questions():
    with pytest.raises(mtsp.InputError, match=r"Index 30 \('B'\)"):
        mtsp.read(day().set_axis([10, 20, 30, 40]).replace({47.2: np.nan}))
    with pytest.raises(AmbiguousError, match="one-way"):
        mtsp.read(pd.DataFrame(ONE_WAY, list("abcd"), list("abcd")).rename_axis(index="to", columns="from"))
    with pytest.raises(mtsp.InputError, match="empty"):
        mtsp.read(pd.DataFrame())
    with pytest.raises(mtsp.InputError, match="not this list"):
        mtsp.read([[0, 0], [1, 1]])
    with pytest.raises(mtsp.InputError, match="not this DataFrame"):
        mtsp.solve(day())
