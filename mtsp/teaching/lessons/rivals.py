"""Lesson 7: how each of the paper's rivals makes a child, from the same two parents."""

from itertools import repeat
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from mtsp.kernels.randomness import new_state
from mtsp.model.problem import Problem
from mtsp.solvers.registry import ALGORITHMS
from mtsp.solvers.rivals import aco, exchanges, gga, tcx, tours
from mtsp.solvers.rivals.members import leg_table
from mtsp.solvers.settings import Settings
from mtsp.support.arrays import Ints
from mtsp.support.words import counted
from mtsp.support.words import length_text as number
from mtsp.teaching.lessons.probe import SearchProbe
from mtsp.teaching.player.deck import Deck, Verdict
from mtsp.teaching.player.scene import Scene

_INSERT, _COMPARE = "insert each loose city greedily", "compare the child with its parent"
_NEIGHBOUR = ("take a solution", "let some cities come loose", _INSERT, _COMPARE)
CODE = {
    "tcx": (
        "pick two parents by their ranks",
        "keep a stretch of each tour",
        "add the rest in the father's order",
        "perhaps swap cities, and counts",
        _COMPARE,
    ),
    "aco": (
        "the best solution lays a trail",
        "draw the sizes of the m tours",
        "pick a city by trail × nearness",
        "2-opt, relocate and exchange",
        "compare it with the best so far",
    ),
    "gga-ss": ("pick two parents by tournaments", "m times: copy a parent's best tour", _INSERT, _COMPARE),
    "iwo": _NEIGHBOUR,
    "abc-fc": _NEIGHBOUR,
    "abc-vc": _NEIGHBOUR,
}
_COMPARED = {
    "better": "is fitter than",
    "worse": "is less fit than",
    "equal": "is as fit as",
    "same": "has the same routes as",
}
_MOST_POSITIONS_IN_STRIP, _TRIES = 70, 30
# Iterations for which each of two solutions is ACO's best: until the first trails are gone, and a few more.
_EARLIER_REIGN, _LATER_REIGN = 60, 10
_VISIBLE = 1.5
"""A trail is drawn if it is this many times as strong as the faintest."""


class Placing(NamedTuple):
    """Some cities join a route of the child. Solutions are sequences."""

    before: Ints
    cities: list[int]
    route: int
    after: Ints
    say: str


def lesson(problem: Problem, seed: int, algorithm: str) -> Deck:
    return bred(problem, seed, algorithm).deck


def bred(problem: Problem, seed: int, algorithm: str) -> "Breeding":
    breeding = Breeding(problem, seed, algorithm)
    {"tcx": _two_part, "aco": _ant, "gga-ss": _grouping}.get(algorithm, _neighbours)(breeding)
    return breeding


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


class Breeding:
    """The parents, and the child as far as it is made. Solutions are paths, with a depot at the end."""

    def __init__(self, problem: Problem, seed: int, algorithm: str) -> None:
        self.table, self.rng, self.scene = leg_table(problem), new_state(seed, 1), Scene(problem)
        self.settings, self.draft = Settings(algorithm=algorithm), tours.new_draft(self.table)
        self.mother, self.father = parents(problem, seed)
        self.probe, self.child_name = SearchProbe(problem), "Child"
        self.beside = {"Mother": self.mother, "Father": self.father}
        """The solutions that are drawn beside the child, which is compared with the first."""
        makes = "builds a solution" if algorithm == "aco" else "makes a child"
        title = f"How our reconstruction of {ALGORITHMS[algorithm].title} {makes}"
        self.deck = Deck(self.scene, title, CODE[algorithm], pace=2200)
        self.child: Ints | None = None
        self.placings: list[Placing] = []
        self.trails: list[tuple[int, int, float]] = []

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
        before: Ints | None = None,
        **parts: Any,
    ) -> None:
        scene, named, title = self.scene, self.beside, self.child_name
        maps = [scene.map(path[:-1], f"{name}: max {self._max(path)}") for name, path in named.items()]
        strips = [scene.strip(path[:-1], name=name[0]) for name, path in named.items()]
        if child is None:
            maps.append(scene.panel("blank", title=title))
        else:
            change = {} if self.child is None else scene.leg_changes(self.child[:-1], child[:-1])
            drawn: dict[str, Any] = {"title": f"{title}: max {self._max(child)}"} | change | (picture or {})
            maps.append(scene.map(child[:-1], **drawn))
            strips.append(scene.strip(child[:-1], name=title[0]))
        under = strips if len(self.mother) <= _MOST_POSITIONS_IN_STRIP else []
        bars = [] if child is None else [scene.bars(child[:-1], None if before is None else before[:-1])]
        self.deck.add(say, line, maps, under=under, side=bars, **parts)
        self.child = child

    def place(
        self, say: str, line: int, cities: list[int], route: int, child: Ints, picture: dict[str, Any]
    ) -> None:
        assert self.child is not None
        if cities:
            self.placings.append(Placing(self.child[:-1], cities, route, child[:-1], say))
        self.show(say, line, child, picture)

    def insert_loose(self, line: int) -> None:
        for left in range(len(self.mother) - len(self.drafted), 0, -1):
            city, before = int(self.draft.loose[left - 1]), self.tours_of(self.drafted)
            tours.insert_one(self.table, self.draft, self.settings.insertion == "outside-longest")
            tour = next(k for k, cities in enumerate(self.tours_of(self.drafted)) if city in cities)
            why = "where the longest route grows least, and then the total"
            why = why if before[tour] or self.table.allow_idle else "which must not stay empty"
            say = f"{self.scene.name(city)} goes into route {self.scene.route_names[tour]}, {why}."
            self.place(say, line, [city], tour, self.drafted, {"marks": {"new": city}})

    def outcome(self, other: Ints) -> Verdict:
        assert self.child is not None
        return self.probe.outcome(other[:-1], self.child[:-1])

    def judge(self, who: str, other: str, fate: str) -> None:
        assert self.child is not None
        first = next(iter(self.beside.values()))
        verdict, fitnesses = (
            self.outcome(first),
            (self.probe.fitness(one[:-1]) for one in (first, self.child)),
        )
        why = "" if verdict == "same" else f": {self.probe.reason(*fitnesses)}"
        say = f"{who} {_COMPARED[verdict]} {other}{why}. {fate}"
        self.show(say, len(self.deck.code) - 1, self.child, verdict=verdict, before=first)

    def _max(self, path: Ints) -> str:
        return number(self.scene.measure(path[:-1]).max)


def _two_part(breeding: Breeding) -> None:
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
        name = scene.route_names[k]
        say = (
            f"Route {name} adds what is left of the father's route {name}, in his order: {scene.spell(more)}."
        )
        say = say if more else f"Nothing is left of the father's route {name} to add."
        breeding.place(say, 2, more, k, tours.to_path(table, shown), {})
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
    breeding.judge("The child", "its mother", "Fit or not, it takes the place of one of the worst fifth.")


def _grouping(breeding: Breeding) -> None:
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
        without = "Without the cities that the child has, its" if k else "Its"
        say = f"A coin picks a parent. {without} best tour gives {scene.spell(tour)}, at {rate} a city."
        breeding.show(say if tour else "The parent that the coin picks has no city to spare.", 1, so_far)
    breeding.insert_loose(2)
    twins = [name for name, path in breeding.beside.items() if breeding.outcome(path) in ("same", "equal")]
    fate = "Unless the population has it already, it takes the place of the worst member."
    fate = f"It counts as a duplicate of its {twins[0].lower()}, and is dropped." if twins else fate
    breeding.judge("The child", "its mother", fate)


def _neighbours(breeding: Breeding) -> None:
    own, breeding.beside = breeding.settings, {"Parent": breeding.mother}
    who = "A weed's seed" if own.algorithm == "iwo" else "What a bee tries"
    if own.algorithm == "abc-fc":
        moments = {"Throughout the run": own.copy}
    else:
        moments = {"At the start of the run": own.first_copy, "By the end of the run": own.last_copy}
    for moment, copy in moments.items():
        breeding.show(f"{who} is a neighbour of one solution. {moment}, a city stays with chance {copy}.", 0)
        for _ in range(_TRIES):  # One that has something to show.
            tours.thin_out(breeding.table, breeding.draft, breeding.mother, copy, breeding.rng)
            if loose := breeding.draft.loose[: len(breeding.mother) - len(breeding.drafted)][::-1].tolist():
                break
        breeding.child = breeding.mother
        how_many = counted(len(loose), "city comes", "cities come")
        say = f"{how_many} loose: {breeding.scene.spell(loose)}." if loose else "No city comes loose."
        breeding.show(say, 1, breeding.drafted)
        breeding.insert_loose(2)
        fate = f"So the bee {'takes' if breeding.outcome(breeding.mother) == 'better' else 'drops'} it."
        fate = "Weeds and seeds are then pooled, and the best survive." if own.algorithm == "iwo" else fate
        breeding.judge("The child", "its parent", fate)


def _ant(breeding: Breeding) -> None:
    table, scene, own = breeding.table, breeding.scene, breeding.settings
    earlier, best = breeding.father, breeding.mother
    if breeding.probe.improves(best[:-1], earlier[:-1]):
        earlier, best = best, earlier
    breeding.beside, breeding.child_name = {"Best so far": best}, "Ant"
    trails = aco.new_trails(scene.problem, table, own.beta)
    for path in (*repeat(earlier, _EARLIER_REIGN), *repeat(best, _LATER_REIGN)):
        aco.lay_trail(trails.trail, path, table.directed, own.evaporation, 1.0)
    strengths = trails.trail / trails.trail.min()
    breeding.trails = _trail_legs(breeding, strengths)
    ground = {"trails": breeding.trails, "title": "The ant, on the trails"}
    shown: list[list[int]] = [[] for _ in range(table.salesmen)]
    fading = "" if np.array_equal(earlier, best) else ", and those of an earlier best are fading"
    say = "An ant follows trails, drawn in grey: the wider, the stronger. "
    say += f"The best solution so far strengthens those on its legs{fading}."
    breeding.show(say, 0, tours.to_path(table, shown), ground)
    aco.build(table, breeding.draft, trails, breeding.rng)
    built, is_open = breeding.tours_of(breeding.drafted), scene.problem.open_routes
    say = f"The ant draws its tours' sizes: {', '.join(str(len(tour)) for tour in built)}."
    say += "" if is_open else " Until a tour is full, its way home is dashed."
    breeding.show(say, 1, tours.to_path(table, shown), ground)
    for k, tour in enumerate(built):
        for here, city in zip([table.depot, *tour], tour, strict=False):
            shown[k].append(city)
            if strengths[here, city] > _VISIBLE:
                way = f"along a trail {strengths[here, city]:.0f} times as strong as a faded one"
            elif strengths[city, here] > _VISIBLE and not (is_open and here == table.depot):
                way = "against the direction of a trail"
            else:
                way = "where the trail has faded"
            home = [sorted((table.depot, city))] if len(shown[k]) < len(tour) and not is_open else []
            picture = ground | {"added": [sorted((here, city))], "removed": home, "marks": {"ant": city}}
            say = f"From {scene.name(here)} it goes to {scene.name(city)}, {way}."
            breeding.place(say, 2, [city], k, tours.to_path(table, shown), picture)
    exchanges.improve(table, breeding.draft, trails.near, exchanges.new_whereabouts(table))
    same = breeding.tours_of(breeding.drafted) == built
    breeding.show(
        f"The local search {'finds nothing to mend' if same else 'mends what it can'}.", 3, breeding.drafted
    )
    wins = breeding.outcome(best) == "better"
    fate = "From now on it lays the trail." if wins else "That one goes on laying the trail."
    breeding.judge("The ant's solution", "the best so far", fate)


def _trail_legs(breeding: Breeding, strengths: NDArray[np.float32]) -> list[tuple[int, int, float]]:
    """Each trail that has not faded, with its share of the strongest. Weak ones come first, to lie below."""
    table, is_open = breeding.table, breeding.scene.problem.open_routes
    legs = [
        (a, b, round(float(strengths[a, b] / strengths.max()), 2))
        for a, b in np.argwhere(strengths > _VISIBLE).tolist()
        if (a != b if table.directed else a < b) and not (is_open and b == table.depot)
    ]
    return sorted(legs, key=lambda leg: leg[2])
