import json
import threading
from dataclasses import replace

import pytest

from tests.study.days import EFFORT, small_day
from trbot.model import Plan, Route, Unserved
from trbot.scenario import PlannedDay, prepare
from trbot.study import MODES, Comparison, Mode, compare_modes, pool, study_from_dict, study_to_dict
from trbot.study.modes import scenario_in
from trbot.study.verdict import judge


@pytest.fixture(scope="module")
def slow_drivers():
    return compare_modes(small_day(driver_door_min=30), **EFFORT)


def test_each_mode_works_in_its_own_way(slow_drivers):
    assert [mode.name for mode in slow_drivers.modes] == list(MODES)
    drivers, waiting, moving, mixed = slow_drivers.modes
    assert (drivers.by_robot, drivers.by_driver) == (0, 10)
    for mode, waits in ((waiting, True), (moving, False)):
        trips = [(route.visits, trip) for route in mode.plan.routes for trip in route.sorties]
        assert len(trips) == 10
        assert all(len(set(visits[trip.launch : trip.rejoin + 1])) == 1 for visits, trip in trips) == waits
    assert mixed.cost <= min(waiting.cost, moving.cost) + 1e-6
    for mode in slow_drivers.modes:
        assert PlannedDay(prepare(mode.scenario), mode.plan).schedule.cost.total == pytest.approx(mode.cost)


def test_every_mode_gets_the_same_effort(monkeypatch):
    spent, run = {}, pool.Task.run

    def counted(task, *options):
        spent[task.instance] = spent.get(task.instance, 0) + task.iterations
        return run(task, *options)

    monkeypatch.setattr(pool.Task, "run", counted)
    compare_modes(small_day(), iterations=40)
    assert list(spent.values()) == [40] * 5  # the fifth is drivers with more trucks


def test_at_the_break_even_price_the_robots_plan_costs_what_drivers_do(slow_drivers):
    drivers, mixed = slow_drivers.mode("drivers"), slow_drivers.mode("mixed")
    assert slow_drivers.saving == pytest.approx(drivers.cost - mixed.cost)
    assert slow_drivers.verdict.startswith("Robots are worth it")
    for factor, verdict in ((0.8, "Robots are worth it"), (1.2, "Robots lose")):
        day = small_day(driver_door_min=30, robot_day_cost=factor * slow_drivers.break_even)
        assert compare_modes(day, **EFFORT).verdict.startswith(verdict)


def test_where_robots_lose_it_says_so():
    done = compare_modes(small_day(driver_door_min=0, robot_speed_kmh=0.5, robot_hour_cost=500), **EFFORT)
    assert done.saving == pytest.approx(-4 * 5)
    assert done.verdict.startswith("Robots lose")
    assert done.verdict.endswith("Even free robots would save nothing.")


def test_a_planner_with_no_robots_is_compared_with_the_usual_number():
    assert scenario_in(small_day(robots_per_truck=0), "mixed").settings.robots_per_truck == 4


def test_a_comparison_stopped_before_all_modes_have_a_plan_gives_no_verdict():
    stop = threading.Event()
    done = compare_modes(small_day(), seconds=0.4, stop=stop, on_point=lambda _: stop.set())
    assert done.stopped
    assert len(done.modes) == 1
    assert (done.saving, done.break_even, done.verdict) == (None, None, "")


def test_a_kept_comparison_comes_back_whole(slow_drivers):
    assert study_from_dict(json.loads(json.dumps(study_to_dict(slow_drivers))), slow_drivers.scenario) == slow_drivers


def judged(drivers, robots, more_drivers=None):
    """Each side is (cost, unserved, hours late), with two trucks."""
    day = small_day()

    def mode(name, cost, unserved, hours_late):
        plan = Plan((Route((0, 0)),) * 2, (Unserved(0, ""),) * unserved, cost)
        figures = {"late_orders": 0, "finish": 0, "seconds_to_best": 0, "comparable_cost": cost}
        return Mode(name=name, scenario=scenario_in(day, name), plan=plan, lateness=3600 * hours_late, **figures)

    modes = tuple(mode(name, *(drivers if name == "drivers" else robots)) for name in MODES)
    return judge(replace(Comparison(scenario=day), modes=modes), mode("drivers", *(more_drivers or drivers)))


def test_the_break_even_spreads_the_saving_over_every_robot_on_board():
    done = judged((300, 0, 0), (276, 0, 0))
    assert (done.saving, done.break_even) == (24, 5 + 24 / 8)
    assert done.verdict == (
        "Robots are worth it: at 4 per truck, they save €24 a day (8.0%) against drivers only. "
        "They break even at €8 a robot a day; you have set €5."
    )


@pytest.mark.parametrize(
    ("drivers", "robots", "says", "saving"),
    [
        ((300, 0, 0), (316, 0, 0), "They break even at €3 a robot", -16),
        ((300, 0, 0), (299, 0, 0), "Too close to call", 1),
        ((300, 0, 2), (250, 0, 0), "mostly in lateness", 50),
        ((300, 1, 0), (250, 1, 0), "Either way, 1 order", 50),
        ((200, 3, 0), (300, 0, 0), "Robots serve 3 more orders", None),
        ((300, 0, 0), (200, 1, 0), "Robots lose: drivers alone serve 1 more order", None),
    ],
)
def test_the_verdict_claims_no_more_than_the_plans_show(drivers, robots, says, saving):
    done = judged(drivers, robots)
    assert says in done.verdict
    assert done.saving == saving


@pytest.mark.parametrize(
    ("more_drivers", "opens", "ends"),
    [
        ((240, 0, 0), "Robots are worth it: ", "robots would then save €40 a day (17%) and break even at €10."),
        ((160, 0, 0), "Robots are worth it only if you cannot add trucks", "robots would lose €40 a day (25%)."),
        ((499, 0, 9), "Robots are worth it: ", "you have set €5."),
    ],
)
def test_a_saving_that_more_trucks_would_also_bring_is_not_credited_to_robots(more_drivers, opens, ends):
    verdict = judged((500, 0, 9), (200, 0, 0), more_drivers).verdict
    assert verdict.startswith(opens)
    assert verdict.endswith(ends)


def test_drivers_are_given_more_trucks_where_the_fleet_is_too_small():
    verdict = compare_modes(small_day(trucks=1, truck_capacity_kg=30), **EFFORT).verdict
    assert "4 orders cannot be fitted in. Given 2 trucks, drivers alone would cost" in verdict
    assert verdict.endswith("and serve 4 more orders.")
