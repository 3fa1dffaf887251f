from dataclasses import replace

import numpy as np
import pytest

from tests.model.tiny import BUSY_ROUTE, busy, tiny
from trbot.model import Costs, Customer, Fleet, Handover, Instance, Route, Stop
from trbot.model.causes import Cause
from trbot.model.reasons import Reach, explain_unserved


@pytest.mark.parametrize(
    ("instance", "cause"),
    [
        (tiny(trucks=0), "no trucks"),
        (tiny(capacity=3), "Heavier than any truck: 4 kg, and a truck carries 3 kg"),
        (tiny(robot_payload=3), "Too heavy for a robot"),
        (tiny(robots_per_truck=0), "no robots"),
        (tiny(robot_range=139), "Out of range"),
        (tiny("waiting", robot_range=359), "Out of range"),
        (tiny(shift=419), "Past the shift"),
        (replace(tiny(), robot_out=np.full((3, 2), np.inf)), "Cut off"),
    ],
)
def test_what_no_plan_could_serve_is_called_impossible(instance, cause):
    left = explain_unserved(instance, ())[0]
    assert left.impossible
    assert cause in left.reason


@pytest.mark.parametrize(("limits", "cause"), [({"capacity": 15}, "has 3 kg to spare"), ({"shift": 420}, "the shift")])
def test_no_room_is_not_called_impossible(limits, cause):
    (left,) = explain_unserved(tiny(**limits), [Route((0, 2, 0), handovers=(Handover(1, 1),))])
    assert (left.customer, left.impossible) == (0, False)
    assert cause in left.reason


def test_nobody_whom_a_plan_serves_at_its_limits_is_called_impossible():
    """Customers c and d can only be reached together: one has no way back, and the other no way there."""
    tight = busy(robot_range=150, robot_payload=3, shift=1118, longest=1018, capacity=10, volume=3)
    assert Reach(tight).may_serve.tolist() == [[False] * 6, [True] * 6]
    assert Reach(busy(robot_parcels=1)).by_robot[1].tolist() == [False] * 6


@pytest.mark.parametrize(
    ("instance", "number", "way", "cause", "words"),
    [
        (busy(volume=1.5), 1, "truck", Cause("volume", 2, 1.5), "Bulkier than any truck"),
        (busy((4, {"fleets": ()})), 4, "truck", Cause("not_allowed"), "No kind of vehicle may take it"),
        (busy((2, {"latest": 399})), 2, "truck", Cause("never_open", 400, 399), "Never open in time"),
        (busy(robot_range=149), 3, "robot", Cause("range", 150, 149), "would travel 150 s"),
        (busy((0, {"latest": 229})), 0, "driver", Cause("latest", 230, 229), "soonest delivery is at second 230"),
        (busy(shift=949), 4, "driver", Cause("shift", 950, 949), "Only Van may take it"),
        (busy(shift=949), 4, "driver", Cause("shift", 950, 949), "ready at the depot at second 700"),
        (busy(longest=849), 4, "driver", Cause("longest", 850, 849), "let trucks start later"),
        (busy(longest=249, late_start=True), 4, "driver", Cause("longest", 250, 249), "at least 250 s"),
        (busy(truck_time=np.array([[0, 1], [np.inf, 0]])), 0, "truck", Cause("depot_cut_off"), "leave the depot"),
    ],
)
def test_each_rule_that_shuts_a_customer_out_is_named_with_its_figures(instance, number, way, cause, words):
    reach = Reach(instance)
    assert getattr(reach.causes(number)[1], way) == cause
    assert words in reach.obstacle(number)


def test_fleets_that_fail_for_different_reasons_are_each_named():
    instance = replace(busy(volume=1.5), fleet=Fleet(1, 0, capacity=3, name="Bike"))
    assert Reach(instance).obstacle(1).startswith("Bike: Heavier than any truck: 4 kg")
    assert " Van: Bulkier" in Reach(instance).obstacle(1)
    assert Reach(instance).fleets_for(0) == [0, 1]


def test_under_moving_a_robot_must_reach_a_second_stop():
    near_one_stop = np.array([[900, 60, 300], [np.inf] * 3])
    for policy, servable in (("flexible", True), ("moving", False)):
        instance = replace(tiny(policy, robot_range=359), robot_back=near_one_stop)
        assert Reach(instance).by_robot[0, 0] == servable


@pytest.mark.parametrize(
    ("customer", "fleet", "words"),
    [
        ({"skip_cost": 25}, {}, "Left out for 25"),
        ({}, {"trucks": 2}, "though a truck is free"),
        ({"weight": 2}, {"capacity": 10}, "the emptiest has 1 kg to spare"),
        ({"weight": 2}, {"capacity": 10, "reloads": 2, "shift": 1118}, "in the shift, which ends at second 1,118"),
        ({}, {}, "No room found on the trucks' routes"),
        ({"latest": 300}, {}, "before its window closes at second 300"),
        ({}, {"longest": 1018, "shift": 5000}, "in routes of at most 17 min"),
    ],
)
def test_the_cause_of_no_room_is_the_limit_that_binds(customer, fleet, words):
    (left,) = explain_unserved(busy((5, {"skip_cost": None} | customer), **fleet), [BUSY_ROUTE])
    assert words in left.reason
    assert (left.impossible, left.skipped) == (False, "skip_cost" in customer)


def test_a_long_chain_of_roads_is_driven_stop_by_stop():
    """Ten stops in a row, the last a dead end. Eight legs of 0 s out and of 5 s back, and 15 times parking."""
    roads, far = np.full((10, 10), np.inf), np.full((10, 1), np.inf)
    roads[range(9), range(1, 10)], roads[range(1, 9), range(8)] = 0, 5
    stops, fleet = tuple(Stop(str(stop)) for stop in range(10)), Fleet(1, 0, stop_time=2, shift=69)
    reach = Reach(Instance(fleet, Costs(), stops, (Customer("a", 1, door_stop=8),), roads, far, far.T))
    assert reach.usable.tolist() == [True] * 9 + [False]
    assert reach.causes(0)[0].driver == Cause("shift", 70, 69)
