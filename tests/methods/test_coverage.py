"""No method ignores a rule in silence."""

import re
from dataclasses import dataclass, replace

import pytest

from tests.methods.by_hand import BY_HAND, street
from trbot.errors import InputError
from trbot.model import Fleet
from trbot.solver.methods import exact, paper_vns, rule


@pytest.mark.parametrize("method", [paper_vns, rule])
@pytest.mark.parametrize(
    ("case", "named"),
    [
        ("latest", "customers[1].latest"),
        ("closed", "customers[0].closed"),
        ("volume", "fleet.volume, customers[0].volume"),
        ("break", "fleet.break"),
        ("own roads", "fleets, fleets[1].truck_time"),
        ("round", "walk_out, walk_between"),
        ("robot_wait", "fleet.robot_wait"),
    ],
)
def test_the_papers_methods_name_the_rules_that_they_lack(method, case, named):
    with pytest.raises(InputError, match=re.escape(f"uses: {named}. Use the method 'vns'")):
        method.run(BY_HAND[case][0])


@pytest.mark.parametrize("method", [paper_vns, rule, exact])
def test_a_rule_added_later_is_refused_until_a_method_lists_it(method):
    @dataclass(frozen=True)
    class LaterFleet(Fleet):
        charging_time: float = 0

    day = replace(street(doors=(None, None)), fleet=LaterFleet(1, 1))
    assert len(method.run(day).plan.unserved) == 2
    with pytest.raises(InputError, match=r"uses: fleet\.charging_time\. "):
        method.run(replace(day, fleet=LaterFleet(1, 1, charging_time=60)))
