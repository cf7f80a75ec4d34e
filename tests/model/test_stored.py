"""Carrying a plan over to another day, and the difference between two plans."""

from pathlib import Path

import pytest

import mtsp
from mtsp import InputError, Problem, Salesman, Solution
from mtsp.model.stored import carry

SPOTS = {"Yard": (0, 0), "A": (1, 0), "B": (2, 0), "C": (0, 3), "D": (0, 4), "007": (-5, 0), "New": (0, -1)}


def day(names, team="Ann Bo", **rules):
    names = names.split()
    crew = (
        {"salesmen": team}
        if isinstance(team, int)
        else {"team": [Salesman(who, "Yard") for who in team.split()]}
    )
    return Problem.from_coordinates(
        [SPOTS[name] for name in names], names=names, depot="Yard", unit="min", **crew, **rules
    )


def plan(problem, *routes):
    return Solution(problem, [[problem.names.index(name) for name in route.split()] for route in routes])


def by_name(draft):
    return [" ".join(draft.problem.names[place] for place in route) for route in draft.activities]


MONDAY = plan(day("Yard A B C D 007", start_time="8:00"), "B A 007", "C D")


@pytest.mark.parametrize("extension", [None, "json", "csv", "xlsx", "geojson", "gpx", "kml", "mtspplan"])
@pytest.mark.parametrize(
    ("team", "routes"), [("Cy Bo Ann", ["", "D", "B A 007"]), ("Bo Cy", ["D", ""]), (2, ["B A 007", "D"])]
)
def test_stops_and_salesmen_go_by_name_in_every_format(tmp_path, extension, team, routes):
    monday, tuesday = MONDAY, day("New 007 D Yard B A", team)
    if extension in ("geojson", "gpx", "kml"):
        monday = Solution(MONDAY.problem.replace(metric="great_circle", unit="km", speed=60), MONDAY.routes)
    if extension:
        mtsp.write(monday, tmp_path / f"monday.{extension}")
        monday = mtsp.read_plan(tuesday, tmp_path / f"monday.{extension}")
    carried = carry(monday, tuesday)
    assert (by_name(carried.draft), carried.absent, carried.new) == (routes, ("C",), (0,))


def test_reloads_are_kept_only_where_they_are_allowed(tmp_path):
    monday = plan(day("Yard A B C D", 1, reloads=True), "A Yard B C Yard D")
    for name in ("monday.json", "monday.csv"):
        mtsp.write(monday, tmp_path / name)
        for reloads, route in ((True, "A Yard C"), (False, "A C")):
            tuesday = day("C Yard A", 1, reloads=reloads)
            assert by_name(carry(mtsp.read_plan(tuesday, tmp_path / name), tuesday).draft) == [route]


def test_stops_of_one_name_are_told_apart_or_count_as_new(tmp_path):
    monday = Solution(day("Yard A B C", 2).replace(names=["Yard", "Smith", "Smith", "C"]), [[2], [3, 1]])
    tuesday = day("Yard C New B", 2).replace(names=["Yard", "C", "New", "Smith"])
    assert carry(monday, tuesday).draft.routes == ((3,), (1,))
    mtsp.write(monday, tmp_path / "monday.json")
    blind = carry(mtsp.read_plan(tuesday, tmp_path / "monday.json"), tuesday)
    assert (blind.draft.routes, blind.ambiguous) == (((), (1,)), ("Smith",))
    assert (
        carry(mtsp.read_plan(monday.problem, tmp_path / "monday.json"), monday.problem).draft.routes
        == monday.routes
    )


def test_a_plan_for_wholly_other_stops_is_refused():
    with pytest.raises(InputError, match="none of the plan's stops, such as 'B'"):
        mtsp.solve(day("Yard New", 1), start=MONDAY)
    with pytest.raises(InputError, match="read_plan makes, not this str"):
        mtsp.solve(MONDAY.problem, start="monday.json")


@pytest.mark.parametrize("extension", [None, "json"])
def test_the_difference_names_who_gains_and_loses_and_whose_time_moves(tmp_path, extension):
    tuesday, monday = day("Yard New A B C D", "Cy Bo Ann", start_time="8:00"), MONDAY
    if extension:
        mtsp.write(monday, tmp_path / "monday.json")
        monday = mtsp.read_plan(tuesday, tmp_path / "monday.json")
    change = mtsp.difference(monday, plan(tuesday, "B", "C D", "A New"))
    assert [(one.name, one.taker) for one in change.losses(2)] == [("B", "Cy"), ("007", None)]
    assert [(one.name, one.giver) for one in (*change.gains(0), *change.gains(2))] == [
        ("B", "Ann"),
        ("New", None),
    ]
    assert change.retimed == (("A", 2, 483.0, 481.0),)
    assert (change.changed, change.returning, change.kept, change.gone) == ((0, 2), 4, 3, ())


def test_a_sheet_changes_with_what_it_says_and_not_with_the_order_of_rows():
    same = day("007 D C B A Yard", "Bo Ann", start_time="8:00")
    assert mtsp.difference(MONDAY, plan(same, "C D", "B A 007")).changed == ()
    phoned = same.replace(columns={"phone": ["", "555", "", "", "", ""]})
    assert mtsp.difference(MONDAY, plan(phoned, "C D", "B A 007")).changed == (0,)
    alone = mtsp.difference(MONDAY, plan(day("Yard A B C D 007", "Ann"), "B A 007 C D"))
    assert (alone.gone, alone.changed_hands) == (("Bo",), 2)


def test_the_command_line_starts_from_yesterdays_plan(cli):
    mtsp.write(plan(day("Yard A B C D", 2), "A B", "C D"), "monday.json")
    Path("tuesday.csv").write_text("name,x,y\nYard,0,0\nD,0,4\nNew,0,-1\nB,2,0\nA,1,0\n")
    found = cli("solve", "tuesday.csv", "--start", "monday.json", "--iterations", 2, "--json").json
    assert [sorted(route) for route in sorted(found["route_names"], key=len)] == [["D"], ["A", "B", "New"]]
    assert found["notes"] == [
        "Of the plan's stops, 1 dropped out: 'C'.",
        "The plan lacks 1 stop, to be fitted in.",
    ]
