"""A day on a line, in minutes: Ann goes east, to a stop every 10, and Bob west. Each stop takes 5."""

import json

import pytest

import mtsp
from mtsp import InputError, Problem, Salesman, Solution
from mtsp.model.from_now import from_now
from mtsp.model.problem import same_problem
from mtsp.model.solution import Draft
from mtsp.planning.moves import best_places, move_to, moved, moves_of
from mtsp.planning.under_way import (
    at_time,
    delayed,
    locked,
    marked,
    salesman_state,
    stop_states,
    taken_out,
)

PLACES = {"Yard": 0, "A": 10, "B": 20, "C": 30, "X": -10, "Y": -20}
A, B, C, X, Y, NEW = range(1, 7)
ANN, BOB = range(2)


def day(places=PLACES, **rules):
    team = [Salesman("Ann", "Yard"), Salesman("Bob", "Yard")]
    usual = {"names": list(places), "unit": "min", "service": 5, "start_time": "08:00", "team": team}
    return Problem.from_coordinates([(x, 0) for x in places.values()], **usual | rules)


def loaded(places=PLACES, **rules):
    return day(places, loads=[0] + [1] * (len(places) - 1), capacity=4, **rules)


def morning(problem):
    """Ann is at A from 8:10, B from 8:25 and C from 8:40, and home at 9:15. Bob is home at 8:50."""
    return Solution(problem, [[A, B, C], [X, Y]])


def arrivals(draft, salesman):
    return [round(event.arrival - 480, 6) for event in draft.walk(salesman).events[1:]]


@pytest.mark.parametrize(
    ("now", "states"),
    [
        ("08:00", {}),
        ("08:01", {A: "next", X: "next"}),
        ("08:12", {A: "reached", B: "next", X: "reached", Y: "next"}),
        ("08:20", {A: "reached", B: "next", X: "reached", Y: "next"}),
        ("12:00", dict.fromkeys((A, B, C, X, Y), "reached")),
    ],
)
def test_the_clock_fixes_what_is_reached_and_the_next_stop_and_changes_no_time(now, states):
    draft = at_time(morning(day()), now)
    assert (stop_states(draft), draft.lengths, draft.fault()) == (states, (75, 50), None)
    assert same_problem(at_time(draft, now).problem, draft.problem)
    assert same_problem(Problem.from_dict(json.loads(json.dumps(draft.problem.to_dict()))), draft.problem)
    assert same_problem(at_time(draft, None).problem, day())


def test_the_past_keeps_its_times_when_its_stops_change():
    today = day(PLACES | {"A": 15}, service=[0, 30, 5, 5, 5, 5], windows={"X": "11:00-12:00"})
    draft = from_now(morning(day()), today, "08:20")
    assert (arrivals(draft, ANN), arrivals(draft, BOB), draft.fault()) == (
        [10, 25, 40, 75],
        [10, 25, 50],
        None,
    )


@pytest.mark.parametrize(
    ("today", "now", "cause"),
    [
        (
            day({name: x for name, x in PLACES.items() if name != "A"}),
            "08:20",
            "'A' is not among.*'Ann'.*08:10",
        ),
        (day(team=[Salesman("Ann", "Yard")]), "08:20", "'Bob' left at 08:00, but is not at work"),
        (day(pairs={"C": "A"}), "08:20", "'C' delivers to 'A', whose visit is past"),
        (day(unit="h"), "08:20", "times are in 'min', but these routes are measured in 'h'"),
        (day(PLACES | {"": 10}, names=[*PLACES, "A"]), "08:20", "Several stops are called 'A'"),
        (day(), "soon", "must be a time of day"),
    ],
)
def test_what_contradicts_the_past_is_refused_by_name(today, now, cause):
    with pytest.raises(InputError, match=cause):
        from_now(morning(day()), today, now)


def test_a_day_without_times_of_day_says_what_it_lacks():
    with pytest.raises(InputError, match=r"no times of day.*start_time"):
        at_time(morning(day(start_time=None)), "10:30")
    with pytest.raises(InputError, match=r"needs routes that are measured in time.*speed"):
        at_time(morning(day(start_time=None, service=0, unit="km")), "10:30")
    with pytest.raises(InputError, match="past reaches to 08:20"):
        at_time(at_time(morning(day()), "08:20"), "08:15")


def test_an_hour_that_may_be_the_afternoons_is_asked_about():
    plan = morning(day(start_time="14:00"))
    with pytest.raises(InputError, match="Write 02:20 if you mean that, or else 14:20"):
        at_time(plan, "2:20")
    assert not any(stop_states(at_time(plan, early)) for early in ("02:20", "2:20 am", "9:00"))


def test_a_night_goes_on_after_midnight():
    assert stop_states(at_time(morning(day(start_time="23:45")), "00:05"))[B] == "next"


def test_the_next_stop_can_be_cancelled_until_he_sets_out_for_it_and_its_goods_stay_on_board():
    today = loaded({name: x for name, x in PLACES.items() if name != "B"})
    draft = from_now(morning(loaded()), today, "08:12")
    assert [event.load for event in draft.walk(ANN).events] == [(3,), (2,), (1,), (0,)]
    assert draft.walk(ANN).events[-1].delivered == (1,)


def test_a_late_salesman_takes_everything_later_and_may_miss_a_window():
    draft = at_time(morning(day(windows={"C": "08:00-08:50"})), "08:20")
    late = delayed(draft, ANN, 20)
    assert (arrivals(late, ANN), late.lengths) == ([10, 45, 60, 95], (95, 50))
    assert "would reach 'C' 10 min after it closes" in late.breaches[ANN][0]
    # At a stop, or before he has left, the delay holds back his next leg.
    assert arrivals(delayed(at_time(morning(day()), "08:12"), ANN, 20), ANN) == [10, 45, 60, 95]
    assert arrivals(delayed(at_time(morning(day()), "07:00"), ANN, 20), ANN) == [30, 45, 60, 95]
    assert arrivals(at_time(late, "08:50"), ANN) == arrivals(late, ANN)


def test_a_stop_that_is_done_early_or_out_of_turn_is_over_now():
    draft = at_time(morning(day()), "08:20")
    early = marked(draft, B, "done")
    assert (arrivals(early, ANN), stop_states(early)[B]) == ([10, 15, 30, 65], "done")
    swapped = marked(draft, C, "done")
    assert (swapped.routes[ANN], arrivals(swapped, ANN)) == ((A, C, B), [10, 15, 30, 55])
    assert stop_states(at_time(swapped, "09:00"))[C] == "done"
    with pytest.raises(InputError, match="Nobody has left for 'A'"):
        marked(at_time(morning(day()), "07:00"), A, "done")


def test_the_goods_of_a_failed_stop_come_home():
    failed = marked(at_time(morning(loaded()), "08:20"), A, "failed")
    assert [event.load for event in failed.walk(ANN).events] == [(3,), (3,), (2,), (1,), (0,)]
    assert [event.load for event in marked(failed, A, "done").walk(ANN).events] == [
        (3,),
        (2,),
        (1,),
        (0,),
        (0,),
    ]


def test_one_who_is_out_goes_home_and_his_goods_move_only_through_the_base():
    # Ann turns at A at 8:20, and is home at 8:30. Bob is there at 8:50.
    free = taken_out(at_time(morning(day()), "08:20"), ANN)
    assert (free.routes[ANN], free.lengths, salesman_state(free, ANN)) == ((A,), (30, 120), "out")
    stranded = taken_out(at_time(morning(loaded()), "08:20"), ANN)
    assert stranded.unserved == (B, C)
    assert (
        "needs a trip that has not begun"
        in moves_of(stranded, B)[0].obstacle + moves_of(stranded, B)[1].obstacle
    )
    reloading = taken_out(at_time(morning(loaded(reloads=True, reload_time=5)), "08:20"), ANN)
    assert (sorted(reloading.trips[BOB][1]), reloading.lengths, reloading.fault()) == (
        [B, C],
        (30, 125),
        None,
    )


def test_a_trip_waits_for_goods_that_are_on_their_way_back():
    team = [Salesman("Ann", "Yard"), Salesman("Bob", "Yard", shift="08:31-18:00")]
    draft = at_time(morning(loaded(team=team, reloads=True, reload_time=5)), "08:29")
    # Ann leaves B at 8:30, and is home at 8:50. Bob takes C along if he waits until it is loaded.
    out = taken_out(draft, ANN)
    assert Draft(out.problem, [[A, B], [C, X, Y]]).departure(BOB) == 8 * 60 + 55


def test_a_locked_route_neither_gives_nor_takes():
    draft = locked(morning(day(start_time=None)), ANN, True)
    assert (moves_of(draft, B), moves_of(draft, X)[0].obstacle) == ([], "The route of 'Ann' is locked.")
    for stop, salesman in ((B, BOB), (X, ANN)):
        with pytest.raises(InputError, match="locked"):
            move_to(draft, stop, salesman, 0)
    assert locked(draft, ANN, False).problem.under_way is None
    later = at_time(locked(morning(day()), ANN, True), "08:20")
    assert (later.fault(), salesman_state(at_time(later, None), ANN)) == (None, "locked")


def test_a_stop_moves_to_a_given_position_but_not_into_the_past():
    draft = at_time(morning(day()), "08:01")
    own, other = move_to(draft, C, ANN, 1), move_to(draft, C, BOB, 2)
    assert (moved(draft, own).routes[ANN], own.added, own.arrival) == ((A, C, B), 0, 480 + 35)
    assert (moved(draft, other).routes, other.added) == (((A, B), (X, Y, C)), 60 - 20)
    with pytest.raises(InputError, match="cannot come before 'X', which is past"):
        move_to(draft, C, BOB, 0)
    assert "on the van of 'Ann'" in move_to(at_time(morning(loaded()), "08:01"), C, BOB, 2).obstacle


def test_a_new_order_is_offered_its_three_best_places():
    draft = from_now(morning(day()), day(PLACES | {"New": -25}), "08:01")
    offers = [
        (move.salesman, move.position, move.added, move.arrival - 480) for move in best_places(draft, NEW)
    ]
    assert offers == [(BOB, 1, 15, 30), (BOB, 2, 15, 35), (ANN, 3, 55, 100)]
    heavy = from_now(morning(loaded()), loaded(PLACES | {"New": -25}), "08:01")
    assert best_places(heavy, NEW) == []


def test_a_solver_that_does_not_know_the_past_refuses_it():
    draft = at_time(morning(day(team=(), salesmen=2)), "08:20")
    with pytest.raises(InputError, match="does not support a past or locked routes"):
        mtsp.solve(draft.problem, algorithm="csa")


def test_one_who_has_not_left_cannot_take_more_than_he_can_carry():
    team = [Salesman("Ann", "Yard"), Salesman("Bob", "Yard", shift="09:00-18:00", capacity=2)]
    plan, today = morning(loaded(team=team)), loaded(PLACES | {"New": -1}, team=team)
    with pytest.raises(InputError, match=r"on no van add up to 3, but.*capacity of 2\. Allow reloads"):
        mtsp.solve(today, start=plan, now="08:20")
    # Bob's day would be shorter with the new stop in place of Y, but the longest route would not.
    result = mtsp.solve(today.replace(allow_unserved=True), start=plan, now="08:20", iterations=6, workers=1)
    assert result.solution.unserved == (NEW,)
