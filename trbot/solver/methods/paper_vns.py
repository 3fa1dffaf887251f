"""The paper's VNS as published, the baseline for ours. docs/paper.md lists where its text left a choice."""

import math
import random
import threading
from collections.abc import Callable, Iterator, Sequence

from trbot.errors import InputError
from trbot.model import Instance, Plan
from trbot.model.assemble import assemble_plan
from trbot.model.instance import TOLERANCE
from trbot.solver.methods.coverage import BASIC_RULES, require_known_rules
from trbot.solver.methods.paper_encoding import EncodedRoute, RouteDecoder, first_solution
from trbot.solver.methods.paper_moves import NEIGHBOURHOODS, Move
from trbot.solver.methods.roads import Roads, nearest_stops
from trbot.solver.result import Result
from trbot.solver.run_control import OnProgress, RunControl

ROUNDS = 10
FAILURES_BEFORE_SHAKE = 2
TIME_LIMIT = 3600  # seconds, as in the paper

Neighbourhood = Callable[[RouteDecoder, Sequence[EncodedRoute], int], Iterator[Move]]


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
    control = RunControl(TIME_LIMIT if seconds is None else seconds, progress, stop)
    require_known_rules(instance, "paper", BASIC_RULES)
    decoder = RouteDecoder(instance)
    _require_supported(instance, decoder.roads)
    search = _PaperSearch(decoder, random.Random(seed), control, ROUNDS if iterations is None else iterations)
    routes = [decoder.route(encoded) for encoded in search.run() if encoded.customers]
    return control.result(instance, assemble_plan(instance, routes), search.round)


def _require_supported(instance: Instance, roads: Roads) -> None:
    if instance.policy == "waiting":
        raise InputError("The paper's method drives on while robots are out, which 'waiting' forbids. Use 'vns'.")
    for customer, stop in zip(instance.customers, nearest_stops(instance, roads), strict=True):
        if stop is None and customer.door_stop is not None:
            raise InputError(
                f"The paper's method delivers by robot only, and customer {customer.id} needs the driver. Use 'vns'."
            )


class _PaperSearch:
    def __init__(self, decoder: RouteDecoder, rng: random.Random, control: RunControl, rounds: int) -> None:
        self._decoder, self._rng, self._control, self._rounds = decoder, rng, control, rounds
        self._solution = first_solution(decoder)
        self._unserved = len(decoder.instance.customers) - sum(len(encoded.customers) for encoded in self._solution)
        self._best, self._best_cost = self._solution, math.inf
        self._keep_if_best()
        self.round = 0

    def run(self) -> list[EncodedRoute]:
        """Try each neighbourhood once a round, until the rounds are over or one ends where the last did."""
        failures = 0
        while self.round < self._rounds and not self._control.over:
            self.round += 1
            best_before = self._best_cost
            for neighbourhood in NEIGHBOURHOODS:
                self._descend(neighbourhood)
                failures += not self._keep_if_best()
                if failures == FAILURES_BEFORE_SHAKE:
                    self._shake(self._rng.choice(NEIGHBOURHOODS))
                    failures = 0
            if abs(self._cost() - best_before) <= TOLERANCE:
                break
        self._keep_if_best()
        return self._best

    def _descend(self, neighbourhood: Neighbourhood) -> None:
        """One pass over the trucks, each taking its best move for as long as that is a gain."""
        for truck in range(len(self._solution)):
            while move := min(self._moves(neighbourhood, truck), key=self._change, default=None):
                if self._change(move) > -TOLERANCE:
                    break
                self._apply(move)

    def _shake(self, neighbourhood: Neighbourhood) -> None:
        moves = [move for truck in range(len(self._solution)) for move in self._moves(neighbourhood, truck)]
        self._rng.shuffle(moves)
        self._apply(next((move for move in moves if TOLERANCE < abs(self._change(move)) < math.inf), {}))

    def _moves(self, neighbourhood: Neighbourhood, truck: int) -> Iterator[Move]:
        for move in neighbourhood(self._decoder, self._solution, truck):
            if self._control.over:
                return
            self._control.report(self.round, (self.round - 1) / self._rounds)
            yield move

    def _change(self, move: Move) -> float:
        return sum(
            self._decoder.cost(encoded) - self._decoder.cost(self._solution[truck]) for truck, encoded in move.items()
        )

    def _apply(self, move: Move) -> None:
        self._solution = [move.get(truck, encoded) for truck, encoded in enumerate(self._solution)]

    def _cost(self) -> float:
        return sum(map(self._decoder.cost, self._solution))

    def _keep_if_best(self) -> bool:
        better = self._cost() < self._best_cost - TOLERANCE
        if better:
            self._best, self._best_cost = self._solution, self._cost()
            self._control.found(self._unserved, self._best_cost)
        return better
