"""A town that was saved in version 1 keeps its travel times, whatever has been corrected since.

The release that wrote version 1 made both files from `SKETCH`, with `travel_times`. Never write them again.
"""

import json
from pathlib import Path

import numpy as np

from tests.streets.sketch import Sketch
from trbot.streets import Network, RobotProfile, Town, TruckProfile

SKETCH = Sketch(
    """
        a0--b-1-c---d-2-e---f
        |   |   |   |   |   |
        g-3-h-v-i-w-j-x-k-4-l
        |   |   |   |   |   |
        m---n-5-o-6-p---q-7-r
    """,
    {
        **dict.fromkeys(("abc", "def", "agm", "flr", "mno", "pqr", "gh", "kl", "hvi", "jxk"), ""),
        "cd": {"motor_vehicle:conditional": "no @ (22:00-06:00; PH off)"},
        "op": "motor_vehicle=destination",
        "iwj": "highway=footway",
        "bhn": {"maxspeed": "50", "maxspeed:conditional": "10 @ (06:00-19:00)"},
        "cio": "highway=tertiary maxspeed=80",
        "djp": {"highway": "pedestrian", "motor_vehicle:conditional": "delivery @ (Mo-Sa 06:00-18:00)"},
        "ekq": {"foot:conditional": "no @ (Mo-Fr)"},
    },
    nodes={"v": "highway=crossing barrier=kerb kerb=raised", "w": "kerb=regular", "x": "kerb:height=0.2 barrier=kerb"},
)


def travel_times(town):
    network = Network(town, TruckProfile(), RobotProfile(), (), SKETCH.at["0"])
    points = [SKETCH.at[mark] for mark in "1234567vwxj"]
    doors = network.snap_doors(points)
    stops = [network.snap_stop(*point, flipped) for point in points for flipped in (False, True)]
    return {
        "truck": network.truck_times(stops).tolist(),
        "robot": network.robot_times(stops, doors).tolist(),
        "walks": [stop.walk_metres for stop in network.door_stops(points)],
        "suggested": network.suggest_stops(doors, 12),
    }


def test_a_version_1_town_keeps_its_times_and_says_that_its_rules_are_old():
    here = Path(__file__).parent
    town = Town.from_bytes((here / "version1_rules.town").read_bytes())
    stored = json.loads((here / "version1_rules.json").read_text())
    for name, figures in travel_times(town).items():
        np.testing.assert_allclose(figures, stored[name], rtol=1e-9, err_msg=name)
    assert "Load them again" in town.notes[-1]
    assert Town.from_contents("Renamed", town.contents).has_old_rules

    today = travel_times(SKETCH.town)
    assert not any(np.allclose(today[name], stored[name]) for name in ("truck", "robot"))
