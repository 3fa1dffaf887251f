"""Every unserved order says why, and what would help, in a planner's words and units."""

import re
from dataclasses import replace

import pytest

from tests.scenario.helpers import with_settings
from trbot.errors import RuleError
from trbot.model.assemble import assemble_plan
from trbot.scenario import PlannedDay, add_order, change_order, locate, order_problems, plan_day, prepare, remove_order

HOUR = 3600


def problems(scenario, **settings):
    day = prepare(with_settings(scenario, **settings))
    return {scenario.orders[number].id: reason for number, reason in order_problems(day).items()}


def unserved(scenario, **settings):
    return plan_day(with_settings(scenario, **settings), iterations=300, workers=1).plan.unserved


def test_a_parcel_too_heavy_for_a_robot_goes_to_the_driver_or_says_so(small):
    assert problems(small) == {}
    assert problems(small, driver_delivers="never") == {
        "A-006": "Too heavy for a robot: 14 kg, and a robot carries 10 kg. "
        "Raise the robots' payload, or let drivers deliver."
    }


def test_a_parcel_too_heavy_for_a_truck_and_a_fleet_of_none(small):
    assert "14 kg, and a truck carries 12 kg" in problems(small, truck_capacity_kg=12)["A-006"]
    assert set(problems(small, trucks=0).values()) == {"There are no trucks. Add one."}


@pytest.mark.parametrize("policy", ["flexible", "moving"])
def test_out_of_range_gives_the_distance_that_would_be_enough(small, policy):
    settings = {"driver_delivers": "never", "policy": policy}
    reason = problems(small, robot_range_km=0.001, **settings)["A-002"]
    metres = int(re.search(r"Out of range of every stop: a robot would travel (\d+) m", reason)[1])
    assert "A-002" in problems(small, robot_range_km=(metres - 1) / 1000, **settings)
    assert "A-002" not in problems(small, robot_range_km=(metres + 1) / 1000, **settings)


@pytest.mark.parametrize("mode", ["never", "needed", "cheaper"])
def test_a_window_after_the_shift_is_told_in_clock_times(small, mode):
    late = change_order(small, "A-001", earliest=18 * HOUR)
    assert problems(late, driver_delivers=mode)["A-001"] == (
        "Past the shift: its window opens at 18:00, and trucks must be back by 17:00. "
        "Lengthen the shift, start it later, or open the window earlier."
    )


def test_a_point_far_from_any_street_is_reported_with_its_distance(small):
    reason = problems(add_order(small, (60.155, 24.945), id="Sea"))["Sea"]
    assert re.search(r"\d km from the nearest footway", reason)
    assert "let drivers deliver" not in reason


def test_what_a_closure_cuts_off_is_named_and_the_rest_is_planned(small):
    door = locate(small).doors[0]
    around = [(door.lat + north * 1e-5, door.lon + east * 2e-5) for north in range(-9, 10) for east in range(-9, 10)]
    streets = {small.town.street_at(*point) for point in around}
    closed = replace(small, closures=[street.closure() for street in streets if street])
    (left,) = unserved(closed, driver_delivers="never", robot_payload_kg=20)
    assert (left.customer, left.impossible) == (0, True)
    assert "cut off from here by the closure of" in left.reason


def test_closing_streets_leaves_the_suggested_stops_where_they_are(small):
    def stops(scenario):
        return [(site.id, site.point) for site in locate(scenario).stops]

    streets = [small.town.street_at(*point) for _, point in stops(small)[:2]]
    closed = replace(small, closures=[street.closure() for street in streets])
    assert stops(closed) == stops(small)
    assert stops(replace(closed, predates_rules=True)) != stops(replace(small, predates_rules=True))


def test_full_trucks_are_no_room_found_and_not_impossible(small):
    left = unserved(small, trucks=1, truck_capacity_kg=30, reloads=0)
    assert left
    for order in left:
        assert not order.impossible
        assert re.match(r"No room found on the trucks: it weighs [\d.]+ kg.*Add a truck", order.reason)


def test_a_full_shift_is_no_room_found_too(small):
    untimed = replace(small, orders=[replace(order, earliest=None, deadline=None) for order in small.orders])
    left = unserved(untimed, trucks=1, robots_per_truck=1, shift_h=0.5)
    assert {(order.impossible, order.reason[:48]) for order in left} == {
        (False, "No room found in the shift, which ends at 08:30.")
    }


def test_a_plan_for_other_inputs_is_refused(small):
    plan = assemble_plan(prepare(small).instance, [])
    with pytest.raises(RuleError, match="other stops or orders"):
        PlannedDay(prepare(remove_order(small, "A-001")), plan)
