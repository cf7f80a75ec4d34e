"""Tables 1 and 2, and Figure 6: the published figures beside ours."""

from statistics import median

from mtsp.experiments.paper import parts
from mtsp.experiments.paper.measure import Measurement
from mtsp.experiments.paper.parts import published, rows_to_run
from mtsp.experiments.paper.sheet import Row, Runs, Sheet, best_run, grouped, percent
from mtsp.support.words import joined

_SEARCHES = {"2-opt": ("2-opt", "2opt"), "reverse-move": ("Reverse/move", "reverse_move")}


def table1(measurement: Measurement) -> Sheet:
    groups = grouped(measurement, "instance", "variant")
    rows, gaps, gains = [], [], []
    for paper in published(1):
        row, checks, means = {"Instance": paper["instance"]}, {}, {}
        for search, (title, column) in _SEARCHES.items():
            runs, theirs = groups[paper["instance"], search], int(paper[f"length_{column}"])
            starts = sum(run["starts"] for run in runs)
            means[search] = ours = sum(run["length"] for run in runs) / starts
            gaps.append(ours / theirs - 1)
            row |= {
                f"{title}: paper": f"{theirs:,}",
                f"{title}: ours": f"{ours:,.0f}",
                f"{title}: our gap": percent(gaps[-1], 1),
            }
            checked = sum(run["checks"] for run in runs) / starts
            checks[f"{title} checks: paper"] = f"{int(paper[f'checked_{column}']):,}"
            checks[f"{title} checks: ours"] = f"{checked:,.0f}"
        gains.append(1 - means["reverse-move"] / means["2-opt"])
        rows.append(row | checks)
    findings = [
        f"Reverse/move beats 2-opt on {sum(gain > 0 for gain in gains)} of {len(gains)} instances, and our "
        f"mean lengths are within {100 * max(map(abs, gaps)):.1f}% of the paper's.",
        f"Its tours are {100 * min(gains):.1f}% to {100 * max(gains):.1f}% shorter than those of 2-opt.",
    ]
    method = (
        f"One salesman; the mean over {measurement.seeds} random starts of one local search each. Legs are "
        "rounded Euclidean distances, also for att532. Checks are the positions of S that a search looked at."
    )
    return Sheet(findings, rows, method)


def table2(measurement: Measurement) -> Sheet:
    rows, pairs, found = [], [], []
    for paper, name, runs in _beside(2, measurement):
        best = best_run(runs)
        pairs.append((name, best["max"], int(paper["best_max"])))
        found.append(best["found_iteration"])
        rows.append(
            name
            | {
                "Best: paper": f"{int(paper['best_max']):,}",
                "Best: ours": f"{best['max']:,.0f}",
                "Our gap": _gap(best["max"], paper["best_max"]),
            }
            | {
                "Iterations: paper": paper["iterations"],
                "Our iterations, until best": f"{best['found_iteration']:,}",
            }
            | {"Seconds: paper": paper["seconds"], "Our seconds, until best": f"{best['found_seconds']:.2f}"}
        )
    counts = [int(paper["iterations"]) for paper in published(2)]
    when = (
        f"Our best came in iteration {min(found)} to {max(found)} (median {median(found):g}); the paper's "
        f"counts are {min(counts)} to {max(counts)} (median {median(counts):g})."
    )
    method = (
        f"The best of {measurement.seeds} runs of up to {parts.TABLE_2_ITERATIONS} iterations, with each leg "
        "rounded to a whole number. The paper's seconds are from its own machine of 2018."
    )
    return Sheet([*score(pairs), when], rows, method)


def figure6(measurement: Measurement) -> Sheet:
    theirs = {(row["instance"], int(row["salesmen"])): row["CSA"] for row in published(3)}
    rows, figures = [], []
    for (instance, salesmen), runs in grouped(measurement, "instance", "salesmen").items():
        best, paper = best_run(runs), theirs[instance, salesmen]
        ours = {
            "Ours": f"{best['max']:,.2f}",
            "Our gap": _gap(best["max"], paper),
            "Our seed": str(best["seed"]),
        }
        rows.append({"Instance": instance, "m": str(salesmen), "Paper": f"{int(paper):,}"} | ours)
        figures.append(f"{best['max']:,.2f} for m = {salesmen} (the paper has {int(paper):,})")
    method = f"The best of {measurement.seeds} runs of {parts.FIGURE_6_ITERATIONS:,} iterations, unrounded."
    return Sheet([f"Our longest route is {joined(figures)}."], rows, method)


def _beside(table: int, measurement: Measurement) -> list[tuple[dict[str, str], Row, Runs]]:
    groups = grouped(measurement, "instance", "salesmen")
    return [
        (paper, {"Instance": instance, "m": str(salesmen)}, groups[instance, salesmen])
        for paper, (instance, salesmen) in zip(published(table), rows_to_run(table), strict=True)
    ]


def _gap(ours: float, theirs: str) -> str:
    """The paper prints whole numbers, so ours is rounded before it is compared."""
    return percent(round(ours) / int(theirs) - 1)


def score(pairs: list[tuple[Row, float, int]]) -> list[str]:
    gaps = {
        f"{name['Instance']} with m = {name['m']}": round(ours) / theirs - 1 for name, ours, theirs in pairs
    }
    better, worse = sum(gap < 0 for gap in gaps.values()), sum(gap > 0 for gap in gaps.values())
    score = f"Our best beats the paper's CSA in {better} of {len(gaps)} rows"
    if equal := len(gaps) - better - worse:
        score += f" and equals it in {equal}"
    if not worse:
        return [f"{score}."]
    worst = max(gaps, key=gaps.__getitem__)
    return [f"{score}; in {worse} it is longer, by at most {100 * gaps[worst]:.2f}% ({worst})."]
