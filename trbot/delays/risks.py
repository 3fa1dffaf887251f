"""What a plan's replay on many random days says about each order, each route and the whole day."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Literal, get_args

import numpy as np

from trbot.delays.random_days import DAYS, ByDay, Variation, random_days
from trbot.delays.route_replay import ReplayedRoute, due_time
from trbot.model import Cost, Instance, Plan, make_schedule
from trbot.model.instance import TOLERANCE
from trbot.model.schedule import RouteSchedule

RiskLevel = Literal["safe", "tight", "at risk", "late"]
RISK_LEVELS: tuple[RiskLevel, ...] = get_args(RiskLevel)
TIGHT, AT_RISK = 0.05, 0.2  # shares of days late
LEAST_SAFE_SLACK = 60  # seconds
RANGE = (0.05, 0.95)  # the quantiles of an arrival range: it holds on nine days in ten


@dataclass(frozen=True)
class OrderRisk:
    """One delivery. It is `planned` to start at that second, and is `late` on that share of days.

    On nine days in ten it starts from `earliest` to `latest`. `slack` is the seconds from the planned start to the
    end of its window, and None where it has no window.
    """

    customer: int
    planned: float
    late: float
    earliest: float
    latest: float
    slack: float | None

    @property
    def level(self) -> RiskLevel:
        """The risk in a word. A delivery with no slack is never safe, whatever variation is assumed."""
        if self.slack is None:
            return "safe"
        if self.slack < -TOLERANCE:
            return "late"
        if self.late >= AT_RISK:
            return "at risk"
        return "tight" if self.late >= TIGHT or self.slack < LEAST_SAFE_SLACK else "safe"

    def promise(self, step: float = 300) -> tuple[float, float]:
        """A range to give the customer: it holds the planned time, and is rounded outwards to `step` seconds."""
        first = math.floor((min(self.earliest, self.planned) + TOLERANCE) / step) * step
        return first, max(first + step, math.ceil((max(self.latest, self.planned) - TOLERANCE) / step) * step)


@dataclass(frozen=True)
class RouteRisk:
    """One route. On nine days in ten it ends from `end_earliest` to `end_latest`.

    `overtime` is the share of days on which it passes its shift or its longest duration, and `overtime_seconds` by how
    much, averaged over all days. `late_break` and `robot_overwait` are the shares of days that pass those limits.
    """

    end_planned: float
    end_earliest: float
    end_latest: float
    overtime: float
    overtime_seconds: float
    late_orders: float
    late_break: float
    robot_overwait: float


@dataclass(frozen=True)
class Replay:
    """A plan on random days. `orders` are by customer, and `routes` in the plan's order.

    `overtime` is the share of days on which any route has some, and `cost` is the mean over the days.
    """

    days: int
    orders: Mapping[int, OrderRisk] = field(repr=False)
    routes: tuple[RouteRisk, ...] = field(repr=False)
    overtime: float
    cost: Cost
    overruns: ByDay = field(repr=False, compare=False)  # the seconds by which each late delivery of any day is late

    @property
    def late_orders(self) -> float:
        """How many deliveries are late on an average day."""
        return sum(route.late_orders for route in self.routes)

    @property
    def on_time(self) -> float:
        """The share of all deliveries that start within their windows. One with no window is on time."""
        return 1 - self.late_orders / max(1, len(self.orders))

    @property
    def on_time_windowed(self) -> float | None:
        """The on-time share of the deliveries that have a window; None if there are none."""
        windowed = sum(order.slack is not None for order in self.orders.values())
        return 1 - self.late_orders / windowed if windowed else None

    def widening_for(self, share: float) -> float:
        """The seconds by which all windows would have to end later for this plan to be on time for `share`."""
        too_many = len(self.overruns) - math.floor((1 - share) * len(self.orders) * self.days)
        return float(np.partition(self.overruns, too_many - 1)[too_many - 1]) if too_many > 0 else 0.0


def replay(
    instance: Instance, plan: Plan, variation: Variation | None = None, *, days: int = DAYS, seed: int = 0
) -> Replay:
    """Run a valid plan on `days` random days. The routes and their starts stay, and everyone waits for everyone."""
    random, schedule = random_days(variation or Variation(), days, seed), make_schedule(instance, plan)
    orders: dict[int, OrderRisk] = {}
    routes, costs, overruns, overtime = [], [], [np.zeros(0)], np.zeros(days, dtype=bool)
    for timed in schedule.routes:
        replayed = ReplayedRoute(instance, timed, random)
        orders |= _order_risks(instance, timed, replayed, overruns)
        over = _overtime(instance, timed, replayed)
        overtime |= over > TOLERANCE
        routes.append(_route_risk(timed, replayed, over))
        costs.append(_mean_cost(instance, timed, replayed))
    cost = Cost(**{part.name: sum(getattr(cost, part.name) for cost in costs) for part in fields(Cost)})
    cost = replace(cost, skipped=schedule.cost.skipped)
    return Replay(days, orders, tuple(routes), float(overtime.mean()), cost, np.concatenate(overruns))


def _order_risks(
    instance: Instance, timed: RouteSchedule, replayed: ReplayedRoute, overruns: list[ByDay]
) -> dict[int, OrderRisk]:
    """The risk of each of a route's deliveries. Adds to `overruns` the seconds by which they are late."""
    if not (deliveries := timed.deliveries):
        return {}
    starts = np.array([replayed.doors[delivery.customer].start for delivery in deliveries])
    due = np.array([due_time(instance.customers[delivery.customer]) for delivery in deliveries])
    over = starts - due[:, None]
    overruns.append(over[over > TOLERANCE])
    figures = np.column_stack([due, (over > TOLERANCE).mean(axis=1), *np.quantile(starts, RANGE, axis=1)]).tolist()
    return {
        job.customer: OrderRisk(job.customer, job.start, late, first, last, end - job.start if end < math.inf else None)
        for job, (end, late, first, last) in zip(deliveries, figures, strict=True)
    }


def _overtime(instance: Instance, timed: RouteSchedule, replayed: ReplayedRoute) -> ByDay:
    fleet = instance.fleets[timed.fleet]
    shift, longest = (math.inf if limit is None else limit for limit in (fleet.shift, fleet.longest))
    return np.asarray(np.maximum(0, replayed.end - min(shift, timed.start + longest)))


def _route_risk(timed: RouteSchedule, replayed: ReplayedRoute, overtime: ByDay) -> RouteRisk:
    end_earliest, end_latest = np.quantile(replayed.end, RANGE).tolist()
    return RouteRisk(
        end_planned=timed.end,
        end_earliest=end_earliest,
        end_latest=end_latest,
        overtime=float((overtime > TOLERANCE).mean()),
        overtime_seconds=float(overtime.mean()),
        late_orders=float(replayed.late_orders().mean()),
        late_break=float(replayed.late_break.mean()),
        robot_overwait=float(replayed.robot_overwait.mean()),
    )


def _mean_cost(instance: Instance, timed: RouteSchedule, replayed: ReplayedRoute) -> Cost:
    prices, penalties = instance.prices(timed.fleet), 0.0
    for number, door in replayed.doors.items():
        if (customer := instance.customers[number]).deadline is not None:
            price = prices.lateness if customer.lateness is None else customer.lateness
            penalties += price * float(np.maximum(0, door.start - customer.deadline).mean())
    paid = np.maximum(replayed.end - replayed.start, instance.fleets[timed.fleet].paid)
    return Cost(
        truck_fixed=prices.truck_fixed,
        truck_driving=prices.truck_driving * float(replayed.driving.mean()),
        truck_standing=prices.truck_standing * float((paid - replayed.driving).mean()),
        robot_driving=prices.robot_driving * float(replayed.robot_travel.mean()),
        lateness=penalties,
    )
