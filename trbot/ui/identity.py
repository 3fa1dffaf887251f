"""Telling planners apart. Each browser keeps a random token in a cookie; it is in no link, so a link shares no work."""

import re
import secrets

COOKIE = "trbot_desk"
KEPT_SECONDS = 400 * 24 * 3600  # the longest that browsers allow; every visit renews it

_TOKEN = re.compile(r"[\w-]{32,64}", re.ASCII)


def token_from(cookie: object) -> str:
    """The token that a browser sent, or else a new one."""
    return cookie if isinstance(cookie, str) and _TOKEN.fullmatch(cookie) else secrets.token_urlsafe(32)
