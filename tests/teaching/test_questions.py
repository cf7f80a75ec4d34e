import json
import re

import numpy as np
import pytest

from mtsp.teaching.lessons import examples
from mtsp.teaching.lessons.probe import SearchProbe
from mtsp.teaching.questions.competition import who_survives
from tests.teaching.student import Student

LESSONS = [*"123456", "7&rival=tcx", "7&rival=aco", "7&rival=iwo", "8"]


def answer(student, *options):
    student.press(*options)
    return student.press("Check") if "Check" in student.offers else student


def right_options(student):
    return [label for label in student.options if student.offers[label]["look"] in ("right", "missed")]


def tones(student):
    marks = [mark for panel in student.panels("map") for mark in panel.get("answers", ())]
    return {
        mark["tone"]
        for mark in (*marks, *(tile for panel in student.panels("tiles") for tile in panel["tiles"]))
    }


def work_through(link):
    """Each question is answered wrongly, which the picture must show, and then as the marking says."""
    student, asked = Student(f"{link}&questions=1"), []
    while "screen" in student.step:
        asked.append(student.step["say"])
        assert len(set(student.options)) == len(student.options) > 1
        assert not tones(student) & {"right", "missed", "wrong"}
        open_again = dict.fromkeys(["answers", "chosen"], "") | student.words
        right = right_options(answer(student, student.options[0]))
        for wrong in [label for label in student.options if label not in right][:1]:
            if answer(student.go(open_again), wrong).step["verdict"] == "wrong":
                assert tones(student) & {"wrong", "missed"}
                right = right_options(student)
        student.go(open_again)
        assert (
            answer(student, *(right if "Check" in student.offers else right[:1])).step["verdict"] == "right"
        )
        assert student.was_foreseen
        assert not re.search(r"\b(nan|inf|None)\b", student.step["say"])
        if not student.can("Next ›"):
            assert student.step["screen"]["progress"][2].endswith(f"· {len(asked)} right")
            break
        student.press("Next ›")
    return asked


@pytest.mark.parametrize("lesson", [*LESSONS, "7&rival=gga-ss"])
def test_each_lesson_ends_with_a_few_questions(lesson):
    assert len(work_through(f"lesson={lesson}")) >= 3


def test_questions_on_awkward_problems(problem):
    asked = 0
    for lesson in LESSONS:
        student = Student(f"lesson={lesson}&questions=1", problem)
        count = student.step["screen"]["progress"][1] if "screen" in student.step else 0
        for number in range(1, count + 1):
            student = Student(f"{student.link}&answers={'_'.join('1' * number)}&question={number}", problem)
            assert not student.complaints
            assert len(set(student.options)) == len(student.options) > 1
            assert tones(student) & ({"right"} if student.step["verdict"] == "right" else {"wrong", "missed"})
            assert not re.search(r"\b(nan|inf|None)\b", student.step["say"] + student.step["asked"])
        asked += count
    assert asked >= 3


@pytest.mark.parametrize("number", range(1, 5))
def test_the_legs_that_go_are_those_of_plain_slicing(number):
    start, student = examples.figure1_sequence().tolist(), Student(f"lesson=2&questions={number}")

    def legs(sequence):
        return [f"{a}–{b}" for a, b in zip(sequence, np.roll(sequence, -1), strict=True)]

    for is_move in (False, True):
        c1, c2, c3 = (student.panels("strip")[0]["marks"][name] for name in ("c1", "c2", "c3"))
        low, high = sorted((c2, c3))
        after = start[:low] + start[low : high + 1][::-1] + start[high + 1 :]
        if is_move:
            after = [place for place in start if place != start[c2]]
            after.insert(after.index(start[c1]) + 1, start[c2])
        gone = [leg for leg in legs(start) if leg not in legs(after) + legs(after[::-1])]
        assert answer(student, *gone).step["verdict"] == "right"
        student.press("Next ›")


def test_who_survives():
    worse, best, figure = (
        [0, 1, 0, 2, 0, 3, 4, 5, 6, 7, 8, 9, 10],
        [0, 1, 2, 0, 3, 4, 5, 6, 0, 7, 8, 9, 10],
        examples.figure1_sequence().tolist(),
    )
    twin, tidied = [0, 2, 1, 0, 10, 9, 8, 7, 0, 3, 4, 5, 6], [0, 1, 2, 0, 3, 4, 5, 0, 6, 7, 8, 9, 10]
    entrants = [np.array(one, np.int32) for one in (worse, best, figure, twin, tidied)]
    question = who_survives(SearchProbe(examples.figure1()), entrants, 2)
    assert question.right == {1, 4}
    assert "#4 has the routes of the older #2" in question.why


def test_a_link_has_the_same_questions_and_the_address_has_the_answers_too():
    student = Student("lesson=3&n=12&seed=4&questions=7")
    first = json.dumps(student.deck)
    answer(student, student.options[0]).press("Next ›")
    assert Student(student.link).deck == student.deck
    assert json.dumps(student.go(student.step["screen"]["unshared"]).deck) == first
    assert json.dumps(student.press("Other questions").deck) != first
    assert student.use("Cities", 9).words["questions"] == "8"
    assert "questions" not in student.use("Lesson", "4").words


@pytest.mark.parametrize("words", ["answers=9", "answers=1.2", "answers=1_1_1_1", "question=2", "chosen=1"])
def test_faulty_answers_are_named(words):
    student = Student(f"lesson=1&questions=1&{words}")
    assert f"{words.split('=')[0]} cannot be" in student.complaints
    assert student.step["screen"]["progress"][2] == "1 / 3"


def test_no_digit_answers_another_number():
    student = Student("lesson=6&questions=1")
    assert all(map(str.isdecimal, student.options))
    assert [student.offers[label]["key"] for label in student.options[:3]] == ["a", "b", "c"]
