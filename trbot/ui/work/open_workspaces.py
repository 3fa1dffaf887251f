"""The workspaces that this server has in memory, one for each planner who was here lately."""

import threading
import time
from pathlib import Path

from trbot.ui.work.jobs import stop_and_wait
from trbot.ui.work.stored import folder_of
from trbot.ui.work.workspace import Workspace

_IDLE_SECONDS = 8 * 3600  # after which a workspace leaves memory

_workspaces: dict[Path, Workspace] = {}
_opening = threading.Lock()


def workspace_for(token: str) -> Workspace:
    """The workspace of whoever holds this token, read from disk if need be. A new one starts on the demo."""
    folder, now = folder_of(token), time.monotonic()
    with _opening:
        for other_folder, workspace in list(_workspaces.items()):
            if (
                now - workspace.last_seen > _IDLE_SECONDS
                and not workspace.unsaved
                and not any(map(workspace.running, workspace.jobs))
            ):
                del _workspaces[other_folder]
        if folder not in _workspaces:
            _workspaces[folder] = Workspace(folder)
        _workspaces[folder].last_seen = now
        return _workspaces[folder]


def stop_all_jobs(patience_seconds: float) -> None:
    """Stop every planner's jobs, and wait so that each search can store its best plan before the server ends."""
    stop_and_wait([job for each in list(_workspaces.values()) for job in each.jobs.values()], patience_seconds)
