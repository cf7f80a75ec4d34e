"""Lesson 5: random starts grouped by the local optimum that they reach, and the mutations between those."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from typing import Any

from mtsp.model.problem import Problem
from mtsp.solvers.csa.trace import random_sequence
from mtsp.support.arrays import Ints
from mtsp.support.words import counted
from mtsp.support.words import length_text as number
from mtsp.teaching.lessons.probe import Fitness, SearchProbe, fittest_first
from mtsp.teaching.player.deck import Deck
from mtsp.teaching.player.scene import Panel, Scene

CODE = (
    "repeat:",
    "  S ← a random solution",
    "  search from S to a local optimum",
    "group the starts by their optimum",
    "for each optimum:",
    "  mutate it, and search again",
    "  note the basin where that ends",
)
REPEAT, RANDOM, SEARCH, GROUP, EACH, MUTATE, NOTE = range(len(CODE))
STARTS = 200
MOST_MUTATIONS = 100
"""Tried on each optimum that is shown."""
_MOST_FROM_STARTS, _MOST_HOPS = 5, 2
_WORDS = {"better": "better", "same": "back", "equal": "equal", "worse": "worse"}


@dataclass(eq=False)
class Basin:
    optimum: Ints
    fitness: Fitness
    exits: list["Basin"] = field(default_factory=list)
    """Where each mutation that was tried on it ended."""

    def rank(self) -> Any:
        return fittest_first(self.fitness)


class Survey:
    def __init__(self, problem: Problem, seed: int) -> None:
        self.probe, self._seed = SearchProbe(problem), seed
        self._known: dict[int, Basin] = {}
        self.starts = [random_sequence(problem, seed * STARTS + k) for k in range(STARTS)]
        self.ends = [self._fall(start) for start in self.starts]
        counts = Counter(self.ends)
        best = min(counts, key=Basin.rank)
        self.shown = list(dict.fromkeys([self.ends[0], best, *dict(counts.most_common())]))[
            :_MOST_FROM_STARTS
        ]
        basin = max(self.shown, key=Basin.rank)
        for _ in range(_MOST_HOPS):  # Mutations may lead to basins that no start fell into.
            basin = min([basin, *self._exits(basin)], key=Basin.rank)
            self.shown = list(dict.fromkeys([*self.shown, basin]))
        self.shown.sort(key=Basin.rank)
        for basin in self.shown:
            self._exits(basin)

    def _fall(self, start: Ints) -> Basin:
        trace = self.probe.search(start)
        return self._known.setdefault(
            self.probe.identity(trace.end), Basin(trace.end, (trace.max, trace.total))
        )

    def _exits(self, basin: Basin) -> list[Basin]:
        if not basin.exits:
            pairs = (
                self.probe.candidate(self._seed, k) for k in range(min(MOST_MUTATIONS, self.probe.pair_count))
            )
            basin.exits = [self._fall(self.probe.mutated(basin.optimum, pair)) for pair in pairs]
        return basin.exits


def lesson(problem: Problem, seed: int) -> Deck:
    survey, scene = Survey(problem, seed), Scene(problem)
    deck, probe, shown, ends = Deck(scene, "Basins", CODE), survey.probe, survey.shown, survey.ends

    def name(basin: Basin) -> str:
        return f"basin {shown.index(basin) + 1}" if basin in shown else "one of the other basins"

    def show(say: str, line: int, fallen: int, focus: Basin, sources: list[Basin] | None = None) -> None:
        landscape = _landscape(scene, survey, fallen, focus, sources or [])
        deck.add(say, line, [landscape], side=[scene.map(focus.optimum, f"The optimum of {name(focus)}")])

    deck.add(
        "Picture all solutions as a landscape, the fitter the lower, with a random start as a ball on it.",
        RANDOM,
        [_landscape(scene, survey, 0, None, [])],
        side=[scene.map(survey.starts[0], "A random start")],
    )
    longest = number(probe.shown(ends[0].fitness[0]))
    show(
        f"The local search rolls it to the bottom of {name(ends[0])}, where max is {longest}.",
        SEARCH,
        1,
        ends[0],
    )
    for fallen in (2, 3):
        basin = ends[fallen - 1]
        again = ", as an earlier one did" if basin in ends[: fallen - 1] else ""
        show(f"Start {fallen} ends in {name(basin)}{again}.", SEARCH, fallen, basin)
    for fallen in (10, 50, STARTS):
        counts = Counter(ends[:fallen])
        widest, most = counts.most_common(1)[0]
        share = f"the widest basin takes {most} of them" if most > 1 else "no two are the same"
        share = share if len(counts) > 1 else "all are in the same basin"
        show(
            f"{fallen} starts reach {counted(len(counts), 'local optimum', 'local optima')}; {share}.",
            GROUP,
            fallen,
            widest,
        )
    for basin in reversed(shown):
        tally = Counter(probe.outcome(basin.optimum, end.optimum) for end in basin.exits)
        equal = f", {tally['equal']} as fit" if tally["equal"] else ""
        say = (
            f"Of {counted(len(basin.exits), 'mutation')} in {name(basin)}, {tally['same']} rolled back, "
            f"{tally['better']} ended better{equal} and {tally['worse']} worse."
        )
        show(say, MUTATE, STARTS, basin, [basin])
    say = "Mutations cross ridges that the search cannot, so CSA keeps the deepest optima and mutates them."
    show(say, NOTE, STARTS, shown[0], shown)
    return deck


def _landscape(scene: Scene, survey: Survey, fallen: int, focus: Basin | None, sources: list[Basin]) -> Panel:
    """Wells with the deepest in the middle, and at the end one that stands for all that are not shown."""
    probe, ranked = survey.probe, survey.shown
    row: list[Basin | None] = [*ranked[1::2][::-1], *ranked[::2]]
    if any(end not in ranked for end in (*survey.ends, *(end for basin in ranked for end in basin.exits))):
        row.append(None)

    def column(basin: Basin | None) -> int:
        return row.index(basin if basin in ranked else None)

    balls = Counter(map(column, survey.ends[:fallen]))
    others = len(set(survey.ends[:fallen]) - set(ranked))
    low, high = ranked[0].fitness[0], ranked[-1].fitness[0]
    wells = []
    for k, basin in enumerate(row):
        well = {"balls": balls[k], "found": bool(balls[k] or sources)}
        if basin is None:
            wells.append(
                well
                | {
                    "depth": 0.5,
                    "rest": True,
                    "lines": ["Others", counted(others, "basin") if others else ""],
                }
            )
            continue
        solution = scene.measure(basin.optimum)
        lines = [
            f"Basin {ranked.index(basin) + 1}",
            f"max {number(solution.max)}",
            f"total {number(solution.total)}",
        ]
        wells.append(
            well | {"depth": 1 - 0.55 * (basin.fitness[0] - low) / (high - low or 1), "lines": lines}
        )
    arrows = []
    for basin in sources:
        tallies: dict[int, Counter[str]] = defaultdict(Counter)
        for end in basin.exits:
            tallies[column(end)][probe.outcome(basin.optimum, end.optimum)] += 1
        for target, tally in sorted(tallies.items()):
            tone = next(iter(tally)) if len(tally) == 1 else "other"
            label = ", ".join(f"{count} {_WORDS[word]}" for word, count in sorted(tally.items()))
            if len(sources) == 1:
                arrows.append({"from": column(basin), "to": target, "label": label, "tone": tone})
            elif tone == "better" and row[target]:
                arrows.append({"from": column(basin), "to": target, "label": "", "tone": tone})
    dropped = None if fallen else column(survey.ends[0])
    return scene.panel("basins", wells=wells, arrows=arrows, focus=focus and column(focus), dropped=dropped)
