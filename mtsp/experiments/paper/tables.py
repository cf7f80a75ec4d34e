"""Tables 1 to 4 and Figure 6: the published figures beside ours."""

from statistics import fmean, median

from mtsp.experiments.paper import parts
from mtsp.experiments.paper.measure import Measurement
from mtsp.experiments.paper.parts import published, rows_to_run
from mtsp.experiments.paper.sheet import Row, Runs, Sheet, best_run, grouped, listed, percent
from mtsp.kernels.fitness import meets_bound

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
                f"{title}: ours": f"{ours:,.0f} ({percent(gaps[-1], 1)})",
            }
            checked = sum(run["checks"] for run in runs) / starts
            checks[f"{title} checks: paper / ours"] = f"{int(paper[f'checked_{column}']):,} / {checked:,.0f}"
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
                "Best: ours": _against(best["max"], paper["best_max"], 0),
            }
            | {"Iterations: paper": paper["iterations"], "Ours, until best": f"{best['found_iteration']:,}"}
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
    return Sheet([*_score(pairs), when], rows, method)


def table3(measurement: Measurement) -> Sheet:
    method = (
        f"Runs of {parts.TABLE_3_SECONDS} seconds on one core, {measurement.seeds} a row, with unrounded "
        "legs. The other algorithms' figures are those that the paper quotes; we did not run them."
    )
    return _against_others(3, measurement, 2, method)


def table4(measurement: Measurement) -> Sheet:
    method = (
        f"Runs of {parts.TABLE_4_SECONDS} seconds on one core, {measurement.seeds} a row. The last column "
        "is for the true road miles; all others are for the scrambled matrix, or as the paper quotes them."
    )
    findings, rows, _ = _against_others(4, measurement, 0, method)
    groups = grouped(measurement, "instance", "salesmen")
    true = [best_run(groups["sgb128", salesmen]) for _, salesmen in rows_to_run(4)]
    proved = sum(meets_bound(run["max"], run["lower_bound"]) for run in true)
    bounds = listed(dict.fromkeys(f"{run['lower_bound']:,.0f}" for run in true))
    findings.append(
        f"In true miles no longest route can be shorter than {bounds}, and CSA reaches that in {proved} of "
        f"{len(true)} rows."
    )
    rows = [row | {"Ours on sgb128": f"{run['max']:,.0f}"} for row, run in zip(rows, true, strict=True)]
    return Sheet(findings, rows, method)


def figure6(measurement: Measurement) -> Sheet:
    theirs = {(row["instance"], int(row["salesmen"])): row["CSA"] for row in published(3)}
    rows, figures = [], []
    for (instance, salesmen), runs in grouped(measurement, "instance", "salesmen").items():
        best, paper = best_run(runs), theirs[instance, salesmen]
        ours = {"Ours": _against(best["max"], paper, 2), "Seed": str(best["seed"])}
        rows.append({"Instance": instance, "m": str(salesmen), "Paper": f"{int(paper):,}"} | ours)
        figures.append(f"{best['max']:,.2f} for m = {salesmen} (the paper has {int(paper):,})")
    method = f"The best of {measurement.seeds} runs of {parts.FIGURE_6_ITERATIONS:,} iterations, unrounded."
    return Sheet([f"Our longest route is {listed(figures)}."], rows, method)


def _against_others(table: int, measurement: Measurement, digits: int, method: str) -> Sheet:
    rows, pairs, single, leads = [], [], [], 0
    for paper, name, runs in _beside(table, measurement):
        figures = {column: int(value) for column, value in list(paper.items())[2:]}
        best, mean = best_run(runs)["max"], fmean(run["max"] for run in runs)
        pairs.append((name, best, figures["CSA"]))
        single += [round(run["max"]) <= figures["CSA"] for run in runs]
        leads += round(best) <= min(value for column, value in figures.items() if column != "CSA")
        ours = {"Our best": _against(best, paper["CSA"], digits), "Our mean": f"{mean:,.{digits}f}"}
        rows.append(name | {column: f"{value:,}" for column, value in figures.items()} | ours)
    findings = [
        *_score(pairs),
        f"Of the single runs, {sum(single)} of {len(single)} reach the paper's figure.",
        f"Our best equals or beats all the other algorithms in {leads} of {len(rows)} rows.",
    ]
    return Sheet(findings, rows, method)


def _beside(table: int, measurement: Measurement) -> list[tuple[dict[str, str], Row, Runs]]:
    groups = grouped(measurement, "instance", "salesmen")
    return [
        (paper, {"Instance": instance, "m": str(salesmen)}, groups[instance, salesmen])
        for paper, (instance, salesmen) in zip(published(table), rows_to_run(table), strict=True)
    ]


def _against(ours: float, theirs: str, digits: int) -> str:
    """The paper prints whole numbers, so ours is rounded before it is compared."""
    gap = round(ours) / int(theirs) - 1
    return f"{ours:,.{digits}f} ({percent(gap) if gap else '='})"


def _score(pairs: list[tuple[Row, float, int]]) -> list[str]:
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
