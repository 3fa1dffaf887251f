"""Edits of places, by gesture and by typing."""

import pytest

from trbot.errors import InputError
from trbot.ui.work import gestures, place_edits
from trbot.ui.work.marks import marks_of
from trbot.ui.work.place_ref import DEPOT, Ref
from trbot.ui.work.workspace import Workspace, folder_of

ORDER = Ref("order", "H-01")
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


def test_a_gesture_from_before_a_restart_does_not_act_again(workspace, token):
    sent = message(workspace, {"action": "add", "kind": "order", "at": [60.1716, 24.944]})
    gestures.handle(workspace, sent)
    restarted = Workspace(folder_of(token))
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
    for ref in (ORDER, DEPOT):
        place_edits.move(workspace, ref, (60.17, 24.99))
        assert (marks_of(workspace)[ref].snapped, " km " in marks_of(workspace)[ref].problem) == (None, True)


def test_scattered_orders_replace_or_join_the_others(workspace):
    place_edits.scatter(workspace, 5, instead=False, windows=True, seed=0)
    assert len(workspace.scenario.orders) == 13
    place_edits.scatter(workspace, 4, instead=True, windows=False, seed=0)
    assert [order.deadline for order in workspace.scenario.orders] == [None] * 4
