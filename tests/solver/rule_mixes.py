"""Made-up instances with a random mix of every rule of the model."""

from dataclasses import replace

import numpy as np

from trbot.model import POLICIES, Break, Costs, Customer, Fleet, Instance, Stop

RULES = (
    *("windows", "latest", "closed", "own_lateness", "release", "skip", "volume", "pinned", "late_start"),
    *("walks", "carry", "trips", "same_door", "handling", "robot_wait", "pace"),
    *("fleets", "twins", "depots", "own_roads", "opens", "longest", "paid", "reloads", "break", "limits"),
)


def mixed_instance(seed, *, most_customers=10, on_a_plane=False, without=(), rules=None):
    """Each rule is on by chance. Off the plane, times break the triangle inequality, and ways are missing."""
    return _Maker(np.random.default_rng(seed), on_a_plane, without, rules).instance(most_customers)


class _Maker:
    def __init__(self, random, on_a_plane, without, rules):
        share = random.choice([0.15, 0.4, 0.8])
        self.rules = set(rules or (rule for rule in RULES if random.random() < share)) - set(without)
        self.random, self.on_a_plane = random, on_a_plane
        self.missing = 0 if on_a_plane else random.choice([0, 0.15, 0.4])
        self.stop_count = int(random.integers(2, 8))

    def number(self, rule, low, high, absent=None, chance=0.7):
        """Whole numbers half the time, so that ties come up."""
        if rule not in self.rules or self.random.random() > chance:
            return absent
        value = self.random.uniform(low, high)
        return float(round(value)) if self.random.random() < 0.5 else value

    def times(self, origins, targets, pace):
        cells = np.linalg.norm(origins[:, None] - targets, axis=2) * pace
        if not self.on_a_plane:
            cells = np.maximum(0, self.random.uniform(-2, 15, cells.shape)).round(self.random.choice([0, 6]))
        return np.where(self.random.random(cells.shape) < self.missing, np.inf, cells)

    def links(self, rule, origins, targets, pace, between):
        times = self.times(origins, targets, pace)
        chosen = np.isfinite(times) & (self.random.random(times.shape) < 0.6) & (rule in self.rules)
        rows = np.argwhere(np.triu(chosen, 1) if between else chosen)
        return np.column_stack([rows, times[rows[:, 0], rows[:, 1]]])

    def prices(self):
        return Costs(*(self.random.uniform(0, high) * (self.random.random() < 0.7) for high in (2, 1, 0.5, 3, 20)))

    def fleet(self, places):
        number, random = self.number, self.random
        breaks_from = number("break", 5, 40)
        return Fleet(
            trucks=int(random.integers(1, 3)),
            robots_per_truck=int(random.choice([0, 1, 2, 3], p=[0.2, 0.3, 0.3, 0.2])),
            capacity=number("limits", 6, 20, number("reloads", 6, 12)),
            robot_payload=number("limits", 3, 10),
            robot_range=number("limits", 10, 40),
            stop_time=float(random.choice([0, 2])),
            shift=number("limits", 60, 150),
            late_start="late_start" in self.rules,
            depot=int(random.integers(self.stop_count)) if "depots" in self.rules else 0,
            opens=number("opens", 0, 20, 0),
            longest=number("longest", 30, 90),
            paid=number("paid", 10, 80, 0),
            volume=number("volume", 4, 12),
            reloads=int(number("reloads", 1, 3, 0)),
            reload_time=number("reloads", 0, 5, 0),
            carry=number("carry", 3, 12),
            driver_break=breaks_from and Break(random.uniform(2, 10), breaks_from, breaks_from + random.uniform(0, 25)),
            robot_parcels=int(number("trips", 2, 5, 1, 0.9)),
            robot_pace=number("pace", 0.6, 2, 1),
            robot_wait=number("robot_wait", 0, 10),
            launch_time=number("handling", 0, 3, 0),
            rejoin_time=number("handling", 0, 3, 0),
            costs=self.prices() if "fleets" in self.rules and random.random() < 0.5 else None,
            truck_time=self.times(places, places, 1.3) if number("own_roads", 1, 2) else None,
        )

    def customer(self, index, door, fleets):
        number, random = self.number, self.random
        earliest, closes = number("windows", 0, 60, 0, 0.5), sorted(random.uniform(0, 70, 2))
        return Customer(
            f"c{index}",
            float(random.integers(0, 6)),
            earliest,
            number("windows", earliest, earliest + 30, None, 0.5),
            float(random.integers(0, 4)),
            door if random.random() < 0.6 else None,
            float(random.integers(0, 5)),
            volume=number("volume", 0, 4, 0),
            latest=number("latest", earliest + 10, earliest + 60, None, 0.5),
            lateness=number("own_lateness", 0, 5, None, 0.5),
            closed=tuple((at, at + random.uniform(1, 20)) for at in closes if number("closed", 1, 2, None, 0.4)),
            release=number("release", 0, 40, 0, 0.3),
            skip_cost=number("skip", 0, 40, None, 0.5),
            fleets=(int(random.integers(fleets)),) if number("pinned", 1, 2, None, 0.3) else None,
        )

    def instance(self, most_customers):
        random, count = self.random, int(self.random.integers(1, most_customers + 1))
        places, homes = random.uniform(0, 10, (self.stop_count, 2)), random.uniform(0, 10, (count, 2))
        if "same_door" in self.rules:
            homes = homes[random.integers(max(1, count // 2), size=count)]
        doors = np.linalg.norm(homes[:, None] - places, axis=2).argmin(axis=1).tolist()
        fleets = [self.fleet(places) for _ in range(2 if "fleets" in self.rules else 1)]
        if "twins" in self.rules:
            dearer = replace(fleets[0].costs or self.prices(), truck_fixed=25)
            fleets[0] = replace(fleets[0], capacity=7, costs=replace(dearer, truck_fixed=5, truck_driving=1))
            fleets.append(replace(fleets[0], capacity=20, costs=dearer))
        return Instance(
            fleet=fleets[0],
            costs=self.prices(),
            stops=tuple(Stop(f"s{index}") for index in range(self.stop_count)),
            customers=tuple(self.customer(index, door, len(fleets)) for index, door in enumerate(doors)),
            truck_time=self.times(places, places, 1),
            robot_out=self.times(places, homes, 2),
            robot_back=self.times(homes, places, 2),
            policy=random.choice(POLICIES).item(),
            other_fleets=tuple(fleets[1:]),
            walk_out=self.links("walks", places, homes, 1.5, False),
            walk_between=self.links("walks", homes, homes, 1.5, True),
            robot_between=self.links("trips", homes, homes, 2, True),
            same_door_service=self.number("same_door", 0, 2, None, 1),
        )
