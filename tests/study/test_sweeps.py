import json
import threading
from dataclasses import replace
from itertools import pairwise, product

import pytest

from tests.small_day import small_day as sixty_orders
from tests.study.days import EFFORT, small_day
from trbot.errors import InputError
from trbot.report.study_tables import curves, sweep_notes
from trbot.scenario import PlannedDay, Settings, add_kind, plan_day, prepare
from trbot.study import AXES, study_from_dict, study_to_dict, suggested_values, sweep
from trbot.study.engine import Effort
from trbot.study.solve_task import SolveTask
from trbot.study.sweeps import empty_sweep, run_sweeps

TRUCKS, STOPS = (3, 1, 2), (1, 3, 6)


def no_worse(better, worse):
    return (better.unserved, better.cost) <= (worse.unserved, worse.cost + 1e-6)


@pytest.fixture(scope="module")
def heat_map():
    """One truck cannot carry everything, and robots cannot reach everyone from one stop."""
    day = small_day(truck_capacity_kg=30, robot_range_km=1.5)
    return sweep(day, {"trucks": TRUCKS, "stops": STOPS}, **EFFORT)


def test_points_come_in_the_order_given(heat_map):
    assert [tuple(point.values.values()) for point in heat_map.points] == list(product(TRUCKS, STOPS))
    assert (heat_map.size, heat_map.fraction, heat_map.stopped) == (9, 1, False)


@pytest.mark.parametrize("seed", range(3))
def test_more_trucks_or_stops_are_never_worse_however_short_the_search(seed):
    day = small_day(25, truck_capacity_kg=70, robot_range_km=1.5)
    points = sweep(day, {"trucks": (1, 2, 4), "stops": (2, 5, 9)}, iterations=1, seed=seed).points
    for more, fewer in product(points, points):
        if all(more.values[name] >= fewer.values[name] for name in more.values):
            assert no_worse(more, fewer)


@pytest.mark.parametrize(
    ("name", "best_first"), [("robot_speed", (8, 5, 3)), ("robot_day_cost", (0, 5, 9)), ("driver_time", (1, 3, 5))]
)
def test_a_better_speed_or_price_is_never_dearer_and_here_pays(name, best_first):
    day = small_day(driver_delivers="cheaper" if name == "driver_time" else "needed")
    points = sweep(day, {name: best_first}, iterations=4).points
    assert [getattr(point.scenario.settings, AXES[name].setting) for point in points] == list(best_first)
    assert all(no_worse(better, worse) for better, worse in pairwise(points))
    assert points[0].cost < points[-1].cost


def test_each_point_keeps_to_its_own_number_of_robots():
    none, one, four = sweep(small_day(driver_door_min=30), {"robots": (0, 1, 4)}, **EFFORT).points
    assert (none.by_robot, none.by_driver) == (0, 10)
    assert {sortie.robot for route in one.plan.routes for sortie in route.sorties} == {0}
    assert max(sortie.robot for route in four.plan.routes for sortie in route.sorties) > 0


def test_points_that_leave_orders_out_stand_apart_with_their_cause_and_are_not_advised(heat_map):
    assert {(point.values["trucks"], point.unserved) for point in heat_map.points} == {(1, 4), (2, 0), (3, 0)}
    assert all(curve.costs == [None, curve.points[1].cost, curve.points[2].cost] for curve in curves(heat_map))
    assert "and 3 more are unserved. No room found on the trucks: it weighs 5 kg" in sweep_notes(heat_map)[0]
    assert heat_map.advice.startswith("Plan for 2 trucks and ")


def test_a_point_is_the_planners_own_day_unless_a_plan_for_fewer_stops_is_cheaper():
    day = small_day(robot_range_km=1.5, truck_day_cost=0)
    for door_min, inherits in ((0, True), (30, False)):
        changed = replace(day, settings=replace(day.settings, driver_door_min=door_min))
        done = sweep(changed, {"stops": (1, 6)}, **EFFORT)
        fewer, more = done.points
        assert no_worse(more, fewer)
        assert (bool(more.scenario.driver_orders), "drivers may take those" in done.note) == (inherits, inherits)


def test_a_point_has_one_cost_in_every_chart_even_one_drawn_earlier():
    day, charts = small_day(25, trucks=2), {"trucks": (2, 3), "stops": (2, 4), "robots": (2, 4)}
    empty = {name: empty_sweep(day, {name: values}) for name, values in charts.items()}
    first = run_sweeps({name: empty[name] for name in ("trucks", "stops")}, Effort(None, 1))
    assert first["trucks"].point_at(trucks=2).cost == first["stops"].point_at(stops=4).cost
    later = run_sweeps({"robots": empty["robots"]}, Effort(None, 1500), earlier=first)
    cost = later["robots"].point_at(robots=4).cost
    assert later["trucks"].point_at(trucks=2).cost == later["stops"].point_at(stops=4).cost == cost
    assert later["trucks"].point_at(trucks=3).cost <= cost < first["trucks"].point_at(trucks=2).cost


def test_a_short_search_is_measured_as_noisier_than_a_long_one():
    short, long = (sweep(small_day(7), {"stops": (3, 4, 5)}, iterations=count).noise for count in (4, 6000))
    assert short > 0.01 > long


def test_the_cost_is_money_without_the_price_of_lateness():
    day = small_day(3, windows="on_time_first")
    day = replace(day, orders=[replace(order, deadline=day.settings.start + 1) for order in day.orders])
    (point,) = sweep(day, {"trucks": (1,)}, iterations=20).points
    assert point.cost == pytest.approx(point.plan.cost - point.penalty)
    assert point.penalty > 100 * point.cost


def test_an_axis_varies_one_kind_of_a_mixed_fleet():
    day = add_kind(small_day(trucks=1, truck_capacity_kg=30), vehicle_name="Hired", truck_capacity_kg=10)
    done = sweep(day, {"trucks": (0, 2, 3)}, kind=1, **EFFORT)
    assert [[kind.trucks for kind in point.scenario.settings.kinds] for point in done.points] == [
        [1, 0],
        [1, 2],
        [1, 3],
    ]
    assert [point.unserved for point in done.points] == [4, 0, 0]
    assert done.advice.startswith("Plan for 2 trucks: with 0 trucks, 4 orders go unserved")
    assert "Only Hired is varied" in sweep_notes(done)[-1]
    assert study_from_dict(json.loads(json.dumps(study_to_dict(done))), day) == done


def test_a_higher_target_is_met_and_never_cheaper():
    day = replace(sixty_orders(), orders=sixty_orders().orders[:20])
    none, high = sweep(day, {"on_time_target": (0, 99)}, iterations=600).points
    assert none.on_time < 0.99 <= high.on_time
    assert none.cost <= high.cost


def test_any_point_can_be_adopted_at_the_figures_shown(heat_map):
    for point in heat_map.points:
        adopted = PlannedDay(prepare(point.scenario), point.plan)
        assert adopted.money.total == pytest.approx(point.cost)
        assert adopted.schedule.end + adopted.scenario.settings.start == pytest.approx(point.finish)
        assert adopted.instance.fleet.trucks == point.values["trucks"]


def test_no_point_is_worse_than_the_current_plan_where_that_fits():
    day = small_day(20)
    current = plan_day(day, iterations=3000, workers=1).plan
    alone = sweep(day, {"trucks": (3, 4)}, iterations=1)
    helped = sweep(day, {"trucks": (3, 4)}, iterations=1, start=current)
    assert max(point.cost for point in helped.points) <= current.cost + 1e-6 < alone.points[0].cost


def test_a_better_plan_that_does_not_fit_a_point_starts_its_next_search(monkeypatch):
    starts, run = [], SolveTask.run
    monkeypatch.setattr(SolveTask, "run", lambda task, *given: (starts.append(task), run(task, *given))[1])
    sweep(small_day(truck_capacity_kg=30), {"trucks": (1, 2)}, iterations=40)
    lone = [task.start and len(task.start.routes) for task in starts if task.instance.fleet.trucks == 1]
    assert lone == [None, None, 2, 1, 2]


def test_points_appear_one_by_one_and_then_only_improve():
    seen = []
    done = sweep(small_day(), {"trucks": (1, 2, 3)}, on_point=seen.append, **EFFORT)
    assert [len(so_far.points) for so_far in seen[:3]] == [1, 2, 3]
    assert all(before.fraction < after.fraction for before, after in pairwise(seen))
    for before, after in pairwise(seen):
        assert all(no_worse(after.point_at(**point.values), point) for point in before.points)
    assert seen[-1] == done


def test_stop_keeps_the_finished_points():
    stop = threading.Event()
    done = sweep(small_day(), {"trucks": range(1, 100)}, seconds=0.1, stop=stop, on_point=lambda _: stop.set())
    assert done.stopped
    assert 1 <= len(done.points) < 99
    assert not [thread for thread in threading.enumerate() if thread.name.startswith("trbot-study")]


def test_stop_ends_solves_that_have_begun():
    stop = threading.Event()
    threading.Timer(0.5, stop.set).start()
    done = sweep(small_day(), {"trucks": (1, 2)}, seconds=3600, stop=stop)
    assert (done.stopped, done.points, done.advice) == (True, (), "")


def test_the_same_seed_and_iterations_give_the_same_plans(heat_map):
    again = sweep(heat_map.scenario, heat_map.axes, **EFFORT)
    assert [point.plan for point in again.points] == [point.plan for point in heat_map.points]


def test_a_kept_sweep_comes_back_whole(heat_map):
    assert study_from_dict(json.loads(json.dumps(study_to_dict(heat_map))), heat_map.scenario) == heat_map


@pytest.mark.parametrize(
    ("change", "named"), [({"version": 3}, "newer trbot"), ({"points": [{}]}, "damaged"), ({"format": "x"}, "damaged")]
)
def test_a_newer_or_damaged_sweep_is_refused(heat_map, change, named):
    with pytest.raises(InputError, match=named):
        study_from_dict(study_to_dict(heat_map) | change, heat_map.scenario)


@pytest.mark.parametrize(
    ("axes", "options", "named"),
    [
        ({}, {}, "one or two settings"),
        ({"trucks": [1], "stops": [1], "robots": [1]}, {}, "one or two settings"),
        ({"colour": [1]}, {}, "cannot vary 'colour'"),
        ({"trucks": []}, {}, "one or more values"),
        ({"trucks": [2, 2.0]}, {}, "all different"),
        ({"stops": [2.5]}, {}, "^stops must be a whole number"),
        ({"robot_speed": [0]}, {}, "^robot_speed must be"),
        ({"driver_time": [float("nan")]}, {}, "^driver_time must be"),
        ({"trucks": range(20), "stops": range(20)}, {}, "400 points are over the limit"),
        ({"trucks": [1]}, {"seconds": 0}, "seconds must be"),
        ({"trucks": [1]}, {"seconds": 1, "iterations": 1}, "not both"),
        ({"trucks": [1]}, {"scheduler": "no port"}, "must be like tcp://"),
    ],
)
def test_a_sweep_that_cannot_run_is_refused(axes, options, named):
    with pytest.raises(InputError, match=named):
        sweep(small_day(), axes, **options)


def test_a_day_without_orders_is_refused():
    with pytest.raises(InputError, match="no orders"):
        sweep(small_day(0), {"trucks": [1]})


@pytest.mark.parametrize(
    ("settings", "name", "values"),
    [
        ({}, "stops", (9, 21, 33, 45, 57)),
        ({"stop_count": 30}, "stops", (9, 21, 30, 45, 57)),
        ({"stop_count": 210}, "stops", (90, 210, 330, 450, 570)),
        ({"trucks": 1}, "trucks", (1, 2, 3, 4, 5, 6)),
        ({"trucks": 24}, "trucks", (18, 21, 24, 27, 30, 33)),
        ({"trucks": 1000}, "trucks", (750, 875, 1000)),
        ({"robots_per_truck": 0}, "robots", (1, 2, 3, 4, 6, 8)),
        ({"robot_day_cost": 800}, "robot_day_cost", (0, 400, 800, 1600, 2400, 3200)),
    ],
)
def test_suggested_values_lie_round_the_planners_own(settings, name, values):
    assert suggested_values(Settings(**settings), name) == values
