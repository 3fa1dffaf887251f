"""Where robots roll, and how they get from the footway to the door."""

import pytest

from tests.streets.sketch import Sketch
from trbot.streets import RobotProfile

SHORT, ROUND = "bmc", "bxyc"


def with_short_cut(way, node=""):
    picture = """
        a-------b---m---c-------d
          0 1   |       |   2
                |       |
                x-------y
    """
    ways = {"ab": "", "bmc": f"highway=footway {way}", "cd": "", "bxyc": ""}
    return Sketch(picture, ways, nodes={"m": node})


@pytest.mark.parametrize(
    "tags",
    [
        *("", "footway=crossing", "highway=pedestrian", "highway=path", "highway=residential oneway=-1"),
        *("highway=cycleway foot=designated", "highway=cycleway segregated=yes", "access=no foot=yes"),
        *(
            "highway=trunk sidewalk=both",
            "highway=trunk maxspeed=30mph",
            "bridge=yes",
            *("highway=primary maxspeed=80 sidewalk=right", "highway=residential tunnel=yes sidewalk=both"),
            *("tunnel=yes", "highway=service tunnel=building_passage", "footway=sidewalk kerb=raised"),
            *("incline=up", "incline=8%", "mtb:scale=0", "step_count=0"),
            *(
                "foot:conditional=no@(22:00-06:00)",
                "access:conditional=no@(weight>2)",
                "foot=yes access:conditional=no@(Mo-Fr)",
            ),
            "highway=residential motor_vehicle=no",
        ),
    ],
)
def test_robots_use(tags):
    assert with_short_cut(tags).roll("1", "2") == SHORT


@pytest.mark.parametrize(
    "tags",
    [
        *("highway=steps", "foot=no", "foot=private", "access=private", "access=no", "wheelchair=no", "width=0.5"),
        *("surface=sand", "smoothness=very_bad", "conveying=yes", "indoor=yes", "highway=cycleway"),
        *(
            "highway=motorway",
            "highway=motorway_link",
            "highway=trunk",
            "highway=trunk maxspeed=80",
            "highway=primary sidewalk=no",
        ),
        *("highway=primary tunnel=yes", "highway=residential foot=use_sidepath"),
        *(
            "highway=primary maxspeed=100",
            "highway=tertiary maxspeed=80 foot=yes",
            "highway=unclassified maxspeed=DE:rural",
        ),
        *(
            "highway=residential tunnel=yes",
            "highway=tertiary tunnel=yes sidewalk=no",
            "highway=tertiary maxspeed=50mph",
        ),
        *("step_count=3", "mtb:scale=4", "incline=35%", "incline=-35%", "incline=20°", "incline=1:4"),
        *("footway=crossing kerb=raised", "footway=crossing wheelchair=no"),
        *(
            "foot:conditional=no@(07:00-19:00)",
            "access:conditional=no@(Mo-Fr)",
            "access:conditional=private@(10:00-12:00)",
        ),
    ],
)
def test_robots_avoid(tags):
    assert with_short_cut(tags).roll("1", "2") == ROUND


@pytest.mark.parametrize(
    ("tags", "route"),
    [
        *((tags, ROUND) for tags in ("barrier=stile", "barrier=turnstile", "barrier=kissing_gate", "kerb=raised")),
        *((tags, ROUND) for tags in ("barrier=gate access=private", "barrier=gate locked=yes", "highway=elevator")),
        *((tags, SHORT) for tags in ("barrier=bollard", "barrier=gate", "barrier=kerb kerb=lowered")),
        *((tags, ROUND) for tags in ("highway=crossing wheelchair=no", "highway=crossing barrier=kerb kerb=raised")),
        *((tags, ROUND) for tags in ("kerb=regular", "kerb:height=0.2", "kerb:height=15cm", "barrier=kerb height=0.1")),
        *((tags, ROUND) for tags in ("step_count=1", "barrier=gate access:conditional=no@(16:00-08:30)")),
        *((tags, SHORT) for tags in ("kerb=raised kerb:height=0.04", "kerb:height=30mm", "kerb:height=3")),
    ],
)
def test_what_wheels_cannot_pass(tags, route):
    assert with_short_cut("", tags).roll("1", "2") == route


def test_the_highest_kerb_and_the_steepest_slope_are_the_robots_own():
    for sketch, weak, strong in (
        (with_short_cut("", "kerb:height=0.07"), {"highest_kerb_cm": 6.9}, {"highest_kerb_cm": 7}),
        (with_short_cut("", "kerb=raised"), {}, {"highest_kerb_cm": 15}),
        (with_short_cut("incline=10%"), {"steepest_slope_pct": 9}, {"steepest_slope_pct": 10}),
    ):
        assert [sketch.roll("1", "2", robot=RobotProfile(**robot)) for robot in (weak, strong)] == [ROUND, SHORT]


def test_the_driver_keeps_out_of_a_park_while_it_is_shut():
    sketch = with_short_cut("foot:conditional=no@(22:00-06:00)")
    networks = sketch.network(), sketch.network(hours=(21 * 3600, 29 * 3600))
    metres = [network.door_walks([sketch.at["a"], sketch.at["d"]], 1000)[0, 2] for network in networks]
    assert metres == pytest.approx([600, 900], abs=0.1)


def test_a_door_joins_an_edge_between_its_nodes_and_the_gap_is_travelled():
    sketch = with_short_cut("")
    network = sketch.network()
    stop, (door,) = network.snap_stop(*sketch.at["1"]), network.snap_doors([sketch.at["2"]])
    path = network.robot_path(stop, door)
    assert door.metres == pytest.approx(50, abs=0.1)
    assert path.metres == pytest.approx(400 + 50, abs=0.1)
    assert path.seconds == pytest.approx(450 / (5 / 3.6), abs=0.1)
    assert tuple(path.points[-1]) == sketch.at["2"]
    assert tuple(path.reversed().points[0]) == sketch.at["2"]


def test_a_point_far_from_any_street_is_reported_with_its_distance():
    sketch = Sketch("a-------b\n  0\n\n\n\n\n    1", {"ab": ""})
    network, point = sketch.network(), sketch.at["1"]
    places = *network.snap_doors([point]), *network.door_stops([point]), network.snap_stop(*point)
    for place in (*places, sketch.network(depot="1").depot):
        assert place.problem.kind == "too_far"
        assert "300 m" in place.problem.message
    assert sketch.roll("0", "1") is None


@pytest.mark.parametrize("approach", ["highway=steps", "highway=service access=private"])
def test_a_door_at_the_end_of_a_way_that_robots_cannot_use_is_left_to_the_driver(approach):
    picture = """
        a-------b-------c
          0     |
                |
                d1
    """
    sketch = Sketch(picture, {"abc": "", "bd": approach})
    (door,), (stop,) = sketch.network().snap_doors([sketch.at["1"]]), sketch.network().door_stops([sketch.at["1"]])
    assert "no nearer than 150 m" in door.problem.message
    assert stop.problem is None
    assert stop.walk_metres == pytest.approx(150 + 25, abs=6)


BANKS = """
        a0------------b
      r             s |
            1         |
                      |
        d-------------c
"""


@pytest.mark.parametrize("between", ["highway= waterway=canal", "highway= railway=rail", "highway=motorway"])
def test_neither_robot_nor_driver_cuts_across(between):
    sketch = Sketch(BANKS, {"abcd": "", "rs": between})
    assert sketch.roll("0", "1") == "bc"
    (stop,) = sketch.network().door_stops([sketch.at["1"]])
    assert stop.kerb.lat == pytest.approx(sketch.at["d"][0], abs=1e-6)


def test_a_door_with_water_all_round_says_so():
    picture = """
        a0------b
         p   q
           1
         s   r
    """
    sketch = Sketch(picture, {"ab": "", "pqrsp": "highway= natural=water"})
    assert "Water" in sketch.network().snap_doors([sketch.at["1"]])[0].problem.message
    assert sketch.network().door_stops([sketch.at["1"]])[0].problem.kind == "cut_off"
