"""The instance that the search sees under an on-time target: each deadline has a priced margin before it."""

import math
from dataclasses import replace

import numpy as np

from trbot.delays.random_days import Variation, random_days
from trbot.delays.route_replay import ReplayedRoute, due_time
from trbot.model import Customer, Instance, Plan, make_schedule
from trbot.model.instance import TOLERANCE

_DAYS = 200
_QUANTILE = 0.9  # of a delivery's delay: with that much slack, it counts as safe
_LEAST_MARGIN = 30  # seconds
_NO_SLACK_RISK = 0.5  # a delivery that is planned at its deadline is late on about every other day
_NEIGHBOURS_IN_TIME = 15


def with_margins(instance: Instance, plan: Plan, variation: Variation, risk_price: float) -> Instance:
    """The instance with deadlines moved forward by the delay that `plan` meets at each door.

    Each second within a margin has a price, such that a late order costs about `risk_price`. So the search buys slack
    where it is cheap. The true window stays as a hard end where being late costs more than that, so `plan` stays valid.
    """
    deliveries = [(timed, delivery) for timed in make_schedule(instance, plan).routes for delivery in timed.deliveries]
    margins, customers = _margins(instance, plan, variation), list(instance.customers)
    for timed, delivery in deliveries:
        if delivery.customer in margins:
            customer, margin = customers[delivery.customer], margins[delivery.customer]
            true_price = instance.prices(timed.fleet).lateness if customer.lateness is None else customer.lateness
            price = risk_price * _NO_SLACK_RISK / margin
            customers[delivery.customer] = _tightened(customer, delivery.start, margin, price, true_price)
    return replace(instance, customers=tuple(customers))


def _tightened(customer: Customer, planned: float, margin: float, price: float, true_price: float) -> Customer:
    due = due_time(customer)
    tightened = replace(customer, deadline=max(0.0, min(customer.earliest, due), due - margin), lateness=price)
    if customer.deadline is None or true_price <= price:
        return tightened
    return replace(tightened, latest=due) if planned <= due + TOLERANCE else customer


def _margins(instance: Instance, plan: Plan, variation: Variation) -> dict[int, float]:
    """For each served customer with a window, the delay to allow for at its end, in seconds.

    That is the customer's own delay if it is served near that end, and else the delay of those served about then.
    """
    days, numbers, planned, delays = random_days(variation, _DAYS), [], [], list[float]()
    for timed in make_schedule(instance, plan).routes:
        doors, deliveries = ReplayedRoute(instance, timed, days).doors, timed.deliveries
        numbers += [delivery.customer for delivery in deliveries]
        planned += [delivery.start for delivery in deliveries]
        overruns = [doors[delivery.customer].arrive - delivery.arrive for delivery in deliveries]
        delays += np.quantile(overruns, _QUANTILE, axis=1).tolist() if overruns else []
    order = np.argsort(planned, kind="stable")
    times, by_time = np.array(planned)[order], np.array(delays)[order]
    margins = {}
    for number, start, delay in zip(numbers, planned, delays, strict=True):
        if (due := due_time(instance.customers[number])) < math.inf:
            last = max(1, int(np.searchsorted(times, due, side="right")))
            usual = float(by_time[max(0, last - _NEIGHBOURS_IN_TIME) : last].mean())
            margins[number] = max(_LEAST_MARGIN, delay if due - start < 2 * delay else max(delay, usual))
    return margins
