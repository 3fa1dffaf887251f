"""One small day that can be worked by hand."""

from dataclasses import replace

import numpy as np

from trbot.model import Costs, Customer, Fleet, Handover, Instance, Plan, Route, Sortie, Stop, make_schedule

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
