"""Where the stops should be: the kerbs that plans keep using, day after day."""

import threading
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

from trbot.errors import InputError
from trbot.model import Plan
from trbot.model.fields import require_whole
from trbot.scenario import MAX_STOPS, PlannedDay, Scenario, StopSite, locate, on_time_target_of, prepare, with_stops
from trbot.study.engine import Effort
from trbot.study.pool import Pool, as_finished, open_pool
from trbot.study.similar_days import days_of, on_day
from trbot.study.sweeps import default_seconds
from trbot.study.words import orders, share

USUAL_DAYS, MOST_DAYS = 8, 60
_LEAST_CANDIDATES = 24
_FIRST_PASS = 0.7  # of each day's effort; the rest plans it again with only the kerbs that are kept
_COMPASS = ("north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west")


@dataclass(frozen=True)
class KerbUse:
    """A candidate stop. Trucks stand at (`lat`, `lon`) on `street`, `facing` that way.

    It was used on `days` days. `parcels` left the truck here, and `robots` were launched or met, on an average day.
    """

    site: StopSite
    lat: float
    lon: float
    street: str
    facing: str
    days: int = 0
    parcels: float = 0
    robots: float = 0


@dataclass(frozen=True, kw_only=True)
class StopStudy:
    """Every candidate kerb, the `kept_count` to ask for first, over the `days` that are planned so far.

    The days are `drawn` to be like the planner's own, or come from their order file. With only the `kept` kerbs, they
    cost the share `extra_cost` more (None until that is known), and `extra_unserved` more orders are left out in all.
    """

    scenario: Scenario
    kerbs: tuple[KerbUse, ...] = ()
    days: int = 0
    drawn: bool = True
    kept_count: int = 0
    extra_cost: float | None = None
    extra_unserved: int = 0
    fraction: float = 1
    stopped: bool = False

    @property
    def kept(self) -> tuple[KerbUse, ...]:
        """The kerbs that stay useful."""
        return self.kerbs[: self.kept_count]

    @property
    def advice(self) -> str:
        """What to ask the city for, and what doing without the other kerbs costs."""
        if not (count := self.kept_count):
            return f"None of the {len(self.kerbs)} kerbs tried is used, so there is none to ask the city for."
        often = f"each is used on about {sum(kerb.days for kerb in self.kept) / count:.0f} of the {self.days} days"
        advice = f"Ask for {count} {'kerb' if count == 1 else 'kerbs'} of the {len(self.kerbs)} tried: {often}."
        if not any(kerb.robots for kerb in self.kerbs):
            advice += " They are for parking only, as no robot leaves from any."
        if self.extra_unserved:
            return f"{advice} With no others, {orders(self.extra_unserved, 'more')} in all would go unserved."
        if self.extra_cost is None:
            return advice
        more = f"{share(self.extra_cost, 1)} more" if self.extra_cost >= 0.0005 else "no more"
        return f"{advice} Planned again with no others, the days cost {more}."

    @property
    def note(self) -> str:
        """Where the days come from."""
        if self.drawn:
            return "Day 1 is yours. The others are drawn to be like it: other doors nearby, and busier or quieter."
        return "The days are those of your order file."


def useful_stops(
    scenario: Scenario,
    days: int = USUAL_DAYS,
    *,
    seconds: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    scheduler: str | None = None,
    on_day_planned: Callable[[StopStudy], None] | None = None,
    stop: threading.Event | None = None,
) -> StopStudy:
    """Plan many days with twice the scenario's stops to choose from, and count which the plans use.

    `seconds` or `iterations` are for each day. The other options are those of `sweep`.
    """
    require_whole(days, "days", low=2, high=MOST_DAYS)
    if not scenario.orders:
        raise InputError("There are no orders to plan. Add some first.")
    effort = Effort(default_seconds(scenario) if seconds is iterations is None else seconds, iterations, seed)
    count = min(MAX_STOPS, max(2 * scenario.settings.stop_count, len(scenario.stops), _LEAST_CANDIDATES))
    wide = on_day(replace(scenario, settings=replace(scenario.settings, stop_count=count)), scenario.orders)
    scenarios = [on_day(wide, day.orders) for day in days_of(scenario, days)]
    study = StopStudy(scenario=scenario, drawn=not any(day.orders for day in scenario.other_days), fraction=0)
    report, planned = on_day_planned or (lambda study: None), dict[int, PlannedDay]()
    with open_pool(scheduler) as pool:
        for index, day in _plan_days(scenarios, [None] * len(scenarios), effort, _FIRST_PASS, pool, stop):
            planned[index] = day
            kerbs, busiest = _counted(wide, [planned[number] for number in sorted(planned)])
            fraction = _FIRST_PASS * len(planned) / len(scenarios)
            study = replace(study, kerbs=kerbs, kept_count=busiest, days=len(planned), fraction=fraction)
            report(study)
        if len(planned) == len(scenarios):
            first = [planned[index] for index in range(len(scenarios))]
            narrow = [with_stops(day.scenario, [kerb.site for kerb in study.kept]) for day in first]
            again = dict(_plan_days(narrow, [day.plan for day in first], effort, 1 - _FIRST_PASS, pool, stop))
            if len(again) == len(first):
                study = _with_loss(study, first, [again[index] for index in range(len(first))])
    return replace(study, stopped=study.fraction < 1)


def _plan_days(
    scenarios: Sequence[Scenario],
    starts: Sequence[Plan | None],
    effort: Effort,
    effort_share: float,
    pool: Pool,
    stop: threading.Event | None,
) -> Iterator[tuple[int, PlannedDay]]:
    days = [prepare(scenario) for scenario in scenarios if not (stop and stop.is_set())]
    tasks = [
        replace(effort.task(day.instance, effort_share, number, start), target=on_time_target_of(day.scenario.settings))
        for number, (day, start) in enumerate(zip(days, starts, strict=False))
    ]
    for index, result in as_finished(pool, tasks, stop):
        yield index, PlannedDay(days[index], result.plan)


def _counted(wide: Scenario, planned: Sequence[PlannedDay]) -> tuple[tuple[KerbUse, ...], int]:
    """The kerbs, the most used first, and how many of them the busiest day uses."""
    sites, busiest = {site.id: site for site in wide.stops}, 0
    days, parcels, robots = Counter[str](), Counter[str](), Counter[str]()
    for day in planned:
        used = set()
        for route in day.plan.routes:
            ids = [day.instance.stops[stop].id for stop in route.visits]
            unloaded = [ids[job.launch] for job in route.sorties] + [ids[job.visit] for job in route.handovers]
            handled = [ids[visit] for launch, rejoin, _ in route.trips for visit in (launch, rejoin)]
            parcels.update(unloaded)
            robots.update(handled)
            used |= {*unloaded, *handled}
        days.update(used)
        busiest = max(busiest, len(used & sites.keys()))
    kerbs = (
        KerbUse(
            site=sites[found.id],
            lat=found.kerb.lat,
            lon=found.kerb.lon,
            street=found.kerb.street,
            facing=_COMPASS[round(found.kerb.heading / 45) % 8],
            days=days[found.id],
            parcels=parcels[found.id] / len(planned),
            robots=robots[found.id] / len(planned),
        )
        for found in locate(wide).stops
        if not found.problem
    )
    return tuple(sorted(kerbs, key=lambda kerb: (-kerb.days, -kerb.parcels - kerb.robots))), busiest


def _with_loss(study: StopStudy, wide: Sequence[PlannedDay], narrow: Sequence[PlannedDay]) -> StopStudy:
    """The study with the use and the cost of the kept kerbs alone. One that nobody then uses is not kept.

    A day that got cheaper counts as no dearer: its plan could have been had with all the kerbs too.
    """
    used = tuple(kerb for kerb in _counted(narrow[0].scenario, narrow)[0] if kerb.days)
    others = tuple(kerb for kerb in study.kerbs if kerb.site.id not in {kept.site.id for kept in used})
    study = replace(study, kerbs=used + others, kept_count=len(used))
    pairs = list(zip(wide, narrow, strict=True))
    extra = sum(max(0.0, fewer.money.total - every.money.total) for every, fewer in pairs)
    unserved = sum(max(0, len(fewer.unserved) - len(every.unserved)) for every, fewer in pairs)
    return replace(
        study, extra_cost=extra / (sum(day.money.total for day in wide) or 1), extra_unserved=unserved, fraction=1
    )
