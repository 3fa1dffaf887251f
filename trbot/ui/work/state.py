"""What a workspace holds."""

from dataclasses import dataclass
from functools import cached_property

from trbot.errors import TrbotError
from trbot.model import Plan
from trbot.report import Figure, key_figures
from trbot.scenario import PlannedDay, Scenario, prepare
from trbot.study import Comparison, Sweep

Study = Sweep | Comparison


class Solved:
    """A plan with the scenario that it was made for. Their travel times are large, and worked out only when needed."""

    def __init__(self, scenario: Scenario, plan: Plan, planned: PlannedDay | None = None) -> None:
        self.scenario, self.plan, self._planned = scenario, plan, planned
        self._fits = True

    @classmethod
    def of(cls, planned: PlannedDay) -> "Solved":
        return cls(planned.scenario, planned.plan, planned)

    @property
    def planned(self) -> PlannedDay | None:
        """None if the plan no longer fits, as when a new release reads the streets differently."""
        planned = self._planned
        if planned is None and self._fits:
            try:
                planned = self._planned = PlannedDay(prepare(self.scenario), self.plan)
            except TrbotError:
                self._fits = False
        return planned

    @cached_property
    def figures(self) -> dict[str, Figure] | None:
        planned = self.planned
        return key_figures(planned) if planned else None

    def is_for(self, scenario: Scenario) -> bool:
        return self.scenario.fingerprint == scenario.fingerprint

    def is_like(self, other: "Solved") -> bool:
        """Whether the two serve much the same day, so that the change from one to the other means something."""
        mine, theirs = ({order.point for order in one.scenario.orders} for one in (self, other))
        towns_and_currencies = {(one.scenario.town.key, one.scenario.settings.currency) for one in (self, other)}
        return len(towns_and_currencies) == 1 and 2 * len(mine & theirs) >= max(len(mine), len(theirs))

    def beats(self, other: "Solved") -> bool:
        return self._fits and self.plan.rank < other.plan.rank

    def put_away(self) -> None:
        self._planned = None


@dataclass(frozen=True, eq=False)
class UndoStep:
    """One state of the work, to undo or redo to. `label` names the edit that led to it."""

    scenario: Scenario
    solved: Solved | None = None
    label: str = ""

    @property
    def is_planned(self) -> bool:
        return self.solved is not None and self.solved.is_for(self.scenario)


@dataclass(frozen=True)
class Backdrop:
    """Map tiles under the plan. An empty `url` stands for the server's own setting."""

    shown: bool = False
    url: str = ""
