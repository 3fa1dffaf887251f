"""Roadworks and accidents."""

import pytest

from tests.streets.sketch import Sketch
from trbot.errors import InputError
from trbot.streets import Closure, NoWayError

PICTURE = """
        a-------b---m---c-------d
          0 1   |       |   2
                |       |
                x-------y
"""
SKETCH = Sketch(PICTURE, {"ab": "", "bm": "name=Mill", "cm": "name=Mill", "cd": "name=End", "bxyc": ""})
SHORT, ROUND = "bmc", "bxyc"


@pytest.mark.parametrize(
    ("direction", "closed_to", "truck", "robot"),
    [
        ("both", "both", ROUND, ROUND),
        ("both", "trucks", ROUND, SHORT),
        ("both", "robots", SHORT, ROUND),
        ("forward", "trucks", ROUND, SHORT),
        ("backward", "trucks", SHORT, SHORT),
    ],
)
def test_routes_go_round_a_closure(direction, closed_to, truck, robot):
    closure = SKETCH.closure("bm", direction, closed_to)
    assert (SKETCH.drive("1", "2", closure), SKETCH.roll("1", "2", closure)) == (truck, robot)


def test_closing_one_way_leaves_the_other_open():
    assert SKETCH.drive("2", "1", SKETCH.closure("bm", "forward")).startswith("dcmb")
    assert SKETCH.drive("2", "1", SKETCH.closure("bm", "backward")).startswith("dcyxb")


def test_a_click_closes_the_street_from_junction_to_junction_however_it_is_mapped():
    assert SKETCH.closure("bm") == SKETCH.closure("mc")
    street = SKETCH.town.street_of(SKETCH.closure("mc"))
    assert (street.name, street.points) == ("Mill", tuple(SKETCH.at[letter] for letter in "bmc"))
    assert street.heading == pytest.approx(90)


def test_a_click_far_from_any_street_closes_none():
    assert SKETCH.town.street_at(51, 10) is None


def test_what_is_cut_off_names_the_closure_and_the_rest_still_works():
    network = SKETCH.network(SKETCH.closure("cd"), SKETCH.closure("bm"))
    stops = [network.snap_stop(*SKETCH.at[place]) for place in "12"]
    doors = network.snap_doors([SKETCH.at[place] for place in "12"])
    for kept, lost in (stops, doors):
        assert kept.problem is None
        assert "closure of End." in lost.problem.message
    assert network.truck_times([network.depot, *stops])[0].tolist() == [0, pytest.approx(8.57, abs=0.01), float("inf")]
    with pytest.raises(NoWayError):
        network.truck_path(*stops)
    with pytest.raises(NoWayError):
        network.robot_path(stops[0], doors[1])


def test_what_lies_behind_closures_names_them_all():
    network = SKETCH.network(SKETCH.closure("bm"), SKETCH.closure("xy"))
    message = network.snap_stop(*SKETCH.at["2"]).problem.message
    assert "Mill and bxyc" in message
    assert "Mill and bxyc" in network.door_stops([SKETCH.at["2"]])[0].problem.message


def test_a_driver_walks_into_a_street_that_is_closed_to_trucks():
    (stop,) = SKETCH.network(SKETCH.closure("cd", "both", "trucks")).door_stops([SKETCH.at["2"]])
    assert stop.problem is None
    assert stop.walk_metres == pytest.approx(155, abs=1)


def test_a_closure_at_the_depot_is_named():
    network = SKETCH.network(SKETCH.closure("ab"))
    assert "closure of ab" in network.depot.problem.message
    assert network.snap_stop(*SKETCH.at["2"]).problem


def test_closing_a_street_to_robots_closes_the_pavement_mapped_beside_it():
    sketch = Sketch(PICTURE, {"ab": "", "bmc": "foot=no", "bpqc": "highway=footway", "cd": "", "bxyc": ""})
    sketch.at |= {new: (sketch.at[old][0] + 0.00007, sketch.at[old][1]) for new, old in ("pb", "qc")}
    assert sketch.roll("1", "2") == "bpqc"
    assert sketch.roll("1", "2", sketch.closure("bm", "both", "robots")) == ROUND


def test_a_closure_from_another_town_closes_nothing():
    foreign = Closure(way=999, start=1, end=2)
    assert SKETCH.town.street_of(foreign) is None
    assert SKETCH.drive("1", "2", foreign) == SHORT


def test_a_malformed_closure_names_its_field():
    with pytest.raises(InputError, match="direction"):
        Closure(1, 2, 3, direction="sideways")
