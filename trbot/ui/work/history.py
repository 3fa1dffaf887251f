"""The steps that Undo and Redo lead to."""

from collections.abc import Callable
from dataclasses import dataclass, field

from trbot.ui.work.state import UndoStep

MOST_UNDOS = 100


@dataclass(eq=False)
class HistoryEntry:
    """A step of the history. `file` is empty until it is stored, and after a restart `step` is None until needed."""

    label: str
    towns: list[str]  # the keys of those that the step needs
    file: str = ""
    step: UndoStep | None = None

    @classmethod
    def of(cls, step: UndoStep) -> "HistoryEntry":
        """An entry for a step that is in memory."""
        towns = {part.scenario.town.key for part in (step, step.solved) if part}
        return cls(step.label, sorted(towns), step=step)


@dataclass
class History:
    """The steps before and after the current one. The nearest is the last of each list."""

    past: list[HistoryEntry] = field(default_factory=list)
    future: list[HistoryEntry] = field(default_factory=list)

    @property
    def entries(self) -> list[HistoryEntry]:
        """Those of both directions."""
        return [*self.past, *self.future]

    def record(self, step: UndoStep) -> None:
        """Add the step that an edit leaves behind. Nothing can be redone after that."""
        self.past, self.future = [*self.past, HistoryEntry.of(step)][-MOST_UNDOS:], []

    def revise(self, change: Callable[[UndoStep], UndoStep]) -> None:
        """Apply `change` to each step that is in memory."""
        for entries in (self.past, self.future):
            for index, entry in enumerate(entries):
                if entry.step and (changed := change(entry.step)) is not entry.step:
                    entries[index] = HistoryEntry.of(changed)
