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
_MOST_RUNS_COUNTED = 200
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
    """Mann and Whitney's one-sided test, exact also with ties, with Bonferroni's correction."""
    ranks = stats.rankdata([float(f"{value:.{_DIGITS}g}") for value in (*leader, *other)])
    size = len(leader)
    if min(size, len(other)) < 2 or np.ptp(ranks) == 0:
        return 1.0
    if len(ranks) > _MOST_RUNS_COUNTED:
        chance = stats.mannwhitneyu(ranks[:size], ranks[size:], alternative="less").pvalue
    else:
        chance = _share_as_low((2 * ranks).astype(int).tolist(), size)
    return min(1.0, comparisons * float(chance))


def _share_as_low(ranks: list[int], size: int) -> float:
    """Of the ways to pick `size` ranks, those whose sum is at most that of the first `size`.

    SciPy's exact test ignores ties, and its permutation test lists the ways, which ends at ten a side.
    """
    ways = np.zeros((size + 1, sum(ranks[:size]) + 1))  # By how many are picked, and by their sum.
    ways[0, 0] = 1
    for rank in ranks:
        ways[1:, rank:] += ways[:-1, :-rank]
    return float(ways[size].sum() / math.comb(len(ranks), size))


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
