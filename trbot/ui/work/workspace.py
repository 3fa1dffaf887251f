"""One planner's work. All their tabs share it, and every change is on disk before it is shown."""

import secrets
import threading
import time
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Literal

from trbot.demo import demo_scenario
from trbot.editing import PlanChanges
from trbot.errors import InputError
from trbot.scenario import Layout, Order, PlannedDay, Scenario, locate
from trbot.spreadsheets import Imported
from trbot.ui.work.history import History, HistoryEntry
from trbot.ui.work.imports import Upload
from trbot.ui.work.jobs import Job, stop_and_wait
from trbot.ui.work.kept_results import KeptResults
from trbot.ui.work.state import Backdrop, Offer, Solved, UndoStep
from trbot.ui.work.store import Store
from trbot.ui.work.stored import delete_folder

JobKind = Literal["plan", "alternative", "study", "town", "case", "solver"]

_STOP_SECONDS = 10


class Workspace:
    """A scenario with its plan, its undo history, its jobs and their `results`, stored in `folder`.

    Collections are replaced and never changed in place, so a page may read them while a job writes.
    """

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.lock = threading.RLock()
        self.last_seen = time.monotonic()
        self.jobs: dict[JobKind, Job] = {}
        self._load()

    def _load(self) -> None:
        self._store = store = Store(self.folder)
        self.step, self.backdrop = store.load_work() or (UndoStep(demo_scenario()), Backdrop())
        self.results = KeptResults(store, self.lock, self._drop_unused_towns)
        self.history = store.load_history()
        self.load_errors = store.load_errors
        self.offer: Offer | None = None
        self.auto_planned = ""  # the fingerprint of the last scenario that was planned without a click
        self.waiting_orders: tuple[Order, ...] = ()  # read from a file, for a town that is still to come
        self.waiting_file: Upload | None = None  # of addresses, which can be found only in a town that is still to come
        self.waiting_import: Imported[Order] | None = None  # the file of `waiting_orders`, with its date and depot
        self.last_gestures: dict[str, int] = {}  # the number of the last one handled, for each map in a browser
        self.load_id = secrets.token_hex(4)  # tells gestures that were made before `last_gestures` was last emptied
        self._in_memory: set[Solved] = set()  # the plans whose travel times may still be held
        self._located: tuple[Scenario, Layout] | None = None
        self._drop_unused_towns()

    @property
    def scenario(self) -> Scenario:
        """The inputs as they now stand."""
        return self.step.scenario

    @property
    def planned(self) -> PlannedDay | None:
        """The latest plan, which may be for earlier inputs."""
        solved = self.step.solved
        return solved.planned if solved else None

    @property
    def is_stale(self) -> bool:
        """Whether the inputs have changed since the plan was made."""
        step = self.step
        return step.solved is not None and not step.is_planned

    @property
    def baseline(self) -> Solved | None:
        """The plan that the current one's changes are measured from."""
        return self.step.baseline

    @property
    def unsaved(self) -> dict[str, str]:
        """For each part that is not on disk, why."""
        return self._store.unsaved

    @property
    def changes(self) -> PlanChanges | None:
        """How the plan differs from the one before it; None if there is none to compare it with."""
        step = self.step
        return step.solved.changes_from(step.baseline) if step.solved and step.baseline else None

    def layout_of(self, scenario: Scenario) -> Layout:
        """Where a scenario's places meet the streets. The last answer is cached."""
        located = self._located
        if located is None or located[0] is not scenario:
            located = self._located = (scenario, locate(scenario))
        return located[1]

    def edit(self, label: str, change: Callable[[Scenario], Scenario], *, keeps_plan: bool = False) -> None:
        """Apply `change` to the scenario as one undo step, named by `label` ("adding a stop").

        The plan goes stale, unless `keeps_plan` says that the change has no bearing on it.
        """
        with self.lock:
            step, solved = self.step, self.step.solved
            if (after := change(step.scenario)) != step.scenario:
                if solved and keeps_plan and step.is_planned:
                    solved = Solved(after, solved.plan)
                self.open(label, after, solved, step.baseline)

    def open(
        self, label: str, scenario: Scenario, solved: Solved | None = None, baseline: Solved | None = None
    ) -> None:
        """Replace the scenario and the plan together, as one undo step. The plan's changes are from `baseline`."""
        with self.lock:
            self.history.record(self.step)
            self._go_to(UndoStep(scenario, solved, label, baseline))

    def adopt(self, label: str, solved: Solved) -> None:
        """Make a plan and its inputs the current ones, as one undo step, and show its changes from the plan before."""
        with self.lock:
            self.stop("plan", "alternative")
            self.open(label, solved.scenario, solved, _comparable(self.step.solved, solved))

    @property
    def undo_label(self) -> str | None:
        """The edit that Undo would take back, or None."""
        return self.step.label if self.history.past else None

    @property
    def redo_label(self) -> str | None:
        """The edit that Redo would make again, or None."""
        return next((entry.label for entry in self.history.future[-1:]), None)

    def undo(self) -> None:
        """Go back one step, if there is one."""
        with self.lock:
            self._travel(self.history.past, self.history.future)

    def redo(self) -> None:
        """Go forward one step, if there is one."""
        with self.lock:
            self._travel(self.history.future, self.history.past)

    def discard_history(self) -> None:
        """Delete the steps that could be undone or redone, from the disk too."""
        with self.lock:
            self.history = History()
            self._go_to(self.step)
            self._drop_unused_towns()

    def receive(self, solved: Solved, baseline: Solved | None = None) -> None:
        """Take a finished plan, whose changes are shown against `baseline`.

        It also goes to each undo step that has the same inputs and no plan for them. It replaces a current plan
        only if it is better, and then as an undo step, since drivers may have been told the old one.
        """
        baseline = _comparable(baseline, solved)

        def given(step: UndoStep) -> UndoStep:
            waits_for_it = solved.is_for(step.scenario) and not step.is_planned
            return replace(step, solved=solved, baseline=baseline) if waits_for_it else step

        with self.lock:
            self.history.revise(given)
            step = self.step
            current = step.solved if step.solved and step.is_planned and step.solved.fits else None
            if current is None and solved.scenario.town == step.scenario.town:
                self._go_to(replace(step, solved=solved, baseline=baseline))
            elif current is None or not solved.is_for(step.scenario):
                self._save()
            elif solved.beats(current):
                self.open("improving the plan", step.scenario, solved, baseline)
            else:
                self._go_to(replace(step, baseline=baseline))

    def show_demo_plan(self, solved: Solved) -> None:
        """Take the plan that comes with a demo, and write nothing, so that a mere visit leaves no folder."""
        with self.lock:
            self.step = replace(self.step, solved=solved)

    def unreadable_files(self) -> list[Path]:
        """The stored files that could not be opened, and were set aside."""
        return self._store.unreadable_files()

    def delete_all(self) -> None:
        """Stop the jobs, delete the folder, forget what could be undone, and start again on the demo."""
        self.stop_and_wait(*self.jobs)
        with self.lock:
            if any(map(self.running, self.jobs)):  # it would store its result afterwards
                raise InputError("A job is still stopping, so nothing was deleted. Try again in a moment.")
            delete_folder(self.folder)
            self.jobs = {}
            self._load()

    def set_backdrop(self, backdrop: Backdrop) -> None:
        """Choose the map tiles. This is stored, but is no undo step."""
        with self.lock:
            self.backdrop = backdrop
            self._go_to(self.step)

    def start_job(self, kind: JobKind, message: str, work: Callable[[Job], None]) -> Job:
        """Run `work` in the background. A workspace runs one job of each kind: a new one stops the one before it."""
        with self.lock:
            if earlier := self.running(kind):
                earlier.stop_requested.set()
            self.jobs = self.jobs | {kind: Job(work, message, follows=earlier)}
            return self.jobs[kind]

    def stop(self, *kinds: JobKind) -> None:
        """Ask the jobs of these kinds to stop, without waiting for them."""
        for job in filter(None, map(self.running, kinds)):
            job.stop_requested.set()

    def stop_and_wait(self, *kinds: JobKind) -> None:
        """As `stop`, and give them a few seconds to end."""
        stop_and_wait(list(filter(None, map(self.running, kinds))), _STOP_SECONDS)

    def running(self, kind: JobKind) -> Job | None:
        """The job of this kind, if it has not ended."""
        job = self.jobs.get(kind)
        return job if job and job.running else None

    def _go_to(self, step: UndoStep) -> None:
        left, self.step = self.step, step
        if left.solved is not step.solved:
            wanted = set(filter(None, [step.solved, step.baseline, left.solved]))
            for solved in self._in_memory.union(filter(None, [left.baseline])) - wanted:
                solved.release_travel_times()
            self._in_memory = wanted
        self._save()

    def _save(self) -> None:
        with self._store.saving("work"):
            self._store.save_work(self.step, self.backdrop)
            self._store.save_history(self.history)

    def _travel(self, towards: list[HistoryEntry], behind: list[HistoryEntry]) -> None:
        if towards:
            entry = towards.pop()
            step = entry.step or self._store.load_step(entry)
            behind.append(HistoryEntry.of(self.step))
            self._go_to(step)

    def _drop_unused_towns(self) -> None:
        if not self.unsaved and not self.running("study"):  # or the disk may name towns that memory no longer does
            steps = [HistoryEntry.of(self.step), *self.history.entries]
            self._store.drop_towns_except(self.results.towns.union(*(entry.towns for entry in steps)))


def _comparable(before: Solved | None, after: Solved) -> Solved | None:
    return before if before and before.is_like(after.scenario) else None
