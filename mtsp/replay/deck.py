"""A recording as a deck: a step for each point of its history, and Figure 4 for each improvement."""

from dataclasses import replace

import numpy as np

from mtsp.lessons.bench import Bench
from mtsp.lessons.mutation import figure4
from mtsp.player.deck import Deck
from mtsp.player.stage import Stage
from mtsp.player.wording import from_to, number
from mtsp.replay.recorder import MOST_POSITIONS, Improvement, Recording
from mtsp.snapshot import Progress
from mtsp.stop import EXPLANATIONS

MOST_SEARCH_FRAMES = 30


def title_of(recording: Recording) -> str:
    problem, settings = recording.result.solution.problem, recording.result.settings
    return f"{problem.name}, m = {problem.salesmen}, {settings.algorithm}, seed {settings.seed}"


def replay_deck(recording: Recording) -> Deck:
    result, improvements = recording.result, recording.improvements
    problem = result.solution.problem
    stage, unit = Stage(problem, as_on_solve_page=True), problem.length_unit
    deck = Deck(stage, title_of(recording), jump="Next improvement")
    news = {_moment(kept.progress): kept for kept in improvements}
    moments = {
        _moment(point): point for point in (*result.history, *(kept.progress for kept in improvements))
    }
    points = [moments[moment] for moment in sorted(moments)]
    deck.pace = max(30, min(600, 20_000 // len(points)))
    charts, details = _charts(stage, recording, points), _details(deck, recording)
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
            [stage.map(shown.sequence, f"Best so far: max {number(shown.progress.max, unit)}")],
            side=[stage.panel("chart", chart=chart, at=point.iteration) for chart in charts],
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


def _charts(stage: Stage, recording: Recording, points: list[Progress]) -> list[int]:
    def curve(name: str, tone: str, column: str) -> dict[str, object]:
        values = [getattr(point, column) for point in points]
        return {"name": name, "tone": tone, "x": [point.iteration for point in points], "y": values}

    working = "worst kept" if recording.result.settings.algorithm == "csa" else "worst being annealed"
    convergence = [curve("best", "first", "max"), curve(working, "second", "kept_worst")]
    unit = stage.problem.length_unit
    charts = [
        stage.chart(
            f"Longest route, {unit}" if unit else "Longest route", "iteration", convergence, logX=True
        )
    ]
    if any((points[-1].better, points[-1].same, points[-1].worse)):
        outcomes = [curve(word, word, word) for word in ("better", "same", "worse")]
        charts.append(
            stage.chart("How the mutations ended, so far", "iteration", outcomes, logX=True, logY=True)
        )
    return charts


def _details(deck: Deck, recording: Recording) -> dict[Improvement, int]:
    """Search again from each recorded mutation, which retraces the solver's steps."""
    bred = [kept for kept in recording.improvements if kept.origin]
    if not bred:
        return {}
    bench = Bench(deck.stage.problem, recording.result.settings)
    frames = max(1, min(MOST_SEARCH_FRAMES, MOST_POSITIONS // (len(bred) * bench.positions)))
    details = {}
    for kept in bred:
        assert kept.origin is not None
        trace = bench.trace(kept.origin.mutated)
        if np.array_equal(trace.end, kept.sequence):  # Another version's search may go another way.
            details[kept] = len(deck.details)
            detail = figure4(deck.stage, bench, kept.origin, trace, frames)
            deck.details.append(replace(detail, title=f"How iteration {kept.progress.iteration:,} found it"))
    return details
