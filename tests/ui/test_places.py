"""Edits of places, by gesture and by typing."""

import pytest

from trbot.errors import InputError
from trbot.ui.work import gestures, places
from trbot.ui.work.desk import Desk, folder_of
from trbot.ui.work.marks import marks_of
from trbot.ui.work.places import DEPOT, Ref

ORDER = Ref("order", "H-01")
UNIONINKATU = (60.17300, 24.95060)


def message(desk, *listed):
    numbered = [{"number": number, "sitting": desk.sitting, **gesture} for number, gesture in enumerate(listed, 1)]
    return {"map": "one", "gestures": numbered}


def test_a_gesture_that_is_sent_again_acts_once(desk):
    add = {"action": "add", "kind": "order", "at": [60.1716, 24.944]}
    assert gestures.handle(desk, message(desk, add)).selected == Ref("order", "N1")
    assert gestures.handle(desk, message(desk, add)) is None
    gestures.handle(desk, message(desk, add, add))
    assert len(desk.scenario.orders) == 10


def test_a_gesture_from_before_a_restart_does_not_act_again(desk, token):
    sent = message(desk, {"action": "add", "kind": "order", "at": [60.1716, 24.944]})
    gestures.handle(desk, sent)
    restarted = Desk(folder_of(token))
    gestures.handle(restarted, sent)
    assert (len(restarted.scenario.orders), restarted.map_events) == (9, {"one": 1})


def test_a_refused_gesture_does_not_hold_up_the_next(desk):
    gone = {"action": "move", "ref": ["order", "gone"], "at": [60.17, 24.94]}
    handled = gestures.handle(desk, message(desk, gone, {"action": "add", "kind": "depot", "at": [60.17, 24.95]}))
    assert "no order gone" in handled.refusals[0]
    assert desk.scenario.depot == (60.17, 24.95)


def test_closing_a_street_moves_no_stop_and_a_second_click_reopens_it(desk):
    def stops():
        return {ref: mark.point for ref, mark in marks_of(desk).items() if ref.kind == "stop"}

    before = stops()
    closure = places.toggle_street(desk, UNIONINKATU, 20)
    places.change(desk, {closure: {"closed_to": "trucks", "direction": "forward"}})
    mark = marks_of(desk)[closure]
    assert (mark.title, stops()) == ("Unioninkatu", before)
    assert mark.about.startswith("Closed to trucks heading")
    assert places.toggle_street(desk, UNIONINKATU, 20) is None
    assert desk.scenario.closures == ()


def test_flipping_a_stop_turns_the_truck_round(desk):
    stop = next(mark for ref, mark in marks_of(desk).items() if ref.kind == "stop" and mark.can_flip)
    places.change(desk, {stop.ref: {"flipped": True}})
    assert abs(marks_of(desk)[stop.ref].heading - stop.heading) == pytest.approx(180, abs=1)


def test_cells_are_read_as_people_type_them(desk):
    places.change(desk, {ORDER: {"weight_kg": "750 g", "earliest": "", "deadline": "2pm", "where": "Mikonkatu 23"}})
    order = desk.scenario.orders[0]
    assert (order.weight_kg, order.earliest, order.deadline, order.address) == (0.75, None, 14 * 3600, "Mikonkatu 23")


@pytest.mark.parametrize("weight", [1.125, 2500, 0.001])
def test_a_cell_reads_back_as_it_is_shown(desk, weight):
    ref = places.add(desk, "order", (60.1716, 24.944), weight_kg=weight, earliest=23 * 3600, deadline=25 * 3600)
    before = desk.scenario
    places.change(desk, {ref: marks_of(desk)[ref].cells})
    assert desk.scenario == before


def test_a_weight_from_pounds_is_shown_short(desk):
    ref = places.add(desk, "order", (60.1716, 24.944), weight_kg=12 * 0.45359237)
    assert marks_of(desk)[ref].cells["weight_kg"] == "5.44"


@pytest.mark.parametrize(
    "cells", [{"weight_kg": "heavy"}, {"weight_kg": None}, {"id": "H-02"}, {"id": ""}, {"where": ""}, {"where": "0, 0"}]
)
def test_one_bad_cell_changes_nothing(desk, cells):
    before = desk.scenario
    with pytest.raises(InputError):
        places.change(desk, {Ref("order", "H-03"): {"name": "Kiosk"}, ORDER: cells})
    assert desk.scenario is before


def test_a_place_far_from_every_street_is_flagged_with_its_distance(desk):
    assert marks_of(desk)[ORDER].snapped
    for ref in (ORDER, DEPOT):
        places.move(desk, ref, (60.17, 24.99))
        assert (marks_of(desk)[ref].snapped, " km " in marks_of(desk)[ref].problem) == (None, True)


def test_scattered_orders_replace_or_join_the_others(desk):
    places.scatter(desk, 5, instead=False, windows=True, seed=0)
    assert len(desk.scenario.orders) == 13
    places.scatter(desk, 4, instead=True, windows=False, seed=0)
    assert [order.deadline for order in desk.scenario.orders] == [None] * 4
