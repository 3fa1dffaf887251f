"""The mixed-integer model on OR-Tools CP-SAT: a lower bound and, on small instances, a proof."""

import threading
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from trbot.errors import InputError, RuleError, TrbotError
from trbot.model import Customer, Fleet, Instance, Plan, check_plan
from trbot.model.assemble import assemble_plan
from trbot.model.instance import TOLERANCE
from trbot.solver.methods.coverage import BASIC_RULES, KnownFields, require_known_rules
from trbot.solver.methods.exact_nodes import VisitGraph
from trbot.solver.methods.exact_units import Units, horizon
from trbot.solver.result import Result
from trbot.solver.run_control import REPORT_EVERY, OnProgress, RunControl

if TYPE_CHECKING:
    from trbot.solver.methods.exact_model import Formulation

TIME_LIMIT = 600  # seconds
HINT_SECONDS = 2
MOST_CHOICES = 50_000
MOST_STEPS = 10**10  # of a time or a weight; sums of such numbers stay inside CP-SAT's 64 bits
FURTHER_RULES: KnownFields = {
    Instance: "other_fleets walk_out walk_between robot_between same_door_service",
    Fleet: "depot opens longest paid volume reloads reload_time carry driver_break costs truck_time "
    "robot_parcels robot_pace robot_wait launch_time rejoin_time",
    Customer: "volume latest lateness closed release skip_cost fleets",
}


def require_supported(instance: Instance) -> None:
    """Raise, naming the cause, unless OR-Tools is there and the model covers this instance."""
    require_ortools()
    require_known_rules(instance, "exact", BASIC_RULES, FURTHER_RULES)
    graphs = [VisitGraph(instance, index) for index in range(len(instance.fleets))]
    customers = len(instance.customers)
    if (
        sum(min(graph.fleet.trucks, customers) * graph.end * (graph.end + 2 * customers) for graph in graphs)
        > MOST_CHOICES
    ):
        raise InputError(
            f"{customers} customers and {len(instance.stops)} stops are too many for the exact method "
            f"under the policy '{instance.policy}'. Use 'vns'."
        )
    prices = (instance.prices(graph.fleet_index) for graph in graphs if graph.may_return)
    if any(each.truck_standing > each.truck_driving for each in prices):
        raise InputError(
            "Where truck_standing costs more than truck_driving, a truck gains by driving in circles, so the exact "
            "method needs the policy 'moving'. Change either, or use 'vns'."
        )
    units, last = Units(instance), horizon(instance, max(graph.end for graph in graphs))
    sizes = (max(units.weight(customer.weight), units.volume(customer.volume)) for customer in instance.customers)
    if max([units.time(last), *sizes]) > MOST_STEPS:
        raise InputError("The times or weights are too large for the exact method. Write null for no way through.")


def require_ortools() -> None:
    """Raise a `TrbotError` that says how to install OR-Tools, if it is missing."""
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
    control = RunControl(TIME_LIMIT if seconds is None else seconds, progress, stop)
    require_supported(instance)
    from trbot.solver.methods.exact_model import Formulation

    search = _ExactSearch(Formulation(instance), _first_plan(instance, start), control, seed, workers)
    bound, proven = search.run()
    return replace(control.result(instance, search.best), bound=bound, proven=proven)


def _first_plan(instance: Instance, start: Plan | None) -> Plan:
    if start is not None:
        try:
            check_plan(instance, start)
        except RuleError:
            start = None
    return assemble_plan(instance, start.routes if start else ())


class _ExactSearch:
    def __init__(self, formulation: "Formulation", start: Plan, control: RunControl, seed: int, workers: int) -> None:
        self._formulation, self._control, self._seed, self._workers = formulation, control, seed, workers
        self.best = start
        control.found(*start.rank)

    def run(self) -> tuple[float, bool]:
        """Serve as many as can be served, then lower the cost. Returns the bound, and whether both are proven."""
        formulation = self._formulation
        if not formulation.trucks:
            return self.best.cost, True
        fewest = self._minimise(formulation.unserved, self._control.limit / 2) if self.best.rank[0] else 0
        formulation.model.add(formulation.unserved <= self.best.rank[0])
        bound = self._minimise(formulation.cost, self._control.limit)
        unserved, cost = self.best.rank
        is_cheapest = cost <= bound + TOLERANCE * max(1, cost)
        return cost if is_cheapest else bound, is_cheapest and unserved <= fewest + TOLERANCE

    def _minimise(self, objective: Any, until: float) -> float:
        """Search until that many seconds of the run are spent, keeping each better plan. Returns a lower bound."""
        from ortools.sat.python import cp_model

        formulation, control = self._formulation, self._control
        formulation.model.minimize(objective)
        formulation.hint(self.best, min(HINT_SECONDS, max(0, until - control.seconds)))
        solver = cp_model.CpSolver()
        solver.parameters.max_time_in_seconds = max(0, until - control.seconds)
        solver.parameters.num_workers = self._workers
        # Proofs need the cuts of the full linear relaxation: the first line sets it for one worker, the next for more.
        solver.parameters.linearization_level = 2
        solver.parameters.extra_subsolvers.append("max_lp")
        solver.parameters.random_seed = self._seed % 2**31
        solver.parameters.absolute_gap_limit = 1e-7
        solver.parameters.mip_max_activity_exponent = 62  # rounds the prices less, which would lower the bound
        solver.parameters.catch_sigint_signal = False
        keep = self._keep

        class PlanKeeper(cp_model.CpSolverSolutionCallback):
            def on_solution_callback(self) -> None:
                keep(self)

        with ThreadPoolExecutor(1) as pool:
            solving = pool.submit(solver.solve, formulation.model, PlanKeeper())
            try:
                while not control.stopped and wait([solving], REPORT_EVERY).not_done:
                    control.report()
            finally:
                # A request that comes before the search has begun is lost, so repeat it.
                while not solving.done():
                    solver.stop_search()
                    wait([solving], REPORT_EVERY)
        status = solving.result()
        if status in (cp_model.MODEL_INVALID, cp_model.INFEASIBLE):
            raise TrbotError(f"CP-SAT rejected the model ({solver.status_name(status)}). Use the method 'vns'.")
        return max(0, solver.best_objective_bound)

    def _keep(self, solution: Any) -> None:
        try:
            plan = assemble_plan(self._formulation.instance, self._formulation.routes(solution))
        except RuleError:
            if self._formulation.is_relaxed:
                return
            raise
        if plan.rank < self.best.rank:
            self.best = plan
            self._control.found(*plan.rank)
