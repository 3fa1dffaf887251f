"""Which Host names a dashboard on a loopback address answers to.

Any web site can point a name of its own at 127.0.0.1 (DNS rebinding). Its pages then reach the dashboard as their own
origin, and only the Host header gives them away.
"""

import ipaddress
import socket
from collections.abc import Mapping
from urllib.parse import urlsplit

REFUSAL = (
    "trbot listens on this computer only, and does not answer to this name. Open it as http://localhost with its "
    "port. A proxy must send the X-Forwarded-Proto header."
)

# A page cannot add a header to a WebSocket's handshake, and nobody's work is reached without the WebSocket.
_PROXY_HEADERS = ("x-forwarded-proto", "x-forwarded-for", "x-forwarded-host", "forwarded")


def is_loopback(address: str) -> bool:
    """Whether a server that listens on this address or name can be reached from this computer only."""
    found = socket.getaddrinfo(address or None, 0, type=socket.SOCK_STREAM, flags=socket.AI_PASSIVE)
    return all(ipaddress.ip_address(entry[4][0]).is_loopback for entry in found)


def is_accepted(headers: Mapping[str, str], own_name: str) -> bool:
    """Whether a request came through a proxy or names this computer. The keys of `headers` are in lower case."""
    if any(header in headers for header in _PROXY_HEADERS):
        return True
    try:
        name = (urlsplit(f"//{headers.get('host', '')}").hostname or "").removesuffix(".")
    except ValueError:
        return False
    return name in ("localhost", own_name.lower()) or name.endswith(".localhost") or _is_loopback_number(name)


def _is_loopback_number(name: str) -> bool:
    try:
        return ipaddress.ip_address(name).is_loopback
    except ValueError:
        return False
