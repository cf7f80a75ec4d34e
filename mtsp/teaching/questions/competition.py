"""The questions of lesson 6, on the solutions of the iteration after the one that it shows."""

from collections.abc import Sequence
from contextlib import closing
from random import Random

from mtsp.kernels.randomness import new_state
from mtsp.model.problem import Problem
from mtsp.solvers.csa import population as kernels
from mtsp.solvers.csa.candidates import pair_count
from mtsp.solvers.csa.population import CHILDREN, KEPT
from mtsp.solvers.csa.solver import CompetitiveSearch
from mtsp.solvers.settings import Settings
from mtsp.support.arrays import Ints
from mtsp.support.words import counted, joined
from mtsp.support.words import length_text as number
from mtsp.teaching.lessons.probe import SearchProbe, fittest_first
from mtsp.teaching.player.scene import Scene
from mtsp.teaching.questions.question import Marking, Picture, Question, where
from mtsp.teaching.questions.sets import Questions, first_of
from mtsp.teaching.questions.solutions import which_is_fitter

_ENTRANTS, _PLACES = 6, 3
_TAGS = {"chosen": "chosen", "right": "✓ kept", "missed": "✓ kept, missed", "wrong": "✕ not kept"}


def on_an_iteration(
    rng: Random, problem: Problem, seed: int, size: int, theta: float, iteration: int
) -> Questions:
    probe = SearchProbe(problem)
    members, families = _generation(
        problem, Settings(algorithm="csa", seed=seed, population=size, theta=theta, workers=1), iteration
    )
    yield how_many_are_kept(
        probe, members, rng.choice([share / 10 for share in range(1, 6) if share / 10 != theta])
    )
    names, ask = ("the parent", "the child"), "A child has been searched. Which is sorted first?"
    yield first_of(
        which_is_fitter(probe, *family, names, ask) for family in rng.sample(families, len(families))
    )
    # Solutions that differ but print alike could not be told from twins.
    looks = {
        tuple(map(number, probe.fitness(one))): one for one in members if not probe.fault(probe.fitness(one))
    }
    distinct = sorted(
        rng.sample(list(looks.values()), min(len(looks), _ENTRANTS - 1)),
        key=lambda one: fittest_first(probe.fitness(one)),
    )
    if len(distinct) > 1:
        entrants, places = [*distinct, distinct[0]], min(_PLACES, len(distinct) - 1)
        yield who_survives(probe, rng.sample(entrants, len(entrants)), places)


def survivors(probe: SearchProbe, entrants: Sequence[Ints], places: int) -> list[int]:
    """As CSA's selection ranks them."""
    population = kernels.new_population(len(entrants) + 1, probe.positions, new_state(0))
    kernels.start_population(population, len(entrants))
    for member, sequence in zip(population.members, entrants, strict=False):
        (member["max"], member["total"]), member["signature"] = (
            probe.fitness(sequence),
            probe.identity(sequence),
        )
    kernels.select(population, places, probe.setup.idle_price)
    kept: list[int] = population.order[: population.counts[KEPT]].tolist()
    return kept


def who_survives(probe: SearchProbe, entrants: Sequence[Ints], places: int) -> Question:
    kept, options = survivors(probe, entrants, places), [f"#{k + 1}" for k in range(len(entrants))]
    identities = [probe.identity(one) for one in entrants]
    twins = {k: identities.index(own) for k, own in enumerate(identities) if identities.index(own) < k}

    def draw(scene: Scene, marking: Marking) -> Picture:
        looks: list[tuple[str, str]] = [
            (_TAGS.get(tone, ""), tone if tone in _TAGS else "plain") for tone in marking.tones
        ]
        for k, first in twins.items() if marking.is_done else ():
            looks[k] = (
                (f"✕ = {options[first]}", "wrong")
                if looks[k][1] == "wrong"
                else (f"= {options[first]}", "struck")
            )
        return {"main": [_cards(scene, entrants, looks, options)]}

    ask = (
        f"These {len(entrants)} compete for {counted(places, 'place')}, and #1 is the oldest. "
        "Choose all that survive."
    )
    struck = "".join(
        f" {options[k]} has the routes of the older {options[first]}, and is struck out."
        for k, first in twins.items()
    )
    why = f"By max and then by total, CSA keeps {joined(options[k] for k in kept)}.{struck}"
    return Question(ask, options, frozenset(kept), why, draw, takes_several=True)


def how_many_are_kept(probe: SearchProbe, members: Sequence[Ints], theta: float) -> Question:
    size, keep = len(members), kernels.kept_count(len(members), theta)
    ranked = sorted(members, key=lambda one: fittest_first(probe.fitness(one)))
    kept = survivors(probe, ranked, keep)
    guesses = {1, keep, 2 * keep, size - keep, round(10 * theta), size}
    # Among many duplicates, too low a guess could keep the very same solutions.
    counts = [count for count in range(1, size + 1) if count in guesses and not len(kept) <= count < keep]

    def draw(scene: Scene, marking: Marking) -> Picture:
        looks = [("", "plain")] * size
        if marking.answer:
            said = list(dict.fromkeys([*survivors(probe, ranked, size), *range(size)]))[
                : counts[min(marking.answer)]
            ]
            tones = [
                ("right" if k in said else "missed") if k in kept else "wrong" if k in said else "out"
                for k in range(size)
            ]
            looks = [({"right": "✓", "missed": "✓ too", "wrong": "✕"}.get(tone, ""), tone) for tone in tones]
        return {"main": [_cards(scene, ranked, looks)]}

    ask = f"Here are p = {size} solutions, sorted. With θ = {theta:g}, how many can be kept at most?"
    why = (
        f"Here θ·p = {theta:g} × {size} gives {counted(keep, 'place')}, and a duplicate takes none. "
        "Children fill the rest."
    )
    return Question(
        ask, [str(count) for count in counts], where([count == keep for count in counts]), why, draw
    )


def _cards(
    scene: Scene, sequences: Sequence[Ints], looks: Sequence[tuple[str, str]], labels: Sequence[str] = ()
) -> int:
    tiles = [
        {
            "id": k + 1,
            "state": scene.state(one),
            "tag": tag,
            "tone": tone,
            "left": None,
            "label": labels[k] if labels else None,
        }
        for k, (one, (tag, tone)) in enumerate(zip(sequences, looks, strict=True))
    ]
    return scene.panel("tiles", tiles=tiles, room=len(tiles), family=1)


def _generation(
    problem: Problem, settings: Settings, iteration: int
) -> tuple[list[Ints], list[tuple[Ints, Ints]]]:
    """All who compete after that iteration, or in the run's last, and each child after its parent."""
    with closing(CompetitiveSearch(problem, settings)) as solver:
        population = solver.population
        while True:
            while not solver.search():
                pass
            slots = population.order[: population.counts[KEPT] + population.counts[CHILDREN]].tolist()
            sequences = {slot: population.sequences[slot].copy() for slot in slots}
            parents = {
                slot: int(population.members["parent"][slot]) for slot in slots[population.counts[KEPT] :]
            }
            solver.select()
            drawn = population.members["drawn"][population.order[: population.counts[KEPT]]]
            if solver.iteration > iteration or (drawn == pair_count(population.sequences.shape[1])).all():
                families = [
                    (sequences[parent], sequences[slot]) for slot, parent in parents.items() if parent >= 0
                ]
                return list(sequences.values()), families
            solver.breed()
