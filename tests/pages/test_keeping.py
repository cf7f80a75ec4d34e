"""A reload, a plan's file, two tabs and the list of plans."""

import re
import shutil
from pathlib import Path

import mtsp
from mtsp.io.plans import store
from tests.pages.tab import Tab
from tests.pages.test_plan import plan_briefly

STOPS = "name,lat,lon\nYard,0,10\nBakery,0,10.1\nMill,0,10.2\nInn,0,9.9\nSchool,0,9.8\n"
KEPT = re.compile(r"\?plan=[0-9a-f]{32}$")


def test_solve_comes_back_after_a_reload_and_from_its_file(tmp_path):
    tab = Tab()
    assert "plan=" not in tab.address
    tab.upload("kept.csv", STOPS).set("Salesmen", 2).set("θ", 0.35).set("Iteration limit", 3)
    tab.set("Pace", "full").press("Run").wait_for("Finished")
    (file := tmp_path / "kept.mtspplan").write_bytes(tab.press("Plans").download("Save this plan as a file"))
    assert mtsp.read(file).salesmen == 2
    reloaded, other = Tab(tab.address), Tab().upload(file)
    for back, status in ((reloaded, "Finished"), (other, "Loaded")):
        assert status in back.text_in("status")
        assert back.metric("Longest route") == tab.metric("Longest route")
        assert [back.widget(label).value for label in ("Salesmen", "θ", "Iteration limit")] == [2, 0.35, 3]
        assert KEPT.search(back.address)
    assert reloaded.address == tab.address != other.address


def test_a_race_comes_back_with_its_rivals():
    back = Tab(Tab().set("Race against rivals", True).set("Seconds each", 7).set("Seed", 9, nth=1).address)
    assert (back.widget("Seconds each").value, back.widget("Seed", 1).value) == (7, 9)
    assert "Against Hybrid" in [panel.label for panel in back.app.expander]


def test_two_tabs_on_a_plan_and_the_list():
    first = plan_briefly(Tab("/plan").upload("two tabs.csv", STOPS)).wait_for("Planned")
    assert "pinned" in first.send("roster", "pick", 1).set("Pin", True).data_of("roster")
    second = Tab(address := first.address)
    assert second.widgets("Free 1 pinned stop")
    for tab, salesmen in ((first, 4), (second, 2)):
        tab.set("Step", "Team").set("Salesmen", salesmen)
    assert "2 salesmen" in first.draw().text_in("steps")
    assert "4 salesmen" in Tab(first.address).press("Undo").text_in("steps")
    assert first.address == second.address == address.replace("step=plan", "step=team")

    def plans():
        return {plan.name: plan.id for plan in store.recent("")}

    second.press("Plans").press(f"Copy-{plans()['two tabs']}")
    second.press(f"Rename-{plans()['two tabs (copy)']}").set("Name", "<b>Mine")
    second.press(f"Copy-{plans()['<b>Mine']}").press(f"Delete-{plans()['<b>Mine (copy)']}")
    assert "Delete <b>Mine (copy) for good?" in second.text_in("shelf")
    second.press("Delete it")
    assert plans().keys() == {"two tabs", "<b>Mine"}
    assert "<b>Mine 4 stops · 4 salesmen" in second.press(f"open-{plans()['<b>Mine']}").text_in("steps")


def test_a_tuned_sample_is_kept_once_under_its_name():
    tab = Tab().set("p", 21)
    (plan,) = store.recent("")
    tab.press("Plans").press(f"Rename-{plan.id}").set("Name", "Homework")
    for _ in range(2):
        assert tab.pick("Instance", "uniform50").address == "/solve?sample=uniform50&p=21"
        assert "Kept as Homework" in tab.pick("Instance", "clustered100").text
    assert [plan.name for plan in store.recent("")] == ["Homework"]


def test_two_files_in_turn_can_both_be_solved():
    tab = (
        Tab()
        .set("Pace", "full")
        .set("Iteration limit", 1)
        .upload("small.csv", STOPS)
        .upload("other.csv", STOPS + "Fort,1,10\n")
    )
    assert "other 5 stops" in tab.press("Run").wait_for("Finished").text
    assert "small 4 stops" in tab.pick("Instance", "small").press("Run").wait_for("Finished").text


def test_back_shows_what_the_address_says():
    tab = Tab().upload("back.csv", STOPS)
    kept = tab.address.partition("?")[2]
    assert "clustered100" in tab.go_to_page("solve").text
    assert "back 4 stops" in tab.go_to_page("solve", kept).text
    assert "back 4 stops" in tab.go_to_page("paper").go_to_page("solve").text
    assert "No plan is kept under this address" in tab.go_to_page("solve", "plan=gone").alerts


def test_a_change_to_the_team_after_a_pin_is_undone_alone():
    tab = plan_briefly(Tab("/plan").upload("undo.csv", STOPS)).wait_for("Planned")
    tab.send("roster", "pick", 1).set("Pin", True).set("Step", "Team").set("Salesmen", 2)
    assert (tab.press("Undo").problem.salesmen, len(tab.problem.assigned)) == (1, 1)
    assert (tab.press("Redo").problem.salesmen, len(tab.problem.assigned)) == (2, 1)


def test_a_plan_that_a_release_kept_opens_at_its_address_and_can_be_changed(tmp_path):
    shutil.copytree(Path(__file__).parents[1] / "released" / "plans1", tmp_path / "home")
    tab = Tab(address := "/plan?plan=85848ee3ca3d1172378d95a8972d644d")
    assert (tab.metric("Longest route"), tab.problem.assigned) == ("5 min", ((1, 0),))
    before = tab.problem.to_dict()
    assert tab.press("Free 1 pinned stop").problem.assigned == ()
    assert Tab(address).press("Undo").problem.to_dict() == before
    assert [plan.name for plan in store.recent("")] == ["monday"]
