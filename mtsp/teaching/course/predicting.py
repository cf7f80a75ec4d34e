"""The questions, and the answers to them, that an address names."""

from dataclasses import replace
from random import Random

from mtsp.teaching.course.choices import Recipe
from mtsp.teaching.course.memory import recall
from mtsp.teaching.course.words import Words
from mtsp.teaching.player.deck import Deck
from mtsp.teaching.questions.question import Question
from mtsp.teaching.questions.quiz import Quiz, answer_in, sheet


def predict(lesson: Recipe, number: int, words: Words) -> Deck | None:
    if not (questions := recall(_questions, lesson, f"{words.used['seed']} {number}")):
        words.notes.append("This instance is too simple for this lesson's questions.")
        words.settle({"questions": ""})
        return None
    texts = words.text("answers").split("_") if words.text("answers") else []
    answers = [answer_in(text, question) for text, question in zip(texts, questions, strict=False)]
    if None in answers or len(texts) > len(questions):
        words.refuse("answers")
        answers = []
    at = int(words.read("question", range(1, min(len(answers) + 1, len(questions)) + 1))) - 1
    quiz = Quiz(questions, number, at, tuple(filter(None, answers)))
    if text := words.text("chosen"):
        if (
            (chosen := answer_in(text, questions[at]))
            and questions[at].takes_several
            and not quiz.is_answered
        ):
            quiz = replace(quiz, chosen=chosen)
        else:
            words.refuse("chosen")
    words.settle(quiz.words)
    words.note(
        "Keys: 1 to 9 choose an answer, or A to I among plain numbers. Enter checks it and goes on, "
        "and ← and → turn the questions."
    )
    return sheet(lesson.problem, quiz)


def _questions(lesson: Recipe, seed: str) -> tuple[Question, ...]:
    return tuple(filter(None, lesson.ask(Random(seed), *lesson.arguments)))
