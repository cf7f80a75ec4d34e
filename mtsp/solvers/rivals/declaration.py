"""The rivals' settings. The defaults are those that benchmarks/tune_rivals.py found."""

from dataclasses import replace

from mtsp.model.problem import Problem
from mtsp.solvers.algorithm import FOLDED_RULES, Algorithm, Rehearsal, Setting
from mtsp.support.limits import MOST_MATRIX_STOPS


def _share(name: str, label: str, text: str, default: float) -> Setting:
    return Setting(name, float, label, text, default, most=1, step=0.05)


def _count(name: str, label: str, text: str, default: int, most: int = 1000) -> Setting:
    return Setting(name, int, label, text, default, least=1, most=most, what=f"The number of {label.lower()}")


def _members(default: int) -> Setting:
    return replace(_count("members", "Members", "How many solutions it holds.", default), least=2, step=10)


def _crossover(default: float) -> Setting:
    return _share("crossover", "Crossover", "The share of children that have two parents.", default)


def _tournament(default: float) -> Setting:
    return _share("tournament", "Tournament", "How often the better of two is chosen.", default)


def _copy(default: float) -> Setting:
    return _share("copy", "Copy probability", "A city's chance to keep its place in a neighbour.", default)


def _rising_copy(first: float, last: float) -> tuple[Setting, Setting]:
    return (
        _share(
            "first_copy", "First copy probability", "A city's chance to keep its place, at the start.", first
        ),
        _share("last_copy", "Last copy probability", "A city's chance to keep its place, at the end.", last),
    )


_INSERTION = Setting(
    "insertion",
    str,
    "Insertion",
    "Where a loose city goes.",
    "least-max",
    choices={
        "least-max": "Where the longest grows least",
        "outside-longest": "Cheapest outside the longest tour",
    },
)


def _colony(members: int, onlookers: int, tournament: float, patience: int) -> tuple[Setting, ...]:
    return (
        _members(members),
        _count("onlookers", "Onlookers", "Bees that pick a solution by a tournament.", onlookers, 10_000),
        _tournament(tournament),
        _count(
            "patience",
            "Idle iterations",
            "After so many without a gain, a solution is given up.",
            patience,
            10**9,
        ),
    )


def _too_large(problem: Problem) -> str | None:
    return (
        f"it keeps a table of all legs, for up to {MOST_MATRIX_STOPS:,} stops."
        if problem.size - 1 > MOST_MATRIX_STOPS
        else None
    )


def _rival(name: str, title: str, what: str, solver: str, *settings: Setting) -> Algorithm:
    return Algorithm(
        name=name,
        title=title,
        summary=f"{title} is our reconstruction of {what}.",
        solver=f"mtsp.solvers.rivals.{solver}",
        settings=settings,
        rules=FOLDED_RULES,
        further_obstacle=_too_large,
        rehearsals=(Rehearsal(iterations=1),),
        threaded=False,
    )


RIVALS = (
    _rival(
        "tcx",
        "TCX",
        "a genetic algorithm on two-part chromosomes",
        "tcx:TwoPartGenetic",
        _members(30),
        _crossover(0.85),
        _share("swap", "Swap rate", "A child's chance to have two cities swapped, and two counts.", 0.6),
        Setting(
            "leftovers",
            str,
            "Other cities",
            "Who gets the cities outside the mother's stretches.",
            "father",
            choices={"random": "Shared at random", "father": "Their salesman in the father"},
        ),
        Setting(
            "greedy_start",
            bool,
            "Greedy first member",
            "Make one first member greedily. The others are random.",
            True,
        ),
    ),
    _rival(
        "aco",
        "ACO",
        "a MAX-MIN ant system with a local search",
        "aco:AntSystem",
        _count("ants", "Ants", "Solutions built in each iteration.", 8),
        Setting(
            "beta",
            float,
            "Weight of distance",
            "β: how much an ant prefers a near city.",
            4.0,
            most=8,
            step=0.5,
        ),
        _share("evaporation", "Evaporation", "ρ: the share of each trail that fades in an iteration.", 0.1),
        Setting(
            "depositor",
            str,
            "Trail laid by",
            "Whose legs get pheromone.",
            "best-so-far",
            choices={"iteration-best": "The iteration's best ant", "best-so-far": "The best so far"},
        ),
    ),
    _rival(
        "gga-ss",
        "GGA-SS",
        "a steady-state grouping genetic algorithm",
        "gga:GroupingGenetic",
        _members(100),
        _crossover(0.8),
        _tournament(0.8),
        _copy(0.9),
        _INSERTION,
        Setting(
            "polish_children", bool, "2-opt on children", "Give each child 2-opt, not only the best.", False
        ),
    ),
    _rival(
        "iwo",
        "IWO",
        "invasive weed optimisation",
        "weeds:Weeds",
        _members(200),
        _count("most_seeds", "Seeds of the best", "The best weed's seeds. The worst has one.", 5, 20),
        *_rising_copy(0.5, 0.95),
        _INSERTION,
    ),
    _rival(
        "abc-fc",
        "ABC(FC)",
        "a bee colony with a fixed copy probability",
        "bees:FixedColony",
        *_colony(50, 100, 0.8, 100),
        _copy(0.85),
        _INSERTION,
    ),
    _rival(
        "abc-vc",
        "ABC(VC)",
        "a bee colony with a rising copy probability",
        "bees:VaryingColony",
        *_colony(50, 100, 1.0, 100),
        *_rising_copy(0.5, 0.95),
        _INSERTION,
    ),
)
