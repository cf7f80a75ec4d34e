"""Tables and a plot from the runs of `benchmarks.minmax`: `python -m benchmarks.minmax_report RUNS...`."""

import argparse
import re
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from mtsp.io.datasets.table import TABLES, rows_of

PUBLISHED = {
    f"{row['instance']}_{row['salesmen']}": float(row["best_known"]) for row in rows_of(TABLES / "minmax.csv")
}
# Published values have two decimals.
LEAST_GAIN = 0.01
MOMENTS = (0.5, 1, 2, 3, 5, 7, 10, 15, 20, 30, 45)
TUNED_ON = (
    "lin318_3 att532_5 rat783_3 pcb1173_3 pcb1173_10 nrw1379_5 fl1400_3 d1655_3 d1655_10 u2152_3 u2152_10 "
    "pr2392_5 pcb3038_20 fl3795_3 rl5915_3 att532_10 nrw1379_10 d1655_20 u2152_20 pcb3038_5 pcb3038_10 "
    "fnl4461_10 fnl4461_20 rl5915_10 rl5915_20 rat783_10 fl1400_5 pr2392_20 "
    "mtsp150_10 fl3795_5 rl5915_5 mtsp150_5 gtsp150_3 kroa200_5 lin318_5 pcb1173_5 nrw1379_3 d1655_5 "
    "u2152_5 pr2392_3 pcb3038_3 fnl4461_3 fnl4461_5"
)
_CLASSES = {"51–200": (0, 200), "318–1,173": (201, 1173), "1,379–5,915": (1174, np.inf), "All": (0, np.inf)}
_COLOURS = ("#0072B2", "#009E73", "#D55E00", "#CC79A7", "#E69F00")


def read_runs(path: Path) -> pd.DataFrame:
    runs = pd.read_csv(path, dtype={"progress": str}, keep_default_na=False).astype({"max": float})
    runs["published"] = runs.instance.map(PUBLISHED).astype(float)
    runs["gap"] = 100 * (runs["max"] / runs.published - 1)
    runs["cities"] = [int(re.findall(r"\d+", name)[0]) for name in runs.instance]
    runs["label"] = [
        f"{run.solver}, {run.time_limit:g} s" + (f", {run.workers} cores" if run.workers > 1 else "")
        for run in runs.itertuples()
    ]
    return runs


def summary(runs: pd.DataFrame) -> str:
    """Means leave out the runs that gave no valid routes. An instance counts by its mean over the seeds."""
    rows = []
    for label, own in runs.groupby("label", sort=False):
        valid = own[np.isfinite(own.gap)]
        means = [_percent(valid.gap[valid.cities.between(*sizes)].mean()) for sizes in _CLASSES.values()]
        means.append(_percent(valid.gap[~valid.instance.isin(TUNED_ON.split())].mean()))
        better = (own["max"] < own.published - LEAST_GAIN).sum() / own.seed.nunique()
        worst = _percent(own.groupby("instance").gap.mean().max())
        counts = [f"{better:.0f}", f"{len(valid)} of {len(own)}", f"{own.seconds.max():.1f} s"]
        rows.append([label, *means, worst, *counts])
    titles = ["Solver", *_CLASSES, "Not tuned on", "Worst", "Better", "Solved", "Longest run"]
    return "\n\n".join([markdown_table(titles, rows), *_losses(runs)])


def _losses(runs: pd.DataFrame) -> list[str]:
    ours, theirs = runs[runs.solver == "hybrid"], runs[runs.solver != "hybrid"]
    pairs = ours.merge(theirs, on=["instance", "time_limit", "seed"], suffixes=("", "_peer"))
    pairs["lead"] = 100 * (pairs["max"] / pairs.max_peer - 1)
    lost = [
        f"{pair.solver_peer} on {pair.instance} ({pair.lead:.2f}%)"
        for pair in pairs[pairs.lead > 0.1].itertuples()
    ]
    if lost:
        return [f"These peers are more than 0.1% ahead of hybrid: {'; '.join(lost)}."]
    return ["On no instance is a peer more than 0.1% ahead of hybrid."] if len(pairs) else []


def by_instance(runs: pd.DataFrame) -> str:
    labels = list(runs.label.unique())
    gaps = runs.pivot_table(index="instance", columns="label", values="gap")[labels]
    rows = [
        [name, f"{value:.2f}", *map(_percent, gaps.loc[name].to_numpy())]
        for name, value in PUBLISHED.items()
        if name in gaps.index
    ]
    return markdown_table(["Instance", "Best known", *labels], rows)


def _percent(gap: float) -> str:
    return "–" if np.isnan(gap) else "none" if np.isinf(gap) else f"{round(gap, 2) + 0.0:.2f}%"


def markdown_table(titles: list[str], rows: Sequence[Sequence[object]]) -> str:
    lines: list[Sequence[object]] = [titles, ["---"] * len(titles), *rows]
    return "\n".join(f"| {' | '.join(map(str, row))} |" for row in lines)


def plot(runs: pd.DataFrame, path: Path) -> None:
    """The mean gap while hybrid runs, and each peer's at its end."""
    from playwright.sync_api import sync_playwright

    from tests.browser.driver import launch

    figure = go.Figure()
    for colour, (label, own) in zip(
        _COLOURS, runs[np.isfinite(runs.gap)].groupby("label", sort=False), strict=False
    ):
        best = np.array([[*map(float, run.progress.split()), run.max] for run in own.itertuples()])
        gaps = 100 * (best / own.published.to_numpy()[:, None] - 1).mean(axis=0)
        seconds = [*MOMENTS[: len(gaps) - 1], own.time_limit.iloc[0]]
        figure.add_scatter(
            x=seconds,
            y=gaps,
            name=f"{label}: {_percent(gaps[-1])}",
            mode="lines+markers" if len(gaps) > 1 else "markers",
            marker={"color": colour, "size": 8},
            legendrank=round(100 * (100 - gaps[-1])),
        )
    figure.update_xaxes(type="log", title="Seconds", tickvals=[0.5, 1, 2, 5, 10, 20, 60])
    figure.update_yaxes(title="Mean gap to the best known", ticksuffix="%", zerolinecolor="#888")
    figure.update_layout(template="plotly_white", width=860, height=440, margin={"t": 20, "r": 10})
    with sync_playwright() as playwright:
        page = launch(playwright).new_page()
        page.set_content(figure.to_html(config={"staticPlot": True}))
        page.locator(".main-svg").first.screenshot(path=path)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("runs", type=Path, nargs="+")
    parser.add_argument("--plot", type=Path, help="a PNG to write")
    options = parser.parse_args()
    runs = pd.concat(map(read_runs, options.runs), ignore_index=True)
    print(summary(runs), by_instance(runs), sep="\n\n")
    if options.plot:
        plot(runs, options.plot)


if __name__ == "__main__":
    main()
