"""Lesson 6: one iteration of CSA, read from the solver's own population between its phases."""

from collections import Counter
from contextlib import closing
from dataclasses import dataclass
from typing import Any

from mtsp.kernels.randomness import new_state
from mtsp.model.problem import Problem
from mtsp.solvers.csa.population import CHILDREN, KEPT, make_child
from mtsp.solvers.csa.solver import CompetitiveSearch
from mtsp.solvers.settings import Settings
from mtsp.support.arrays import Ints
from mtsp.support.errors import whole_number
from mtsp.support.words import counted
from mtsp.support.words import length_text as number
from mtsp.teaching.lessons.probe import SearchProbe, fittest_first
from mtsp.teaching.player.deck import Deck
from mtsp.teaching.player.scene import Scene

CODE = (
    "make p random solutions; search each",
    "repeat:",
    "  sort by (max, total)",
    "  strike out duplicates",
    "  keep the best θ·p, rounded",
    "  mutate them until there are p again",
    "  search from every child",
    "until the kept have no pairs left",
)
SOW, REPEAT, SORT, STRIKE, KEEP, BREED, SEARCH, UNTIL = range(len(CODE))
MOST_POPULATION = 50
MOST_ITERATIONS = 500


@dataclass(eq=False)
class _Member:
    number: int
    slot: int
    sequence: Ints
    parent: "_Member | None" = None
    drawn: int | None = None
    """Pairs taken from its candidate set, once it has been kept."""


def lesson(problem: Problem, seed: int, population: int = 20, theta: float = 0.2, iteration: int = 1) -> Deck:
    """The first population, and then iteration number `iteration`, or the last if the run ends before it."""
    whole_number("In a lesson, the population p", population, 2, MOST_POPULATION)
    whole_number("The iteration", iteration, 1, MOST_ITERATIONS)
    settings = Settings(algorithm="csa", seed=seed, population=population, theta=theta, workers=1)
    with closing(CompetitiveSearch(problem, settings)) as solver:
        watch = _Watch(solver, theta)
        watch.start_population()
        if iteration > 1:
            watch.skip_to(iteration)
        if watch.pairs_left():
            watch.iterate()
        left, best = watch.pairs_left(), number(watch.scene.measure(watch.kept[0].sequence).max)
        ending = f"goes on, with {counted(left, 'pair')} left to try" if left else "ends, for no pair is left"
        watch.show(f"The best max so far is {best}, and CSA {ending}.", UNTIL, watch.kept)
        return watch.deck


class _Watch:
    def __init__(self, solver: CompetitiveSearch, theta: float) -> None:
        self.solver, self.population, self.theta = solver, solver.population, theta
        self.probe, self.scene = SearchProbe(solver.problem), Scene(solver.problem)
        self.deck = Deck(self.scene, "One iteration of CSA", CODE)
        self.kept: list[_Member] = []
        self._made = 0

    def start_population(self) -> None:
        children = self._conceive()
        self.show(f"CSA starts with a population of p = {len(children)} random solutions.", SOW, children)
        self._search(children)
        self.show("The local search takes each of them down to a local optimum.", SOW, children)
        self._select(children, shown=True)

    def skip_to(self, iteration: int) -> None:
        while self.solver.iteration < iteration - 1 and self.pairs_left():
            self._select(self._search(self._breed()), shown=False)
        last = "" if self.pairs_left() else ", which is the run's last"
        say = f"Skipping ahead: these are the kept solutions after iteration {self.solver.iteration}{last}."
        self.show(say, REPEAT, self.kept)

    def iterate(self) -> None:
        children = self._breed()
        families = [
            one for parent in self.kept for one in (parent, *(c for c in children if c.parent is parent))
        ]
        parents = {child: (f"from #{child.parent.number}", "plain") for child in children if child.parent}
        sizes = [sum(child.parent is parent for child in children) for parent in self.kept]
        fewest, most, free = min(sizes), max(sizes), self.solver.size - len(self.kept)
        each = f"{fewest} to {most}" if fewest < most else f"{most}"
        places = f"the {counted(free, 'free place')}"
        places = places if len(children) >= free else f"{len(children)} of {places}, for want of pairs,"
        say = (
            f"Children fill {places} at {each} a parent: "
            "each is a copy, reversed at a pair of positions that its parent has not tried before."
        )
        self.show(say, BREED, families, parents)
        self._search(children)
        outcomes = {c: self.probe.outcome(c.parent.sequence, c.sequence) for c in children if c.parent}
        tally = Counter(outcomes.values())
        equal = f", as fit ({tally['equal']})" if tally["equal"] else ""
        say = (
            f"Each child is searched, and ends better than its parent ({tally['better']}), back at it "
            f"({tally['same']}){equal} or worse ({tally['worse']})."
        )
        signs = {"better": "▲", "same": "=", "equal": "=", "worse": "▼"}
        self.show(say, SEARCH, families, {c: (f"{signs[word]} {word}", word) for c, word in outcomes.items()})
        self._select(children, shown=True)

    def pairs_left(self) -> int:
        return sum(self.probe.pair_count - (member.drawn or 0) for member in self.kept)

    def show(
        self, say: str, line: int, members: list[_Member], tags: dict[_Member, Any] | None = None
    ) -> None:
        tiles = []
        for member in members:
            plain = ("", "plain") if member not in self.kept else ("✓ kept", "kept")
            tag, tone = (tags or {}).get(member, plain)
            left = self.probe.pair_count - (member.drawn or 0) if member in self.kept else None
            state = self.scene.state(member.sequence)
            tiles.append({"id": member.number, "state": state, "tag": tag, "tone": tone, "left": left})
        family = round(self.solver.size / self.solver.keep)
        panel = self.scene.panel(
            "tiles", tiles=tiles, room=self.solver.size, family=family, pairs=self.probe.pair_count
        )
        best = min(
            (member.sequence for member in members), key=lambda one: fittest_first(self.probe.fitness(one))
        )
        title = f"The fittest here: max {number(self.scene.measure(best).max)}"
        self.deck.add(say, line, [panel], side=[self.scene.map(best, title)])

    def _breed(self) -> list[_Member]:
        self.solver.breed()
        for member in self.kept:
            member.drawn = int(self.population.members["drawn"][member.slot])
        return self._conceive()

    def _conceive(self) -> list[_Member]:
        """The children that the solver has ordered, as they are before their search."""
        population, parents = self.population, {member.slot: member for member in self.kept}
        first, children = population.counts[KEPT], []
        for slot in population.order[first : first + population.counts[CHILDREN]].tolist():
            sequence = population.sequences[slot].copy()
            make_child(self.solver.setup, population, slot, self.solver.mutation, new_state(0), sequence)
            self._made += 1
            children.append(
                _Member(self._made, slot, sequence, parents.get(population.members["parent"][slot]))
            )
        return children

    def _search(self, children: list[_Member]) -> list[_Member]:
        while not self.solver.search():
            pass
        for child in children:
            child.sequence = self.population.sequences[child.slot].copy()
        return children

    def _select(self, children: list[_Member], *, shown: bool) -> None:
        members, everybody = self.population.members, [*self.kept, *children]
        fitness = {one: (members["max"][one.slot], members["total"][one.slot]) for one in everybody}
        tags: dict[_Member, Any] = dict.fromkeys(self.kept, ("parent", "plain"))
        if shown:
            everybody.sort(key=lambda one: fittest_first(fitness[one]))
            self.show("All are sorted by fitness, by max first and then by total.", SORT, everybody, tags)
            firsts: dict[int, _Member] = {}
            for one in everybody:
                if (twin := firsts.setdefault(members["signature"][one.slot], one)) is not one:
                    tags[one] = (f"= #{twin.number}", "struck")
            twins = len(everybody) - len(firsts)
            say = (
                f"Whatever has the same routes as an earlier solution is struck out: here {twins or 'none'}."
            )
            self.show(say, STRIKE, everybody, tags)
        self.solver.select()
        by_slot, parents = {one.slot: one for one in everybody}, self.kept
        self.kept = [by_slot[slot] for slot in self.population.order[: self.population.counts[KEPT]]]
        if shown:
            losers = {one: ("✕ out", "out") for one in everybody if one not in self.kept}
            struck = {one: tag for one, tag in tags.items() if tag[1] == "struck"}
            self.show(self._survivors(parents), KEEP, everybody, losers | struck)

    def _survivors(self, parents: list[_Member]) -> str:
        count, newcomers = len(self.kept), sum(one not in parents for one in self.kept)
        best = f"{self._quota()}, so the best {'one is' if count == 1 else f'{count} are'} kept"
        if count < self.solver.keep:
            best = f"{self._quota()}, but only {count} {'is' if count == 1 else 'are'} left to keep"
        if not parents:
            return f"{best}; a kept solution has a candidate set of {counted(self.probe.pair_count, 'pair')}."
        if not newcomers:
            return f"{best}: no child got in, and fewer pairs are left."
        return f"{best}: {counted(newcomers, 'child', 'children')} got in, with all pairs still to try."

    def _quota(self) -> str:
        share, keep = round(self.theta * self.solver.size, 9), self.solver.keep
        product = f"Here θ·p = {self.theta:g} × {self.solver.size} = {share:g}"
        if share == keep:
            return product
        if share < 1:
            return f"{product}, rounded up to 1"
        return (
            f"{product}, rounded to {keep}{' (a half goes to the even number)' if share % 1 == 0.5 else ''}"
        )
