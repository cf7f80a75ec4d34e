import math
import random
from itertools import permutations

import numpy as np
import pytest

from mtsp import Problem
from mtsp.solvers.csa.search import MOVED
from mtsp.solvers.csa.trace import random_sequence
from mtsp.teaching.lessons import examples
from mtsp.teaching.lessons.probe import Attempt, SearchProbe, accepted
from mtsp.teaching.play import game
from mtsp.teaching.play.opponent import Opponent
from tests.teaching.student import Student

FIGURE1 = [0, 1, 2, 0, 5, 3, 4, 0, 6, 7, 8, 9, 10]


def test_figure_1_is_made_optimal_in_two_moves():
    student = Student("lesson=play").click(6, 8)  # City 6 behind city 4 is too early.
    assert student.step["verdict"] == "unfit"
    student.click(6, 4)
    assert student.was_foreseen
    assert student.step["verdict"] == "fitter"
    assert student.sequence == FIGURE1
    assert student.press("Keep").sequence == [0, 1, 2, 0, 3, 4, 5, 0, 6, 7, 8, 9, 10]
    assert student.press("Move").click(6, 8).press("Keep").step["verdict"] == "optimal"
    # 0, 3, 4, 5, 6, 0 is the longest route.
    stops = [(44, 57), (0, 62), (5, 113), (34, 78), (47, 81), (44, 57)]
    optimum = sum(map(math.dist, stops, stops[1:]))
    assert student.curves["you"] == pytest.approx([182.53, 182.53, optimum], abs=0.005)
    assert student.curves["proved optimum"] == pytest.approx([optimum] * 2)
    assert student.words["moves"] == "m6.4_m6.8"


def test_a_2_opt_joins_the_two_cities_in_either_order():
    for pair in ((8, 11), (11, 8)):
        student = Student("lesson=play&tool=2-opt").click(*pair)
        assert student.step["verdict"] == "unfit"
        assert student.press("Keep").sequence[7:] == [0, 6, 9, 8, 7, 10]


def test_undo_takes_back_an_action_and_the_address_keeps_it():
    student = Student("lesson=play&n=12")
    start = student.sequence
    first = student.press("CSA's step").sequence
    end = student.press("CSA finishes").sequence
    assert student.press("Undo").sequence == first
    other = Student(student.link)
    assert other.press("Redo").sequence == end
    assert other.press("Undo", "Undo").sequence == start
    assert not other.can("Undo")
    # From the middle of CSA's steps, a move by hand ends them there.
    assert student.go({"done": "3"}).press("Hint", "Hint", "Keep").words["moves"].startswith("c1_c2_")
    assert not student.can("Redo")


def test_any_clicks_give_a_position_that_its_link_opens(problem):
    rng, student = random.Random(1), Student("lesson=play&begin=random", problem)
    places = sorted(student.sequence)
    for _ in range(6):
        if rng.random() < 0.5:
            student.click(*rng.choices(range(len(places)), k=2))
        student.press(
            "Keep" if student.can("Keep") else rng.choice(list(filter(student.can, student.offers)))
        )
        assert sorted(student.sequence) == places
        assert not {"nan", "inf", "None"} & set(student.step["say"].replace("%", " ").split())
    assert Student(student.link, problem).deck == student.deck


def test_csa_begins_with_the_kernels_search_and_ends_at_the_optimum(problem):
    student, probe = Student("lesson=play&begin=random", problem), SearchProbe(problem)
    steps = list(accepted(probe.trace(random_sequence(problem, 1))))
    if student.can("CSA finishes"):
        student.press("CSA finishes")
    own, csa = student.curves["you"], student.curves["CSA"]
    assert own == csa[:-1]
    assert own[-1] == pytest.approx(student.curves["proved optimum"][0])
    assert student.go({"done": str(len(steps))}).sequence == (
        steps[-1][2].tolist() if steps else student.sequence
    )


def test_a_hint_is_the_step_that_csa_takes(problem):
    for begin in ("random", "optimum"):
        student = Student(f"lesson=play&begin={begin}&tool=move", problem)
        for _ in range(2):
            if student.can("Hint"):
                taken = Student(student.link, problem).press("CSA's step").sequence
                assert Student(student.press("Hint", "Hint").link, problem).step == student.step
                assert student.press("Keep").sequence == taken


def test_csa_mutates_at_a_local_optimum_and_else_looks_to_its_population():
    problem = examples.random_instance(50, 3, 1)
    opponent, kinds = Opponent(problem, 1), set()
    for seed in range(2):
        sequence = opponent.probe.search(random_sequence(problem, seed)).end
        while plan := opponent.plan(sequence):
            assert opponent.probe.improves(sequence, plan[-1].after)
            for move in plan:
                assert move.attempt is None or np.array_equal(move.attempt.on(sequence), move.after)
                sequence, kinds = move.after, kinds | {move.kind}
    assert kinds == {"mutation", "search", "population"}


def test_each_verdict_agrees_with_measuring_the_routes_afresh():
    points = np.array([(0, 0), (9, 1), (7, 8), (-3, 6), (-8, -2), (2, -7)])
    problem, start = Problem.from_coordinates(points, 2), [0, 1, 3, 0, 2, 5, 4]

    def fitness(sequence):
        legs = np.hypot(*(points[sequence] - points[np.roll(sequence, -1)]).T)
        lengths = np.add.reduceat(legs, np.flatnonzero(np.equal(sequence, 0)))
        return round(lengths.max(), 9), round(lengths.sum(), 9)

    for c1_at, c2_at in permutations((1, 2, 4, 5, 6), 2):
        student = Student(f"lesson=play&start=0 1 3 0 2 5 4&tool=move&c1={c1_at}&c2={c2_at}", problem)
        if c2_at == c1_at + 1:
            assert not student.can("Keep")
            continue
        after = [place for place in start if place != start[c2_at]]
        after.insert(after.index(start[c1_at]) + 1, start[c2_at])
        assert after == Attempt(MOVED, c1_at, c2_at).on(np.array(start, np.int32)).tolist()
        assert (student.step["verdict"] == "fitter") == (fitness(after) < fitness(start))


@pytest.mark.parametrize("text", ["0 2 1 0 5 3 4 0 6 7 8 9 10", "2,1, 0,5,3,4, 0,6,7,8,9,10, 0"])
def test_a_typed_start(text):
    assert Student("lesson=play&moves=c").use("Or from this S", text).sequence == [0, 2, 1, *FIGURE1[3:]]


def test_a_game_outlasts_a_look_at_a_lesson_but_not_its_instance():
    student = Student("lesson=play&moves=m6.4&done=0")
    link = student.link
    assert student.use("Lesson", "2").use("Lesson", "play").link == link
    assert not student.use("Lesson", "2").use("Instance", "random").use("Lesson", "play").can("Redo")


def test_other_starts():
    student = Student("lesson=play&moves=m6.4")
    now = student.sequence
    assert student.use("Start from here").sequence == now
    assert not student.can("Undo")
    own = Student("lesson=play", examples.random_instance(4, 2, 1), [(4, 1, 3), (2,)])
    assert own.use("Start from the plan's routes").sequence == [0, 4, 1, 3, 0, 2]
    assert Student("lesson=2&c1=6&c2=4").use("Play on from here").press("Keep").sequence == now


@pytest.mark.parametrize(
    ("words", "complaint"),
    [
        ("start=0 1 2 0 3 4 5 0 6 7 8 9", "The start S lacks: '10'."),
        ("start=0 1 2 0 3 4 5 0 6 7 8 9 10 3", "repeats: '3'"),
        ("start=0 1 x", "not on the map: 'x'"),
        ("start=1 2 3 4 5 6 7 8 9 10", "1 route for 3 salesmen"),
        ("moves=m6.13_c", "Move 1, 'm6.13', is left out with all that follow: the positions of S end at 12."),
        ("moves=m6.3", "a depot is never moved"),
        ("moves=r1.1", "must be different"),
        ("moves=x", "no move"),
        ("done=1", "done cannot be '1'"),
        ("c1=13", "c1 cannot be '13'"),
    ],
)
def test_a_faulty_link_is_named(words, complaint):
    student = Student(f"lesson=play&{words}")
    assert complaint in student.complaints
    assert student.sequence == FIGURE1


def test_a_game_has_a_limit(monkeypatch):
    monkeypatch.setattr(game, "MOST_ACTIONS", 2)
    student = Student("lesson=play&moves=r8.11_r8.11_r8.11")
    assert "Move 3" in student.complaints
    assert student.words["moves"] == "r8.11_r8.11"
