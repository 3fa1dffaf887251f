"""Where trbot finds its own files and keeps the user's. Nothing is written inside the package."""

import os
from pathlib import Path

import platformdirs

_PACKAGE = Path(__file__).resolve().parent


def project_dir() -> Path:
    """The folder that holds `app.py`, `pages/` and `data/`, in a checkout or an installed wheel."""
    bundled = _PACKAGE / "bundled"
    return bundled if bundled.is_dir() else _PACKAGE.parent


def data_dir() -> Path:
    """The demo towns and their orders."""
    return project_dir() / "data"


def cache_dir() -> Path:
    """Compiled code, towns and downloads: all of it can be rebuilt."""
    return Path(os.environ.get("TRBOT_CACHE_DIR") or platformdirs.user_cache_dir("trbot", appauthor=False))


def state_dir() -> Path:
    """The planners' work in the dashboard."""
    return Path(os.environ.get("TRBOT_STATE_DIR") or platformdirs.user_data_dir("trbot", appauthor=False))


def compiled_dir() -> Path:
    """The solver's machine code."""
    return Path(os.environ.get("TRBOT_COMPILED_DIR") or cache_dir() / "compiled")
