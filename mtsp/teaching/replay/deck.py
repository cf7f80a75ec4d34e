"""A recording as a deck: a step for each point of its history, and Figure 4 for each improvement."""

from dataclasses import replace

import numpy as np

from mtsp.engine.snapshot import Progress
from mtsp.engine.stop import EXPLANATIONS
from mtsp.support.words import from_to
from mtsp.support.words import length_text as number
from mtsp.teaching.lessons.mutation import figure4
from mtsp.teaching.lessons.probe import SearchProbe
from mtsp.teaching.player.deck import Deck
from mtsp.teaching.player.scene import Scene
from mtsp.teaching.replay.recorder import MOST_POSITIONS, Improvement, Recording

MOST_SEARCH_FRAMES = 30


def title_of(recording: Recording) -> str:
    problem, settings = recording.result.solution.problem, recording.result.settings
    return f"{problem.name}, m = {problem.salesmen}, {settings.algorithm}, seed {settings.seed}"


def replay_deck(recording: Recording) -> Deck:
    result, improvements = recording.result, recording.improvements
    problem = result.solution.problem
    scene, unit = Scene(problem, as_on_solve_page=True), problem.length_unit
    deck = Deck(scene, title_of(recording), jump="Next improvement")
    news = {_moment(kept.progress): kept for kept in improvements}
    moments = {
        _moment(point): point for point in (*result.history, *(kept.progress for kept in improvements))
    }
    points = [moments[moment] for moment in sorted(moments)]
    deck.pace = max(30, min(600, 20_000 // len(points)))
    charts, details = _charts(scene, recording, points), _details(deck, recording)
    shown, before = improvements[0], None
    for point in points:
        earlier, is_news = shown, _moment(point) in news
        shown = news.get(_moment(point), shown)
        say = f"Iteration {point.iteration:,}, after {point.seconds:.2f} s: {_news(before, point)}"
        if (shown.progress.max, shown.progress.total) != (point.max, point.total):
            say += f" (the map shows the routes of iteration {shown.progress.iteration:,})"
        if point is points[-1] and result.stopped_because:
            say += f". {EXPLANATIONS[result.stopped_because].rstrip('.')}"
        deck.add(
            say + ".",
            None,
            [scene.map(shown.sequence, f"Best so far: max {number(shown.progress.max, unit)}")],
            side=[scene.panel("chart", chart=chart, at=point.iteration) for chart in charts],
            landmark=is_news and shown is not earlier,
            detail=details.get(shown),
        )
        before = point
    return deck


def _moment(point: Progress) -> tuple[float, int]:
    return point.seconds, point.iteration


def _news(before: Progress | None, point: Progress) -> str:
    if before is not None and point.max < before.max:
        return f"max falls {from_to(before.max, point.max)}"
    if before is not None and point.max == before.max and point.total < before.total:
        return f"max stays at {number(point.max)} and total falls {from_to(before.total, point.total)}"
    return f"the best has max {number(point.max)} and total {number(point.total)}"


def _charts(scene: Scene, recording: Recording, points: list[Progress]) -> list[int]:
    def curve(name: str, tone: str, column: str) -> dict[str, object]:
        values = [getattr(point, column) for point in points]
        return {"name": name, "tone": tone, "x": [point.iteration for point in points], "y": values}

    convergence = [curve("best", "first", "max"), curve("worst kept", "second", "kept_worst")]
    unit = scene.problem.length_unit
    charts = [
        scene.chart(
            f"Longest route, {unit}" if unit else "Longest route", "iteration", convergence, logX=True
        )
    ]
    if any((points[-1].better, points[-1].same, points[-1].worse)):
        outcomes = [curve(word, word, word) for word in ("better", "same", "worse")]
        charts.append(
            scene.chart("How the mutations ended, so far", "iteration", outcomes, logX=True, logY=True)
        )
    return charts


def _details(deck: Deck, recording: Recording) -> dict[Improvement, int]:
    """Search again from each recorded mutation, which retraces the solver's steps."""
    bred = [kept for kept in recording.improvements if kept.origin]
    if not bred:
        return {}
    probe = SearchProbe(deck.scene.problem, recording.result.settings)
    frames = max(1, min(MOST_SEARCH_FRAMES, MOST_POSITIONS // (len(bred) * probe.positions)))
    details = {}
    for kept in bred:
        assert kept.origin is not None
        trace = probe.trace(kept.origin.mutated)
        if np.array_equal(trace.end, kept.sequence):  # Another version's search may go another way.
            details[kept] = len(deck.details)
            detail = figure4(deck.scene, probe, kept.origin, trace, frames)
            deck.details.append(replace(detail, title=f"How iteration {kept.progress.iteration:,} found it"))
    return details
