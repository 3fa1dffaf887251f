"""The paper's VNS as published, the baseline for ours. docs/paper.md lists where its text left a choice."""

import math
import random
import threading
from collections.abc import Callable, Iterator, Sequence

from trbot.errors import InputError
from trbot.model import Instance, Plan
from trbot.model.assemble import assemble_plan
from trbot.model.instance import TOLERANCE
from trbot.solver.methods.paper_crews import Crew, Crews, first_crews
from trbot.solver.methods.paper_moves import NEIGHBOURHOODS, Move
from trbot.solver.methods.roads import Roads, nearest_stops
from trbot.solver.result import Result
from trbot.solver.run_control import OnProgress, RunControl

ROUNDS = 10
FAILURES_BEFORE_SHAKE = 2
TIME_LIMIT = 3600  # seconds, as in the paper

Neighbourhood = Callable[[Crews, Sequence[Crew], int], Iterator[Move]]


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
    watch = RunControl(TIME_LIMIT if seconds is None else seconds, progress, stop)
    crews = Crews(instance)
    _require_supported(instance, crews.roads)
    search = _Search(crews, random.Random(seed), watch, ROUNDS if iterations is None else iterations)
    routes = [crews.route(crew) for crew in search.run() if crew.customers]
    return watch.result(instance, assemble_plan(instance, routes), search.round)


def _require_supported(instance: Instance, roads: Roads) -> None:
    if instance.policy == "waiting":
        raise InputError("The paper's method drives on while robots are out, which 'waiting' forbids. Use 'vns'.")
    for customer, stop in zip(instance.customers, nearest_stops(instance, roads), strict=True):
        if stop is None and customer.door_stop is not None:
            raise InputError(
                f"The paper's method delivers by robot only, and customer {customer.id} needs the driver. Use 'vns'."
            )


class _Search:
    def __init__(self, crews: Crews, chance: random.Random, watch: RunControl, rounds: int) -> None:
        self._crews, self._chance, self._watch, self._rounds = crews, chance, watch, rounds
        self._fleet = first_crews(crews)
        self._unserved = len(crews.instance.customers) - sum(len(crew.customers) for crew in self._fleet)
        self._best, self._best_cost = self._fleet, math.inf
        self._keep_if_best()
        self.round = 0

    def run(self) -> list[Crew]:
        failures = 0
        while self.round < self._rounds and not self._watch.over:
            self.round += 1
            best_before = self._best_cost
            for neighbourhood in NEIGHBOURHOODS:
                self._descend(neighbourhood)
                failures += not self._keep_if_best()
                if failures == FAILURES_BEFORE_SHAKE:
                    self._shake(self._chance.choice(NEIGHBOURHOODS))
                    failures = 0
            if abs(self._cost() - best_before) <= TOLERANCE:
                break
        self._keep_if_best()
        return self._best

    def _descend(self, neighbourhood: Neighbourhood) -> None:
        """One pass over the trucks, each taking its best move for as long as that is a gain."""
        for truck in range(len(self._fleet)):
            while move := min(self._moves(neighbourhood, truck), key=self._change, default=None):
                if self._change(move) > -TOLERANCE:
                    break
                self._apply(move)

    def _shake(self, neighbourhood: Neighbourhood) -> None:
        moves = [move for truck in range(len(self._fleet)) for move in self._moves(neighbourhood, truck)]
        self._chance.shuffle(moves)
        self._apply(next((move for move in moves if TOLERANCE < abs(self._change(move)) < math.inf), {}))

    def _moves(self, neighbourhood: Neighbourhood, truck: int) -> Iterator[Move]:
        for move in neighbourhood(self._crews, self._fleet, truck):
            if self._watch.over:
                return
            self._watch.report(self.round, (self.round - 1) / self._rounds)
            yield move

    def _change(self, move: Move) -> float:
        return sum(self._crews.cost(crew) - self._crews.cost(self._fleet[truck]) for truck, crew in move.items())

    def _apply(self, move: Move) -> None:
        self._fleet = [move.get(truck, crew) for truck, crew in enumerate(self._fleet)]

    def _cost(self) -> float:
        return sum(map(self._crews.cost, self._fleet))

    def _keep_if_best(self) -> bool:
        better = self._cost() < self._best_cost - TOLERANCE
        if better:
            self._best, self._best_cost = self._fleet, self._cost()
            self._watch.found(self._unserved, self._best_cost)
        return better
