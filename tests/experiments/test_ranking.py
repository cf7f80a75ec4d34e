"""Ranks over several problems, and their tables."""

import csv
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

from mtsp.experiments import figures
from mtsp.experiments.design import Design
from mtsp.experiments.export import as_csv, as_latex
from mtsp.experiments.ranking import holm, profile_rows, rank


def test_friedmans_test_is_scipys_also_with_ties():
    for seed in range(20):
        table = np.random.default_rng(seed).integers(1, 6, (3 + seed % 4, 9)).astype(float)
        ranking = rank({str(k): row for k, row in enumerate(table)})
        assert ranking.p_value == pytest.approx(stats.friedmanchisquare(*table).pvalue)


def test_ranks_and_the_post_hoc_comparison_worked_by_hand():
    # The ranks are 1, 2 and 3 on all 8 problems, and the standard error is √(3·4 / (6·8)) = 0.5.
    ranking = rank({"slow": [3] * 8, "best": [1] * 8, "fair": [2] * 8})
    assert list(ranking.mean_ranks.items()) == [("best", 1), ("fair", 2), ("slow", 3)]
    # z = 4 is the least of three p-values, and z = 2 the next.
    assert ranking.against_leader == pytest.approx({"slow": 3 * 6.3342e-5, "fair": 2 * 0.0455}, rel=1e-3)
    assert ranking.verdict().endswith("it is ahead of slow, but is not told apart from fair.")
    assert holm([0.04, 0.01, 0.03, 0.6]) == pytest.approx([0.09, 0.04, 0.09, 0.6])


def test_entrants_that_differ_only_by_rounding_are_not_told_apart():
    ranking = rank({"a": [0.1 + 0.2, 0], "b": [0.3, 0]})
    assert (set(ranking.mean_ranks.values()), ranking.p_value, ranking.behind) == ({1.5}, 1, [])


def test_the_profile_counts_the_problems_within_each_margin():
    scores = {"a": [100, 100, 102, 0], "b": [100.4, 140, 100, 0]}
    a, b = (list(row.values())[1:] for row in profile_rows(scores))
    assert a == ["75%", "75%", "75%", "75%", "100%", "100%", "100%"]
    assert b == ["50%", "50%", "75%", "75%", "75%", "75%", "100%"]
    assert figures.performance_profile(scores)["data"][1]["y"].tolist() == [0.5, 0.75, 1, 1]


def test_names_stay_text_and_figures_become_numbers():
    rows = [{"Name": "=a_b & 5% \\input{x}", "θ": "1,234.5", "Gap": "+0.2%"}]
    assert as_csv(rows).decode().splitlines()[1] == "'=a_b & 5% \\input{x},1234.5,0.2%"
    assert as_latex(rows).decode().splitlines()[2:5:2] == [
        r"Name & $\theta$ & Gap \\",
        r"=a\_b \& 5\% \textbackslash{}input\{x\} & 1,234.5 & +0.2\% \\",
    ]


def test_each_algorithm_keeps_its_own_default_of_a_shared_setting():
    design = Design.from_table({"instances": "x", "algorithm": ["tcx", "iwo"], "iterations": 1})
    for one in (design, Design.from_toml(design.as_toml().encode(), "")):
        assert [trial.settings.members for trial in one.trials] == [30, 200]


def test_an_experiment_over_algorithms_and_problems_prints_and_saves_its_ranks(cli):
    design = 'instances = ["uniform50", "ring60"]\nsalesmen = [2, 3]\nalgorithm = ["csa", "tcx"]\n'
    Path("plan.toml").write_text(design + "greedy_start = [true, false]\niterations = 1")
    printed = cli("experiment", "plan.toml", "--out", "out")
    assert "csa has the best mean rank over 4 problems" in printed.out
    ranks = list(csv.reader(Path("out/rankings/ranks.csv").read_text().splitlines()))
    assert [row[:2] for row in ranks[1:]] == [
        ["csa", "1.00"],
        ["tcx greedy start", "2.00"],
        ["tcx no greedy start", "3.00"],
    ]
    assert all(
        r"\end{tabular}" in Path(f"out/rankings/{name}.tex").read_text()
        for name in ("summary", "ranks", "profile")
    )
