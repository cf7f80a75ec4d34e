import csv
import math
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import mtsp
from mtsp.experiments.table.formats import table
from mtsp.experiments.table.scores import scores_in
from tests.experiments.plans import rows_in

EARLIER = Path(__file__).parents[1] / "released" / "format2" / "experiment"


def runs_of(rows, *more):
    return pd.DataFrame(rows, columns=["instance", "solver", "max", "seconds", *more]).assign(salesmen=3)


RUNS = runs_of(
    [
        ("a_1", "mine", 100, 1, 100),
        ("a_1", "mine", 104, 2, 100),
        ("a_1", "A&B|", 99, 1, 100),
        ("b", "mine", 2, 1, None),
        ("b", "A&B|", 2.5, 3, None),
        ("b", "A&B|", None, None, None),
    ],
    "published",
)


def test_as_latex():
    assert table(RUNS, "latex").splitlines()[2:-1] == [
        r"\multicolumn{3}{l}{} & \multicolumn{4}{c}{mine} & \multicolumn{4}{c}{A\&B\textbar{}} \\",
        r"Instance & m & Best known & Best & Mean & Gap \% & Time s & Best & Mean & Gap \% & Time s \\",
        r"\hline",
        r"a\_1 & 3 & 100.00 & 100.00 & 102.00 & 2.00 & 1.50 & 99.00 & \textbf{99.00} & $-$1.00 & 1.00 \\",
        r"b & 3 & 2.0000{*} & 2.0000 & \textbf{2.0000} & 0.00 & 1.00 & 2.5000 & 2.5000 & 25.00 & 3.00 \\",
        r"\hline",
        r"Mean &  &  &  &  & 1.00 & 1.25 &  &  & 12.00 & 2.00 \\",
        r"\multicolumn{3}{l}{Wins/ties/losses of mine} & \multicolumn{4}{c}{} & \multicolumn{4}{c}{1/0/1} \\",
        r"\multicolumn{3}{l}{p-value (Wilcoxon)} & \multicolumn{4}{c}{} & \multicolumn{4}{c}{1} \\",
        r"\multicolumn{3}{l}{Runs without routes} & \multicolumn{4}{c}{0} & \multicolumn{4}{c}{1} \\",
        r"\hline",
        r"\multicolumn{11}{l}{{*} The best of these runs: we know of no published value.} \\",
    ]


def test_as_markdown_and_csv():
    head, _, first, *_ = ([cell.strip() for cell in line.split(" | ")] for line in table(RUNS).splitlines())
    assert (head[8], first[8], first[0]) == (r"A\&B\| mean", "**99.00**", "| a_1")
    rows = list(csv.DictReader(table(RUNS, "csv", reference="A&B|").splitlines()))
    assert [float(row["gap"]) for row in rows] == pytest.approx([0.02, -0.01, 0, 0.25, 0.01, 0.12])
    assert [row["wins"] for row in rows[-2:]] == ["1", ""]


def test_wins_ties_losses_and_the_test():
    lengths = {
        "mine": [0.3] * 7,
        "worse": [0.1 + 0.2, *np.arange(1, 7)],
        "mixed": [0.2, 0.5, 0.6, *[0.3] * 4],
    }
    runs = runs_of((k, solver, one, 1) for solver in lengths for k, one in enumerate(lengths[solver]))
    duels = scores_in(runs).duels
    # Six of six has a two-sided chance of 2 in 2^6, which Holm doubles. Of the 8 ways to sign the ranks
    # 1, 2 and 3, four are as one-sided as -1, +2, +3.
    assert duels == {"worse": (6, 1, 0, pytest.approx(2 * 2 / 64)), "mixed": (2, 4, 1, pytest.approx(4 / 8))}


def test_a_set_has_a_mean_only_if_it_is_whole():
    rows = [
        ("s/0", "a", 1, 1),
        ("s/0", "a", 3, 1),
        ("s/1", "a", 6, 4),
        ("s/0", "b", 1, 1),
        ("s/1", "b", None, 1),
    ]
    runs = runs_of(rows).assign(set="s", set_size=2, set_published=2.0)
    (line,), (part,) = scores_in(runs).lines, scores_in(runs[runs.instance == "s/0"]).lines
    assert line.scores == {"a": ((1 + 6) / 2, (2 + 6) / 2, 1.0, 2.5)}
    assert (part.is_published, part.best_known, math.isnan(scores_in(runs).mean_of("b", "gap"))) == (
        False,
        1,
        True,
    )


def test_what_makes_no_table_is_refused():
    for runs, options, words in (
        (RUNS[:0], {}, "with rows"),
        (RUNS.assign(salesmen=RUNS["max"]), {}, "needs its instance"),
        (RUNS.assign(max="1,5"), {}, "must hold numbers"),
        (RUNS, {"reference": "csa"}, "one of mine"),
        (RUNS, {"format": "html"}, "one of markdown"),
    ):
        with pytest.raises(mtsp.InputError, match=words):
            table(runs, **options)


def test_from_a_plan_with_sets_to_the_files(cli):
    np.save("points.npy", np.random.default_rng(1).random((3, 8, 2)))
    Path("plan.toml").write_text('instances = ["points.npy", "figure1"]\nsalesmen = 2\niterations = 2')
    printed = cli("experiment", "plan.toml", "--out", "out", "--workers", 1)
    mean = np.mean([float(row["max"]) for row in rows_in("out")[:3]])
    assert (f"{mean:.4f}" in printed.out, "points.npy/0" in printed.out) == (True, False)
    shown = cli("table", "out", EARLIER, "-o", "t.csv", "-o", "t.tex", "-o", "t.md").out
    first = next(csv.DictReader(Path("t.csv").read_text().splitlines()))
    assert (first["instance"], first["instances"], float(first["mean"])) == (
        "points.npy",
        "3",
        pytest.approx(mean),
    )
    assert (Path("t.md").read_text(), "iwo" in Path("t.tex").read_text()) == (shown, True)
    assert "points.npy/2" in cli("table", "out", "--each").out
    assert "Two of the folders" in cli("table", "out", "out").complaint
    mtsp.experiment("figure1", "csa", [2], salesmen=2, iterations=3, out="longer", workers=1)
    assert "other stop rules or code on figure1" in cli("table", "out", "longer").complaint
    assert "holds an experiment's runs" in cli("table", "out", "-o", "out/runs.csv").complaint
    np.save("points.npy", np.load("points.npy")[:2])
    assert "the content of points.npy/2" in cli("experiment", "plan.toml", "--out", "out").complaint
