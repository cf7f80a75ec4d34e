"""A position on the screen, with the screens that one click leads to."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from mtsp.teaching.lessons.attempts import marked_places, strip_after
from mtsp.teaching.play import commentary
from mtsp.teaching.play.game import ONE_STEP, THE_REST, Game, fault, spelled
from mtsp.teaching.play.position import TOOLS, Position
from mtsp.teaching.player.deck import Deck
from mtsp.teaching.player.scene import Panel, Scene
from mtsp.teaching.player.screens import Offer, Screens

MOST_POSITIONS_FORESEEN = 60
"""In a longer S, only the neighbours of c1 are tried before they are clicked."""


def board(position: Position) -> Deck:
    drawer = _Board(position)
    for one in (position, *_foreseen(position)):
        drawer.add(one)
    return drawer.screens.deck


def _foreseen(position: Position) -> Iterator[Position]:
    game, c1_at = position.game, position.c1_at
    yield from (target for _, target in _ways(position) if target)
    yield from map(position.picking, range(len(game.start)))
    if c1_at is not None:
        near = game.opponent.probe.setup.near[game.sequence[c1_at]].tolist()
        for c2_at, place in enumerate(game.sequence.tolist()):
            if c2_at != c1_at and (len(game.start) <= MOST_POSITIONS_FORESEEN or place in near):
                yield position.picking(c1_at, c2_at)


def _ways(position: Position) -> Iterator[tuple[Offer, Position | None]]:
    """Each button that is quick to follow, and where it leads unless it is greyed."""
    game = position.game
    yield Offer("Undo", "bar", "u"), position.at(game.undone()) if game.done else None
    yield Offer("Redo", "bar", "r"), position.at(game.redone()) if game.done < len(game.turns) else None
    yield Offer("Hint", "bar", "h"), position.hinted()
    yield Offer("CSA's step", "bar", "s"), position.at(game.after(ONE_STEP)) if game.plan else None
    for key, (tool, label) in enumerate(TOOLS.items(), 1):
        is_on = tool == position.tool
        yield (
            Offer(label, "options", str(key), is_on=is_on),
            position if is_on else replace(position, tool=tool, is_hinted=False),
        )
    if position.attempt and not fault(game.sequence, position.attempt):
        yield (
            Offer("Keep", "caption", "k", look="primary"),
            position.at(game.after(spelled(position.attempt))),
        )
    if position.c1_at is not None:
        yield Offer("Cancel", "caption", "Escape"), position.at(game)


class _Board:
    def __init__(self, position: Position) -> None:
        self.opponent = position.game.opponent
        self.scene = Scene(self.opponent.problem)
        self.screens = Screens(self.scene, "Play by hand", position.words)
        self._charts: dict[str, int] = {}

    def add(self, position: Position) -> None:
        if position.words in self.screens:
            return
        game, cleared = position.game, position.at(position.game).words
        offers = [offer._replace(words=target.words if target else None) for offer, target in _ways(position)]
        finished = cleared | {"moves": game.moves_and(THE_REST), "done": ""}
        offers.append(Offer("CSA finishes", "bar", "f", finished if game.plan else None))
        pick = Offer("c1", "picture", words=cleared)
        if position.c1_at is not None and position.c2_at is None:
            pick = Offer("c2", "picture", words=position.picking(position.c1_at).words)
        parts = self._standing(position) if position.c1_at is None else self._choosing(position)
        parts["side"].append(self._chart(game))
        self.screens.add(
            position.words,
            offers,
            pick=pick,
            slider=Offer("done", "bar", words=cleared),
            progress=(game.done, len(game.turns), f"{game.done} / {len(game.turns)}"),
            has_ended=position.c1_at is None and (parts["verdict"] == "optimal" or not game.plan),
            **parts,
        )

    def _standing(self, position: Position) -> dict[str, Any]:
        scene, game, now = self.scene, position.game, position.game.sequence
        before = game.sequence_after(game.done - 1) if game.done else None
        attempt = game.turns[game.done - 1].move.attempt if game.done else None
        strip = scene.strip(now)
        if attempt and before is not None:
            strip = scene.strip(now, ids=scene.panels[strip_after(scene, before, attempt)]["ids"])
        return {
            "say": commentary.on_standing(scene, game),
            "main": [scene.map(now, added=None if before is None else scene.changed_legs(before, now)[1])],
            "under": [strip],
            "side": [scene.bars(now, before)],
            "verdict": "optimal" if self.opponent.is_optimal(now) else None,
        }

    def _choosing(self, position: Position) -> dict[str, Any]:
        assert position.c1_at is not None
        scene, probe, now, attempt = self.scene, self.opponent.probe, position.game.sequence, position.attempt
        marks = {"c1": position.c1_at} | ({} if position.c2_at is None else {"c2": position.c2_at})
        is_csas = position.tool != "2-opt"
        if is_csas:
            marks["c3"] = (position.c1_at + 1) % len(now)
        near = probe.setup.near[now[position.c1_at]].tolist() if is_csas else None
        places = marked_places(now, marks)
        if attempt is None or (why_not := fault(now, attempt)):
            return {
                "say": f"There is no step here: {why_not}." if attempt else commentary.on_c1(scene, position),
                "main": [scene.map(now, marks=places, near=near)],
                "under": [scene.strip(now, marks=marks)],
                "side": [scene.bars(now)],
            }
        after = attempt.on(now)
        return {
            "say": commentary.on_attempt(scene, position, attempt),
            "main": [scene.map(now, change=(now, after), proposed=True, marks=places, near=near)],
            "under": [scene.strip(now, marks=marks, segment=attempt.segment(len(now)))],
            "side": [scene.bars(after, now)],
            "verdict": "fitter" if probe.improves(now, after) else "unfit",
        }

    def _chart(self, game: Game) -> Panel:
        if game.moves not in self._charts:
            own = [self.opponent.longest(game.start), *(turn.move.longest for turn in game.turns)]
            csa, proof = self.opponent.curve(game.start), self.opponent.proof
            floor = "proved optimum" if proof.is_done else "lower bound"
            steps = max(len(own), len(csa))
            series: list[dict[str, Any]] = [
                {"name": "you", "tone": "first", "x": list(range(len(own))), "y": own},
                {
                    "name": "CSA",
                    "tone": "second",
                    "x": [*range(len(csa)), steps],
                    "y": [*csa, csa[-1]],
                    "whole": True,
                },
                {"name": floor, "tone": "better", "x": [0, steps], "y": [proof.bound] * 2, "whole": True},
            ]
            self._charts[game.moves] = self.scene.chart("Max", "steps", series, padded=True)
        return self.scene.panel("chart", chart=self._charts[game.moves], at=game.done)
