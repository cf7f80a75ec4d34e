import csv

import pytest

import mtsp
from mtsp.io import datasets
from mtsp.io.datasets import published_value
from mtsp.io.datasets.table import TABLES


@pytest.mark.parametrize("sample", datasets.samples(), ids=lambda sample: sample.name)
def test_each_sample_is_what_its_line_says(sample):
    problem = mtsp.read(sample.name)
    assert (problem.name, problem.size, problem.salesmen) == (sample.name, sample.size, sample.salesmen)
    assert sample.description
    assert published_value(problem) is None


def test_each_public_instance_passes_its_checksum_and_is_what_the_list_says(shared):
    for entry in datasets.public_instances():
        assert datasets.locate(entry.name).salesmen == entry.salesmen
        if entry.size <= 200:
            assert mtsp.read(entry.name).size == entry.size


def test_every_tsplib_file_has_a_name(shared):
    files = (*shared.glob("data/tsplib/*.tsp"), *shared.glob("data/atsp/*.atsp"))
    nameless = {file.stem for file in files} - {entry.name for entry in datasets.public_instances()}
    # The first fixes an edge, which we cannot honour. The others have no source to download from.
    assert nameless == {"linhp318", "ft70", "ftv64", "ftv130", "ftv150"}


def test_the_list_names_them_all(cli):
    listed = set(cli("instances").out.split())
    assert {entry.name for entry in (*datasets.samples(), *datasets.public_instances())} <= listed


def test_a_file_goes_before_a_name(cli, tmp_path):
    (tmp_path / "uniform50").write_text("x,y\n0,0\n3,4\n")
    assert cli("solve", "uniform50", "--iterations", 1, "--json").json["max"] == 10


def test_each_min_max_benchmark_has_its_published_value(shared):
    with (shared / "reference/best_known.csv").open() as file:
        rows = list(csv.DictReader(file))
    assert len(rows) == 77
    for row in rows:
        problem = mtsp.read(row["instance"])
        assert published_value(problem).value == float(row["best_known"])


@pytest.mark.parametrize("table", [1, 2, 3, 4])
def test_the_papers_tables_are_the_reference(shared, table):
    name = f"paper_table{table}.csv"
    assert (TABLES / name).read_text() == (shared / "reference" / name).read_text()


@pytest.mark.parametrize(
    "change",
    [
        {"salesmen": 4},
        {"depot": 1},
        {"rounding": "tsplib"},
        {"metric": "manhattan"},
        {"speed": 2.0},
        {"service": 1.0},
        {"open_routes": True},
        {"max_stops": 20},
        {"assigned": {5: 0}},
        {"team": [mtsp.Salesman(name, 0) for name in "ABC"]},
    ],
    ids=lambda change: next(iter(change)),
)
def test_a_published_value_is_for_that_very_problem(shared, change):
    problem = mtsp.read("MTSP51", 3)
    assert published_value(problem.replace(name="renamed")).value == 159.57
    assert published_value(problem.replace(**change)) is None


def test_tsplibs_optimum_is_for_one_rounded_tour_from_any_depot(shared):
    assert published_value(mtsp.read("eil51", 1, rounding="tsplib", depot=9)).value == 426
    assert published_value(mtsp.read("eil51", 1)) is None


def test_the_papers_routes_measure_2748_only_on_the_scrambled_matrix(shared, cli):
    routes = TABLES / "paper_sgb128_10.sol"
    assert cli("evaluate", "sgb128-paper", routes, "--json").json["max"] == 2748
    true = cli("evaluate", "sgb128", routes, "--json").json
    assert true["max"] > true["lower_bound"] == 5380
    assert published_value(mtsp.read("sgb128", 10)) is None
