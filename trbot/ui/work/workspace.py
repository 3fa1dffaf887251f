"""One planner's work. All their tabs share it, and every change is on disk before it is shown."""

import hashlib
import secrets
import threading
import time
from collections import deque
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Literal

from trbot import paths
from trbot.errors import InputError, TrbotError
from trbot.scenario import Layout, Order, PlannedDay, Scenario, demo_scenario, locate
from trbot.ui.work.imports import Upload
from trbot.ui.work.jobs import Job
from trbot.ui.work.state import Backdrop, Solved, Study, UndoStep
from trbot.ui.work.store import Store

JobKind = Literal["plan", "study", "town"]

MOST_UNDOS = 100
MOST_KEPT = 30
_IDLE_SECONDS = 8 * 3600  # after which a workspace leaves memory, and with it what could be undone


class Workspace:
    """Collections are replaced and never changed in place, so a page may read them while a job writes."""

    def __init__(self, folder: Path) -> None:
        self.lock = threading.RLock()
        self._store = store = Store(folder)
        self.step, self.backdrop = store.load_work() or (UndoStep(demo_scenario()), Backdrop())
        self.kept, self.studies = store.load_kept(), store.load_studies()
        store.drop_unread_towns()
        self.troubles = store.troubles
        self.unsaved: dict[str, str] = {}  # why a part is not on disk
        self.jobs: dict[JobKind, Job] = {}
        self.baseline: Solved | None = None  # the plan that the current one's changes are measured from
        self.planned_unasked = ""  # the fingerprint of the last day that was
        self.waiting_orders: tuple[Order, ...] = ()  # read from a file, for a town that is still to come
        self.waiting_file: Upload | None = None  # of addresses, which can be found only in a town that is still to come
        self.map_events: dict[str, int] = {}  # the last one handled, for each map in a browser
        self.sitting = secrets.token_hex(4)  # new whenever the workspace is read from disk, which forgets `map_events`
        self.last_seen = time.monotonic()
        self._past: deque[UndoStep] = deque(maxlen=MOST_UNDOS)
        self._future: list[UndoStep] = []
        self._located: tuple[Scenario, Layout] | None = None

    @property
    def scenario(self) -> Scenario:
        return self.step.scenario

    @property
    def planned(self) -> PlannedDay | None:
        """The latest plan, which may be for earlier inputs."""
        solved = self.step.solved
        return solved.planned if solved else None

    @property
    def is_stale(self) -> bool:
        step = self.step
        return step.solved is not None and not step.is_planned

    def layout_of(self, scenario: Scenario) -> Layout:
        located = self._located
        if located is None or located[0] is not scenario:
            located = self._located = (scenario, locate(scenario))
        return located[1]

    def edit(self, label: str, change: Callable[[Scenario], Scenario]) -> None:
        """Change the scenario, as one step that can be undone. The plan stays, and is stale."""
        with self.lock:
            before = self.scenario
            if (after := change(before)) != before:
                self.open(label, after, self.step.solved)

    def open(self, label: str, scenario: Scenario, solved: Solved | None = None) -> None:
        """Replace the scenario and the plan together."""
        with self.lock:
            self._past.append(self.step)
            self._future.clear()
            self._go_to(UndoStep(scenario, solved, label))

    @property
    def undo_label(self) -> str | None:
        return self.step.label if self._past else None

    @property
    def redo_label(self) -> str | None:
        return next((step.label for step in self._future[-1:]), None)

    def undo(self) -> None:
        with self.lock:
            if self._past:
                self._future.append(self.step)
                self._go_to(self._past.pop())

    def redo(self) -> None:
        with self.lock:
            if self._future:
                self._past.append(self.step)
                self._go_to(self._future.pop())

    def receive(self, solved: Solved, baseline: Solved | None = None) -> None:
        """Take a finished plan. If the work has moved on meanwhile, undoing back to its inputs finds it there."""

        def given(step: UndoStep) -> UndoStep:
            has_better = step.is_planned and step.solved is not None and step.solved.beats(solved)
            return replace(step, solved=solved) if solved.is_for(step.scenario) and not has_better else step

        with self.lock:
            self._past = deque(map(given, self._past), MOST_UNDOS)
            self._future = list(map(given, self._future))
            is_latest = not self.step.is_planned and solved.scenario.town == self.scenario.town
            step = replace(self.step, solved=solved) if is_latest else given(self.step)
            if step is not self.step:
                self._go_to(step)
                self.baseline = baseline if baseline and baseline.is_like(solved) else None

    def keep(self, name: str, solved: Solved) -> None:
        with self.lock:
            if not (name := name.strip()):
                raise InputError("Give the plan a name.")
            if name in self.kept:
                raise InputError(f"A plan is already kept as {name}. Choose another name, or delete that one.")
            if len(self.kept) >= MOST_KEPT:
                raise InputError(f"{MOST_KEPT} plans are kept, which is the limit. Delete one first.")
            self.kept = self.kept | {name: solved}
            self._save("kept", lambda: self._store.save_kept(self.kept))

    def discard(self, name: str) -> None:
        with self.lock:
            self.kept = {other: solved for other, solved in self.kept.items() if other != name}
            self._save("kept", lambda: self._store.save_kept(self.kept))

    def put_study(self, name: str, study: Study) -> None:
        with self.lock:
            self.studies = self.studies | {name: study}

    def save_studies(self) -> None:
        with self.lock:
            self._save("studies", lambda: self._store.save_studies(self.studies))

    def set_backdrop(self, backdrop: Backdrop) -> None:
        with self.lock:
            self.backdrop = backdrop
            self._go_to(self.step)

    def start(self, kind: JobKind, message: str, work: Callable[[Job], None]) -> Job:
        """A workspace runs one job of each kind: a new one stops the one before it."""
        with self.lock:
            if earlier := self.running(kind):
                earlier.stop.set()
            self.jobs = self.jobs | {kind: Job(work, message, follows=earlier)}
            return self.jobs[kind]

    def running(self, kind: JobKind) -> Job | None:
        job = self.jobs.get(kind)
        return job if job and job.running else None

    def _go_to(self, step: UndoStep) -> None:
        left, self.step = self.step.solved, step
        if left is not step.solved:
            self.baseline = None
            if left:
                left.put_away()
        self._save("work", lambda: self._store.save_work(step, self.backdrop))

    def _save(self, part: str, write: Callable[[], None]) -> None:
        """A full disk must not cost the planner what is still in memory."""
        others = {name: cause for name, cause in self.unsaved.items() if name != part}
        try:
            write()
        except TrbotError as error:
            others[part] = str(error)
        self.unsaved = others


_workspaces: dict[Path, Workspace] = {}
_opening = threading.Lock()


def folder_of(token: str) -> Path:
    """Named by a hash, so that a list of the folders gives no token away."""
    return paths.state_dir() / "desks" / hashlib.sha256(token.encode()).hexdigest()[:32]


def workspace_for(token: str) -> Workspace:
    """The workspace of whoever holds this token. A new one has the demo on it."""
    folder, now = folder_of(token), time.monotonic()
    with _opening:
        for place, workspace in list(_workspaces.items()):
            if (
                now - workspace.last_seen > _IDLE_SECONDS
                and not workspace.unsaved
                and not any(map(workspace.running, workspace.jobs))
            ):
                del _workspaces[place]
        if folder not in _workspaces:
            _workspaces[folder] = Workspace(folder)
        _workspaces[folder].last_seen = now
        return _workspaces[folder]


def stop_all_jobs(patience_seconds: float) -> None:
    """Let each search hand in its best plan before the server ends."""
    jobs = [job for workspace in list(_workspaces.values()) for job in workspace.jobs.values()]
    for job in jobs:
        job.stop.set()
    deadline = time.monotonic() + patience_seconds
    for job in jobs:
        job.wait(max(deadline - time.monotonic(), 0))
