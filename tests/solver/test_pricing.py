"""The O(1) price of each insertion option, against timing the route in full. The kernel runs as Python here."""

import math
from collections import Counter
from dataclasses import dataclass

import numpy as np
import pytest

from tests.solver.rule_mixes import mixed_instance
from trbot.solver.kernel import handovers, insert, pricing, rounds, sorties, trips
from trbot.solver.kernel.records import NONE, new_records
from trbot.solver.kernel.working_memory import HANDOVER, LAUNCH, REJOIN, RELOAD, Option
from trbot.solver.problem import make_task
from trbot.solver.search_state import SearchJob, SearchState

VERSION_1 = ("windows", "late_start", "limits")


@dataclass(frozen=True)
class Priced:
    seed: int
    kind: str
    exact: bool
    quick: float
    timed: float

    @property
    def is_wrong(self):
        return abs(self.quick - self.timed) > 1e-5 if self.exact else self.quick > self.timed + 1e-5


def price_every_option(seed, instance, spoil=None):
    """Plan all customers but one, and price each way to add that one."""
    task = make_task(instance)
    if task is None or len(task.members) < 2:
        return []
    customer, state = int(task.members[-1]), SearchState(task)
    state.adopt(SearchJob((), task.members[:-1], task.trucks, task.fleet_limits), seed, serve_optional=True)
    state.anneal(0, 30, 30, 5, 5)
    problem, search, offered = task.problem, state._search, []
    if spoil:
        spoil(search.events)

    def record(problem, search, cost, used, gap, stop, exact):
        option = new_records(Option, 1)[0]
        pricing._fill(search, option, cost, cost, gap, stop)
        offered.append((option, bool(exact)))

    search.candidate.customer, search.choice.score = customer, math.inf
    search.status.to_beat, search.status.new_stops, search.status.one_carrier = math.inf, 2, 0
    with pytest.MonkeyPatch.context() as patch, np.errstate(all="ignore"):
        for module in (handovers, rounds, sorties, trips):
            patch.setattr(module, "offer", record)
        insert._scan_routes(problem, search, True, 2)
        sample = [offered[index] for index in np.random.default_rng(seed).permutation(len(offered))[:8]]
        return [priced for option, exact in sample if (priced := time_in_full(seed, problem, search, option, exact))]


def time_in_full(seed, problem, search, option, exact):
    """None if the other robots now come back in another order, which no price is meant to foresee."""
    customer = search.candidate.customer
    timed = insert.timed_price(problem, search, customer, option, False)
    replaced = search.events[option.route][option.gap + 1].customer if option.kind == NONE else NONE
    before, after = (
        [event.customer for event in events[:length] if event.kind == REJOIN]
        for events, length in (
            (search.events[option.route], search.routes[option.route].length),
            (search.trial_events, search.trial_route.length),
        )
    )
    after = [replaced if each == customer and option.kind == NONE else each for each in after]
    if before == [each for each in after if each != customer]:
        return Priced(seed, kind_of(option), exact, option.cost, timed)
    return None


def kind_of(option):
    if RELOAD in (option.kind, option.second_kind):
        return "reload"
    return {NONE: "trip", LAUNCH: "sortie", HANDOVER: "round" if option.joins else "handover"}[option.kind]


@pytest.mark.parametrize("on_a_plane", [True, False])
def test_prices_under_the_rules_of_version_1(on_a_plane):
    days = ((seed, mixed_instance(seed, on_a_plane=on_a_plane, rules=VERSION_1)) for seed in range(70))
    priced = [each for seed, day in days for each in price_every_option(seed, day)]
    assert [each for each in priced if each.is_wrong] == []
    counts = Counter((each.kind, each.exact) for each in priced)
    assert min(counts[kind, exact] for kind in ("handover", "sortie") for exact in (True, False)) > 0


@pytest.mark.parametrize("on_a_plane", [True, False])
def test_prices_under_any_mix_of_rules(on_a_plane):
    days = ((seed, mixed_instance(seed, on_a_plane=on_a_plane)) for seed in range(300))
    priced = [each for seed, day in days for each in price_every_option(seed, day)]
    assert [each for each in priced if each.is_wrong] == []
    assert {each.kind for each in priced} == {"handover", "sortie", "round", "trip", "reload"}


@pytest.mark.parametrize("label", ["time", "span", "tail", "latest"])
def test_a_broken_label_is_noticed(label):
    def spoil(events):
        events[label] += 30

    days = ((seed, mixed_instance(seed, on_a_plane=True, rules=VERSION_1)) for seed in range(200))
    assert any(each.is_wrong for seed, day in days for each in price_every_option(seed, day, spoil))
