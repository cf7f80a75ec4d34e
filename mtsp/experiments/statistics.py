"""Is the best of several settings really better than a reference, or just the luckiest?"""

import math
from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple

import numpy as np
from scipy import stats

LEVEL = 0.05
HIT_MARGIN = 0.005
"""A run within this of a reference counts as a hit."""
# With less of a core than this, a run's seconds are not its own.
IDLE_SHARE = 0.9
# Up to eight seeds a side, every way to split the runs is tried.
_MOST_SPLITS = 13_000
# Equal routes that were summed in another order must tie.
_DIGITS = 12

Finding = Literal["better", "noise", "too few", "reference leads"]


class Verdict(NamedTuple):
    finding: Finding
    best: str
    gain: float
    """By what share the best one's mean is below the reference's."""
    p_value: float
    """Adjusted for the best having been picked out of several."""


def chance_of_lead(leader: Sequence[float], other: Sequence[float], comparisons: int = 1) -> float:
    """Mann and Whitney's one-sided test, allowing for ties, with Bonferroni's correction."""
    ranks = stats.rankdata([float(f"{value:.{_DIGITS}g}") for value in (*leader, *other)])
    if min(len(leader), len(other)) < 2 or np.ptp(ranks) == 0:
        return 1.0
    few = math.comb(len(ranks), len(leader)) <= _MOST_SPLITS
    method = stats.PermutationMethod(n_resamples=_MOST_SPLITS) if few else "asymptotic"
    test = stats.mannwhitneyu(ranks[: len(leader)], ranks[len(leader) :], alternative="less", method=method)
    return min(1.0, comparisons * float(test.pvalue))


def judge(samples: Mapping[str, Sequence[float]], reference: str) -> Verdict:
    """Compare the sample with the least mean, of equals the reference, with the reference."""
    means = {name: float(f"{np.mean(values):.{_DIGITS}g}") for name, values in samples.items()}
    best = min(means, key=lambda name: (means[name], name != reference))
    if best == reference:
        return Verdict("reference leads", best, 0.0, 1.0)
    leader, other, comparisons = samples[best], samples[reference], len(samples) - 1
    p_value, gain = chance_of_lead(leader, other, comparisons), 1 - means[best] / means[reference]
    if p_value < LEVEL:
        return Verdict("better", best, gain, p_value)
    return Verdict(
        "noise" if has_power(len(leader), len(other), comparisons) else "too few", best, gain, p_value
    )


def has_power(one: int, other: int, comparisons: int) -> bool:
    """Whether samples of these sizes could pass the test at all."""
    return min(one, other) > 1 and math.comb(one + other, one) > comparisons / LEVEL


def p_text(p_value: float) -> str:
    """Not "p = ", which is the population here."""
    return "p-value below 0.001" if p_value < 0.001 else f"p-value {p_value:.2g}"
