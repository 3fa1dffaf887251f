import numpy as np
import pytest

from tests.methods.tiny import shipped
from trbot.errors import InputError
from trbot.model import check_plan
from trbot.model.generator import GROUPS, generate, with_stops


@pytest.mark.parametrize("group", GROUPS)
def test_the_recipe_gives_the_shipped_instances_their_sizes_and_times(group):
    instance, _ = shipped(f"{group}-1")
    made, rebuilt = generate(group), with_stops(instance, len(instance.stops))
    assert (made.fleet, made.costs, made.policy) == (instance.fleet, instance.costs, "moving")
    assert made.robot_out.shape == instance.robot_out.shape
    for matrix in ("truck_time", "robot_out", "robot_back"):
        assert np.array_equal(getattr(rebuilt, matrix), getattr(instance, matrix))


@pytest.mark.parametrize("stops", [9, 21, 33, 45, 57])
def test_every_stop_count_has_the_same_customers_and_twelve_roads(stops):
    instance = generate("ISG3", seed=7, stops=stops)
    assert instance.customers == generate("isg3", seed=7).customers != generate("isg3", seed=8).customers
    assert len({stop.id for stop in instance.stops}) == stops
    links = instance.truck_time[np.isfinite(instance.truck_time)]
    assert links.sum() / 2 == pytest.approx(12 * 3000 / 8.3, rel=0.01)


def test_every_shipped_plan_is_valid_for_its_instance():
    for name in (f"{group}-{number}" for group in GROUPS for number in range(1, 6)):
        assert not check_plan(*shipped(name)).unserved


@pytest.mark.parametrize(
    ("group", "options", "named"),
    [("isg7", {}, "isg1, isg2"), ("isg1", {"stops": 20}, "9, 21, 33"), ("isg1", {"stops": -3}, "9, 21, 33")],
)
def test_names_the_sizes_that_exist(group, options, named):
    with pytest.raises(InputError, match=named):
        generate(group, **options)
