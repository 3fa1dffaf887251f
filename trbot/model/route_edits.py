"""Taking customers and visits out of a route. Nothing here checks the rules."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from itertools import groupby

from trbot.model.legs import load_contents
from trbot.model.plan import Route


def stays_of(route: Route) -> list[list[int]]:
    """The route's visits, grouped where the truck stays put."""
    return [list(visits) for _, visits in groupby(range(len(route.visits)), key=route.visits.__getitem__)]


def with_customers_mapped(route: Route, numbers: Mapping[int, int]) -> Route:
    """The route with its customers under new numbers, less those who have none. Every visit stays."""
    return replace(
        route,
        sorties=tuple(replace(job, customer=numbers[job.customer]) for job in route.sorties if job.customer in numbers),
        handovers=tuple(replace(j, customer=numbers[j.customer]) for j in route.handovers if j.customer in numbers),
    )


def with_visits(route: Route, kept: Sequence[int]) -> Route:
    """The route with only these visits, in this order. What happened at another is gone, but the break comes sooner."""
    place = {visit: position for position, visit in enumerate(kept)}
    rest = None if route.break_visit is None else max(visit for visit in kept if visit <= route.break_visit)
    return replace(
        route,
        visits=tuple(route.visits[visit] for visit in kept),
        sorties=tuple(
            replace(job, launch=place[job.launch], rejoin=place[job.rejoin])
            for job in route.sorties
            if job.launch in place and job.rejoin in place
        ),
        handovers=tuple(replace(job, visit=place[job.visit]) for job in route.handovers if job.visit in place),
        reloads=tuple(sorted(place[visit] for visit in route.reloads if visit in place)),
        break_visit=None if rest is None else place[rest],
    )


def without_customers(route: Route, leaving: Collection[int]) -> Route:
    """The route less these customers, and less the visits and reloads that nobody then needs."""
    if not any(customer in leaving for customer in route.customers):
        return route
    return without_idle_visits(with_customers_mapped(route, {c: c for c in route.customers if c not in leaving}))


def without_idle_visits(route: Route) -> Route:
    """The route less the visits at which nothing happens, and less the reloads that an empty load makes needless."""
    loaded = [visit for visit, customers in load_contents(route).items() if customers]
    route = replace(route, reloads=tuple(loaded[1:]))
    busy = {0, len(route.visits) - 1, *route.reloads, *route.rounds}
    return with_visits(route, sorted(busy.union(*((job.launch, job.rejoin) for job in route.sorties))))
