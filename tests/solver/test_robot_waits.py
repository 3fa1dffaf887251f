"""Launches are ruled out by the wait that they would cause. The kernel runs as Python here."""

import math

import numpy as np
import pytest

from tests.solver.days import town_day
from trbot.solver.kernel import insert, robot_waits, sorties
from trbot.solver.problem import make_task
from trbot.solver.search_state import SearchJob, SearchState


def cheapest_insertions(day):
    """The price of adding each of six customers to a plan for the others, and how many launches were looked at."""
    task, launches, prices = make_task(day), [], []
    state, launch = SearchState(task), sorties._launch
    state.adopt(SearchJob((), task.members[6:], 1, task.fleet_limits), 1)
    state.anneal(0, 500, 500, 1, 0.1)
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
    prices, launches = cheapest_insertions(day)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(robot_waits, "_LONG_ROUTE", 10**6)
        unpruned_prices, all_launches = cheapest_insertions(day)
    assert max(prices) < math.inf
    assert prices == pytest.approx(unpruned_prices)
    assert launches < 0.8 * all_launches
