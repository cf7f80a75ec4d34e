"""Ranks over several problems, and their tables."""

import csv
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

from mtsp.experiments import figures
from mtsp.experiments.design import Design
from mtsp.experiments.export import as_csv, as_latex
from mtsp.experiments.ranking import holm, profile_rows, rank


def ranking_of(table):
    return rank({str(k): row for k, row in enumerate(table)})


def scipys(table, statistic, **how):
    """Its permutation test, which shuffles each problem's ranks among the entrants."""
    ranks = stats.rankdata(table, axis=0)
    return stats.permutation_test(
        tuple(ranks),
        lambda *rows, axis: statistic(np.array([row.sum(axis) for row in rows])),
        permutation_type="samples",
        alternative="greater",
        **how,
    ).pvalue


def spread(sums):
    return (sums**2).sum(axis=0)


@pytest.mark.parametrize(
    ("wins", "losses", "ties"), [(4, 0, 0), (4, 0, 3), (5, 1, 2), (3, 3, 0), (25, 12, 4)]
)
def test_two_entrants_get_scipys_sign_test(wins, losses, ties):
    ranking = rank({"a": [1] * wins + [3] * losses + [2] * ties, "b": [2] * (wins + losses + ties)})
    exact = stats.binomtest(wins, wins + losses).pvalue  # 0.125 for 4 of 4.
    assert (ranking.p_value, ranking.against_leader["b"]) == pytest.approx((exact, exact))


@pytest.mark.parametrize("shape", [(3, 2), (3, 4), (4, 2)])
def test_friedmans_test_and_the_pairs_are_scipys_exact_ones_also_with_ties(shape):
    for seed in range(4):
        table = np.random.default_rng(seed).integers(1, 4, shape) + np.arange(shape[0])[:, None]
        ranking = ranking_of(table)
        assert ranking.p_value == pytest.approx(scipys(table, spread, n_resamples=np.inf))
        pairs = [
            scipys(table, lambda sums, a=a, b=b: abs(sums[a] - sums[b]), n_resamples=np.inf)
            for a, b in combinations(map(int, ranking.mean_ranks), 2)
        ]
        assert list(ranking.against_leader.values()) == pytest.approx(holm(pairs)[: shape[0] - 1])


def test_with_too_many_orders_to_count_friedmans_test_is_still_scipys():
    table = np.random.default_rng(3).integers(1, 5, (5, 9)) + (np.arange(5) > 2)[:, None]
    assert ranking_of(table).p_value == pytest.approx(scipys(table, spread, rng=1), abs=0.01)
    table = np.random.default_rng(3).integers(1, 5, (5, 300))
    assert ranking_of(table).p_value == pytest.approx(stats.friedmanchisquare(*table).pvalue)


def test_ranks_and_the_post_hoc_comparison_worked_by_hand():
    ranking = rank({"slow": [3] * 8, "best": [1] * 8, "fair": [2] * 8})
    assert list(ranking.mean_ranks.items()) == [("best", 1), ("fair", 2), ("slow", 3)]
    # One order in 6 puts best two ranks ahead of slow. It came 8 times, either could have led, and 3 pairs.
    assert ranking.against_leader["slow"] == pytest.approx(3 * 2 / 6**8)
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
    assert figures.performance_profile(scores, {"a": {}, "b": {}})["data"][1]["y"].tolist() == [
        0.5,
        0.75,
        1,
        1,
    ]


def test_names_stay_text_and_figures_become_numbers():
    rows = [{"Name": "=a_b & 5% \\input{x}", "θ": "1,234.5", "Gap": "+0.2%", "Gain": "-4.66%"}]
    assert as_csv(rows).decode().splitlines()[1] == "'=a_b & 5% \\input{x},1234.5,0.002,-0.0466"
    assert as_latex(rows).decode().splitlines()[2:5:2] == [
        r"Name & $\theta$ & Gap & Gain \\",
        r"=a\_b \& 5\% \textbackslash{}input\{x\} & 1,234.5 & +0.2\% & -4.66\% \\",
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
