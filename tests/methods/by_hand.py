"""Two customers on one street under each rule, with the optimal cost worked out by hand."""

import numpy as np

from trbot.model import Break, Costs, Customer, Fleet, Instance, Stop

NO_WAY = np.full((3, 2), np.inf)
# The robot takes 5 s between the near stop and either door, and cannot use any other stop.
ROBOTS = {"robot_out": np.array([[np.inf] * 2, [5, 5], [np.inf] * 2]), "doors": (None, None)}


def street(fleet=None, near=None, far=None, *, doors=(1, 2), robot_out=NO_WAY, **more):
    """The depot, a stop 10 s away and one 14 s away. Driving costs 2 a second and standing 1; a door takes 3 s.

    As it stands, one truck drives 28 s and stands 6 s, for 62.
    """
    places = np.array([0, 10, 14])
    customers = tuple(
        Customer(name, 4, door_stop=door, driver_service=3, robot_service=3, **(rules or {}))
        for name, door, rules in zip(("near", "far"), doors, (near, far), strict=True)
    )
    stops = tuple(Stop(f"s{place}") for place in places)
    fleet = Fleet(**{"trucks": 1, "robots_per_truck": 0} | (fleet or {}))
    roads = abs(places[:, None] - places)
    return Instance(fleet, Costs(2, 1, 0.1, 1), stops, customers, roads, robot_out, robot_out.T, **more)


WALKS = {"walk_out": [(1, 1, 2)], "walk_between": [(0, 1, 1)]}
BY_HAND = {
    "plain": (street(), 62),
    "latest": (street(near={"deadline": 10}, far={"latest": 14}), 62 + 11),
    "closed": (street(near={"closed": ((5, 30),)}), 62 + 9),
    "own lateness": (street(near={"deadline": 10}, far={"deadline": 14, "lateness": 3}), 62 + 9),
    "skip_cost": (street(far={"skip_cost": 18}), 43 + 18),
    "opens": (street({"opens": 100}, near={"deadline": 100}), 62 + 10),
    "longest": (street({"trucks": 2, "longest": 33}), 43 + 59),
    "paid": (street({"paid": 50}), 56 + 22),
    "volume": (street({"trucks": 2, "volume": 1}, {"volume": 1}, {"volume": 0.5}), 43 + 59),
    "reload": (street({"capacity": 5, "reloads": 1, "reload_time": 7}), 43 + 7 + 59),
    "release": (street(far={"release": 6}), 62 + 6),
    "break": (street({"driver_break": Break(5, 23, 25)}), 62 + 5),
    "own depot": (street(other_fleets=(Fleet(1, 0, depot=2),)), 16 + 6),
    "own prices": (street(other_fleets=(Fleet(1, 0, costs=Costs(1, 0, truck_fixed=9)),)), 28 + 9),
    "own roads": (street(other_fleets=(Fleet(1, 0, truck_time=np.ones((3, 3))),)), 6 + 6),
    "pinned": (street(near={"fleets": (0,)}, far={"fleets": (1,)}, other_fleets=(Fleet(1, 0),)), 43 + 59),
    "round": (street(**WALKS), 40 + 6 + 3),
    "carry": (street({"carry": 7}, **WALKS), 40 + 6 + 4),
    "round by way of the truck": (street(walk_out=[(1, 1, 2)], policy="moving"), 40 + 6 + 4),
    "same door": (street(doors=(1, 1), walk_between=[(0, 1, 0)], same_door_service=1), 40 + 4),
    "two trips": (street({"robots_per_truck": 1}, **ROBOTS), 40 + 26 + 2),
    "pace": (street({"robots_per_truck": 1, "robot_pace": 1.5}, **ROBOTS), 40 + 36 + 3),
    "handling": (street({"robots_per_truck": 2, "launch_time": 2, "rejoin_time": 1}, **ROBOTS), 40 + 18 + 2),
    "compartments": (street({"robots_per_truck": 1, "robot_parcels": 2}, robot_between=[(0, 1, 2)], **ROBOTS), 59.2),
    "robot_wait": (street({"robots_per_truck": 2, "robot_wait": 0}, near={"earliest": 40}, **ROBOTS), 40 + 38 + 2),
}
