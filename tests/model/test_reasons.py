from dataclasses import replace

import numpy as np
import pytest

from tests.model.tiny import tiny
from trbot.model import Handover, Route
from trbot.model.reasons import explain_unserved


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
