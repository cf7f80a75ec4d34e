import pytest

import mtsp
from mtsp import InputError
from mtsp.experiments.design import Design
from mtsp.experiments.execute import Experiment
from mtsp.experiments.instances import as_instance, instance_among
from mtsp.experiments.pool import Failure
from mtsp.experiments.results import csv_lines
from mtsp.io.read.options import File
from mtsp.model.problem import same_problem

BASE = 'instances = "figure1"\niterations = 5\n'


def design_of(text):
    return Design.from_toml(text.encode(), "plan.toml")


def test_csas_options_are_axes():
    design = design_of(BASE + 'mutation = ["move", "mixed"]\nneighbours = [4, 8]\nlocal_search = "2-opt"')
    found = [(s.mutation, s.neighbours, s.local_search, s.iterations) for _, _, s, _ in design.trials]
    assert found == [(kind, count, "2-opt", 5) for kind in ("move", "mixed") for count in (4, 8)]


def test_a_plan_that_is_written_reads_back_the_same():
    options = {"depot": 'Café "Zoë" 🚚\x7f', "allow_idle": True, "separator": "\t", "speed": 30.5}
    table = {"instances": ["a\\b.csv"], "seeds": [0, 7], "theta": 1, "time_limit": 1e-05, "problem": options}
    design = Design.from_table(table)
    assert design_of(design.as_toml()) == design


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("instances = [", "not a plan in TOML"),
        ("iterations = 5", "instances needs a value"),
        ('instances = "figure1"', "needs a stop rule"),
        ("instances = [51]\niterations = 5", "in quotes"),
        (BASE + "thetas = [0.1]", "Did you mean theta"),
        (BASE + "theta = [0.1, 1.5]", "not 1.5"),
        (BASE + "theta = [0.1, 0.1]", "twice"),
        (BASE + "theta = true", "theta cannot be True"),
        (BASE + "population = []", "population needs a value"),
        (BASE + "salesmen = [0]", "number of salesmen"),
        (BASE + 'mutation = "swap"', "reverse2"),
        (BASE + "seeds = 0", "number of seeds"),
        (BASE + "time_limit = [1, 2]", "time limit"),
        (BASE + "seeds = 60000\ntheta = [0.1, 0.2]", "120,000 runs"),
        (BASE + "format_version = 2", "Update mtsp"),
        (BASE + "[problem_of.ring60]\ndepot = 3", "one of the instances"),
        (BASE + "[problem_of.figure1]\nsalesmen = 'x'", "salesmen under .problem_of"),
        (BASE + "[problem]\ndepto = 3", "Did you mean depot"),
        (BASE + '[problem]\nallow_idle = "yes"', "allow_idle"),
    ],
)
def test_a_bad_plan_is_refused_with_its_cause(text, words):
    with pytest.raises(InputError, match=rf"^plan\.toml.*{words}"):
        design_of(text)


def test_a_crews_rules_are_read_and_tell_one_instance_from_another(tmp_path):
    def digest(minutes):
        stops = f"name,x,y,service\nD,0,0,0\nA,1,0,{minutes}\nB,0,1,2\n"
        (tmp_path / "stops.csv").write_text(stops)
        design = design_of(
            'instances = "stops.csv"\nsalesmen = [1, 2]\niterations = 1\n[problem]\nmax_stops = 1'
        )
        return Experiment.read(design, tmp_path).results.digests

    assert digest(5) == digest(5) != digest(6)


def test_a_name_that_looks_like_a_formula_stays_text():
    assert csv_lines([["=1+1.csv", -1.5]]) == b"'=1+1.csv,-1.5\n"


def test_a_solver_is_not_run_for_each_value_of_what_it_ignores():
    grid = {"instances": "x", "population": [5, 10], "theta": [0.1, 0.2], "iterations": 1}
    both = Design.from_table(grid | {"algorithm": ["csa", "hybrid"]})
    assert (len(both), [trial.settings.algorithm for trial in both.trials]) == (5, ["csa"] * 4 + ["hybrid"])

    class CountingPool:
        def run(self, jobs):
            self.jobs = list(jobs)
            return ((k, Failure("Not run.")) for k in range(len(self.jobs)))

    pool = CountingPool()
    auto = Experiment(
        Design.from_table(grid | {"algorithm": "auto"}), {"x": mtsp.read("uniform1000", max_stops=900)}
    )
    assert (len(list(auto.run(pool))), len(pool.jobs)) == (4, 1)


def test_each_instance_has_its_own_options(tmp_path):
    text = 'instances = ["uniform50", "ring60", "figure1"]\nsalesmen = [2, 4]\niterations = 1\n'
    design = design_of(text + "[problem_of.uniform50]\ndepot = 7\n[problem_of.figure1]\nsalesmen = 3")
    assert (design_of(design.as_toml()), len(design), design.problems[-1]) == (design, 5, ("figure1", 3))
    experiment = Experiment.read(design, tmp_path)
    assert [experiment.problem(name, 4).depot for name in ("uniform50", "ring60")] == [7, 0]


DAY = b"name,x,y,load\nD,0,0,0\nA,1,0,2\nB,0,1,2\nC,1,1,2\n"


def test_a_day_is_left_to_the_solvers_that_can_solve_it():
    def experiment(*algorithms):
        table = {"instances": ["day.csv", "figure1"], "algorithm": algorithms, "iterations": 1, "salesmen": 2}
        design = Design.from_table(table | {"problem_of": {"day.csv": {"capacity": 4}}})
        return Experiment.of_files(design, {"day.csv": DAY})

    both = experiment("csa", "hybrid")
    trials = [both.design.trials[run] for run in both.missing()]
    found = [(trial.instance, trial.settings.algorithm) for trial in trials]
    assert found == [("day.csv", "hybrid"), ("figure1", "csa"), ("figure1", "hybrid")]
    assert [reason.partition(" this")[0] for reason in both.left_out] == ["day.csv: CSA cannot solve"]
    assert len(experiment("csa").missing()) == 2  # With nobody to solve it, its run fails and says why.


@pytest.mark.parametrize(
    ("source", "options", "name"),
    [
        ("ring60", {"depot": 5, "rounding": "tsplib"}, "ring60"),
        ("ring60", {"open_routes": True}, "ring60.mtspplan"),
        (File(b"x,y\n0,0\n1,2\n3,1\n", "mine.csv"), {}, "mine.csv"),
        (File(b"x,y\n0,0\n1,2\n3,1\n", "runs.csv"), {}, "runs.mtspplan"),
        (File(DAY, "day.csv"), {"capacity": 4}, "day.mtspplan"),
    ],
)
def test_any_problem_travels_with_its_design(source, options, name):
    problem = mtsp.read(source, 2, **options)
    instance = as_instance(problem, source)
    again = instance_among(instance.files, instance.name, instance.options)
    assert instance.name == name
    assert same_problem(again.replace(salesmen=2), problem)


def test_a_design_that_came_with_files_opens_no_path(tmp_path):
    (path := tmp_path / "day.csv").write_bytes(DAY)
    for name, options in ((str(path), {}), ("figure1", {"team": str(path)})):
        with pytest.raises(InputError, match="needs the file"):
            instance_among({}, name, options)
