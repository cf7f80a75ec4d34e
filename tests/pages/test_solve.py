"""The Solve page's runs, races and replays."""

import json
from pathlib import Path

import pytest

from mtsp.documents import tuning
from tests.pages.tab import Tab

VERSION_1 = Path(__file__).parents[1] / "released" / "8f6880e" / "early.mtsprun"


def legend(tab):
    return " | ".join(trace.get("name", "") for trace in tab.figure("convergence")["data"])


def test_bad_input_gets_a_plain_message_and_loses_nothing():
    tab = Tab().set("Pace", "full").set("Iteration limit", 1).press("Run")
    longest = tab.wait_for("The iteration limit was reached.").metric("Longest route")
    assert "at most 1, not 1.5" in tab.set("θ", 1.5).alerts
    assert tab.widget("Run").disabled
    tab.set("θ", 0.5).upload("cut.tsp", "DIMENSION: 3\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n")
    assert "DIMENSION" in tab.alerts
    assert "cannot each get one" in tab.set("Salesmen", 5000).alerts
    assert (tab.metric("Longest route"), tab.widget("Run").disabled) == (longest, True)

    tab.set("Salesmen", 4).press("Run").wait_for("Finished")
    assert "1: CSA p=50 θ=0.2" in legend(tab)
    assert "2: CSA p=50 θ=0.5" in legend(tab)


def test_a_run_outlives_widgets_and_pages_and_is_its_own_tabs():
    tabs = one, other = [Tab().set("Time limit in seconds", 1000).press("Step") for _ in range(2)]
    for tab in tabs:
        tab.wait_for("Paused")
    assert "This run goes on with the problem as it was" in one.press("Resume").set("Salesmen", 7).text
    one.go_to_page("operators").go_to_page("solve").wait_for("Running")
    one.press("Stop").wait_for("You stopped the run.")
    assert one.widget("Time limit in seconds").value == 1000
    assert "7 salesmen" in one.press("Show the changed problem").text
    assert "Paused" in other.draw().text
    other.press("Stop").wait_for("You stopped the run.")


def test_a_races_winner_can_be_improved():
    tab = Tab().set("Pace", "full").set("Iteration limit", 0).set("p", 1).set("Race against rivals", True)
    tab.set("Terms", "Equal iterations").set("Iterations each", 0).set("Algorithm", "csa", nth=1)
    tab.press("Run").wait_for("Run 2 wins")
    assert [row[0].split(" θ")[0] for row in tab.rows("standings")] == ["2: CSA p=50", "1: CSA p=1"]
    won = tab.length("Longest route")
    tab.set("Race against rivals", False).press("Improve further").wait_for(
        "The iteration limit was reached."
    )
    assert "3: CSA p=1 θ=0.2 seed 2, continued" in legend(tab)
    assert tab.length("Longest route") <= won


def test_hybrid_shows_its_trials_and_beats_csa_on_many_stops():
    def trials():
        options = json.loads(tab.app.get_by_key("routes").proto.bytes.partition(b"\n")[0])
        return options["sketch"] and options["sketch"]["strokes"]

    tab = Tab()
    assert tab.pick("Instance", "uniform1000").widget("Algorithm").value == "csa"
    tab.set("Algorithm", "hybrid")
    tab.set("Pace", "full").set("Iteration limit", 10**6).press("Step").wait_for("Paused")
    first = tab.length("Longest route")
    tab.press("Resume").wait_until(lambda: trials() and tab.length("Longest route") < first)
    stopped = tab.press("Stop").wait_for("You stopped the run.").length("Longest route")
    assert not trials()

    tab.set("Iteration limit", 2).press("Improve further").wait_for("The iteration limit was reached.")
    assert "2: Hybrid seed 2, continued" in legend(tab)
    assert tab.length("Longest route") <= stopped

    tab.set("Race against rivals", True).set("Terms", "Equal iterations").set("Iterations each", 1)
    tab.set("p", 2, nth=-1).press("Run").wait_for("Run 3 wins")
    assert [row[0].split(" θ")[0] for row in tab.rows("standings")] == ["3: Hybrid", "4: CSA p=2"]


def test_the_papers_line_up_races_in_one_click():
    tab = Tab("/?sample=uniform50").set("Pace", "full").set("Race against rivals", True)
    rows = (
        tab.press("The paper's line-up")
        .set("Seconds each", 0.1)
        .press("Run")
        .wait_for("Finished")
        .rows("standings")
    )
    assert {row[0].split()[1] for row in rows} == {"CSA", "TCX", "ACO", "GGA-SS", "IWO", "ABC(FC)", "ABC(VC)"}
    lengths = [float(row[1].replace(",", "")) for row in rows]
    assert lengths == sorted(lengths)
    assert all(float(row[-1]) >= 0.1 for row in rows)
    assert len(tab.figure("convergence")["data"]) == 7
    for k in range(1, 7):
        assert sum("lines" in trace["mode"] for trace in tab.figure(f"rival{k}-routes")["data"]) == 3
    assert json.loads(tab.download("JSON"))["max"] == pytest.approx(lengths[0], abs=0.005)
    assert "Against Hybrid" in [panel.label for panel in tab.press("Add a rival").app.expander]
    assert not tab.widgets("Add a rival")


def test_a_saved_run_hands_its_problem_to_the_page_and_to_the_lessons():
    tab = Tab()
    assert "cut.mtsprun is damaged" in tab.upload("cut.mtsprun", VERSION_1.read_bytes()[:-99]).alerts
    assert tab.upload(VERSION_1).widget("Seed").value == 7
    assert "random, m = 3" in tab.unfold("Replay").text
    tab.go_to_page("operators").set("Instance", "own")
    assert "visit 40 cities" in tab.data_of("lesson-player")["deck"]


def test_a_lesson_refuses_the_same_city_twice():
    tab = Tab("/operators?lesson=2")
    assert "c1 and c2 must be different" in tab.set("c2", tab.widget("c1").value).alerts


def test_the_map_of_p_and_theta_outlives_its_tab_is_continued_and_sets_them(monkeypatch):
    monkeypatch.setattr(tuning, "_GRID", {"population": [20, 50], "theta": [0.2, 0.3], "seeds": 2})
    monkeypatch.setattr(tuning, "usual_seconds", lambda _: 0.05)
    tab = Tab()
    assert not {"Map of p and θ", "The population"} & {panel.label for panel in tab.app.expander}
    tab = Tab(tab.press("Map p and θ").press("lab-stop").wait_for("of 8 runs").address)
    tab.unfold("Map of p and θ").press("Do the rest").wait_until(lambda: tab.widgets("Again with 0.2 s"))
    assert "All had the same 2 seeds" in tab.text
    for choose, pair in (
        (lambda: tab.click_on(1, "tuning"), (20, 0.3)),
        (lambda: tab.pick("Click a cell", "p = 50, θ = 0.3"), (50, 0.3)),
    ):
        assert (choose().widget("p").value, tab.widget("θ").value) == pair
    assert (tab.press("Undo").widget("p").value, tab.set("p", 7).widget("Click a cell").value) == (
        20,
        "Another pair",
    )
    assert "Finished: 8 of 8 runs" in tab.press("Open in Experiments").text


def test_the_population_is_shown_step_by_step_and_beside_an_earlier_runs():
    tab = Tab().set("Pace", "full").set("Iteration limit", 3).press("Run").wait_for("Finished")
    tab.set("θ", 0.5).press("Step").wait_for("Paused").unfold("The population")
    tab.press("Step").wait_for("Iteration 1: 25 of 50 are kept")
    assert [len(dots["x"]) for dots in tab.figure("population")["data"]] == [25, 24, 1]
    assert [line["name"] for line in tab.figure("likeness")["data"]] == [
        "1: CSA p=50 θ=0.2",
        "2: CSA p=50 θ=0.5",
    ]
    tab.press("Stop").wait_for("You stopped the run.")
