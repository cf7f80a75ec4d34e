"""What the board says."""

import math

from mtsp.solvers.csa.search import MOVED
from mtsp.support.words import length_text as number
from mtsp.teaching.lessons.attempts import describe
from mtsp.teaching.lessons.operators import obstacle
from mtsp.teaching.lessons.probe import Attempt
from mtsp.teaching.play.game import Game
from mtsp.teaching.play.position import Position
from mtsp.teaching.player.scene import Scene

_SECOND_CLICK = {
    "reverse-move": "Now click c2; CSA tries the ringed ones.",
    "2-opt": "Now click the city to join it to.",
    "move": "Now click the city to put behind it.",
}


def on_standing(scene: Scene, game: Game) -> str:
    return " ".join(filter(None, (_last_move(scene, game), _distance(game), _outlook(game))))


def on_c1(scene: Scene, position: Position) -> str:
    assert position.c1_at is not None
    c1 = scene.name(position.game.sequence[position.c1_at])
    if not position.is_hinted:
        return f"You chose {c1} as c1. {_SECOND_CLICK[position.tool]}"
    if position.game.plan[0].kind == "mutation":
        return f"The search is stuck, so CSA would mutate: a 2-opt from {c1}. Hint again shows the other end."
    return f"CSA would take {c1} as c1, and one of the ringed as c2. Click it, or ask for another hint."


def on_attempt(scene: Scene, position: Position, attempt: Attempt) -> str:
    probe, now = position.game.opponent.probe, position.game.sequence
    after, follows_reversal = attempt.on(now), attempt.operator == MOVED and position.tool == "reverse-move"
    lead = "CSA keeps no reversal here, so " if follows_reversal else ""
    say = f"{lead}{describe(scene, now, attempt)}: {probe.reason(probe.fitness(now), probe.fitness(after))}."
    if position.is_hinted and position.game.plan[0].kind == "mutation":
        return f"{say} Keep it anyway: the search then ends fitter."
    is_near = now[attempt.c2_at] in probe.setup.near[now[attempt.c1_at]]
    is_skipped = position.tool != "2-opt" and (not is_near or obstacle(now, attempt, probe.directed))
    return f"{say} CSA's search never tries this pair." if is_skipped and probe.improves(now, after) else say


def _last_move(scene: Scene, game: Game) -> str:
    if not game.done:
        return "Make the longest route short."
    if (count := game.done - game.undone().done) > 1 and game.done == len(game.turns):
        return f"CSA took {count:,} steps, which the slider shows one by one."
    (kind, attempt, *_), before = game.turns[game.done - 1].move, game.sequence_after(game.done - 1)
    if attempt is None:
        return "Another member of CSA's population got further, and takes over."
    what = describe(scene, before, attempt).split(" ", 1)[1]
    who = {"hand": "You", "search": "CSA's search", "mutation": "To get out, CSA's mutation"}[kind]
    return f"{who} {'moved' if attempt.operator == MOVED else 'reversed'} {what}."


def _distance(game: Game) -> str:
    opponent = game.opponent
    longest, bound = opponent.longest(game.sequence), opponent.proof.bound
    if math.isinf(longest):
        return f"This has {opponent.probe.fault(opponent.probe.fitness(game.sequence))}."
    if opponent.is_optimal(game.sequence):
        return f"Max is {number(longest)}, and it is proved that no solution has less."
    floor = "proved optimum" if opponent.proof.is_done else "lower bound"
    above = f"{100 * (longest / bound - 1):,.{1 if longest > 1.01 * bound else 2}f}% " if bound else ""
    return f"Max is {number(longest)}, {above}above the {floor}."


def _outlook(game: Game) -> str:
    if game.opponent.is_optimal(game.sequence):
        return "The total can still fall." if game.plan else ""
    if not game.plan:
        return "CSA finds nothing fitter. Can you?"
    if game.plan[0].kind == "mutation":
        return "This is a local optimum."
    if game.plan[0].kind == "population":
        return "No mutation that CSA tried helps here."
    return "" if game.done else "Click two cities, c1 and then c2."
