import pytest

from trbot.model import Plan, Route, Unserved
from trbot.scenario import Settings
from trbot.study import Point
from trbot.study.advice import advise
from trbot.study.knee import knee
from trbot.study.variants import comparable_costs


def plan(cost, unserved=0, used=1):
    left = tuple(Unserved(number, "") for number in range(unserved))
    return Plan((Route((0, 0)),) * used, left, cost, customer_ids=tuple("abcdefghij"))


def point(cost, unserved=0, late=0, used=None, **values):
    figures = {"lateness": 0, "late_orders": late, "finish": 0, "seconds_to_best": 0, "comparable_cost": cost}
    return Point(scenario=None, plan=plan(cost, unserved, used or values.get("trucks", 1)), values=values, **figures)


def advice(points, **settings):
    pick, sentence = advise(points, Settings(**settings))
    return pick and dict(pick.values), sentence


@pytest.mark.parametrize(
    ("costs", "index"),
    [([200, 120, 101, 100], 2), ([100.5, 100.2, 100], 0), ([9000, 110, 100], 2), ([130, 100, 120], 1), ([0, 0], 0)],
)
def test_the_knee_is_where_little_is_left_to_gain(costs, index):
    assert knee(costs) == index


def test_a_curve_that_levels_off_is_advised_at_its_knee_in_whatever_order_it_came():
    points = [point(300, trucks=7), point(420, trucks=2), point(302, trucks=3)]
    assert advice(points) == (
        {"trucks": 3},
        "Plan for 3 trucks: with 2 trucks the day costs €118 more (39%), "
        "and going up to 7 trucks saves at most €2 a day (0.7%).",
    )


def test_a_cheap_point_that_leaves_orders_out_is_never_advised():
    assert advice([point(100, 4, trucks=1), point(300, trucks=2), point(300, trucks=3)]) == (
        {"trucks": 2},
        "Plan for 2 trucks: with 1 truck 4 orders go unserved, and going up to 3 trucks saves nothing.",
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
    assert advice(points)[1] == (
        "Plan for 8 robots per truck: the next best is 4 robots per truck, where the day costs €10 more (5.6%)."
    )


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
    points = [point(cost, driver_time=minutes) for minutes, cost in ((1, 300), (2, 303), (5, 360))]
    assert advice(points)[1].startswith("Keep to 2 min at the door or less: up to there the cost hardly moves")


def test_a_table_is_advised_at_the_fewest_trucks_that_come_close():
    costs = {(9, 2): 400, (21, 2): 301, (9, 3): 302, (21, 3): 300}
    pick, sentence = advice([point(cost, stops=stops, trucks=trucks) for (stops, trucks), cost in costs.items()])
    assert pick == {"stops": 21, "trucks": 2}
    assert "the cheapest tried, 21 stops and 3 trucks, saves only €1 a day" in sentence


def test_a_choice_against_a_price_is_advised_at_the_planners_own_price():
    costs = {(2, 0): 300, (4, 0): 250, (2, 10): 360, (4, 10): 370}
    points = [point(cost, robots=robots, robot_day_cost=price) for (robots, price), cost in costs.items()]
    assert advice(points, robot_day_cost=9)[0] == {"robots": 2, "robot_day_cost": 10}
    assert advice(points, robot_day_cost=1)[0] == {"robots": 4, "robot_day_cost": 0}


def test_a_plan_that_serves_fewer_is_always_drawn_dearer():
    costs = comparable_costs([plan(0, 10), plan(120, 2), plan(500), plan(300)])
    assert costs[0] > costs[1] > costs[2]
    assert costs[2:] == [500, 300]
