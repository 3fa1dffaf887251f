"""The days that a study plans."""

from collections import Counter
from dataclasses import replace
from statistics import fmean

import pytest

from tests.small_day import small_day
from trbot.scenario import locate
from trbot.streets.geo import metres_between
from trbot.study.similar_days import NEARBY_M, DaySampler, days_of, on_day


@pytest.fixture(scope="module")
def own():
    return small_day("suburb")


def test_drawn_days_are_like_the_planners_own_but_not_the_same(own):
    first, *drawn = days_of(own, 9)
    source = {order.id: order for order in own.orders}
    pairs = [(order, source[order.id.rstrip("'")]) for day in drawn for order in day.orders]
    assert first.orders == own.orders
    assert fmean(len(day.orders) for day in drawn) == pytest.approx(60, abs=0.5)
    assert len({len(day.orders) for day in drawn}) == 8
    assert all((new.weight_kg, new.windows) == (old.weight_kg, old.windows) for new, old in pairs)
    assert max(metres_between(new.point, old.point) for new, old in pairs) <= NEARBY_M + 1
    assert fmean(new.point != old.point for new, old in pairs) > 0.7


def test_a_drawn_day_has_as_many_parcels_to_a_door(own):
    twice = replace(own, orders=[*own.orders, *(replace(order, id=f"{order.id}b") for order in own.orders)])
    at_doors = Counter(order.point for order in days_of(twice, 3)[2].orders)
    assert fmean(at_doors.values()) == pytest.approx(2, abs=0.1)


def test_a_day_is_the_same_however_many_are_drawn(own):
    assert days_of(own, 3) == days_of(own, 5)[:3]


def test_the_days_of_a_file_are_used_and_none_is_drawn(own):
    in_file = replace(own, other_days=[(f"June {day}", own.orders[:day]) for day in range(1, 10)])
    assert [day.label for day in days_of(in_file, 4)[1:]] == ["June 2", "June 5", "June 8"]
    assert len(days_of(in_file, 30)) == 10


def test_other_days_keep_the_stops(own):
    other = on_day(own, own.orders[:9])
    assert [stop.point for stop in locate(other).stops] == [stop.point for stop in locate(own).stops]


def test_a_denser_day_keeps_every_order_and_a_thinner_one_invents_none(own):
    sampler = DaySampler(own)
    assert set(sampler.scaled(0.5)) < set(own.orders) < set(sampler.scaled(1.5))
    assert [len(sampler.scaled(volume)) for volume in (0.5, 1.5)] == [30, 90]
