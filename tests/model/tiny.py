"""One small day that can be worked by hand."""

from dataclasses import replace

import numpy as np

from trbot.model import Break, Costs, Customer, Fleet, Handover, Instance, Plan, Route, Sortie, Stop, make_schedule

INF = np.inf

# The robot leaves stop 1 with parcel a and meets the truck at stop 2, where the driver hands over parcel b.
ROUTE = Route((0, 1, 2, 0), (Sortie(0, 0, 1, 2),), (Handover(1, 2),))


def tiny(policy="flexible", **fleet):
    return Instance(
        fleet=Fleet(**{"trucks": 1, "robots_per_truck": 1, "stop_time": 10, **fleet}),
        costs=Costs(truck_driving=2, truck_standing=1, robot_driving=0.5, lateness=3, truck_fixed=7),
        stops=(Stop("depot"), Stop("west"), Stop("east")),
        customers=(
            Customer("a", weight=4, earliest=200, deadline=500, robot_service=20),
            Customer("b", weight=12, deadline=150, door_stop=2, driver_service=30),
        ),
        truck_time=np.array([[0, 100, 140], [100, 0, 50], [120, INF, 0]]),
        robot_out=np.array([[900, INF], [60, INF], [300, INF]]),
        robot_back=np.array([[900, 300, 80], [INF, INF, INF]]),
        policy=policy,
    )


def priced(instance, *routes, unserved=()):
    plan = Plan(routes, unserved)
    return replace(plan, cost=make_schedule(instance, plan).cost.total)


# Fleet 1 opens at 100. Its driver walks a round to a and b, which share a door, and launches a trip to c and d.
# The truck meets the robot back at the depot, where it reloads with e and the driver takes the break.
BUSY_ROUTE = Route(
    visits=(0, 1, 0, 1, 0),
    sorties=(Sortie(2, 0, 1, 2), Sortie(3, 0, 1, 2)),
    handovers=(Handover(0, 1), Handover(1, 1), Handover(4, 3)),
    start=100,
    fleet=1,
    reloads=(2,),
    break_visit=2,
)
BUSY_FLEET = {
    "trucks": 1,
    "robots_per_truck": 1,
    "stop_time": 10,
    "name": "Van",
    "opens": 100,
    "paid": 2000,
    "reloads": 1,
    "reload_time": 50,
    "driver_break": Break(60, 800, 900),
    "costs": Costs(2, 1, 0.5, 3, 7),
    "robot_parcels": 2,
    "robot_pace": 2,
    "robot_wait": 30,
    "launch_time": 5,
    "rejoin_time": 8,
}


def busy(customer=None, **fleet):
    """A day that uses every rule of version 2. `customer` is an index and the fields to change."""
    customers = [
        Customer("a", 3, driver_service=40, volume=1),
        Customer("b", 4, driver_service=40, volume=2, deadline=260, lateness=10),
        Customer("c", 1, robot_service=20, earliest=400, latest=400),
        Customer("d", 2, robot_service=20, closed=((430, 450),)),
        Customer("e", 9, driver_service=40, door_stop=1, release=700, fleets=(1,)),
        Customer("f", 1, skip_cost=25, door_stop=1),
    ]
    if customer:
        customers[customer[0]] = replace(customers[customer[0]], **customer[1])
    robot_out = np.full((2, 6), INF)
    robot_out[1, 2] = 15
    robot_back = np.full((6, 2), INF)
    robot_back[3, 0] = 50
    return Instance(
        fleet=Fleet(0, 0),
        other_fleets=(Fleet(**BUSY_FLEET | fleet),),
        costs=Costs(),
        stops=(Stop("depot"), Stop("square")),
        customers=tuple(customers),
        truck_time=np.array([[0, 100], [100, 0]]),
        robot_out=robot_out,
        robot_back=robot_back,
        walk_out=np.array([[1, 0, 20], [1, 1, 20]]),
        walk_between=np.array([[1, 0, 0]]),
        robot_between=np.array([[2, 3, 10]]),
        same_door_service=5,
    )
