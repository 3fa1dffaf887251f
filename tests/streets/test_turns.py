"""Turn restrictions, a stop's heading, and where a truck may turn round."""

import pytest

from tests.streets.sketch import Sketch

CROSSROADS = """
                n-------o
                |2      |
                |       |
        w-------x-------e
          0 1   |
                s
"""
ARMS = {"wx": "", "xn": "", "xe": "", "xs": "", "eon": "oneway=yes"}


def left_turn(*turns, ways=ARMS, nodes=None, **truck):
    return Sketch(CROSSROADS, ways, turns=turns, nodes=nodes).drive("1", "2", **truck)


def test_with_no_sign_a_truck_turns_left():
    assert left_turn() == "x"


def test_a_banned_turn_is_made_by_turning_round_at_a_dead_end():
    assert left_turn(("no_left_turn", "wx", "x", "xn")) == "xsx"


def test_a_compulsory_turn_bans_all_the_others():
    assert left_turn(("only_straight_on", "wx", "x", "xe")).startswith("xe")


def test_a_compulsory_turn_into_a_street_that_is_shut_does_not_open_the_others():
    turn = ("only_straight_on", "wx", "x", "xe")
    ways = ARMS | {"xe": "access=no"}
    signed, unsigned = (Sketch(CROSSROADS, ways, turns=turns).network(depot="2") for turns in ([turn], []))
    kerbs = [unsigned.snap_stop(*Sketch(CROSSROADS, ways).at[place]) for place in "12"]
    assert unsigned.truck_times(kerbs)[0, 1] < 300
    assert signed.truck_times(kerbs)[0, 1] == float("inf")


@pytest.mark.parametrize(
    ("rule", "tags", "truck", "route"),
    [
        ("no_left_turn", "except=bicycle;psv", {}, "xsx"),
        ("no_left_turn", "except=goods", {}, "x"),
        ("", "restriction:hgv=no_left_turn", {}, "x"),
        ("", "restriction:hgv=no_left_turn", {"weight_t": 12}, "xsx"),
        ("", "restriction:bicycle=no_left_turn", {}, "x"),
        ("no_left_turn", "type=restriction:bus", {}, "x"),
        ("", {"restriction:conditional": "no_left_turn @ (Mo-Fr 07:00-09:00)"}, {}, "xsx"),
        ("", {"restriction:conditional": "no_left_turn @ (22:00-05:00)"}, {}, "x"),
    ],
)
def test_a_restriction_binds_only_the_vehicles_and_hours_that_it_names(rule, tags, truck, route):
    assert left_turn((rule, "wx", "x", "xn", tags), **truck) == route


DUAL_CARRIAGEWAY = """
            2
        e-------d-------f
        |       m       |
        a-------b-------c
          0 1   |
               3|
                s
"""
LANES = {"ab": "oneway=yes", "bcfd": "oneway=yes", "dea": "oneway=yes", "sb": ""}


@pytest.mark.parametrize("via", [["bmd"], ["bm", "md"]])
def test_a_restriction_by_way_of_other_ways_binds_only_those_who_come_from_its_start(via):
    ways = LANES | dict.fromkeys(via, "oneway=yes")
    assert Sketch(DUAL_CARRIAGEWAY, ways).drive("1", "2") == "bmd"
    banned = Sketch(DUAL_CARRIAGEWAY, ways, turns=[("no_u_turn", "ab", via, "dea")])
    assert banned.drive("1", "2") == "bcfd"
    assert banned.drive("3", "2").endswith("sbmd")


def test_a_stop_is_no_way_round_a_restriction():
    sketch = Sketch(DUAL_CARRIAGEWAY, LANES | {"bmd": "oneway=yes"}, turns=[("no_u_turn", "ab", ["bmd"], "dea")])
    assert sketch.network().snap_stop(*sketch.at["m"]).street != "bmd"


def test_a_compulsory_way_by_other_ways_is_followed_to_its_end():
    turn = ("only_u_turn", "ab", ["bmd"], "dea")
    sketch = Sketch(DUAL_CARRIAGEWAY, LANES | {"bmd": "oneway=yes"}, turns=[turn])
    assert sketch.network().snap_stop(*sketch.at["3"]).street != "sb"
    assert sketch.drive("1", "2") == "bmd"


STREET = """
                2       n
        a-------b-------c-------d
          0 1           |
                        s
"""
STREET_WAYS = {"abc": "", "cd": "", "ncs": ""}


def test_a_truck_leaves_the_way_it_faces_and_turns_round_only_at_a_junction():
    assert Sketch(STREET, STREET_WAYS).drive("1", "2") == "bcb"


def test_turning_round_takes_time():
    sketch = Sketch(STREET, STREET_WAYS)

    def seconds(u_turn_seconds):
        network = sketch.network(u_turn_seconds=u_turn_seconds)
        return network.truck_times([network.snap_stop(*sketch.at[place]) for place in "12"])[0, 1]

    assert seconds(50) - seconds(20) == pytest.approx(30)


@pytest.mark.parametrize(
    "sign", [{"turns": [("no_u_turn", "abc", "c", "abc")]}, {"nodes": {"c": "highway=traffic_signals"}}]
)
def test_a_junction_may_not_allow_turning_round(sign):
    assert Sketch(STREET, STREET_WAYS, **sign).drive("1", "2") in ("bcscb", "bcncb")


def test_a_street_that_runs_off_the_map_is_no_dead_end():
    sketch = Sketch(STREET, {"abc": "", "cdz": "", "ncs": ""})
    assert sketch.network().snap_stop(*sketch.at["d"]).street != "cdz"


@pytest.mark.parametrize(("origin", "heading"), [((50.0, 10.0), 90), ((51.5, -0.1), 270)])
def test_a_stop_has_its_point_on_the_kerb_side_and_can_be_flipped(origin, heading):
    sketch = Sketch(STREET, STREET_WAYS, origin=origin)
    stop, flipped = (sketch.network().snap_stop(*sketch.at["1"], flip) for flip in (False, True))
    assert stop.can_flip
    assert (stop.heading, flipped.heading) == pytest.approx((heading, 360 - heading))
    assert (stop.lat, stop.lon) == pytest.approx((flipped.lat, flipped.lon))


RING = """
        a-------b
        |  01   |
        |       |
        d-------c
"""


def test_on_a_one_way_ring_a_stop_just_behind_is_a_whole_lap_away():
    sketch = Sketch(RING, {"abcda": "oneway=yes"})
    assert not sketch.network().snap_stop(*sketch.at["1"], flipped=True).can_flip
    assert (sketch.drive("0", "1"), sketch.drive("1", "0")) == ("", "bcda")


@pytest.mark.parametrize(("ring", "left_hand"), [("abcdefgha", True), ("ahgfedcba", False)])
def test_a_roundabout_shows_the_side_of_the_road(ring, left_hand):
    picture = """
          a b
        h     c
        g     d
          f e
    """
    assert Sketch(picture, {ring: "junction=roundabout"}).town.left_hand is left_hand
