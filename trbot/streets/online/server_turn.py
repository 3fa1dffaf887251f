"""Taking turns at a server: one request at a time, and none during a pause that it asked for."""

import hashlib
import math
import sqlite3
import threading
import time
from collections import defaultdict
from collections.abc import Callable
from contextlib import ExitStack, closing, suppress
from typing import Self

from trbot import paths
from trbot.streets.online.services import ServiceError

_LOOK_EVERY_SECONDS = 0.2
_LONGEST_PAUSE_SECONDS = 3600

_locks: dict[str, threading.Lock] = defaultdict(threading.Lock)
_paused_until: dict[str, float] = defaultdict(float)


class ServerTurn:
    """Held in a `with` block. It binds all planners of this process, and other processes with the same cache.

    `while_waiting` is called again and again until the turn comes, and may raise to give up.
    """

    def __init__(self, url: str, while_waiting: Callable[[], None]) -> None:
        self._url, self._while_waiting = url, while_waiting
        self._note = paths.cache_dir() / "servers" / hashlib.sha256(ascii(url).encode()).hexdigest()[:16]

    def __enter__(self) -> Self:
        with ExitStack() as held:
            while not _locks[self._url].acquire(timeout=_LOOK_EVERY_SECONDS):
                self._while_waiting()
            held.callback(_locks[self._url].release)
            while not self._lock_file(held):
                self._while_waiting()
            self._held = held.pop_all()
        return self

    def __exit__(self, *_: object) -> None:
        self._held.close()

    def _lock_file(self, held: ExitStack) -> bool:
        """False while another process has it. SQLite's lock works on every system, and ends with its process."""
        try:
            self._note.parent.mkdir(parents=True, exist_ok=True)
            with ExitStack() as opened:
                lock = sqlite3.connect(self._note.with_suffix(".lock"), timeout=_LOOK_EVERY_SECONDS)
                opened.enter_context(closing(lock)).execute("BEGIN EXCLUSIVE")
                held.enter_context(opened.pop_all())
        except (OSError, sqlite3.Error) as error:
            # A cache that cannot be written is no reason to refuse a download.
            return getattr(error, "sqlite_errorcode", None) != sqlite3.SQLITE_BUSY
        return True

    def pause(self, seconds: float) -> None:
        """Let nobody ask this server for so long."""
        _paused_until[self._url] = until = time.time() + min(seconds, _LONGEST_PAUSE_SECONDS)
        with suppress(OSError):
            self._note.write_text(repr(until))

    def wait_out_pause(self, deadline: float, on_seconds_left: Callable[[float], None]) -> None:
        """Raises `ServiceError` at once if the pause ends after `deadline`, which is on the monotonic clock."""
        until = _paused_until[self._url]
        with suppress(OSError, ValueError):
            until = max(until, min(float(self._note.read_text()), time.time() + _LONGEST_PAUSE_SECONDS))
        while (left := until - time.time()) > 0:
            if time.monotonic() + left >= deadline:
                raise ServiceError(f"The street server asked for a pause. Try again in {math.ceil(left)} s.")
            on_seconds_left(left)
            time.sleep(min(left, _LOOK_EVERY_SECONDS))
