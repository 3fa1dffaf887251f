"""The arithmetic from days to a verdict, on figures that can be worked by hand."""

from dataclasses import astuple, replace

import numpy as np
import pytest

from tests.case.made_up import case_of, few_orders, way
from trbot.case.business import fleet_need
from trbot.case.day_results import Shift
from trbot.case.intervals import paired_interval
from trbot.case.ownership import robot_cost
from trbot.report.case_panels import payback_text
from trbot.scenario import Settings

THREE_VANS, TWO_WITH_ROBOTS = way(5, 5, 4), way(4, 4, robots=3)  # 465 and 358


def test_the_interval_is_students_widened_by_the_noise():
    assert paired_interval([10, 20, 30], 0).margin == pytest.approx(4.3027 * 10 / 3**0.5, rel=1e-4)
    assert paired_interval([20, 20, 20], 7).margin == 7
    assert astuple(paired_interval([20], 7)) == (20, 14)


def test_the_interval_holds_the_true_mean_19_times_in_20():
    samples = np.random.default_rng(1).normal(5, 10, (2000, 6))
    intervals = [paired_interval(days, 0) for days in samples.tolist()]
    assert np.mean([one.low < 5 < one.high for one in intervals]) == pytest.approx(0.95, abs=0.015)


def test_a_dropped_van_gives_the_year_and_the_payback():
    case = case_of(*[(THREE_VANS, TWO_WITH_ROBOTS)] * 3)
    assert case.verdict.headline == "Robots are worth it"
    assert (case.saving.mean, case.year.saving.mean) == (107, 107 * 250)
    assert case.year.investment == 6 * 4000 + 2 * 5000
    assert case.year.payback_years() == pytest.approx(34_000 / (107 * 250 + 34_000 / 4))
    assert astuple(case.sources) == (15 + 4 * 30, 2 * 30, 0, 0, -40, -48, 1, 0)


def test_hours_that_are_paid_anyway_save_nothing():
    case = case_of(*[(way(4, 4), way(2, 2.5, robots=2))] * 3)
    assert (case.sources.hours_only_freed, case.sources.dropped_shifts, case.sources.shorter_hours) == (3.5, 0, 0)
    assert (case.verdict.answer, case.advised, payback_text(case)) == ("not_worth_it", "drivers", "never")
    assert "Robots cost €62.00 a day (23%) more than drivers only" in case.verdict.detail


def test_a_saving_that_is_all_in_shorter_hours_says_so_in_its_headline():
    case = case_of(*[(way(8, 8), way(4, 4, robots=3))] * 3)
    assert case.verdict.headline == "Robots are worth it only if shorter hours are paid less"


def test_days_that_disagree_are_too_close_to_call_although_the_best_mix_is_cheaper():
    case = case_of((THREE_VANS, TWO_WITH_ROBOTS), (way(4, 4), TWO_WITH_ROBOTS), (THREE_VANS, TWO_WITH_ROBOTS))
    assert case.mean_cost("best") < case.mean_cost("drivers")
    assert (case.verdict.headline, case.advised) == ("Too close to call", "drivers")


def test_a_saving_within_the_noise_of_the_search_is_too_close_to_call():
    days = [(THREE_VANS, replace(TWO_WITH_ROBOTS, cost=455))] * 10
    assert [case_of(*days, measured_noise=noise).verdict.answer for noise in (5, 15)] == ["worth_it", "too_close"]


def test_robots_for_busy_days_are_paid_for_on_quiet_ones():
    quiet, busy = way(4, robots=4), way(4, 4, robots=4)
    case = case_of(*[(replace(mix, cost=mix.cost + 15), mix) for mix in [quiet] * 8 + [busy] * 2])
    assert case.saving.low > 0
    assert case.year.idle_per_day == 0.8 * (4 * 5 + 5)
    assert case.year.saving.mean == (15 - 20) * 250
    assert case.verdict.answer == "too_close"
    assert "only on busy days cost €20 a day" in case.verdict.detail


@pytest.mark.parametrize(
    ("drivers", "mix", "answer", "says"),
    [
        (way(4, unserved=3), TWO_WITH_ROBOTS, "unequal", "With robots, 6 more orders can be served over the 2 days"),
        (way(5, 5, 4, unserved=1), TWO_WITH_ROBOTS, "worth_it", "With robots, 2 more orders"),
        (THREE_VANS, way(4, robots=3, unserved=9), "unequal", "Drivers alone serve 18 more orders"),
        (way(unserved=4), way(robots=3, unserved=4), "unequal", "No truck goes out"),
    ],
)
def test_unserved_orders_never_pass_for_a_saving(drivers, mix, answer, says):
    verdict = case_of((drivers, mix), (drivers, mix)).verdict
    assert verdict.answer == answer
    assert says in str(verdict)


def test_the_fleet_covers_nine_days_in_ten_with_every_kind_at_once():
    def day(vans, bikes):
        return replace(way(), shifts=(Shift(0, 4, 4),) * vans + (Shift(1, 4, 4),) * bikes, robots=(2, 0))

    days = [day(2, 1)] * 8 + [day(1, 2), day(4, 1)]
    assert astuple(fleet_need(days)) == ((2, 2), (4, 0), 9)
    assert astuple(fleet_need(days[1:])) == ((4, 2), (8, 0), 9)


@pytest.mark.parametrize(
    ("changes", "price", "per_day"),
    [
        ({}, 4000, 5),
        ({"robot_price": 9000}, 9000, 10),
        ({"robot_price": 1000}, 1000, 2),
        ({"working_days": 125}, 4000, 10),
        ({"robot_day_cost": 40}, 4000, 40),
        ({"robot_day_cost": 1}, 800, 1),
        ({"robot_day_cost": 7, "robot_price": 9000}, 9000, 10),
    ],
)
def test_a_robot_is_paid_for_once_by_whichever_figure_was_changed(changes, price, per_day):
    settings = Settings(**changes)
    assert astuple(robot_cost(settings, settings)) == pytest.approx((price, per_day))


def test_robots_that_cost_nothing_to_buy_pay_back_at_once():
    case = case_of((THREE_VANS, TWO_WITH_ROBOTS), scenario=few_orders(robot_price=0, refit_cost=0))
    assert payback_text(case) == "at once"
