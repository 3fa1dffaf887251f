"""Launches are ruled out by the wait that they would cause. The kernel runs as Python here."""

import math
from dataclasses import replace

import numpy as np
import pytest

from tests.solver.days import town_day
from trbot.solver.kernel import insert, robot_waits, sorties
from trbot.solver.problem import make_task
from trbot.solver.search_state import SearchJob, SearchState
from trbot.solver.solution import keep_customers


def cheapest_insertions(day):
    """The price of putting back each of six customers taken from a good plan, and how many launches were looked at."""
    task, launches, prices = make_task(day), [], []
    state, launch = SearchState(task), sorties._launch
    state.adopt(SearchJob((), task.members, 1, task.fleet_limits), 1)
    state.anneal(0, 3000, 3000, 1, 0.01)
    thinned = keep_customers(state.best().routes[0], np.arange(len(task.members)) >= 6)
    state.adopt(SearchJob((thinned,), task.members[6:], 1, task.fleet_limits), 1)
    problem, search = task.problem, state._search
    search.status.blink = search.status.reordering = search.status.time_weight = 0
    with pytest.MonkeyPatch.context() as patch, np.errstate(all="ignore"):
        patch.setattr(sorties, "_launch", lambda *given: launches.append(1) or launch(*given))
        for customer in task.members[:6]:
            search.candidate.customer, search.choice.score = customer, math.inf
            search.status.to_beat = search.status.allowance = math.inf
            search.status.shortlisted, search.status.tried_up_to = 0, -math.inf
            insert._scan_routes(problem, search, True, 2)
            insert._try_shortlist(problem, search, customer)
            prices.append(float(search.choice.score))
    return prices, len(launches)


@pytest.mark.parametrize("late_start", [False, True])
@pytest.mark.parametrize("policy", ["flexible", "moving", "waiting"])
def test_fewer_launches_are_priced_and_the_cheapest_is_still_found(policy, late_start):
    day = town_day(46, 60, policy, trucks=1, late_start=late_start)
    windows = (replace(each, earliest=each.earliest / 6, deadline=each.deadline * 1.5) for each in day.customers)
    day = replace(day, customers=tuple(windows))  # which keep the robots busy
    prices, launches = cheapest_insertions(day)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(robot_waits, "_LONG_ROUTE", 10**6)
        unpruned_prices, all_launches = cheapest_insertions(day)
    assert max(prices) < math.inf
    assert prices == pytest.approx(unpruned_prices)
    assert launches < 0.9 * all_launches
