"""Who counts as near whom."""

from dataclasses import replace

import numpy as np

from trbot.model import Costs, Customer, Fleet, Instance, Stop
from trbot.solver.problem import make_task


def along_a_street(windows):
    """Customer i lives at stop i + 1, a minute further down the street."""
    places, count = np.arange(len(windows) + 1) * 60.0, len(windows)
    return Instance(
        Fleet(2, 0),
        Costs(1),
        tuple(Stop(f"s{number}") for number in range(count + 1)),
        tuple(Customer(f"c{number}", 1, *window, door_stop=number + 1) for number, window in enumerate(windows)),
        np.abs(places[:, None] - places),
        np.full((count + 1, count), np.inf),
        np.full((count, count + 1), np.inf),
    )


def test_an_order_hours_later_is_further_away_than_one_down_the_street():
    morning, evening = (0, 3600), (28_800, 32_400)
    day = along_a_street([morning, evening, morning, morning])
    assert make_task(day).neighbours[0].tolist() == [0, 2, 3, 1]


def test_windows_that_overlap_leave_the_order_of_the_street():
    day = along_a_street([(0, 7200), (3600, 10_800), (0, 7200), (0, None)])
    without_windows = replace(day, customers=tuple(replace(each, earliest=0, deadline=None) for each in day.customers))
    assert make_task(day).neighbours[0].tolist() == make_task(without_windows).neighbours[0].tolist() == [0, 1, 2, 3]
