"""Lesson 2: reverse and move, for one choice of c1 and c2."""

from mtsp.model.problem import Problem
from mtsp.solvers.csa.search import MOVED, REVERSED
from mtsp.solvers.csa.trace import random_sequence
from mtsp.support.arrays import Ints
from mtsp.support.errors import InputError, whole_number
from mtsp.support.words import counted
from mtsp.teaching.lessons.attempts import describe, marked_places, strip_after, strip_before
from mtsp.teaching.lessons.examples import Example
from mtsp.teaching.lessons.probe import Attempt, SearchProbe, accepted
from mtsp.teaching.player.deck import Deck, Picks
from mtsp.teaching.player.scene import Scene

CODE = (
    "c1 ← a city; c3 ← the next one in S",
    "c2 ← a city near c1",
    "reverse S from c2 to c3",
    "  keep it if fitter",
    "else move c2 between c1 and c3",
    "  keep it if fitter",
)
C1, C2 = 0, 1
PICKS = Picks(("c1", "c2"), 2)
_MOST_IN_TWO_STRIPS = 40
_LINE = {REVERSED: 2, MOVED: 4}
_NAME = {REVERSED: "reversal", MOVED: "move"}


def example_for(problem: Problem, seed: int) -> Example:
    """A late moment of a real search, when the routes are tidy enough to read and a reversal still helps."""
    trace = SearchProbe(problem).trace(random_sequence(problem, seed))
    for row, before, _ in reversed(list(accepted(trace))):
        if row["operator"] == REVERSED:
            return Example(problem, before, int(row["c1_at"]), int(row["c2_at"]))
    return Example(problem, trace.start, 0, len(trace.start) - 1)


def lesson(example: Example) -> Deck:
    problem, start, c1_at, c2_at = example.problem, example.sequence, example.c1_at, example.c2_at
    for what, at in (("The position of c1", c1_at), ("The position of c2", c2_at)):
        whole_number(what, at, 0, len(start) - 1)
    if c1_at == c2_at:
        raise InputError("c1 and c2 must be different.")
    probe, scene = SearchProbe(problem), Scene(problem)
    deck = Deck(scene, "Reverse and move", CODE, picks=PICKS)
    marks = Attempt(REVERSED, c1_at, c2_at).marks(len(start))
    c1, c2, c3 = (scene.name(start[at]) for at in marks.values())
    near = probe.setup.near[start[c1_at]].tolist()

    def show(say: str, line: int, labels: tuple[str, ...], near: list[int] | None = None) -> None:
        shown = {label: marks[label] for label in labels}
        deck.add(
            say,
            line,
            [scene.map(start, marks=marked_places(start, shown), near=near)],
            under=[scene.strip(start, marks=shown)],
            side=[scene.bars(start)],
        )

    show(f"Both operators start from c1, here {c1}, and from c3, the next in S, here {c3}.", C1, ("c1", "c3"))
    among = f"one of the {len(near)} nearest to c1 (ringed)"
    among = among if start[c2_at] in near else f"not {among}, so the search would not try it"
    show(f"Then comes c2, here {c2}, which is {among}.", C2, ("c1", "c2", "c3"), near)
    kept = False
    for operator in (REVERSED, MOVED):
        attempt = Attempt(operator, c1_at, c2_at)
        if why_not := obstacle(start, attempt, probe.directed):
            show(f"There is no {_NAME[operator]} here: {why_not}.", _LINE[operator], ("c1", "c2", "c3"))
        else:
            kept = _show_attempt(deck, probe, start, attempt, kept)
    return deck


def obstacle(sequence: Ints, attempt: Attempt, directed: bool) -> str | None:
    """Why the search skips this attempt."""
    if attempt.c2_at == (attempt.c1_at + 1) % len(sequence):
        return "c2 already follows c1"
    if attempt.operator == MOVED:
        return "a depot is never moved" if sequence[attempt.c2_at] == sequence[0] else None
    if attempt.c2_at == 0 or (directed and attempt.c1_at == len(sequence) - 1):
        return "the depot that starts S stays where it is"
    return None


def _show_attempt(deck: Deck, probe: SearchProbe, start: Ints, attempt: Attempt, reversal_kept: bool) -> bool:
    scene, after, line, name = deck.scene, attempt.on(start), _LINE[attempt.operator], _NAME[attempt.operator]
    marks = marked_places(start, attempt.marks(len(start)))
    removed, added = scene.changed_legs(start, after)
    before_map = scene.map(start, "Before", removed=removed, marks=marks)
    maps = [before_map, scene.map(after, f"After the {name}", added=added, marks=marks)]
    if attempt.operator == REVERSED:
        lead = "The first operator takes the part of S from c2 to c3"
    elif reversal_kept:
        lead = "The search would stop there, but from the same S the second operator takes out c2 alone"
    else:
        lead = "Back at the same S, the second operator takes out c2 alone"
    deck.add(
        f"{lead}, which cuts {counted(len(removed), 'leg')} (dashed).",
        line,
        [before_map, scene.panel("blank", title=f"After the {name}")],
        under=[strip_before(scene, start, attempt)],
        side=[scene.bars(start)],
    )
    strips = [strip_after(scene, start, attempt)]
    if len(start) <= _MOST_IN_TWO_STRIPS:
        strips = [strip_before(scene, start, attempt), strip_after(scene, start, attempt, "S′")]
    parts = {"under": strips, "side": [scene.bars(after, start)]}
    deck.add(
        f"{describe(scene, start, attempt)}: that adds {counted(len(added), 'leg')} (bold)"
        f"{_consequence(scene, start, attempt)}.",
        line,
        maps,
        **parts,
    )
    kept, reason = probe.improves(start, after), probe.reason(probe.fitness(start), probe.fitness(after))
    deck.add(
        f"The {name} would {'' if kept else 'not '}be kept, because {reason}.",
        line + 1,
        maps,
        verdict="kept" if kept else "refused",
        **parts,
    )
    return kept


def _consequence(scene: Scene, start: Ints, attempt: Attempt) -> str:
    routes = (start == start[0]).cumsum() - 1
    if attempt.operator == MOVED:
        old, new = (scene.route_names[routes[at]] for at in (attempt.c2_at, attempt.c1_at))
        return f", all within route {old}" if old == new else f" and hands it from route {old} to route {new}"
    first, last = attempt.segment(len(start))
    a, b = scene.route_names[routes[first - 1]], scene.route_names[routes[last]]
    one_way = ", and driving the segment backwards changes its length too" if scene.problem.directed else ""
    if a == b:
        return f", all within route {a}{one_way}"
    return f", and as the segment holds a depot, routes {a} and {b} swap pieces{one_way}"
