"""What a workspace keeps beside its scenario: named plans, what-if studies and the case. Undo leaves them alone."""

import threading
from collections.abc import Callable, Mapping
from itertools import count

from trbot.case import Case
from trbot.errors import InputError
from trbot.study import Study
from trbot.ui.work.state import Solved
from trbot.ui.work.store import Store

MOST_KEPT = 30


class KeptResults:
    """The `plans` and `studies` by name, and the `case`. Each is replaced and never changed in place.

    `after_discard` is called when something is deleted, since its town may then be needless.
    """

    def __init__(self, store: Store, lock: threading.RLock, after_discard: Callable[[], None]) -> None:
        self._store, self._lock, self._after_discard = store, lock, after_discard
        self.plans, self.studies, self.case = store.load_kept(), store.load_studies(), store.load_case()
        if self.case is None and store.version_1_case:
            self.put_case(store.version_1_case)

    @property
    def towns(self) -> set[str]:
        """The keys of the towns that these need."""
        parts = filter(None, [self.case, *self.plans.values(), *self.studies.values()])
        return {part.scenario.town.key for part in parts}

    def keep_plan(self, name: str, solved: Solved) -> None:
        """Store a plan under a new name. Raises `InputError` if the name is empty or taken, or there is no room."""
        with self._lock:
            if not (name := name.strip()):
                raise InputError("Give the plan a name.")
            if name in self.plans:
                raise InputError(f"A plan is already kept as {name}. Choose another name, or delete that one.")
            if len(self.plans) >= MOST_KEPT:
                raise InputError(f"{MOST_KEPT} plans are kept, which is the limit. Delete one first.")
            self._put_plans(self.plans | {name: solved})

    def add_plans(self, plans: Mapping[str, Solved]) -> None:
        """Keep the plans of a saved file, even beyond the limit. One whose name is taken by another gets a number."""
        with self._lock:
            kept = dict(self.plans)
            for name, solved in plans.items():
                names = (f"{name} ({number})" if number > 1 else name for number in count(1))
                kept[next(n for n in names if n not in kept or kept[n].is_same(solved))] = solved
            self._put_plans(kept)

    def discard_plan(self, name: str) -> None:
        """Delete a kept plan, from the disk too."""
        with self._lock:
            self._put_plans({other: solved for other, solved in self.plans.items() if other != name})
            self._after_discard()

    def put_study(self, name: str, study: Study) -> None:
        """Show a study, finished or not, in place of the one of that name. `save_studies` stores it."""
        with self._lock:
            self.studies = self.studies | {name: study}

    def save_studies(self) -> None:
        """Write the studies to disk."""
        with self._lock, self._store.saving("studies"):
            self._store.save_studies(self.studies)

    def discard_study(self, name: str) -> None:
        """Delete a what-if study, from the disk too."""
        with self._lock:
            self.studies = {other: study for other, study in self.studies.items() if other != name}
            self.save_studies()
            self._after_discard()

    def put_case(self, case: Case | None) -> None:
        """Store the case for robots, finished or not, in place of the last one."""
        with self._lock, self._store.saving("case"):
            self.case = case
            self._store.save_case(case)

    def discard_case(self) -> None:
        """Delete the case, from the disk too."""
        with self._lock:
            self.put_case(None)
            self.save_studies()  # a version 1 comparison may still stand among them
            self._after_discard()

    def _put_plans(self, plans: dict[str, Solved]) -> None:
        self.plans = plans
        with self._store.saving("kept"):
            self._store.save_kept(plans)
