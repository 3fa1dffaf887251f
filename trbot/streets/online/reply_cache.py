"""Replies kept in the cache, so that a service is not asked the same thing twice."""

import hashlib

from trbot import caches

_FRESH_SECONDS = 30 * 24 * 3600


class KeptReply:
    """The reply of the service at `url` to one question."""

    def __init__(self, url: str, question: str, suffix: str) -> None:
        self._entry = hashlib.sha256(ascii((url, question)).encode()).hexdigest()[:32] + suffix

    def read(self) -> bytes | None:
        """The reply, if one came in the last 30 days."""
        return caches.read_entry("downloads", self._entry, max_age_seconds=_FRESH_SECONDS)

    def write(self, content: bytes) -> None:
        """Keep a reply, if the cache can be written."""
        caches.write_entry("downloads", self._entry, content)
