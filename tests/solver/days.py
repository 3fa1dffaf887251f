"""Made-up instances: awkward small ones for properties, and plain ones on a plane."""

import numpy as np
from hypothesis import strategies as st

from trbot.model import POLICIES, Costs, Customer, Fleet, Instance, Stop


@st.composite
def awkward_instances(draw):
    """One-way and missing links, zero times, no triangle inequality, windows and tight limits."""
    chance = np.random.default_rng(draw(st.integers(0, 2**32)))
    stops, count = draw(st.integers(1, 7)), draw(st.integers(0, 9))
    missing = draw(st.sampled_from([0, 0.15, 0.5]))

    def maybe(value):
        return value if chance.random() < 0.5 else None

    def times(rows, columns):
        cells = np.maximum(0, chance.uniform(-2, 15, (rows, columns)))
        return np.where(chance.random((rows, columns)) < missing, np.inf, cells)

    def customer(number):
        earliest, door = maybe(chance.uniform(0, 60)) or 0, maybe(int(chance.integers(stops)))
        deadline, service = maybe(chance.uniform(0, 60)), chance.uniform(0, 3)
        return Customer(f"c{number}", chance.uniform(0, 6), earliest, deadline, service, door, maybe(4) or 0)

    limits = maybe(14), maybe(5), maybe(14), maybe(2) or 0, maybe(80), draw(st.booleans())
    return Instance(
        fleet=Fleet(draw(st.integers(1, 5)), draw(st.integers(0, 3)), *limits),
        costs=Costs(*(maybe(chance.uniform(0, 2)) or 0 for _ in range(4)), maybe(20) or 0),
        stops=tuple(Stop(f"s{number}") for number in range(stops)),
        customers=tuple(customer(number) for number in range(count)),
        truck_time=times(stops, stops),
        robot_out=times(stops, count),
        robot_back=times(count, stops),
        policy=draw(st.sampled_from(POLICIES)),
    )


def town_day(count=30, stops=10, policy="flexible", seed=0, **fleet):
    """A 2 km square with the planner's prices, and windows of two hours."""
    chance = np.random.default_rng(seed)
    places, homes = chance.uniform(0, 2000, (stops, 2)), chance.uniform(0, 2000, (count, 2))
    walks = np.linalg.norm(places[:, None] - homes, axis=2) / 1.4
    opens = chance.integers(3, size=count) * 7200.0
    return Instance(
        fleet=Fleet(**{"trucks": 4, "robots_per_truck": 3, "stop_time": 60, "late_start": True, **fleet}),
        costs=Costs(35 / 3600, 30 / 3600, 1 / 3600, 20 / 3600, 30),
        stops=tuple(Stop(f"s{number}") for number in range(stops)),
        customers=tuple(Customer(f"c{number}", 5, at, at + 7200, 120) for number, at in enumerate(opens)),
        truck_time=np.linalg.norm(places[:, None] - places, axis=2) / 7,
        robot_out=walks,
        robot_back=walks.T,
        policy=policy,
    )


def keeping(instance, stops=slice(None), customers=slice(None)):
    """The instance with only these stops and customers, in this order."""
    rows, columns = np.arange(len(instance.stops))[stops], np.arange(len(instance.customers))[customers]
    return Instance(
        instance.fleet,
        instance.costs,
        tuple(instance.stops[row] for row in rows),
        tuple(instance.customers[column] for column in columns),
        instance.truck_time[np.ix_(rows, rows)],
        instance.robot_out[np.ix_(rows, columns)],
        instance.robot_back[np.ix_(columns, rows)],
        instance.policy,
    )
