"""Tables 3 and 4: each quoted figure beside our reconstruction's, at equal time. And CSA with restarts."""

from statistics import fmean

from mtsp.experiments.export import Row
from mtsp.experiments.paper import parts
from mtsp.experiments.paper.measure import Measurement
from mtsp.experiments.paper.parts import published, rows_to_run
from mtsp.experiments.paper.sheet import Sheet, grouped
from mtsp.experiments.paper.tables import score
from mtsp.experiments.ranking import Scores, rank
from mtsp.experiments.statistics import HIT_MARGIN, LEVEL, chance_of_lead, p_text
from mtsp.solvers.registry import ALGORITHMS
from mtsp.support.words import joined

Samples = dict[str, list[float]]
"""One problem's longest routes, by algorithm's title and in the order of the seeds."""
ByProblem = dict[tuple[str, int], Samples]
Quoted = dict[tuple[str, int], dict[str, int]]
FAITHFUL_MARGIN = 0.03
_CSA = "CSA"
# Table 3 has no figures of the bee colonies.
_STAND_INS = {"ABC(FC)": "GGA-SS", "ABC(VC)": "GGA-SS"}
_METHOD = (
    "Runs of {seconds} seconds on one core, {seeds} for each algorithm and problem, with unrounded legs. The "
    "rivals are our reconstructions, with their default settings. A hit is a run at most {margin:.1%} above "
    "the paper's CSA. Means within 0.005% count as level."
)


def table3(measurement: Measurement) -> Sheet:
    samples, quoted = _samples(measurement), _quoted(3)
    findings = [*_lead(samples), *_csa_against_the_paper(samples, quoted), *_faithfulness(samples, quoted)]
    return Sheet(findings, _rows(samples, quoted, 2), _method(measurement))


def table4(measurement: Measurement) -> Sheet:
    samples, quoted = _samples(measurement), _quoted(4)
    scrambled = {problem: samples[problem] for problem in quoted}
    true = [run for run in measurement.runs if run["instance"] == "sgb128"]
    bound = max(run["lower_bound"] for run in true)
    always = [
        title
        for title in next(iter(samples.values()))
        if all(max(one[title]) <= bound for problem, one in samples.items() if problem not in quoted)
    ]
    beaten = sum(
        max(runs) < quoted[problem][title]
        for problem, one in scrambled.items()
        for title, runs in one.items()
        if title != _CSA
    )
    findings = [
        f"On the scrambled matrix, {_lead(scrambled)[0]}",
        f"There, all our runs of a rival are shorter than its quoted figure in {beaten} of "
        f"{sum(len(one) - 1 for one in scrambled.values())} cases.",
        *_csa_against_the_paper(scrambled, quoted),
        f"In true miles no longest route can be shorter than {bound:,.0f}, and every run of "
        f"{joined(always or ['none'])} reaches that.",
    ]
    return Sheet(findings, _rows(samples, quoted, 0), _method(measurement))


def restart(measurement: Measurement) -> Sheet:
    groups, quoted, rows, findings = (
        grouped(measurement, "instance", "salesmen", "variant"),
        _quoted(3),
        [],
        [],
    )
    for instance, salesmen in parts.FIGURE_6:
        never, restarted = (
            [run["max"] for run in groups[instance, salesmen, variant]] for variant in ("never", "restart")
        )
        paper = quoted[instance, salesmen][_CSA]
        for words, runs in (("never", never), (f"after {parts.RESTART} iterations", restarted)):
            figures = {
                "Our best": f"{min(runs):,.2f}",
                "Our mean": f"{fmean(runs):,.2f}",
                f"Our hits of {len(runs)}": str(_hits(runs, paper)),
            }
            rows.append(
                {
                    "Instance": instance,
                    "m": str(salesmen),
                    "Restart": words,
                    "Paper, without restarts": f"{paper:,}",
                }
                | figures
            )
        p_value = chance_of_lead(restarted, never, len(parts.FIGURE_6))
        findings.append(
            f"With m = {salesmen}, restarts turn {_hits(never, paper)} hits of {len(never)} into "
            f"{_hits(restarted, paper)}, "
            f"and are {'really' if p_value < LEVEL else 'not shown to be'} better ({p_text(p_value)})."
        )
    method = (
        f"Runs of {parts.SECONDS} seconds on one core. A hit is at most {HIT_MARGIN:.1%} above the paper's "
        "figure. The test is Mann and Whitney's, one-sided, with Bonferroni's correction."
    )
    return Sheet(findings, rows, method)


def mean_scores(measurement: Measurement) -> Scores:
    return _scores(_samples(measurement))


def _samples(measurement: Measurement) -> ByProblem:
    samples: ByProblem = {}
    for (instance, salesmen, name), runs in grouped(measurement, "instance", "salesmen", "variant").items():
        samples.setdefault((instance, salesmen), {})[ALGORITHMS[name].title] = [run["max"] for run in runs]
    return samples


def _quoted(table: int) -> Quoted:
    figures = ({title: int(value) for title, value in list(row.items())[2:]} for row in published(table))
    return dict(zip(rows_to_run(table), figures, strict=True))


def _scores(samples: ByProblem) -> Scores:
    return {title: [fmean(one[title]) for one in samples.values()] for title in next(iter(samples.values()))}


def _rows(samples: ByProblem, quoted: Quoted, digits: int) -> list[Row]:
    rows = []
    for (instance, salesmen), one in samples.items():
        lines = {
            "Our best": {title: f"{min(runs):,.{digits}f}" for title, runs in one.items()},
            "Our mean": {title: f"{fmean(runs):,.{digits}f}" for title, runs in one.items()},
        }
        if theirs := quoted.get((instance, salesmen)):
            lines = {
                "Quoted": {title: f"{theirs[title]:,}" if title in theirs else "" for title in one}
            } | lines
            hits = {title: str(_hits(runs, theirs[_CSA])) for title, runs in one.items()}
            lines[f"Our hits of {len(one[_CSA])}"] = hits
        name = {"Instance": instance, "m": str(salesmen)}
        rows += [name | {"Figure": figure} | cells for figure, cells in lines.items()]
    return rows


def _hits(runs: list[float], reference: float) -> int:
    return sum(longest <= reference * (1 + HIT_MARGIN) for longest in runs)


def _lead(samples: ByProblem) -> list[str]:
    scores = _scores(samples)
    others = [min(means[k] for title, means in scores.items() if title != _CSA) for k in range(len(samples))]
    gaps = [round(ours / theirs - 1, 4) for ours, theirs in zip(scores[_CSA], others, strict=True)]
    ahead, behind = sum(gap < 0 for gap in gaps), sum(gap > 0 for gap in gaps)
    ranking = rank(scores)
    return [
        f"CSA's mean at equal time is the shortest on {ahead} of {len(gaps)} problems, level with the best "
        f"rival's on {len(gaps) - ahead - behind}, and behind it on {behind}"
        + (f", by at most {max(gaps):.2%}." if behind else "."),
        ranking.verdict(),
        "The mean ranks are "
        + joined(f"{title} {mean:.2f}" for title, mean in ranking.mean_ranks.items())
        + ".",
    ]


def _csa_against_the_paper(samples: ByProblem, quoted: Quoted) -> list[str]:
    return score(
        [
            ({"Instance": name, "m": str(m)}, min(samples[name, m][_CSA]), row[_CSA])
            for (name, m), row in quoted.items()
        ]
    )


def _gaps(samples: ByProblem, quoted: Quoted) -> dict[str, list[float]]:
    rivals = [title for title in next(iter(samples.values())) if title != _CSA]
    return {
        title: [
            min(samples[problem][title][:2]) / row[_STAND_INS.get(title, title)] - 1
            for problem, row in quoted.items()
        ]
        for title in rivals
    }


def _faithfulness(samples: ByProblem, quoted: Quoted) -> list[str]:
    gaps = _gaps(samples, quoted)
    counts = (
        f"{title} on {sum(gap <= FAITHFUL_MARGIN for gap in own)} (at worst {max(own):+.1%})"
        for title, own in gaps.items()
    )
    return [
        f"Of the {len(quoted)} problems, the better of seeds 1 and 2 is at most {FAITHFUL_MARGIN:.0%} above "
        f"the quoted figure for {joined(counts)}. The bee colonies are held to the figures of GGA-SS."
    ]


def _method(measurement: Measurement) -> str:
    return _METHOD.format(seconds=parts.SECONDS, seeds=measurement.seeds, margin=HIT_MARGIN)
