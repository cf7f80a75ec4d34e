"""Several entrants over several problems: mean ranks, Friedman's test, and performance profiles."""

import math
from collections.abc import Mapping, Sequence
from itertools import permutations
from typing import NamedTuple

import numpy as np
from scipy import signal, stats

from mtsp.experiments.statistics import LEVEL, p_text
from mtsp.support.arrays import Floats, Ints
from mtsp.support.words import joined

Scores = Mapping[str, Sequence[float]]
"""By entrant: its mean longest route on each problem."""
# Equal routes that were summed in another order must tie.
_DIGITS = 9
_MOST_NAMED = 8
_MOST_ORDERS, _SHUFFLES, _MOST_RANKS_SHUFFLED = 400_000, 20_000, 1000


class Ranking(NamedTuple):
    mean_ranks: dict[str, float]
    """The leader first."""
    problems: int
    p_value: float
    """Of Friedman's test, that all are alike."""
    against_leader: dict[str, float]
    """The others' p-values, corrected over all pairs by Holm's method, since any could have led."""

    @property
    def behind(self) -> list[str]:
        """Those that the leader is shown to beat."""
        return [name for name, p_value in self.against_leader.items() if max(p_value, self.p_value) < LEVEL]

    def verdict(self) -> str:
        leader, *others = self.mean_ranks
        lead = f"{leader} has the best mean rank over {self.problems} problems"
        if self.p_value >= LEVEL:
            return f"{lead}, but Friedman's test does not tell the entrants apart ({p_text(self.p_value)})."
        close = [name for name in others if name not in self.behind]
        findings = [f"is ahead of {_named(self.behind)}"] if self.behind else []
        findings += [f"is not told apart from {_named(close)}"] if close else []
        lead += f" (Friedman's test, {p_text(self.p_value)})"
        return f"{lead}. After Holm's correction it {', but '.join(findings)}."

    def rows(self) -> list[dict[str, str]]:
        return [
            {
                "Entrant": name,
                "Mean rank": f"{rank:.2f}",
                "p-value against the leader": f"{self.against_leader[name]:.2g}"
                if name in self.against_leader
                else "",
            }
            for name, rank in self.mean_ranks.items()
        ]


def rank(scores: Scores) -> Ranking:
    """As Demšar advises (JMLR 7:1-30, 2006), but by counting. It needs two entrants and two problems.

    If the entrants are alike, each problem deals out its ranks, tied ones too, in any order equally often.
    """
    ranks = stats.rankdata(_table(scores), axis=0)
    entrants, problems = ranks.shape
    means = dict(sorted(zip(scores, ranks.mean(axis=1).tolist(), strict=True), key=lambda entry: entry[1]))
    doubled = (2 * ranks).astype(int) - (entrants + 1)  # Whole numbers about zero, also with ties.
    doubled = doubled[:, doubled.any(axis=0)]
    sums = np.sort(doubled.sum(axis=1))
    better, worse = np.triu_indices(entrants, 1)  # The leader's pairs come first.
    pairs = _chances_of_gaps(doubled)[sums[worse] - sums[better]]
    against = dict(zip(list(means)[1:], holm(pairs), strict=False))
    return Ranking(means, problems, float(pairs[0]) if entrants == 2 else _friedman(doubled), against)


def _chances_of_gaps(ranks: Ints) -> Floats:
    """By gap: the chance that two entrants' sums are at least so far apart. For two, the sign test."""
    chances = np.ones(1)
    for column in ranks.T:
        counts = np.bincount(column - column.min())
        gaps = np.correlate(counts, counts, "full")
        gaps[len(counts) - 1] -= len(column)  # Nobody is compared with himself.
        chances = signal.convolve(chances, gaps / gaps.sum())
    return (2 * np.cumsum(chances[: len(chances) // 2 + 1])[::-1]).clip(0, 1)


def _friedman(ranks: Ints) -> float:
    """The share of the orders whose rank sums are as far apart: of all, or else of a sample."""
    entrants, problems = ranks.shape
    spread = (ranks.sum(axis=1) ** 2).sum()
    if not spread:
        return 1.0
    if ranks.size > _MOST_RANKS_SHUFFLED:
        return float(stats.chi2.sf((entrants - 1) * spread / (ranks**2).sum(), entrants - 1))
    sums = ranks[:, :1].T  # The first problem's order only names the entrants.
    if math.factorial(entrants) ** (problems - 1) <= _MOST_ORDERS:
        for column in ranks.T[1:]:
            sums = (sums[:, None] + np.array(list(permutations(column)))).reshape(-1, entrants)
    else:
        random = np.random.default_rng(1)
        for column in ranks.T[1:]:
            sums = sums + random.permuted(np.tile(column, (_SHUFFLES, 1)), axis=1)
        sums[0] = ranks.sum(axis=1)  # The order that was seen is one of them.
    return float(((sums**2).sum(axis=1) >= spread).mean())


def holm(p_values: Sequence[float] | Floats) -> list[float]:
    order, adjusted = np.argsort(p_values), np.empty(len(p_values))
    adjusted[order] = np.maximum.accumulate(np.array(p_values)[order] * np.arange(len(order), 0, -1))
    return adjusted.clip(max=1.0).tolist()


def excesses(scores: Scores) -> dict[str, Floats]:
    """By entrant, in rising order: by what share it is above each problem's best. Its profile's steps."""
    table = _table(scores)
    least = table.min(axis=0)
    shares = np.divide(table - least, least, out=np.where(table > least, np.inf, 0.0), where=least > 0)
    return dict(zip(scores, np.sort(shares, axis=1), strict=True))


def profile_rows(scores: Scores) -> list[dict[str, str]]:
    """Dolan and Moré's performance profile, at a few margins."""
    margins = (0, 0.001, 0.005, 0.01, 0.03, 0.1, 0.5)
    return [
        {"Entrant": name}
        | {f"Within {100 * margin:g}%": f"{(shares <= margin).mean():.0%}" for margin in margins}
        for name, shares in excesses(scores).items()
    ]


def _named(entrants: list[str]) -> str:
    return joined(entrants) if len(entrants) <= _MOST_NAMED else f"{len(entrants):,} entrants"


def _table(scores: Scores) -> Floats:
    return np.array([[float(f"{value:.{_DIGITS}g}") for value in row] for row in scores.values()])
