"""Keeping the caches within their limits. Planners' stored work is no cache, and is never touched here."""

import contextlib
import os
import re
import shutil
import time
from pathlib import Path
from typing import Literal

from trbot import paths
from trbot.errors import TrbotError
from trbot.files import write_atomically

CacheName = Literal["towns", "downloads", "map"]

LIMITS_MB = {"towns": 500, "downloads": 500, "map": 200, "compiled": 100}

_MEGABYTE = 1_000_000
_IN_USE_SECONDS = 24 * 3600
# Every entry is named after a hash. Anything else in a folder that the user has chosen is theirs.
_ENTRY_NAME = re.compile(r"([\w.]+-)?[0-9a-f]{16,64}(\.[a-z]+)*")


def read_entry(cache: CacheName, name: str, *, max_age_seconds: float = float("inf")) -> bytes | None:
    """An entry's bytes; None if it is missing, cannot be read, or was written too long ago."""
    path = paths.cache_dir() / cache / name
    with contextlib.suppress(OSError):
        if time.time() - path.stat().st_mtime < max_age_seconds:
            mark_used(path)
            return path.read_bytes()
    return None


def write_entry(cache: CacheName, name: str, content: bytes) -> None:
    """Keep an entry whose name is a hash with a suffix. A full or read-only cache is no error: it only costs time."""
    with contextlib.suppress(TrbotError):
        write_atomically(paths.cache_dir() / cache / name, content)
    trim_cache(cache)


def trim_cache(cache: CacheName) -> None:
    """Drop the entries that have gone unused the longest until the cache fits, but none used in the last day."""
    _trim(paths.cache_dir() / cache, LIMITS_MB[cache])


def use_compiled_folder(folder: Path) -> None:
    """Note that this folder of the solver's machine code is in use, and trim the others as in `trim_cache`."""
    mark_used(folder)
    _trim(paths.compiled_dir(), LIMITS_MB["compiled"])


def mark_used(path: Path) -> None:
    """Many file systems do not note a read by themselves. A file keeps the time at which it was written."""
    with contextlib.suppress(OSError):
        os.utime(path, None if path.is_dir() else (time.time(), path.stat().st_mtime))


def _trim(folder: Path, limit_mb: float) -> None:
    entries = []
    for path in folder.glob("*"):
        with contextlib.suppress(OSError):  # another process may be trimming too
            if _ENTRY_NAME.fullmatch(path.name):
                entries.append((*_last_use_and_size(path), path))
    excess = sum(size for _, size, _ in entries) - limit_mb * _MEGABYTE
    for last_use, size, path in sorted(entries):
        if excess <= 0 or time.time() - last_use < _IN_USE_SECONDS:
            return
        with contextlib.suppress(OSError):
            (shutil.rmtree if path.is_dir() else os.unlink)(path)
            excess -= size


def _last_use_and_size(path: Path) -> tuple[float, int]:
    status = path.stat()
    if path.is_dir():  # listing a folder counts as an access, so its access time says nothing
        return status.st_mtime, sum(file.stat().st_size for file in path.rglob("*"))
    return max(status.st_atime, status.st_mtime), status.st_size
