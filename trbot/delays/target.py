"""The on-time target: how plans rank under it, and what to say when it is missed."""

import math
from dataclasses import dataclass, field

from trbot.delays.random_days import Variation, random_days
from trbot.delays.risks import Replay
from trbot.delays.route_replay import ReplayedRoute, due_time
from trbot.model import Instance, Plan, make_schedule
from trbot.model.fields import require_number

_SAFETY = 0.04  # of the late deliveries allowed: about the sampling error of a replay
_SHORTFALL_STEP = 0.005  # below the target, a plan must be this much more punctual to win whatever it costs
_MINUTE = 60


@dataclass(frozen=True)
class OnTimeTarget:
    """The `share` of deliveries, from 0 to 1, that should be on time under this `variation`. 0 is no target."""

    share: float
    variation: Variation = field(default_factory=Variation)

    def __post_init__(self) -> None:
        require_number(self.share, "The on-time share", high=1)

    @property
    def aim(self) -> float:
        """The share that the search goes for: a little more, so that other random days meet the target too."""
        return self.share + _SAFETY * (1 - self.share) if self.share else 0

    def shortfall(self, on_time: float) -> int:
        """By how many steps of half a point this on-time share falls short of the aim."""
        return max(0, math.ceil((self.aim - on_time) / _SHORTFALL_STEP - 1e-9))


@dataclass(frozen=True)
class Judged:
    """A plan with its replayed `on_time` share, and by how many steps of half a point it falls short of the target."""

    plan: Plan
    on_time: float
    shortfall: int = 0

    @property
    def rank(self) -> tuple[int, int, float]:
        """Lower is better: serving more customers comes first, the target second, and cost third."""
        unserved, cost = self.plan.rank
        return unserved, self.shortfall, cost


def judge_plan(instance: Instance, plan: Plan, target: OnTimeTarget | None) -> Judged:
    """Replay a valid plan on the days that `replay` uses by default. No target is one of 0."""
    target = target or OnTimeTarget(0)
    served, late = [number for route in plan.routes for number in route.customers], 0.0
    if any(due_time(instance.customers[number]) < math.inf for number in served):
        days, routes = random_days(target.variation), make_schedule(instance, plan).routes
        late = sum(float(ReplayedRoute(instance, timed, days).late_orders().mean()) for timed in routes)
    on_time = 1 - late / max(1, len(served))
    return Judged(plan, on_time, target.shortfall(on_time))


def target_note(instance: Instance, plan: Plan, replayed: Replay, share: float) -> str:
    """How near a plan comes to an on-time `share` that it misses, and what would help. Empty if it meets it."""
    if replayed.on_time >= share - 1e-9:
        return ""
    reached = math.floor(1000 * replayed.on_time) / 10
    note = f"The on-time target of {100 * share:g}% is not reached: with ordinary delays, this plan gives {reached:g}%."
    if late := sum(order.level == "late" for order in replayed.orders.values()):
        note += f" {late:,} {'order is' if late == 1 else 'orders are'} late even without delays."
    minutes = math.ceil(replayed.widening_for(share) / _MINUTE)
    remedies = [*_fleet_remedies(instance, plan, replayed), "lower the target"]
    return f"{note} Windows that end {minutes:,} min later would reach it. Or {', or '.join(remedies)}."


def _fleet_remedies(instance: Instance, plan: Plan, replayed: Replay) -> list[str]:
    """An earlier shift helps routes at risk that already leave as it opens, and a truck helps if none is free."""
    at_opening = sum(
        risk.late_orders
        for route, risk in zip(plan.routes, replayed.routes, strict=True)
        if route.start <= instance.fleets[route.fleet].opens + _MINUTE
    )
    earlier = ["start the shift earlier"] if at_opening > replayed.late_orders / 2 else []
    all_out = len(plan.routes) >= sum(fleet.trucks for fleet in instance.fleets)
    return ["add a truck" if all_out else "search for longer", *earlier]
