"""The sweeps and the case keep to pins and locks, and say what they cost."""

from dataclasses import replace

import pytest

from tests.small_day import small_day
from trbot import editing
from trbot.case import case_from_dict, case_to_dict, compare
from trbot.report.case_words import cautions
from trbot.report.study_tables import sweep_notes
from trbot.scenario import Pin, PlannedDay, TruckId, change_kind, plan_day, prepare
from trbot.study import study_from_dict, study_to_dict, sweep

FIRST, SPARE = TruckId("Truck", 1), TruckId("Truck", 3)


@pytest.fixture(scope="module")
def day():
    """Twelve orders with no windows, which one truck can deliver."""
    orders = [replace(order, earliest=None, deadline=None, weight_kg=5) for order in small_day().orders[:12]]
    return change_kind(replace(small_day(), orders=orders), 0, trucks=3)


@pytest.fixture(scope="module")
def split(day):
    """The pins send out a second truck."""
    return replace(day, pins=[Pin("H-01", FIRST), Pin("H-02", SPARE)])


@pytest.fixture(scope="module")
def overloaded(day):
    """Five orders of 5 kg are pinned to a truck that carries four."""
    pinned = replace(day, pins=[Pin(order.id, FIRST) for order in day.orders[:5]])
    return change_kind(pinned, 0, truck_capacity_kg=20, reloads=0)


def test_a_sweep_names_the_pin_that_makes_a_point_dear(split):
    found = sweep(split, {"trucks": [2, 3]}, iterations=400)
    lacking, dear = found.points
    assert (lacking.trucks_used, lacking.pin_price.causes, dear.trucks_used) == (1, "", 2)
    assert dear.pin_price.saving == pytest.approx(dear.cost - lacking.cost, rel=0.05)
    notes = " ".join(sweep_notes(study_from_dict(study_to_dict(found), split)))
    assert f"With 3 trucks, taking off {dear.pin_price.causes} would save €" in notes
    assert "Where the fleet lacks Truck 3" in notes
    assert found.fraction == 1


def test_a_pin_that_costs_nothing_is_not_blamed(day):
    found = sweep(replace(day, pins=[Pin("H-01", SPARE)]), {"robots": [2, 4]}, iterations=400)
    assert "The points keep to your 1 pin. That costs next to nothing." in sweep_notes(found)


def test_a_pin_that_leaves_an_order_unserved_is_named_by_the_plan_the_sweep_and_the_case(overloaded):
    planned = plan_day(overloaded, iterations=200, workers=1)
    assert [left.reason.startswith("It is pinned to Truck 1.") for left in planned.unserved] == [True]
    assert "would serve 1 more order" in editing.price_of_pins(planned, iterations=200, workers=1).text
    assert "would serve 1 more order" in " ".join(sweep_notes(sweep(overloaded, {"robots": [2]}, iterations=400)))
    case = compare(overloaded, days=1, iterations=100, sensitivity=False)
    assert "serve 1 more order with drivers only" in " ".join(cautions(case))


def test_the_case_keeps_a_lock_on_its_first_day_and_prices_it_for_both_sides(split):
    two_on_first = replace(split, pins=[*split.pins, Pin("H-03", FIRST)])
    planned = editing.lock_route(plan_day(two_on_first, iterations=200, workers=1), SPARE)
    unlocked = editing.truck_card(planned, FIRST).orders
    scenario = editing.leave_out(planned, unlocked[:1]).planned.scenario
    case = case_from_dict(case_to_dict(compare(scenario, days=2, iterations=60)), scenario)
    for way in ("drivers", "mix"):
        kept = PlannedDay(prepare(case.plans[way].scenario), case.plans[way].plan)
        assert editing.order_card(kept, "H-02").truck == SPARE
        assert [day.way(way).trucks_used for day in case.days] == [2, 1]
        assert case.pin_prices[way].saving > 100
    text = " ".join(cautions(case))
    assert "the other days have other orders. Taking off the " in text
    assert "the 1 order that you left out by hand" in text
    assert "cannot be served" not in text
