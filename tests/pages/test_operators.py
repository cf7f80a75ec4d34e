from urllib.parse import urlencode

import pytest

from mtsp.documents import binder
from tests.pages.tab import Tab


def shown(tab):
    data = tab.data_of("lesson-player")
    words = data.pop("words")
    return data | {"step": words.pop("step"), "link": urlencode(words)}


@pytest.mark.parametrize(
    ("lesson", "choices"),
    [
        (2, {"Example": "1", "c1": "2", "c2": "5"}),
        (2, {"Instance": "random", "Cities": 7, "Salesmen": 2, "Seed": 5, "c2": "3"}),
        (3, {"From a random start": True}),
        (4, {"from": "0", "to": "5"}),
        (6, {"Grow it to 30 cities": False, "Population p": "10", "Share kept θ": "0.25", "Iteration": 2}),
        (7, {"Rival": "aco"}),
        (8, {"Instance": "sample", "Look for a step that is": "undone"}),
    ],
)
def test_the_address_opens_what_was_chosen(lesson, choices):
    tab = Tab(f"/operators?lesson={lesson}")
    first = shown(tab)
    for label, value in choices.items():
        tab.set(label, value)
    other = Tab(f"/operators?{shown(tab)['link']}&step=3")
    assert first["deck"] != shown(tab)["deck"]
    assert shown(other) == shown(tab) | {"step": "3"}
    assert not other.alerts
    assert shown(tab.go_to_page("operators", first["link"])) == first  # Back.


def test_a_pair_ends_with_its_instance_and_other_choices_last():
    tab = Tab("/operators?lesson=6&p=10")
    tab.send("lesson-player", "change", shown(tab)["onward"][1]).set("Lesson", "2")
    usual = shown(tab)["link"]
    assert shown(tab.send("lesson-player", "change", {"c1": 2, "c2": 5}))["link"].endswith("c1=2&c2=5")
    assert shown(tab.go_to_page("operators"))["link"].endswith("c1=2&c2=5")
    assert shown(tab.set("Seed", 2))["link"] == usual.replace("seed=1", "seed=2")
    assert tab.set("Lesson", "6").widget("Population p").value == "10"


def test_each_pair_that_is_drawn_is_a_new_one():
    tab = Tab("/operators?lesson=4")
    links = [shown(tab)["link"], *(shown(tab.press("Draw a pair"))["link"] for _ in range(3))]
    assert len(set(links)) == 4


def test_a_link_to_ones_own_instance_outlasts_the_tab_and_later_edits():
    tab = (
        Tab().upload("mine.csv", "x,y\n" + "".join(f"{k},{k * k % 7}\n" for k in range(8))).set("Salesmen", 2)
    )
    mine = shown(tab.go_to_page("operators").set("Instance", "own"))
    assert "2 salesmen must start at the depot (the star), visit 7 cities" in mine["deck"]
    assert "3 salesmen" in shown(tab.go_to_page("solve").set("Salesmen", 3).go_to_page("operators"))["deck"]
    binder._open.clear()  # As after a restart.
    assert shown(Tab(f"/operators?{mine['link']}")) == mine
    assert "does not hold the problem" in Tab(f"/operators?{mine['link']}&version=0").alerts
    lost = Tab("/operators?instance=own&plan=gone")
    assert lost.alerts
    assert shown(lost.set("Instance", "paper"))["link"] == "lesson=1&instance=paper&seed=1"


def test_a_faulty_link_is_named_and_the_rest_of_it_holds():
    tab = Tab("/operators?lesson=2&n=5&c1=99&colour=red")
    assert tab.alerts == "In the link, c1 cannot be '99'. In the link, 'colour' means nothing here."
    assert tab.widget("Cities").value == 5
