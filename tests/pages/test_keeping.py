"""A reload, a plan's file, two tabs and the list of plans."""

import re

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
    tab.press("Run").wait_for("Finished")
    (file := tmp_path / "kept.mtspplan").write_bytes(tab.press("Plans").download("Save this plan as a file"))
    assert mtsp.read(file).salesmen == 2
    reloaded, other = Tab(tab.address), Tab().upload(file)
    for back in (reloaded, other):
        assert "Loaded" in back.text_in("status")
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
    assert "Another tab has changed this plan" in second.alerts
    assert first.address == address != second.address

    def plans():
        return {plan.name: plan.id for plan in store.recent("")}

    second.press("Plans").press(f"Rename-{plans()['two tabs (copy)']}").set("Name", "<b>Mine")
    second.press(f"Copy-{plans()['<b>Mine']}").press(f"Delete-{plans()['<b>Mine (copy)']}")
    assert "Delete <b>Mine (copy) for good?" in second.text_in("shelf")
    second.press("Delete it")
    assert plans().keys() == {"two tabs", "<b>Mine"}
    assert "4 salesmen" in second.press(f"open-{plans()['two tabs']}").text_in("steps")
    assert second.address == address
