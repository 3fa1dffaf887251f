"""Edits of places, by gesture and by typing."""

import pytest

from tests.ui.helpers import press, text_of
from trbot.errors import InputError
from trbot.scenario import window_in_shift
from trbot.scenario.clock import HOUR
from trbot.ui.work import gestures, place_edits
from trbot.ui.work.marks import ORDER_RULES, marks_of
from trbot.ui.work.place_ref import DEPOT, Ref
from trbot.ui.work.setting_edits import set_setting
from trbot.ui.work.workspace import Workspace

ORDER = Ref("order", "H-01")
BY_THE_STATION = (60.171205, 24.941197)  # no footway that robots may use leads here
UNIONINKATU = (60.17300, 24.95060)


def message(workspace, *listed):
    numbered = [{"number": number, "loadId": workspace.load_id, **gesture} for number, gesture in enumerate(listed, 1)]
    return {"map": "one", "gestures": numbered}


def test_a_gesture_that_is_sent_again_acts_once(workspace):
    add = {"action": "add", "kind": "order", "at": [60.1716, 24.944]}
    assert gestures.handle(workspace, message(workspace, add)).selected == Ref("order", "N1")
    assert gestures.handle(workspace, message(workspace, add)) is None
    gestures.handle(workspace, message(workspace, add, add))
    assert len(workspace.scenario.orders) == 10


def test_a_gesture_from_before_a_restart_does_not_act_again(workspace):
    sent = message(workspace, {"action": "add", "kind": "order", "at": [60.1716, 24.944]})
    gestures.handle(workspace, sent)
    restarted = Workspace(workspace.folder)
    gestures.handle(restarted, sent)
    assert (len(restarted.scenario.orders), restarted.last_gestures) == (9, {"one": 1})


def test_a_refused_gesture_does_not_hold_up_the_next(workspace):
    gone = {"action": "move", "ref": ["order", "gone"], "at": [60.17, 24.94]}
    handled = gestures.handle(
        workspace, message(workspace, gone, {"action": "move", "ref": ["depot", "0"], "at": [60.17, 24.95]})
    )
    assert "no order gone" in handled.refusals[0]
    assert workspace.scenario.depot == (60.17, 24.95)


def test_closing_a_street_moves_no_stop_and_a_second_click_reopens_it(workspace):
    def stops():
        return {ref: mark.point for ref, mark in marks_of(workspace).items() if ref.kind == "stop"}

    before = stops()
    closure = place_edits.toggle_street(workspace, UNIONINKATU, 20)
    place_edits.change(workspace, {closure: {"closed_to": "trucks", "direction": "forward"}})
    mark = marks_of(workspace)[closure]
    assert (mark.title, stops()) == ("Unioninkatu", before)
    assert mark.about.startswith("Closed to trucks heading")
    assert place_edits.toggle_street(workspace, UNIONINKATU, 20) is None
    assert workspace.scenario.closures == ()


def test_flipping_a_stop_turns_the_truck_round(workspace):
    stop = next(mark for ref, mark in marks_of(workspace).items() if ref.kind == "stop" and mark.can_flip)
    place_edits.change(workspace, {stop.ref: {"flipped": True}})
    assert abs(marks_of(workspace)[stop.ref].heading - stop.heading) == pytest.approx(180, abs=1)


def test_cells_are_read_as_people_type_them(workspace):
    place_edits.change(
        workspace, {ORDER: {"weight_kg": "750 g", "earliest": "", "deadline": "2pm", "where": "Mikonkatu 23"}}
    )
    order = workspace.scenario.orders[0]
    assert (order.weight_kg, order.earliest, order.deadline, order.address) == (0.75, None, 14 * 3600, "Mikonkatu 23")


@pytest.mark.parametrize("weight", [1.125, 2500, 0.001])
def test_a_cell_reads_back_as_it_is_shown(workspace, weight):
    ref = place_edits.add(
        workspace, "order", (60.1716, 24.944), weight_kg=weight, earliest=23 * 3600, deadline=25 * 3600
    )
    before = workspace.scenario
    place_edits.change(workspace, {ref: marks_of(workspace)[ref].cells})
    assert workspace.scenario == before


def test_a_weight_from_pounds_is_shown_short(workspace):
    ref = place_edits.add(workspace, "order", (60.1716, 24.944), weight_kg=12 * 0.45359237)
    assert marks_of(workspace)[ref].cells["weight_kg"] == "5.44"


@pytest.mark.parametrize(
    "cells", [{"weight_kg": "heavy"}, {"weight_kg": None}, {"id": "H-02"}, {"id": ""}, {"where": ""}, {"where": "0, 0"}]
)
def test_one_bad_cell_changes_nothing(workspace, cells):
    before = workspace.scenario
    with pytest.raises(InputError):
        place_edits.change(workspace, {Ref("order", "H-03"): {"name": "Kiosk"}, ORDER: cells})
    assert workspace.scenario is before


def test_a_place_far_from_every_street_is_flagged_with_its_distance(workspace):
    assert marks_of(workspace)[ORDER].snapped
    for ref, point in ((ORDER, (60.17, 24.99)), (DEPOT, (40.0, 24.99))):
        place_edits.move(workspace, ref, point)
        assert (marks_of(workspace)[ref].snapped, " km " in marks_of(workspace)[ref].problem) == (None, True)


def test_scattered_orders_replace_or_join_the_others(workspace):
    place_edits.scatter(workspace, 5, instead=False, windows=True, seed=0)
    assert len(workspace.scenario.orders) == 13
    place_edits.scatter(workspace, 4, instead=True, windows=False, seed=0)
    assert [order.deadline for order in workspace.scenario.orders] == [None] * 4


def test_every_rule_of_an_order_can_be_typed_and_emptied_again(workspace):
    typed = {"delivered_by": "driver only", "vehicles": "truck", "door_min": "7,5", "volume_m3": "0.2"}
    typed |= {"more_windows": "14-16", "closed": "12:00-13:00", "ready": "9:30", "priority": "2", "courier_cost": "€9"}
    assert set(typed) == set(ORDER_RULES)
    before = workspace.scenario.orders[0]
    place_edits.change(workspace, {ORDER: typed})
    order = workspace.scenario.orders[0]
    values = ["driver", ("truck",), 7.5, 0.2, ((14 * HOUR, 16 * HOUR),), ((12 * HOUR, 13 * HOUR),), 9.5 * HOUR, 2, 9]
    assert [getattr(order, name) for name in typed] == values
    place_edits.change(workspace, {ORDER: {name: marks_of(workspace)[ORDER].cells[name] for name in typed}})
    assert workspace.scenario.orders[0] == order
    place_edits.change(workspace, {ORDER: dict.fromkeys(typed, "")})
    assert marks_of(workspace)[ORDER].rules == ()
    assert workspace.scenario.orders[0].windows == before.windows


def test_an_order_cannot_ask_for_a_kind_that_the_fleet_lacks(workspace):
    with pytest.raises(InputError, match=r'"Bike". The fleet has: Truck'):
        place_edits.change(workspace, {ORDER: {"vehicles": "Bike"}})


def test_on_a_night_shift_a_window_may_be_typed_across_midnight(workspace):
    place_edits.change(workspace, {ORDER: {"earliest": "23:00", "deadline": ""}})
    with pytest.raises(InputError, match="ends before it starts"):
        place_edits.change(workspace, {ORDER: {"deadline": "01:00"}})
    set_setting(workspace, "start", 22 * HOUR)
    for cells, hours in (({"deadline": "01:00"}, (1, 3)), ({"earliest": "00:30"}, (2.5, 3))):
        place_edits.change(workspace, {ORDER: cells})
        window = window_in_shift(workspace.scenario.orders[0], workspace.scenario.settings)
        assert window == (hours[0] * HOUR, hours[1] * HOUR)


def test_a_depot_outside_the_map_is_estimated_until_its_drive_is_typed_and_a_move_keeps_that(workspace):
    place_edits.change(workspace, {DEPOT: {"where": "60.21, 24.98"}})
    mark = marks_of(workspace)[DEPOT]
    assert (mark.point, mark.problem, "an estimated" in mark.snap_note) == ((60.21, 24.98), "", True)
    place_edits.change(workspace, {DEPOT: {"approach_min": "12", "approach_km": "6,5"}})
    place_edits.move(workspace, DEPOT, (60.211, 24.98))
    assert marks_of(workspace)[DEPOT].snap_note == "Outside the map: 12.0 min and 6.50 km to its edge"


def test_a_refused_place_stays_in_its_field_beside_the_reason(visit, workspace):
    app = visit("Orders and stops", selected=DEPOT)
    key = next(field.key for field in app.text_input if field.key.startswith("where-depot"))
    app.text_input(key).set_value("Lentoasemantie 1, Vantaa").run()
    app.run()
    assert app.text_input(key).value == "Lentoasemantie 1, Vantaa"
    assert "For a depot outside the map, type its latitude and longitude." in text_of(app)
    app.text_input(key).set_value("60.31, 24.97").run()
    assert (workspace.scenario.depot, len(app.error)) == ((60.31, 24.97), 0)


def test_a_second_depot_gets_trucks_and_the_last_cannot_be_deleted(visit, workspace):
    second = place_edits.add_typed(workspace, "depot", "60.1716, 24.944")
    press(visit("Orders and stops", selected=second), "Add trucks here")
    assert [mark.about for ref, mark in marks_of(workspace).items() if ref.kind == "depot"] == [
        "3 trucks available",
        "1 truck available",
    ]
    place_edits.delete(workspace, DEPOT)
    assert (workspace.scenario.depot, marks_of(workspace)[DEPOT].about) == ((60.1716, 24.944), "4 trucks available")
    with pytest.raises(InputError, match="needs a depot"):
        place_edits.delete(workspace, DEPOT)


def test_an_approximate_order_is_marked_until_it_is_confirmed(workspace):
    ref = place_edits.add(workspace, "order", (60.1716, 24.944), approximate="Only the street was found.")
    assert "Only the street was found." in marks_of(workspace)[ref].doubt
    place_edits.confirm(workspace, ref)
    assert marks_of(workspace)[ref].doubt == ""


def test_a_door_beyond_the_robots_is_a_problem_only_if_no_driver_may_deliver(workspace):
    ref = place_edits.add(workspace, "order", BY_THE_STATION)
    assert (marks_of(workspace)[ref].problem, marks_of(workspace)[ref].standing) == ("", "Driver")
    set_setting(workspace, "driver_delivers", "never")
    assert marks_of(workspace)[ref].standing == "Problem"
