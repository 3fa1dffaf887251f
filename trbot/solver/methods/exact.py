"""The paper's mixed-integer model on OR-Tools CP-SAT: a lower bound and, on small instances, a proof."""

import threading
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from trbot.errors import InputError, RuleError, TrbotError
from trbot.model import Instance, Plan, check_plan
from trbot.model.assemble import assemble_plan
from trbot.solver.methods.exact_units import horizon, time_unit, weight_unit
from trbot.solver.result import Result
from trbot.solver.run_control import REPORT_EVERY, OnProgress, RunControl

if TYPE_CHECKING:
    from trbot.solver.methods.exact_model import Formulation

TIME_LIMIT = 600  # seconds
HINT_SECONDS = 2
MOST_CHOICES = 50_000
LONGEST_HORIZON = 10**10  # steps; sums of such times stay inside CP-SAT's 64 bits


def require_supported(instance: Instance) -> None:
    """Raise, naming the cause, unless OR-Tools is there and the model covers this instance."""
    require_ortools()
    if instance.policy != "moving":
        raise InputError(
            f"The exact method models only the policy 'moving', not '{instance.policy}'. Change it, or use 'vns'."
        )
    if door := next((customer for customer in instance.customers if customer.door_stop is not None), None):
        raise InputError(
            f"The exact method does not model deliveries by the driver, and customer {door.id} has a door_stop. "
            "Remove the door stops, or use 'vns'."
        )
    stops, customers = len(instance.stops), len(instance.customers)
    if min(instance.fleet.trucks, customers) * stops * (stops + 2 * customers) > MOST_CHOICES:
        raise InputError(f"{customers} customers and {stops} stops are too many for the exact method. Use 'vns'.")
    heaviest = max((customer.weight for customer in instance.customers), default=0)
    if max(time_unit(instance)(horizon(instance)), weight_unit(instance)(heaviest)) > LONGEST_HORIZON:
        raise InputError("The times or weights are too large for the exact method. Write null for no way through.")


def require_ortools() -> None:
    try:
        import ortools.sat.python.cp_model  # noqa: F401
    except ImportError as error:
        raise TrbotError("The exact method needs OR-Tools. Install it with: pip install ortools") from error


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
    """Improve on `start` until the plan is proven or the time is up.

    The bound holds for every plan that serves as many customers as the one returned.
    """
    watch = RunControl(TIME_LIMIT if seconds is None else seconds, progress, stop)
    require_supported(instance)
    from trbot.solver.methods.exact_model import Formulation

    search = _ExactSearch(Formulation(instance), _first_plan(instance, start), watch, seed, workers)
    bound, proven = search.run()
    return replace(watch.result(instance, search.best), bound=bound, proven=proven)


def _first_plan(instance: Instance, start: Plan | None) -> Plan:
    if start is not None:
        try:
            check_plan(instance, start)
        except RuleError:
            start = None
    return assemble_plan(instance, start.routes if start else ())


class _ExactSearch:
    def __init__(self, formulation: "Formulation", start: Plan, watch: RunControl, seed: int, workers: int) -> None:
        self._formulation, self._watch, self._seed, self._workers = formulation, watch, seed, workers
        self.best = start
        watch.found(*start.rank)

    def run(self) -> tuple[float, bool]:
        """Serve as many as can be served, then lower the cost. Returns the bound, and whether both are proven."""
        formulation, model = self._formulation, self._formulation.model
        if not formulation.trucks:
            return 0, True
        served = sum(formulation.served)
        serves_most = not self.best.unserved or self._minimise(-served, self._watch.limit / 2)[1]
        model.add(served >= len(formulation.served) - len(self.best.unserved))
        bound, cheapest = self._minimise(formulation.cost, self._watch.limit)
        return self.best.cost if cheapest else min(max(bound, 0), self.best.cost), serves_most and cheapest

    def _minimise(self, objective: Any, until: float) -> tuple[float, bool]:
        from ortools.sat.python import cp_model

        formulation, watch = self._formulation, self._watch
        formulation.model.minimize(objective)
        formulation.hint(self.best, min(HINT_SECONDS, max(0, until - watch.seconds)))
        solver = cp_model.CpSolver()
        solver.parameters.max_time_in_seconds = max(0, until - watch.seconds)
        solver.parameters.num_workers = self._workers
        # Proofs need the cuts of the full linear relaxation: the first line sets it for one worker, the next for more.
        solver.parameters.linearization_level = 2
        solver.parameters.extra_subsolvers.append("max_lp")
        solver.parameters.random_seed = self._seed % 2**31
        solver.parameters.absolute_gap_limit = 1e-7
        solver.parameters.catch_sigint_signal = False
        keep = self._keep

        class Keeper(cp_model.CpSolverSolutionCallback):
            def on_solution_callback(self) -> None:
                keep(self)

        with ThreadPoolExecutor(1) as pool:
            solving = pool.submit(solver.solve, formulation.model, Keeper())
            try:
                while not watch.stopped and wait([solving], REPORT_EVERY).not_done:
                    watch.report()
            finally:
                # A request that comes before the search has begun is lost, so repeat it.
                while not solving.done():
                    solver.stop_search()
                    wait([solving], REPORT_EVERY)
        status = solving.result()
        if status in (cp_model.MODEL_INVALID, cp_model.INFEASIBLE):
            raise TrbotError(f"CP-SAT rejected the model ({solver.status_name(status)}). Use the method 'vns'.")
        return solver.best_objective_bound, status == cp_model.OPTIMAL

    def _keep(self, solution: Any) -> None:
        plan = assemble_plan(self._formulation.instance, self._formulation.routes(solution))
        if plan.rank < self.best.rank:
            self.best = plan
            self._watch.found(*plan.rank)
