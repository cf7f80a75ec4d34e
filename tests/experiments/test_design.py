import pytest

import mtsp
from mtsp import InputError
from mtsp.experiments.design import Design
from mtsp.experiments.execute import Experiment
from mtsp.experiments.pool import Failure
from mtsp.experiments.results import csv_lines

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
