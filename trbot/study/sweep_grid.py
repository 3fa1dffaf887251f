"""The points of several sweeps as one set of variants, so that a point that two charts share has one cost."""

import itertools
import threading
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from trbot.model import Plan, make_schedule
from trbot.scenario import Day, PlannedDay, Scenario, Settings, money_of, on_time_target_of, prepare
from trbot.study.advice import with_advice
from trbot.study.axes import scenario_at
from trbot.study.choosing import measured_noise
from trbot.study.engine import Found, Variant, grid_neighbours
from trbot.study.pin_prices import PinPrice, pin_price
from trbot.study.results import LEAST_GAIN, Point, Sweep

LATE = 1e-6  # seconds


@dataclass
class _Setup:
    """One combination of settings, in however many charts. `variants` index its own variant, and then its twin.

    In the twin the driver may also deliver what robots cannot reach from fewer stops. It is not searched: it takes
    over the plans for fewer stops, so that a new stop never makes a day dearer by taking an order from the driver.
    """

    scenario: Scenario
    searched: bool = False
    known: Plan | None = None
    neighbours: set[int] = field(default_factory=set)
    variants: list[int] = field(default_factory=list)


class SweepGrid:
    """The sweeps that are `wanted`, as yet without points, and the `earlier` ones of the same day."""

    def __init__(self, wanted: Mapping[str, Sweep], earlier: Mapping[str, Sweep]) -> None:
        self._wanted, self._earlier = wanted, earlier
        self._setups: dict[Settings, _Setup] = {}
        self._members = {name: self._add(sweep, searched=True) for name, sweep in wanted.items()}
        self._members |= {name: self._add(sweep, searched=False) for name, sweep in earlier.items()}
        self._days: list[Day] = []
        self._planned: dict[int, tuple[Plan, PlannedDay]] = {}
        self._pin_prices: dict[tuple[int, Plan, Plan], PinPrice] = {}
        self._fresh_costs: dict[int, tuple[float, float]] = {}

    def _add(self, sweep: Sweep, *, searched: bool) -> list[tuple[Mapping[str, float], _Setup]]:
        every = [dict(zip(sweep.axes, values, strict=True)) for values in itertools.product(*sweep.axes.values())]
        members = []
        for values in every if searched else [point.values for point in sweep.points]:
            scenario = scenario_at(sweep.scenario, values, sweep.kind)
            members.append((values, self._setups.setdefault(scenario.settings, _Setup(scenario, searched))))
        numbers = [list(self._setups).index(setup.scenario.settings) for _, setup in members]
        near = grid_neighbours([tuple(values.values()) for values, _ in members])
        for position, (_, setup) in enumerate(members):
            if searched:
                setup.neighbours |= {numbers[other] for other in near[position]}
                continue
            setup.known = setup.known or sweep.points[position].plan
            setup.neighbours |= set() if setup.searched else set(numbers)
        return members

    def variants(self, stop: threading.Event | None) -> list[Variant]:
        """Prepare each point's day. Empty if `stop` is set meanwhile."""
        setups = list(self._setups.values())
        for setup in setups:
            if stop and stop.is_set():
                return []
            self._prepare(setup, setup.scenario)
        permitted = self._beyond_robots_at_fewer_stops()
        twinned = [setup for setup in setups if not permitted <= self._days[setup.variants[0]].driver_orders]
        for setup in twinned:
            if stop and stop.is_set():
                return []
            lacking = permitted - self._days[setup.variants[0]].driver_orders
            self._prepare(setup, replace(setup.scenario, driver_orders=setup.scenario.driver_orders | lacking))
        return [
            Variant(
                instance=day.instance,
                pricing=_pricing(setup.scenario.settings),
                neighbours=sorted(setup.neighbours),
                target=on_time_target_of(setup.scenario.settings),
                searched=setup.searched and index < len(setups),
                known=setup.known,
            )
            for index, (day, setup) in enumerate(zip(self._days, [*setups, *twinned], strict=True))
        ]

    def _prepare(self, setup: _Setup, scenario: Scenario) -> None:
        setup.variants.append(len(self._days))
        self._days.append(prepare(scenario))

    def _beyond_robots_at_fewer_stops(self) -> frozenset[str]:
        """The ids of the orders that the driver may deliver at one number of stops, and not at another."""
        alike: dict[Settings, list[frozenset[str]]] = {}
        for settings, setup in self._setups.items():
            alike.setdefault(replace(settings, stop_count=0), []).append(self._days[setup.variants[0]].driver_orders)
        return frozenset[str]().union(
            *(frozenset.union(*sets) - frozenset.intersection(*sets) for sets in alike.values())
        )

    def sweeps(self, found: Sequence[Found | None], fraction: float) -> dict[str, Sweep]:
        """Every sweep as it stands. An earlier one changes only where one of its points has found a better plan."""
        noise = measured_noise(self._fresh_pairs(found))
        sweeps = {}
        for name, sweep in self._wanted.items():
            points = tuple(filter(None, (self._point(values, setup, found) for values, setup in self._members[name])))
            sweeps[name] = with_advice(replace(sweep, points=points, fraction=fraction, noise=noise))
        for name, sweep in self._earlier.items():
            updated = [self._point(values, setup, found) for values, setup in self._members[name]]
            points = tuple(
                replace(new, seconds_to_best=old.seconds_to_best) if new and new.plan.routes != old.plan.routes else old
                for old, new in zip(sweep.points, updated, strict=True)
            )
            sweeps[name] = sweep if points == sweep.points else with_advice(replace(sweep, points=points))
        return sweeps

    def _point(self, values: Mapping[str, float], setup: _Setup, found: Sequence[Found | None]) -> Point | None:
        own = found[setup.variants[0]]
        if own is None and setup.searched:
            return None
        if not (results := [(index, best) for index in setup.variants if (best := found[index])]):
            return None
        index, best = min(results, key=lambda result: (*result[1].rank[:2], round(result[1].rank[2], 6)))
        if index not in self._planned or self._planned[index][0] is not best.plan:
            self._planned[index] = best.plan, PlannedDay(self._days[index], best.plan)
        planned = self._planned[index][1]
        point = _point_of(values, planned, best.on_time, (own or best).seconds_to_best)
        if own is None or own.unpinned is None:
            return point
        if (key := (index, best.plan, own.unpinned)) not in self._pin_prices:
            self._pin_prices[key] = pin_price(planned, own.unpinned, LEAST_GAIN)
        return replace(point, pin_price=self._pin_prices[key])

    def _fresh_pairs(self, found: Sequence[Found | None]) -> list[tuple[float, float]]:
        """The money of two searches from nothing, for each point where both served all that any point does.

        A search that needed a truck more than its twin is left out, as the later rounds pass on the better plan.
        """
        for index, best in enumerate(found):
            if best and len(best.fresh_starts) == 2 and index not in self._fresh_costs:
                day, (first, second) = self._days[index], best.fresh_starts
                if first.rank[0] == second.rank[0] and len(first.plan.routes) == len(second.plan.routes) > 0:
                    one, other = (money_of(day, make_schedule(day.instance, j.plan)).total for j in (first, second))
                    self._fresh_costs[index] = one, other
        unserved = {index: best.rank[0] for index, best in enumerate(found) if best}
        return [pair for index, pair in self._fresh_costs.items() if unserved[index] == min(unserved.values())]


def _pricing(settings: Settings) -> Hashable:
    """Counts of trucks and stops, and the target, decide which plans are allowed, and not what one costs."""
    return replace(settings.with_every_kind(trucks=1), stop_count=0, on_time_target=0)


def _point_of(values: Mapping[str, float], planned: PlannedDay, on_time: float, seconds_to_best: float) -> Point:
    schedule, settings = planned.schedule, planned.scenario.settings
    return Point(
        values=values,
        scenario=planned.scenario,
        plan=planned.plan,
        cost=planned.money.total,
        penalty=schedule.cost.lateness,
        by_courier=len(planned.by_courier),
        lateness=schedule.lateness,
        late_orders=sum(delivery.lateness > LATE for delivery in schedule.deliveries),
        on_time=on_time,
        target=on_time_target_of(settings).share,
        finish=settings.day_start + schedule.end if schedule.routes else None,
        seconds_to_best=seconds_to_best,
    )
