import numpy as np
import pytest

from trbot.solver.kernel.working_memory import END, LAUNCH, PASS, REJOIN
from trbot.solver.solution import FURTHER_DOOR, STEP, EventRoute, keep_customers

TRIP = [(PASS, -1), (LAUNCH, 0), (FURTHER_DOOR, 1), (FURTHER_DOOR, 2), (REJOIN, 0), (END, -1)]


@pytest.mark.parametrize(
    ("kept", "expected"),
    [
        ([0, 2], [(LAUNCH, 0), (FURTHER_DOOR, 2), (REJOIN, 0)]),
        ([1, 2], [(PASS, -1), (LAUNCH, 1), (FURTHER_DOOR, 2), (REJOIN, 1)]),
        ([2], [(PASS, -1), (LAUNCH, 2), (REJOIN, 2)]),
        ([], [(PASS, -1), (PASS, -1)]),
    ],
)
def test_a_trip_closes_up_round_the_customers_who_are_kept(kept, expected):
    route = EventRoute(np.array([(kind, 0, customer, 0) for kind, customer in TRIP], STEP))
    steps = keep_customers(route, np.isin(range(3), kept)).steps
    assert steps[["kind", "customer"]][1:-1].tolist() == expected
