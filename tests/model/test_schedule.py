from dataclasses import replace

from tests.model.tiny import ROUTE, tiny
from trbot.model import Cost, Route, Sortie
from trbot.model.schedule import schedule_route


def test_the_truck_parks_hands_over_and_waits_for_its_robot():
    visits = schedule_route(tiny(), ROUTE).visits
    assert [(visit.arrive, visit.parked, visit.leave) for visit in visits] == [
        (0, 0, 0),
        (100, 110, 110),
        (160, 170, 300),
        (420, 420, 420),
    ]
    assert visits[2].wait == 100


def test_a_robot_waits_at_the_door_for_the_window():
    (sortie,) = schedule_route(tiny(), ROUTE).sorties
    assert (sortie.launch, sortie.arrive, sortie.start, sortie.finish, sortie.back) == (110, 170, 200, 220, 300)
    assert (sortie.door_wait, sortie.kerb_wait, sortie.lateness) == (30, 0, 0)


def test_lateness_counts_from_the_deadline_to_the_start_of_the_service():
    (handover,) = schedule_route(tiny(), ROUTE).handovers
    assert (handover.start, handover.finish, handover.lateness) == (170, 200, 20)


def test_each_cost_is_its_price_times_its_seconds():
    cost = schedule_route(tiny(), ROUTE).cost
    assert cost == Cost(truck_fixed=7, truck_driving=540, truck_standing=150, robot_driving=70, lateness=60)
    assert cost.total == 827


def test_a_late_start_is_paid_from_then():
    late = schedule_route(tiny(late_start=True), replace(ROUTE, start=30))
    assert (late.end, late.cost.truck_standing, late.cost.lateness) == (420, 120, 150)


def test_a_second_visit_in_a_row_parks_only_once():
    timed = schedule_route(tiny(), Route((0, 1, 1, 0), (Sortie(0, 0, 1, 2),)))
    assert [(visit.parked, visit.leave) for visit in timed.visits[1:3]] == [(110, 110), (110, 520)]
