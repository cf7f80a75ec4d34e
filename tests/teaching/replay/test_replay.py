import json
from dataclasses import replace

import numpy as np
import pytest

import mtsp
from mtsp.solvers.csa.sequence import to_sequence
from mtsp.teaching.lessons.examples import random_instance
from mtsp.teaching.lessons.probe import SearchProbe, accepted
from mtsp.teaching.player.page import standalone
from mtsp.teaching.replay import Recorder, recorder
from mtsp.teaching.replay.deck import replay_deck

PROBLEM = random_instance(60, 3, 1)


def test_recording_changes_no_result(record):
    plain, recorded = mtsp.solve(PROBLEM, algorithm="csa", iterations=30), record(PROBLEM).result
    assert recorded.solution.routes == plain.solution.routes
    assert [p._replace(seconds=0) for p in recorded.history] == [p._replace(seconds=0) for p in plain.history]


@pytest.mark.parametrize(
    "settings", [{}, {"mutation": "mixed", "neighbours": 4}, {"local_search": "2-opt"}, {"workers": 1}]
)
@pytest.mark.parametrize(
    "problem",
    [
        PROBLEM,
        PROBLEM.replace(speed=2, service=range(61), open_routes=True),
        mtsp.Problem.from_matrix(np.random.default_rng(2).random((25, 25)), 3),
    ],
)
def test_the_recorded_events_lead_to_exactly_the_solvers_routes(record, problem, settings):
    recording = record(problem, **settings)
    probe, bred = (
        SearchProbe(problem, recording.result.settings),
        [k for k in recording.improvements if k.origin],
    )
    assert bred
    for kept in bred:
        sequences = [
            kept.origin.mutated,
            *(after for _, _, after in accepted(probe.trace(kept.origin.mutated))),
        ]
        assert sequences[-1].tolist() == kept.sequence.tolist()
    assert recording.improvements[-1].sequence.tolist() == to_sequence(recording.result.solution).tolist()
    details = replay_deck(recording).details
    assert [detail.steps[-1].verdict for detail in details] == ["better"] * len(bred)


@pytest.mark.parametrize(("most_positions", "most_kept"), [(250_000, 200), (63 * 10, 10), (1, 2)])
def test_a_long_run_is_thinned_and_keeps_its_first_and_its_best(
    record, monkeypatch, most_positions, most_kept
):
    monkeypatch.setattr(recorder, "MOST_POSITIONS", most_positions)
    result, thinning = record(PROBLEM, iterations=0).result, Recorder()
    for number in range(1234):
        progress, solution = (
            result.progress._replace(iteration=number),
            mtsp.Solution(PROBLEM, result.solution.routes),
        )
        latest = replace(result, solution=solution, progress=progress)
        thinning.add(latest)
        thinning.add(latest)
    recording = thinning.recording(latest)
    kept = [improvement.progress.iteration for improvement in recording.improvements]
    assert (kept[0], kept[-1], recording.improvement_count) == (0, 1233, 1234)
    assert most_kept // 2 <= len(kept) <= most_kept
    assert len(set(np.diff(kept[:-1]))) <= 1


@pytest.mark.parametrize("algorithm", ["csa", "hybrid"])
def test_the_replay_runs_from_the_first_routes_to_the_best(record, algorithm):
    recording = record(PROBLEM, algorithm=algorithm)
    data = json.loads(replay_deck(recording).to_json())
    first, last = (data["states"][data["panels"][data["steps"][k]["main"][0]]["state"]] for k in (0, -1))
    assert first["max"] == f"{recording.result.history[0].max:.2f}"
    assert [tuple(path[1:-1]) for path in last["paths"]] == list(recording.result.solution.routes)
    assert sum(step["landmark"] for step in data["steps"]) == len(recording.improvements) - 1
    assert data["steps"][-1]["say"].endswith("The iteration limit was reached.")


@pytest.mark.parametrize("open_routes", [False, True])
def test_a_teams_replay_has_their_names_bases_and_lengths(record, open_routes):
    team = [mtsp.Salesman("Ann", 5, 2, speed=3), mtsp.Salesman("Bo", 1, speed=2)]
    recording = record(PROBLEM.replace(team=team, service=1, open_routes=open_routes), algorithm="hybrid")
    data, best = json.loads(replay_deck(recording).to_json()), recording.result.solution
    last = data["states"][data["panels"][data["steps"][-1]["main"][0]]["state"]]
    assert (data["routeNames"], data["bases"], data["open"]) == (["Ann", "Bo"], [1, 2, 5], open_routes)
    assert [tuple(path[: len(path) - open_routes]) for path in last["paths"]] == [best.path(0), best.path(1)]
    assert last["lengths"] == pytest.approx(best.lengths)


def test_the_chart_of_outcomes_counts_every_mutation(record):
    chart = replay_deck(record(PROBLEM)).scene.charts[1]
    assert [curve["name"] for curve in chart["series"]] == ["better", "same", "worse"]
    assert sum(curve["y"][-1] for curve in chart["series"]) == 30 * 40  # 10 of the 50 are kept.


def test_a_thinned_replay_says_whose_routes_it_shows(record):
    recording = record(PROBLEM, population=5)
    assert len(recording.improvements) > 2
    ends = (recording.improvements[0], recording.improvements[-1])
    steps = replay_deck(replace(recording, improvements=ends)).steps
    assert any("(the map shows the routes of iteration 0)" in step.say for step in steps)


def test_no_name_can_break_out_of_the_exported_page(record):
    problem = random_instance(2, 1, 1).replace(names=["</script><b>", "<!--", "c"], name="<i>")
    deck = replay_deck(record(problem))
    page = standalone(deck.title, deck.to_json())
    assert page.count("</script>") == 2
    assert "<i>" not in page
    assert "<!--" not in page
