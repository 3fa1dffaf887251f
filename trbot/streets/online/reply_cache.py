"""Replies kept in the cache, so that a service is not asked the same thing twice."""

import contextlib
import hashlib
import time

from trbot import paths
from trbot.errors import TrbotError
from trbot.files import write_atomically

_FRESH_SECONDS = 30 * 24 * 3600


class KeptReply:
    def __init__(self, url: str, question: str, suffix: str) -> None:
        digest = hashlib.sha256(ascii((url, question)).encode()).hexdigest()[:32]
        self._path = paths.cache_dir() / "downloads" / f"{digest}{suffix}"

    def read(self) -> bytes | None:
        with contextlib.suppress(OSError):
            if time.time() - self._path.stat().st_mtime < _FRESH_SECONDS:
                return self._path.read_bytes()
        return None

    def write(self, content: bytes) -> None:
        with contextlib.suppress(TrbotError):  # a full cache is no reason to lose the reply
            write_atomically(self._path, content)
