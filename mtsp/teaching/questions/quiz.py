"""A set of questions as a student works through it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from mtsp.model.problem import Problem
from mtsp.teaching.player.deck import Deck
from mtsp.teaching.player.scene import Scene
from mtsp.teaching.player.screens import Offer, Screens
from mtsp.teaching.questions.question import Answer, Question

MOST_SETS = 10**6
_OWN_WORDS = ("question", "answers", "chosen")


@dataclass(frozen=True)
class Quiz:
    questions: Sequence[Question]
    number: int
    """Of the set."""
    at: int = 0
    answers: tuple[Answer, ...] = ()
    """To the first questions."""
    chosen: Answer = frozenset()
    """So far, where the question takes several."""

    @property
    def words(self) -> dict[str, str]:
        own = str(self.at + 1), "_".join(map(spelled, self.answers)), spelled(self.chosen)
        return {"questions": str(self.number)} | dict(zip(_OWN_WORDS, own, strict=True))

    @property
    def is_answered(self) -> bool:
        return self.at < len(self.answers)

    def turned_to(self, at: int) -> "Quiz | None":
        is_open = 0 <= at < len(self.questions) and at <= len(self.answers)
        return replace(self, at=at, chosen=frozenset()) if is_open else None

    def choosing(self, option: int) -> "Quiz":
        toggled = replace(self, chosen=self.chosen ^ {option})
        return toggled if self.questions[self.at].takes_several else toggled.checked()

    def checked(self) -> "Quiz":
        return replace(self, answers=(*self.answers, self.chosen), chosen=frozenset())


def spelled(answer: Answer) -> str:
    return ".".join(str(option + 1) for option in sorted(answer))


def answer_in(text: str, question: Question) -> Answer | None:
    options = {str(option + 1): option for option in range(len(question.options))}
    parts = text.split(".")
    if not options.keys() >= set(parts) or (len(parts) > 1 and not question.takes_several):
        return None
    return frozenset(options[part] for part in parts)


def sheet(problem: Problem, quiz: Quiz) -> Deck:
    """The question at hand, with the screens that one click leads to."""
    screens = Screens(Scene(problem), "Questions", quiz.words, unshared=_OWN_WORDS)
    for one in (quiz, *(target for _, target in _ways(quiz) if target)):
        if one.words not in screens:
            _add(screens, one)
    return screens.deck


def _ways(quiz: Quiz) -> Iterator[tuple[Offer, Quiz | None]]:
    question = quiz.questions[quiz.at]
    marking = question.marking(
        quiz.answers[quiz.at] if quiz.is_answered else quiz.chosen, is_done=quiz.is_answered
    )
    yield Offer("‹ Back", "bar", "ArrowLeft"), quiz.turned_to(quiz.at - 1)
    yield Offer("Next ›", "bar", "ArrowRight"), quiz.turned_to(quiz.at + 1)
    yield Offer("Start again", "bar"), Quiz(quiz.questions, quiz.number) if quiz.answers else None
    # Or the key 4 would answer something other than 4.
    keys = "abcdefghi" if all(map(str.isdecimal, question.options)) else "123456789"
    for option, (label, tone) in enumerate(zip(question.options, marking.tones, strict=True)):
        is_on = tone == "chosen" if question.takes_several and not quiz.is_answered else None
        key = keys[option] if option < len(keys) else None
        yield (
            Offer(label, "options", key, is_on=is_on, look=tone),
            None if quiz.is_answered else quiz.choosing(option),
        )
    if quiz.is_answered and (following := quiz.turned_to(quiz.at + 1)):
        yield Offer("Next question ›", "caption", "Enter", look="primary"), following
    elif question.takes_several and not quiz.is_answered:
        yield Offer("Check", "options", "Enter", look="primary"), quiz.checked() if quiz.chosen else None


def _add(screens: Screens, quiz: Quiz) -> None:
    question, count, is_done = quiz.questions[quiz.at], len(quiz.questions), quiz.is_answered
    chosen, leaving = quiz.answers[quiz.at] if is_done else quiz.chosen, dict.fromkeys(quiz.words, "")
    offers = [offer._replace(words=target.words if target else None) for offer, target in _ways(quiz)]
    offers.append(
        Offer("Other questions", "bar", words=leaving | {"questions": str(quiz.number % MOST_SETS + 1)})
    )
    offers.append(Offer("The lesson", "bar", words=leaving))
    right = sum(own.is_right(answer) for own, answer in zip(quiz.questions, quiz.answers, strict=False))
    score = f" · {right} right" if quiz.answers else ""
    screens.add(
        quiz.words,
        offers,
        question.explain(chosen) if is_done else question.ask,
        progress=(quiz.at, count, f"{quiz.at + 1} / {count}{score}"),
        asked=question.ask if is_done else None,
        has_ended=is_done and quiz.at == count - 1,
        verdict=("right" if question.is_right(chosen) else "wrong") if is_done else None,
        **question.draw(screens.deck.scene, question.marking(chosen, is_done=is_done)),
    )
