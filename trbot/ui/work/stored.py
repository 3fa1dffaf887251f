"""The workspaces in the state folder, as whoever runs the server lists and deletes them."""

import hashlib
import json
import shutil
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from trbot import paths
from trbot.errors import TrbotError

_ID_LETTERS = 32


@dataclass(frozen=True)
class StoredWorkspace:
    """One planner's folder. `size` is in bytes, and `changed` is the local time of its last write."""

    folder: Path
    name: str
    size: int
    changed: datetime

    @property
    def id(self) -> str:
        """The folder's name."""
        return self.folder.name


def workspaces_dir() -> Path:
    """The folder that holds a folder for each planner."""
    return paths.state_dir() / "desks"


def folder_of(token: str) -> Path:
    """The folder of the planner with this token. It is named by a hash, so that a listing gives no token away."""
    return workspaces_dir() / hashlib.sha256(token.encode()).hexdigest()[:_ID_LETTERS]


def stored_workspace(folder: Path) -> StoredWorkspace | None:
    """What a folder holds, or None if it holds no file."""
    files = []
    for path in folder.rglob("*"):
        try:
            files += [path.stat()] if path.is_file() else []
        except FileNotFoundError:  # a running server has just replaced it
            continue
    if not files:
        return None
    changed = datetime.fromtimestamp(max(file.st_mtime for file in files))
    return StoredWorkspace(folder, _scenario_name(folder), sum(file.st_size for file in files), changed)


def stored_workspaces() -> list[StoredWorkspace]:
    """Every planner's workspace, the one changed last first. No page may show this list."""
    found = (stored_workspace(folder) for folder in workspaces_dir().glob("*/"))
    return sorted(filter(None, found), key=lambda stored: stored.changed, reverse=True)


def delete_folder(folder: Path) -> None:
    """Delete a workspace's folder with all that it holds."""
    try:
        shutil.rmtree(folder)
    except FileNotFoundError:
        pass
    except OSError as error:
        raise TrbotError(f"Cannot delete {folder}: {error.strerror or error}. Check who owns the folder.") from error


def size_text(size: int) -> str:
    """A size in bytes, as kB or MB."""
    return f"{size / 1e6:,.1f} MB" if size >= 1e6 else f"{max(size / 1e3, 1):.0f} kB"


def _scenario_name(folder: Path) -> str:
    try:
        name = str(json.loads((folder / "work.json").read_bytes())["scenario"]["name"])
    except (OSError, ValueError, LookupError, TypeError):
        return ""
    return "".join(letter if letter.isprintable() else " " for letter in name)
