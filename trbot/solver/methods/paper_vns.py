"""The paper's VNS as published, the baseline for ours. docs/paper.md lists where its text left a choice."""

import math
import random
import threading
from collections.abc import Iterator

from trbot.errors import InputError
from trbot.model import Instance, Plan
from trbot.model.assemble import assemble_plan
from trbot.model.instance import TOLERANCE
from trbot.solver.methods.coverage import BASIC_RULES, require_known_rules
from trbot.solver.methods.paper_encoding import PricedRoute, RouteDecoder
from trbot.solver.methods.paper_moves import NEIGHBOURHOODS, Move, Neighbourhood
from trbot.solver.methods.paper_start import first_solution
from trbot.solver.methods.paper_trips import compile_trips
from trbot.solver.methods.roads import Roads, nearest_stops
from trbot.solver.result import Result
from trbot.solver.run_control import OnProgress, RunControl

ROUNDS = 10
FAILURES_BEFORE_SHAKE = 2
TIME_LIMIT = 3600  # seconds, as in the paper


def run(
    instance: Instance,
    *,
    seconds: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    workers: int = 1,
    start: Plan | None = None,
    progress: OnProgress | None = None,
    stop: threading.Event | None = None,
) -> Result:
    """Search from the paper's own start, on one core, for at most `iterations` rounds."""
    require_known_rules(instance, "paper", BASIC_RULES)
    _require_supported(instance)
    compile_trips(instance)
    control = RunControl(TIME_LIMIT if seconds is None else seconds, progress, stop)
    decoder = RouteDecoder(instance, lambda: control.over)
    search = _PaperSearch(decoder, random.Random(seed), control, ROUNDS if iterations is None else iterations)
    routes = [priced.route for priced in search.run() if priced.sorties]
    return control.result(instance, assemble_plan(instance, routes), search.round)


def _require_supported(instance: Instance) -> None:
    if instance.policy == "waiting":
        raise InputError("The paper's method drives on while robots are out, which 'waiting' forbids. Use 'vns'.")
    for customer, stop in zip(instance.customers, nearest_stops(instance, Roads(instance)), strict=True):
        if stop is None and customer.door_stop is not None:
            raise InputError(
                f"The paper's method delivers by robot only, and customer {customer.id} needs the driver. Use 'vns'."
            )


class _PaperSearch:
    def __init__(self, decoder: RouteDecoder, rng: random.Random, control: RunControl, rounds: int) -> None:
        self._decoder, self._rng, self._control, self._rounds = decoder, rng, control, rounds
        self._solution = first_solution(decoder)
        self._unserved = len(decoder.instance.customers) - sum(len(priced.sorties) for priced in self._solution)
        self._best, self._best_cost = list(self._solution), math.inf
        self._keep_if_best()
        self.round = 0

    def run(self) -> list[PricedRoute]:
        """Try each neighbourhood once a round, until the rounds are over or one ends where the last did."""
        failures = 0
        while self.round < self._rounds and not self._control.over:
            self.round += 1
            best_before = self._best_cost
            for neighbourhood in NEIGHBOURHOODS:
                self._sweep(neighbourhood)
                failures += not self._keep_if_best()
                if failures == FAILURES_BEFORE_SHAKE:
                    self._shake(self._rng.choice(NEIGHBOURHOODS))
                    failures = 0
            if abs(self._cost() - best_before) <= TOLERANCE:
                break
        self._keep_if_best()
        return self._best

    def _sweep(self, neighbourhood: Neighbourhood) -> None:
        """Try every move once, and make each that gains."""
        for move in self._moves(neighbourhood):
            self._apply(self._priced(move, neighbourhood.refit, change_below=-TOLERANCE))

    def _shake(self, neighbourhood: Neighbourhood) -> None:
        """Make a random move that keeps the rules and changes the cost."""
        moves = list(self._moves(neighbourhood))
        self._rng.shuffle(moves)
        for move in moves:
            if self._control.over:
                return
            routes = self._priced(move, neighbourhood.refit, change_below=math.inf)
            if abs(sum(priced.cost - self._solution[truck].cost for truck, priced in routes.items())) > TOLERANCE:
                self._apply(routes)
                return

    def _moves(self, neighbourhood: Neighbourhood) -> Iterator[Move]:
        for move in neighbourhood.moves(self._decoder, self._solution):
            if self._control.over:
                return
            self._control.report(self.round, (self.round - 1) / self._rounds)
            yield move

    def _priced(self, move: Move, refit: bool, change_below: float) -> dict[int, PricedRoute]:
        """The move's routes, or none if one breaks a rule or they add too much to the cost."""
        room = sum(self._solution[truck].cost for truck in move) + change_below
        least = {truck: self._decoder.least_cost(encoded) if refit else 0 for truck, encoded in move.items()}
        if sum(least.values()) >= room:
            return {}
        routes = {}
        for truck, encoded in move.items():
            del least[truck]
            if not (priced := self._decoder.price(encoded, room - sum(least.values()), refit=refit)):
                return {}
            routes[truck] = priced
            room -= priced.cost
        return routes

    def _apply(self, routes: dict[int, PricedRoute]) -> None:
        for truck, priced in routes.items():
            self._solution[truck] = priced

    def _cost(self) -> float:
        return sum(priced.cost for priced in self._solution)

    def _keep_if_best(self) -> bool:
        better = self._cost() < self._best_cost - TOLERANCE
        if better:
            self._best, self._best_cost = list(self._solution), self._cost()
            self._control.found(self._unserved, self._best_cost)
        return better
