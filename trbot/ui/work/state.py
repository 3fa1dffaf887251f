"""What a workspace holds."""

from dataclasses import dataclass
from functools import cached_property

from trbot.delays import judge_plan
from trbot.editing import Alternative, PlanChanges, plan_changes
from trbot.errors import TrbotError
from trbot.model import Plan
from trbot.report import Figure, key_figures
from trbot.scenario import PlannedDay, Scenario, on_time_target_of, prepare


class Solved:
    """A plan with the scenario that it was made for. Their travel times are large, and worked out only when needed."""

    def __init__(self, scenario: Scenario, plan: Plan, planned: PlannedDay | None = None) -> None:
        self.scenario, self.plan, self._planned = scenario, plan, planned
        self._changes: tuple[Plan, PlanChanges | None] | None = None
        self.fits = True  # until `planned` finds otherwise

    @classmethod
    def of(cls, planned: PlannedDay) -> "Solved":
        """Wrap a day that is already prepared and checked."""
        return cls(planned.scenario, planned.plan, planned)

    @property
    def planned(self) -> PlannedDay | None:
        """The plan with its day and schedule. None if it no longer fits, as when a release reads streets anew."""
        planned = self._planned
        if planned is None and self.fits:
            try:
                planned = self._planned = PlannedDay(prepare(self.scenario), self.plan)
            except TrbotError:
                self.fits = False
        return planned

    @cached_property
    def figures(self) -> dict[str, Figure] | None:
        """The plan's key figures, or None if it no longer fits."""
        planned = self.planned
        return key_figures(planned) if planned else None

    def changes_from(self, other: "Solved") -> PlanChanges | None:
        """How this plan differs from that one; None if either no longer fits. The last answer is cached."""
        known = self._changes
        if known is None or known[0] is not other.plan:
            before, after = other.planned, self.planned
            known = self._changes = (other.plan, plan_changes(before, after) if before and after else None)
        return known[1]

    def is_for(self, scenario: Scenario) -> bool:
        """Whether the plan was made for exactly these inputs."""
        return self.scenario.fingerprint == scenario.fingerprint

    def is_same(self, other: "Solved") -> bool:
        """Whether both are the same routes for the same inputs."""
        return self.is_for(other.scenario) and self.plan.routes == other.plan.routes

    def is_like(self, other: Scenario) -> bool:
        """Whether that is much the same day: the same town and currency, and half the orders at the same places."""
        mine, theirs = ({order.point for order in one.orders} for one in (self.scenario, other))
        towns_and_currencies = {(one.town.key, one.settings.currency) for one in (self.scenario, other)}
        return len(towns_and_currencies) == 1 and 2 * len(mine & theirs) >= max(len(mine), len(theirs))

    def beats(self, other: "Solved") -> bool:
        """Of two plans for the same inputs, whether this is the better: by orders served, on-time target, then cost."""
        target = on_time_target_of(self.scenario.settings)
        if target.share and self.planned and (planned := other.planned):
            mine, theirs = (judge_plan(planned.instance, one.plan, target) for one in (self, other))
            return mine.rank < theirs.rank
        return self.fits and self.plan.rank < other.plan.rank

    def release_travel_times(self) -> None:
        """Free the memory of the prepared day. `planned` works it out again when asked."""
        self._planned = None


@dataclass(frozen=True, eq=False)
class UndoStep:
    """One state of the work, to undo or redo to. `label` names the edit that led to it.

    `baseline` is the plan that the changes of `solved` are measured from.
    """

    scenario: Scenario
    solved: Solved | None = None
    label: str = ""
    baseline: Solved | None = None

    @property
    def is_planned(self) -> bool:
        """Whether the step's plan was made for the step's own scenario."""
        return self.solved is not None and self.solved.is_for(self.scenario)


@dataclass(frozen=True)
class Offer:
    """Another plan for the day of `against`. `action` is its button, and `label` its undo step."""

    against: Solved
    alternative: Alternative
    action: str
    label: str


@dataclass(frozen=True)
class Backdrop:
    """Map tiles under the plan. An empty `url` stands for the server's own setting. `credit` names their maker."""

    shown: bool = False
    url: str = ""
    credit: str = ""
