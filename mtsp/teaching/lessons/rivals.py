"""Lesson 7: how each of the paper's rivals makes a child, from the same two parents."""

from typing import Any

import numpy as np

from mtsp.kernels.fitness import fitter
from mtsp.kernels.randomness import new_state
from mtsp.model.problem import Problem
from mtsp.solvers.registry import ALGORITHMS
from mtsp.solvers.rivals import aco, exchanges, gga, tcx, tours
from mtsp.solvers.rivals.members import leg_table
from mtsp.solvers.settings import Settings
from mtsp.support.arrays import Ints
from mtsp.support.words import counted
from mtsp.support.words import length_text as number
from mtsp.teaching.player.deck import Deck
from mtsp.teaching.player.scene import Scene

_INSERT, _COMPARE = "insert each loose city greedily", "compare the child with its parent"
_NEIGHBOUR = ("take a solution", "keep each city with chance p", _INSERT, _COMPARE)
CODE = {
    "tcx": (
        "pick two parents by their ranks",
        "keep a stretch of each tour",
        "add the rest in the father's order",
        "perhaps swap cities, and counts",
        _COMPARE,
    ),
    "aco": (
        "good solutions lay trails",
        "draw the sizes of the m tours",
        "pick a city by trail × nearness",
        "2-opt, relocate and exchange",
        _COMPARE,
    ),
    "gga-ss": ("pick two parents by tournaments", "m times: copy a parent's best tour", _INSERT, _COMPARE),
    "iwo": _NEIGHBOUR,
    "abc-fc": _NEIGHBOUR,
    "abc-vc": _NEIGHBOUR,
}
_FATES = {
    "tcx": "Either way it takes the place of one of the worst fifth.",
    "aco": "Only the best solution so far lays a trail.",
    "gga-ss": "Unless it is a duplicate, it takes the place of the worst member.",
    "iwo": "Weeds and seeds are then pooled, and the best survive.",
}
_MOST_POSITIONS_IN_STRIP, _TRIES = 70, 30


def lesson(problem: Problem, seed: int, algorithm: str) -> Deck:
    breeding = _Breeding(problem, seed, algorithm)
    {"tcx": _two_part, "aco": _ant, "gga-ss": _grouping}.get(algorithm, _neighbours)(breeding)
    return breeding.deck


def parents(problem: Problem, seed: int) -> tuple[Ints, Ints]:
    """Two greedy solutions as paths, which differ if they can."""
    table, rng = leg_table(problem), new_state(seed)
    draft, found = tours.new_draft(table), {}
    for _ in range(_TRIES):
        tours.thin_out(
            table, draft, tours.to_path(table, np.array_split(table.cities, table.salesmen)), 0.0, rng
        )
        tours.complete(table, draft, True)
        found[tuple(np.sort(draft.length).round(9))] = draft.path.copy()
        if len(found) == 2:
            break
    paths = list(found.values())
    return paths[0], paths[-1]


class _Breeding:
    """The parents, and the child as far as it is made. Solutions are paths, with a depot at the end."""

    def __init__(self, problem: Problem, seed: int, algorithm: str) -> None:
        self.table, self.rng, self.scene = leg_table(problem), new_state(seed, 1), Scene(problem)
        self.settings, self.draft = Settings(algorithm=algorithm), tours.new_draft(self.table)
        self.mother, self.father = parents(problem, seed)
        title, self.both = ALGORITHMS[algorithm].title, CODE[algorithm] is not _NEIGHBOUR
        self.deck = Deck(
            self.scene, f"How our reconstruction of {title} makes a child", CODE[algorithm], pace=2200
        )
        self.child: Ints | None = None

    @property
    def drafted(self) -> Ints:
        return self.draft.path[: self.draft.opening[-1] + 1].copy()

    def tours_of(self, path: Ints) -> list[list[int]]:
        return [tour.tolist() for tour in tours.to_tours(self.table, path)]

    def show(
        self,
        say: str,
        line: int,
        child: Ints | None = None,
        picture: dict[str, Any] | None = None,
        **parts: Any,
    ) -> None:
        scene, named = (
            self.scene,
            {"Mother": self.mother, "Father": self.father} if self.both else {"Parent": self.mother},
        )
        maps = [scene.map(path[:-1], f"{name}: max {self._max(path)}") for name, path in named.items()]
        strips = [scene.strip(path[:-1], name=name[0]) for name, path in named.items()]
        if child is None:
            maps.append(scene.panel("blank", title="Child"))
        else:
            change = {} if self.child is None else scene.leg_changes(self.child[:-1], child[:-1])
            maps.append(scene.map(child[:-1], f"Child: max {self._max(child)}", **change | (picture or {})))
            strips.append(scene.strip(child[:-1], name="C"))
        under = strips if len(self.mother) <= _MOST_POSITIONS_IN_STRIP else []
        self.deck.add(
            say,
            line,
            maps,
            under=under,
            side=[scene.bars((self.mother if child is None else child)[:-1])],
            **parts,
        )
        self.child = child

    def insert_loose(self, line: int) -> None:
        for left in range(len(self.mother) - len(self.drafted), 0, -1):
            city, before = int(self.draft.loose[left - 1]), self.tours_of(self.drafted)
            tours.insert_one(self.table, self.draft, self.settings.insertion == "outside-longest")
            tour = next(k for k, cities in enumerate(self.tours_of(self.drafted)) if city in cities)
            why = "where the longest route grows least, and then the total"
            why = why if before[tour] or self.table.allow_idle else "which must not stay empty"
            say = f"{self.scene.name(city)} goes into route {self.scene.route_names[tour]}, {why}."
            self.show(say, line, self.drafted, {"marks": {"new": city}})

    def judge(self) -> None:
        assert self.child is not None
        ours, hers = (
            (one.max, one.total) for one in map(self.scene.measure, (self.child[:-1], self.mother[:-1]))
        )
        verdict = "better" if fitter(*ours, *hers) else "worse" if fitter(*hers, *ours) else "same"
        words = {"better": "fitter than", "worse": "less fit than", "same": "as fit as"}[verdict]
        fate = _FATES.get(self.settings.algorithm, "The bee keeps it only if it is fitter.")
        say = f"The child is {words} its {'mother' if self.both else 'parent'}, "
        say += f"with max {number(ours[0])} against {number(hers[0])}. {fate}"
        self.show(say, len(self.deck.code) - 1, self.child, verdict=verdict)

    def _max(self, path: Ints) -> str:
        return number(self.scene.measure(path[:-1]).max)


def _two_part(breeding: _Breeding) -> None:
    table, scene, crossing = breeding.table, breeding.scene, tcx.new_crossing(breeding.table)
    mother, father = (
        tcx.to_chromosome(breeding.tours_of(path)) for path in (breeding.mother, breeding.father)
    )
    order, counts = mother[: len(table.cities)], " ".join(map(str, mother[len(table.cities) : -1]))
    breeding.show(
        f"The mother's chromosome has two parts: the order {scene.spell(order)} and the counts {counts}.",
        0,
    )
    tcx.cross(table, crossing, mother, father, breeding.settings.leftovers == "father", breeding.rng)
    whole = [tour.tolist() for tour in tcx.to_routes(table, crossing.child)]
    shown = [tour[:size] for tour, size in zip(whole, crossing.stretch[:, 1], strict=True)]
    kept = "; ".join(scene.spell(tour) or "none" for tour in shown)
    breeding.show(
        f"Each salesman keeps a random stretch of the mother's tour: {kept}.", 1, tours.to_path(table, shown)
    )
    for k, tour in enumerate(whole):
        more, shown[k] = tour[len(shown[k]) :], tour
        what = scene.spell(more) or "nothing"
        breeding.show(
            f"Route {scene.route_names[k]} adds what is left of the father's, in his order: {what}.",
            2,
            tours.to_path(table, shown),
        )
    before = crossing.child.copy()
    tcx.mutate(table, crossing.child, breeding.settings.swap, breeding.rng)
    changed = np.flatnonzero(before != crossing.child)
    swaps = [
        what
        for what, hit in (("two cities", changed < len(order)), ("two counts", changed >= len(order)))
        if hit.any()
    ]
    say = f"The mutation swaps {' and '.join(swaps)}." if swaps else "This time the mutation changes nothing."
    breeding.show(say, 3, tours.to_path(table, tcx.to_routes(table, crossing.child)))
    breeding.judge()


def _grouping(breeding: _Breeding) -> None:
    table, scene = breeding.table, breeding.scene
    breeding.show(
        "GGA-SS hands down whole tours. It rates each by its length for each city: the less, the better.", 0
    )
    gga.cross(
        table, breeding.draft, breeding.mother, breeding.father, np.zeros(len(table.out), bool), breeding.rng
    )
    copied = breeding.tours_of(breeding.drafted)
    for k, tour in enumerate(copied):
        so_far = tours.to_path(table, copied[: k + 1] + [[]] * (len(copied) - k - 1))
        rate = number(scene.measure(so_far[:-1]).lengths[k] / max(1, len(tour)))
        say = f"A coin picks a parent. The best tour that it has left is {scene.spell(tour)}, "
        say += f"at {rate} a city. Both parents lose those cities."
        breeding.show(say if tour else "The parent that the coin picks has no city to spare.", 1, so_far)
    breeding.insert_loose(2)
    breeding.judge()


def _neighbours(breeding: _Breeding) -> None:
    own = breeding.settings
    who = "A weed's seed" if own.algorithm == "iwo" else "What a bee tries"
    if own.algorithm == "abc-fc":
        moments = {"Throughout the run": own.copy}
    else:
        moments = {"At the start of the run": own.first_copy, "By the end of the run": own.last_copy}
    for moment, copy in moments.items():
        breeding.show(f"{who} is a neighbour of one solution. {moment}, p is {copy}.", 0)
        for _ in range(_TRIES):  # One that has something to show.
            tours.thin_out(breeding.table, breeding.draft, breeding.mother, copy, breeding.rng)
            if loose := breeding.draft.loose[: len(breeding.mother) - len(breeding.drafted)][::-1].tolist():
                break
        breeding.child = breeding.mother
        how_many = counted(len(loose), "city comes", "cities come")
        breeding.show(f"{how_many} loose: {breeding.scene.spell(loose) or 'none'}.", 1, breeding.drafted)
        breeding.insert_loose(2)
        breeding.judge()


def _ant(breeding: _Breeding) -> None:
    table, scene, own = breeding.table, breeding.scene, breeding.settings
    trails = aco.new_trails(scene.problem, table, own.beta)
    for parent in (breeding.mother, breeding.father) * _TRIES:
        aco.lay_trail(trails.trail, parent, table.directed, own.evaporation, 1.0)
    breeding.show(
        "An ant has no parents, only trails. Here these two have laid them, and all others have faded.", 0
    )
    aco.build(table, breeding.draft, trails, breeding.rng)
    built = breeding.tours_of(breeding.drafted)
    shown: list[list[int]] = [[] for _ in built]
    breeding.show(
        f"The ant draws its tours' sizes: {', '.join(str(len(tour)) for tour in built)}.",
        1,
        tours.to_path(table, shown),
    )
    for k, tour in enumerate(built):
        for here, city in zip([table.depot, *tour], tour, strict=False):
            shown[k].append(city)
            strength = trails.trail[here, city] / trails.trail.min()
            trail = (
                f"a trail {strength:.0f} times the faintest"
                if strength > 1.5
                else "a leg whose trail has faded"
            )
            home = [sorted((table.depot, city))] if len(shown[k]) < len(tour) else []
            picture = {"added": [sorted((here, city))], "removed": home, "marks": {"ant": city}}
            breeding.show(
                f"From {scene.name(here)} it goes to {scene.name(city)}, along {trail}.",
                2,
                tours.to_path(table, shown),
                picture,
            )
    exchanges.improve(table, breeding.draft, trails.near, exchanges.new_whereabouts(table))
    same = breeding.tours_of(breeding.drafted) == built
    breeding.show(
        f"The local search {'finds nothing to mend' if same else 'mends what it can'}.", 3, breeding.drafted
    )
    breeding.judge()
