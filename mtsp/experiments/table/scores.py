"""The table's figures."""

import math
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import stats

from mtsp.experiments.ranking import holm
from mtsp.support.errors import InputError, one_of
from mtsp.support.words import joined

_PROBLEM = ["instance", "salesmen"]
_NEEDED = (*_PROBLEM, "solver", "max", "seconds")
# Equal routes that were summed in another order must tie.
TIE = 1e-9


class Score(NamedTuple):
    best: float
    mean: float
    gap: float
    """Of the mean, as a share of the best known."""
    seconds: float


class Line(NamedTuple):
    """An instance or a set, with one number of salesmen."""

    name: str
    salesmen: int
    instances: int
    best_known: float
    is_published: bool
    """If not, the best known is that of these runs."""
    scores: dict[str, Score]
    """By solver. One that lacks routes for any of the instances has none."""


class Duel(NamedTuple):
    """The reference against another solver, by their means on the instances where both have routes."""

    wins: int
    ties: int
    losses: int
    p_value: float


class Scores(NamedTuple):
    solvers: list[str]
    reference: str
    lines: list[Line]
    duels: dict[str, Duel]
    without_routes: dict[str, int]
    """By solver, how many runs."""

    def mean_of(self, solver: str, figure: str) -> float:
        """Over all lines, or else not a number."""
        if any(solver not in line.scores for line in self.lines):
            return math.nan
        return float(np.mean([getattr(line.scores[solver], figure) for line in self.lines]))


def scores_in(runs: pd.DataFrame, reference: str | None = None) -> Scores:
    if not (isinstance(runs, pd.DataFrame) and set(_NEEDED) <= set(runs.columns) and len(runs)):
        raise InputError(f"The runs must be a DataFrame with rows, and the columns {joined(_NEEDED)}.")
    if runs[[*_PROBLEM, "solver"]].isna().any(axis=None):
        raise InputError("Every run needs its instance, its salesmen and its solver.")
    if not all(pd.api.types.is_numeric_dtype(runs[name]) for name in ("salesmen", "max", "seconds")):
        raise InputError("The columns salesmen, max and seconds must hold numbers.")
    optional = ("set", "published", "set_published", "set_size")
    runs = runs.reset_index(drop=True).reindex(columns=[*_NEEDED, *optional]).astype({"solver": str})
    solvers = runs.solver.unique().tolist()
    one_of("The reference", reference := reference or solvers[0], tuple(solvers))
    names = runs["set"].astype(object).where(runs["set"].notna(), runs.instance)
    groups = runs.groupby([names, "salesmen"], sort=False)
    lines = [_line(str(name), int(salesmen), own) for (name, salesmen), own in groups]
    means = runs.groupby([*_PROBLEM, "solver"])["max"].mean().unstack()
    duels = {other: _duel(means[reference], means[other]) for other in solvers if other != reference}
    corrected = zip(duels.items(), holm([duel.p_value for duel in duels.values()]), strict=True)
    duels = {other: duel._replace(p_value=p_value) for (other, duel), p_value in corrected}
    return Scores(solvers, reference, lines, duels, runs["max"].isna().groupby(runs.solver).sum().to_dict())


def _line(name: str, salesmen: int, runs: pd.DataFrame) -> Line:
    """Each figure of a set is the mean of that figure over its instances."""
    instances = runs.groupby("instance")
    published = runs.set_published[runs.set_size.astype(float) == len(instances)].max()  # Of a whole set.
    published = instances.published.first().mean(skipna=False) if pd.isna(published) else published
    best_known = float(instances["max"].min().mean(skipna=False) if pd.isna(published) else published)
    scores = {}
    for solver, own in runs.dropna(subset="max").groupby("solver"):
        if len(each := own.groupby("instance")) == len(instances):
            best, mean = float(each["max"].min().mean()), float(each["max"].mean().mean())
            gap = mean / best_known - 1 if best_known else 0.0
            scores[str(solver)] = Score(best, mean, gap, float(each.seconds.mean().mean()))
    return Line(name, salesmen, len(instances), best_known, not pd.isna(published), scores)


def _duel(ours: pd.Series, theirs: pd.Series) -> Duel:
    """Wilcoxon's signed-rank test, two-sided, on relative differences, as instances differ in scale."""
    leads = ((theirs - ours) / np.maximum(ours, theirs).replace(0, 1)).dropna().to_numpy()
    decided = leads[abs(leads) > TIE].round(12)
    p_value = float(stats.wilcoxon(decided).pvalue) if len(decided) > 1 else 1.0
    return Duel(int((decided > 0).sum()), len(leads) - len(decided), int((decided < 0).sum()), p_value)
