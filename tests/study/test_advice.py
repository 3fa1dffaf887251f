from itertools import product

import pytest

from tests.study.days import small_day
from trbot.model import Plan, Route, Unserved
from trbot.study import Point, Sweep
from trbot.study.advice import with_advice
from trbot.study.choosing import advised_index, measured_noise


def point(cost, unserved=0, late=0, used=None, on_time=1, target=0, **values):
    routes, left = (Route((0, 0)),) * (used or values.get("trucks", 1)), (Unserved(0, ""),) * unserved
    figures = {"lateness": 60 * late, "penalty": 1000 * late, "late_orders": late, "finish": 0, "seconds_to_best": 0}
    target = values.get("on_time_target", 100 * target) / 100
    plan = Plan(routes, left, cost + 1000 * late)
    return Point(scenario=None, plan=plan, cost=cost, values=values, on_time=on_time, target=target, **figures)


def advice(points, noise=None, **settings):
    sweep = with_advice(Sweep(scenario=small_day(1, **settings), axes={}, points=tuple(points), noise=noise))
    return sweep.recommended and dict(sweep.recommended.values), sweep.advice


@pytest.mark.parametrize(
    ("costs", "index"),
    [([200, 120, 101, 100], 2), ([100.5, 100.2, 100], 0), ([9000, 110, 100], 2), ([130, 100, 120], 1), ([0, 0], 0)],
)
def test_the_advised_point_is_where_little_is_left_to_gain(costs, index):
    assert advised_index(costs, 0.02) == index


def test_a_small_gain_is_never_advised_while_a_larger_one_is_dismissed():
    assert advised_index([120, 103.2, 102.3, 100], 0.03) == 3
    for costs in product([100, 101, 102.3, 103.2, 106], repeat=4):
        index = advised_index(list(costs), 0.03)
        dismissed = costs[index] - min(costs[index:])
        assert dismissed <= 0.03 * min(costs[index:])
        assert all(cost - costs[index] >= dismissed for cost in costs[:index])
        assert index == 0 or costs[0] > 1.03 * costs[index]


def test_the_same_saving_is_advised_only_where_it_exceeds_the_noise():
    points = [point(306, stops=9), point(300, stops=21)]
    assert advice(points, noise=0.015)[0] == {"stops": 21}
    assert advice(points, noise=0.025) == (
        {"stops": 9},
        "Plan for 9 stops: going up to 21 stops saves at most €6 a day (2.0%), which is within the noise.",
    )


def test_noise_is_the_usual_gap_between_two_searches_without_the_one_worst():
    assert measured_noise([]) is None
    assert measured_noise([(100, 103), (200, 200), (104, 100), (100, 150)]) == pytest.approx(0.05 / 3**0.5)


def test_a_curve_that_levels_off_is_advised_at_its_knee_in_whatever_order_it_came():
    points = [point(300, trucks=7), point(420, trucks=2), point(302, trucks=3)]
    assert advice(points) == (
        {"trucks": 3},
        "Plan for 3 trucks: with 2 trucks the day costs €118 more (39%), "
        "and going up to 7 trucks saves at most €2 a day (0.7%).",
    )


@pytest.mark.parametrize(
    ("fault", "words"),
    [
        ({"unserved": 4}, ", 4 orders go unserved"),
        ({"late": 3}, ", 3 orders are late"),
        ({"on_time": 0.9, "target": 0.95}, " the day is only 90% on time"),
    ],
)
def test_a_point_that_is_cheap_because_it_does_less_is_never_advised(fault, words):
    assert advice([point(100, **fault, trucks=1), point(300, trucks=2), point(300, trucks=3)]) == (
        {"trucks": 2},
        f"Plan for 2 trucks: with 1 truck{words}, and going up to 3 trucks saves nothing.",
    )


def test_the_advice_owns_up_to_idle_trucks_and_late_orders():
    assert advice([point(300, late=2, used=2, trucks=3), point(300, late=2, used=2, trucks=5)])[1] == (
        "Plan for 3 trucks (using 2 of the trucks): going up to 5 trucks saves nothing; "
        "the advised plan has 2 late orders."
    )


def test_orders_that_no_point_serves_are_mentioned():
    assert advice([point(300, 1, stops=9), point(300, 1, stops=21)])[1].endswith("at best, 1 order stays unserved.")


def test_a_curve_that_is_still_falling_says_so():
    pick, sentence = advice([point(400, stops=9), point(350, stops=21), point(300, stops=33)], currency="SEK")
    assert pick == {"stops": 33}
    assert "has not levelled off: with 21 stops the day costs SEK 50 more" in sentence


def test_a_curve_with_a_hump_is_measured_against_its_next_best_point():
    points = [point(cost, robots=robots) for robots, cost in ((2, 330), (4, 190), (6, 205), (8, 180))]
    assert advice(points)[1] == "Plan for 8 robots per truck: with 4 robots per truck the day costs €10 more (5.6%)."


def test_robots_that_only_add_cost_are_not_advised():
    pick, sentence = advice([point(300, robots=1), point(320, robots=4)])
    assert pick == {"robots": 1}
    assert sentence.endswith("going up to 4 robots per truck only adds cost.")


def test_a_price_gets_its_effect_stated_and_no_recommendation():
    assert advice([point(300, robot_day_cost=0), point(360, robot_day_cost=5)]) == (
        None,
        "Count on about €12 a day for each €1 that a robot costs: "
        "going from €0 a robot to €5 a robot adds €60 a day (20%).",
    )
    assert "hardly matters" in advice([point(300, driver_time=1), point(301, driver_time=5)])[1]


def test_a_price_that_only_bites_beyond_some_value_is_advised_to_stay_below_it():
    points = [point(cost, driver_time=minutes) for minutes, cost in ((1, 300), (2, 302), (5, 360))]
    assert advice(points)[1].startswith("Keep to 2 min at the door or less: up to there the cost hardly moves")


def test_targets_get_their_price_and_the_first_that_is_out_of_reach():
    found = ((0, 300, 0.88), (90, 301, 0.91), (95, 312, 0.953), (100, 350, 0.992))
    assert advice([point(cost, on_time=share, on_time_target=target) for target, cost, share in found]) == (
        None,
        "With no target the day is 88% on time; up to 90% adds only €1 a day (0.3%); 95% adds €12 a day (4.0%); "
        "100% is not reached, as the best plan is 99.2% on time.",
    )


def test_a_table_is_advised_at_the_fewest_trucks_that_come_close():
    costs = {(9, 2): 400, (21, 2): 301, (9, 3): 302, (21, 3): 300}
    pick, sentence = advice([point(cost, stops=stops, trucks=trucks) for (stops, trucks), cost in costs.items()])
    assert pick == {"stops": 21, "trucks": 2}
    assert "the cheapest tried, 21 stops and 3 trucks, saves only €1 a day" in sentence


def test_a_table_says_why_its_cheapest_point_is_not_advised():
    points = [
        point(100 + 40 * trucks, late=9 * (trucks == 1), stops=n, trucks=trucks) for n in (9, 21) for trucks in (1, 2)
    ]
    assert "9 stops and 1 truck cost less, but 9 orders are late" in advice(points)[1]


def test_a_choice_against_a_price_is_advised_at_the_planners_own_price():
    costs = {(2, 0): 300, (4, 0): 250, (2, 10): 360, (4, 10): 370}
    points = [point(cost, robots=robots, robot_day_cost=price) for (robots, price), cost in costs.items()]
    assert advice(points, robot_day_cost=9)[0] == {"robots": 2, "robot_day_cost": 10}
    assert advice(points, robot_day_cost=1)[0] == {"robots": 4, "robot_day_cost": 0}
