import io
import runpy
from pathlib import Path

import numpy as np
import pytest

import mtsp
from mtsp.io.datasets.random_sets import published_mean, random_set
from mtsp.io.read.options import File
from mtsp.io.sets import is_set, read_set

POINTS = np.arange(24.0).reshape(3, 4, 2) ** 2


def saved(save, *arrays, **named):
    save(file := io.BytesIO(), *arrays, **named)
    return File(file.getvalue(), "set")


@pytest.mark.parametrize(("places", "salesmen", "mean"), [(100, 7, 1.9963), (200, 10, 1.9817), (20, 2, None)])
def test_a_random_set_is_the_fields(shared, places, salesmen, mean):
    oracle = runpy.run_path(shared / "tools" / "random_sets.py")
    theirs, ours = (
        oracle["mtsp"](places, salesmen),
        list(read_set(f"Random-mTSP{places}_{salesmen}").values()),
    )
    assert np.array_equal([one.points for one in theirs], [one.coordinates for one in ours])
    routes = [list(range(1, places)), *[[]] * (salesmen - 1)]  # A salesman may be idle.
    assert mtsp.Solution(ours[9], routes).lengths == pytest.approx(oracle["measure"](theirs[9], routes))
    assert getattr(published_mean(ours), "value", None) == mean


@pytest.mark.parametrize(
    ("family", "stops", "salesmen", "mean"), [("mpdp", 200, 15, 2.8363), ("hcvrp", 60, 3, 6.57)]
)
def test_a_random_set_with_rules_is_the_fields(shared, family, stops, salesmen, mean):
    oracle = runpy.run_path(shared / "tools" / "random_sets.py")
    theirs, ours = oracle[family](stops, salesmen), random_set(f"random-{family}{stops}_{salesmen}")
    assert np.array_equal([one.points for one in theirs], [one.coordinates for one in ours])
    solution = mtsp.Solution(ours[-1], [*[[]] * (salesmen - 1), range(1, stops + 1)])  # It adds the reloads.
    assert solution.lengths == pytest.approx(oracle["measure"](theirs[-1], solution.activities))
    assert (ours[-1].pairs, published_mean(ours).value) == (theirs[-1].pairs, mean)


def test_a_published_mean_is_for_the_same_instances_and_terms():
    points = np.array([one.coordinates for one in read_set("random-mtsp100").values()])
    assert published_mean(list(read_set(points[::-1], 5).values())).value == 2.1893
    for others in (
        read_set(points[1:], 5),
        read_set(points, 5, depot=1),
        read_set(points, 5, open_routes=True),
    ):
        assert published_mean(list(others.values())) is None


@pytest.mark.parametrize("source", [POINTS, saved(np.save, POINTS), saved(np.savez_compressed, locs=POINTS)])
def test_an_array_is_a_set(source):
    problems = read_set(source, 2, rounding="tsplib")
    assert np.array_equal([problems[name].coordinates for name in "012"], POINTS)
    assert {(one.salesmen, one.rounding) for one in problems.values()} == {(2, "tsplib")}


@pytest.mark.parametrize(
    ("source", "words"),
    [
        (POINTS[0], r"shape \(4, 2\)"),
        (POINTS[:0], "has 0"),
        (POINTS.astype(str), "of numbers"),
        (np.where(POINTS == 100, np.nan, POINTS), "Instance 1: Place '1'"),
        (saved(np.savez, locs=POINTS, depot=POINTS[:, 0]), "holds 'locs', 'depot'"),
        (File(saved(np.save, POINTS).data[:-9], "cut.npy"), "damaged"),
        ("random-mtsp99999999_5", "from 2 to 20,000"),
        ("figure1", "no folder"),
    ],
)
def test_what_is_no_set_is_refused(source, words):
    with pytest.raises(mtsp.InputError, match=words):
        read_set(source)


@pytest.mark.parametrize("source", ["random-mtsp100_5", saved(np.save, POINTS), saved(np.savez, POINTS)])
def test_a_set_is_not_one_problem(source):
    with pytest.raises(mtsp.InputError, match="set of instances, which only an experiment takes"):
        mtsp.read(source)


@pytest.mark.parametrize("save", [np.save, np.savez])
def test_nothing_is_unpickled(save, tmp_path):
    class Marking:
        def __reduce__(self):
            return Path.touch, (tmp_path / "marker",)

    file = saved(save, np.array([Marking()]))
    with pytest.raises(mtsp.InputError, match="pickled"):
        read_set(file)
    assert not (tmp_path / "marker").exists()


def test_a_folder_is_a_set_in_the_order_of_its_numbers(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (folder := Path("figure1")).mkdir()
    for name in ("a10.csv", "a9.csv", "README.txt", ".DS_Store", "a9.sol"):
        (folder / name).write_text("x,y\n0,0\n1,2\n3,1\n" if name.endswith("csv") else "?")
    assert list(read_set(folder, 2)) == ["a9.csv", "a10.csv"]
    assert (is_set("figure1"), is_set("figure1/")) == (False, True)
    (folder / "b.csv").write_text("x,y\n0,0\n1,?\n")
    with pytest.raises(mtsp.InputError, match=r"^Instance b\.csv: "):
        read_set(folder)
