"""Several entrants over several problems: mean ranks, Friedman's test, and performance profiles."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from scipy import stats

from mtsp.experiments.statistics import LEVEL, p_text
from mtsp.support.arrays import Floats
from mtsp.support.words import joined

Scores = Mapping[str, Sequence[float]]
"""By entrant: its mean longest route on each problem."""
# Equal routes that were summed in another order must tie.
_DIGITS = 9
_MOST_NAMED = 8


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
    """As Demšar advises (JMLR 7:1-30, 2006). It needs two entrants and two problems."""
    ranks = stats.rankdata(_table(scores), axis=0)
    entrants, problems = ranks.shape
    means = dict(sorted(zip(scores, ranks.mean(axis=1).tolist(), strict=True), key=lambda entry: entry[1]))
    # This form of the statistic allows for ties, and for two entrants, which scipy's does not.
    centred = ranks - (entrants + 1) / 2
    spread = float((centred**2).sum())
    statistic = (entrants - 1) * float((centred.sum(axis=1) ** 2).sum()) / spread if spread else 0.0
    error, ordered = math.sqrt(entrants * (entrants + 1) / (6 * problems)), np.array(list(means.values()))
    better, worse = np.triu_indices(entrants, 1)  # The leader's pairs come first.
    adjusted = holm(2 * stats.norm.sf((ordered[worse] - ordered[better]) / error))
    against = dict(zip(list(means)[1:], adjusted, strict=False))
    return Ranking(means, problems, float(stats.chi2.sf(statistic, entrants - 1)), against)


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
