"""The controls of Play by hand, and the position that an address names."""

from dataclasses import replace

from mtsp.model.problem import Problem
from mtsp.support.arrays import Ints
from mtsp.support.errors import InputError
from mtsp.teaching.course.instance import Instance
from mtsp.teaching.course.memory import recall
from mtsp.teaching.course.words import Change, Words
from mtsp.teaching.lessons import examples
from mtsp.teaching.lessons.probe import late_in_a_search
from mtsp.teaching.play import start
from mtsp.teaching.play.board import board
from mtsp.teaching.play.game import Game
from mtsp.teaching.play.opponent import Opponent
from mtsp.teaching.play.position import TOOLS, Position
from mtsp.teaching.player.deck import Deck
from mtsp.teaching.player.scene import Scene

_ROUGH_STEPS, _MORE_CITIES = 8, 5
_KEYS = (
    "Keys: ← and → go along S, and Enter chooses. K keeps, Esc cancels, U undoes, R redoes, H hints, "
    "S is CSA's step, F lets it finish, and 1 to 3 choose the operator."
)


def play(instance: Instance, words: Words) -> Deck:
    opponent, scene = recall(Opponent, *instance[:2]), Scene(instance.problem)
    game, complaint = Game(opponent, _choose_start(instance, opponent, scene, words)).replayed(
        words.text("moves")
    )
    if complaint:
        words.complaints.append(complaint)
    game = replace(game, done=int(words.read("done", range(len(game.turns) + 1), len(game.turns))))
    position = Position(game, words.read("tool", TOOLS))
    c1_at, c2_at = (words.optional(word, range(len(game.start))) for word in ("c1", "c2"))
    if c1_at is not None:
        position = position.picking(c1_at, c2_at)
    if words.optional("hint", range(1, 2)):
        first = position.at(game).hinted()
        hints = (first, first and first.hinted())
        position = next((one for one in hints if one == replace(position, is_hinted=True)), position)
    words.settle(position.words)
    words.button("Start from here", lambda: {"start": start.written(scene, game.sequence)})
    if instance.routes:
        planned = [place for route in instance.routes for place in (instance.problem.depot, *route)]
        words.button("Start from the plan's routes", lambda: {"start": start.written(scene, planned)})
    words.note(_KEYS)
    return board(position)


def harder_game(problem: Problem) -> Change:
    cities = min(problem.size - 1 + _MORE_CITIES, examples.MOST_STOPS)
    return {"instance": "random", "n": cities, "m": problem.salesmen}


def _choose_start(instance: Instance, opponent: Opponent, scene: Scene, words: Words) -> Ints:
    kinds = {"figure": "Figure 1's solution"} if instance.is_papers else {}
    kinds |= {"rough": "A rough solution", "random": "A random solution", "optimum": "A local optimum"}
    kind = words.choice("radio", "Start from", "begin", kinds)
    sequence = examples.first_sequence(*instance[:2], kind == "figure")
    if kind in ("rough", "optimum"):
        sequence = late_in_a_search(opponent.probe, sequence, _ROUGH_STEPS if kind == "rough" else 0)[0]
    how = "Type any solution: the cities in their order, with the depot before each route."
    if text := words.field("Or from this S", "start", start.written(scene, sequence), how):
        try:
            return start.typed(scene, text)
        except InputError as error:
            words.complaints.append(f"{error} It is not used.")
    return sequence
