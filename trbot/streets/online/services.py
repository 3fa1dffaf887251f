"""Talking to a web service: few tries, a time limit, and an error that names the cause."""

import os
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from http import HTTPStatus
from urllib.parse import urlsplit

from trbot import __version__
from trbot.errors import InputError, TrbotError
from trbot.streets.town_limits import MAX_PARSED_BYTES, MEGABYTE, TooLargeError

USER_AGENT = f"trbot/{__version__} (delivery planning with trucks and sidewalk robots)"

_CONNECT_SECONDS = 10
_CHUNK_BYTES = 256 * 1024
_PASSING_TROUBLE = {
    406: "turned the request away (406). Wait a minute and try again, or use another server",
    429: "has had too many requests from here (429). Wait a minute and try again",
    502: "is down for the moment (502). Try again later",
    503: "is down for the moment (503). Try again later",
    504: "is too busy, and timed out (504). Try again later, or choose a smaller area",
}


class ServiceError(TrbotError):
    """A web service could not be reached, or gave no usable reply."""


class RetryableError(ServiceError):
    """Another try may do better, after the `wait_seconds` that the server asked for. It may have turned us away."""

    def __init__(self, message: str, wait_seconds: float = 0, *, is_turned_away: bool = False) -> None:
        super().__init__(message)
        self.wait_seconds, self.is_turned_away = wait_seconds, is_turned_away


def _setting(variable: str, default: str) -> Callable[[], str]:
    return lambda: os.environ.get(variable) or default


@dataclass(frozen=True)
class Services:
    """`seconds` bounds a download with all its tries. The pause between tries starts at `pause_seconds` and doubles.

    After a 429 or a 406 nobody asks that server for `turned_away_seconds`, as Overpass demands.
    """

    overpass_url: str = field(default_factory=_setting("TRBOT_OVERPASS_URL", "https://overpass-api.de/api/interpreter"))
    nominatim_url: str = field(default_factory=_setting("TRBOT_NOMINATIM_URL", "https://nominatim.openstreetmap.org"))
    seconds: float = 200
    tries: int = 3
    pause_seconds: float = 5
    turned_away_seconds: float = 30

    def __post_init__(self) -> None:
        for name, url in (("Overpass", self.overpass_url), ("Nominatim", self.nominatim_url)):
            try:
                parts = urlsplit(url)
                sound = parts.scheme in ("http", "https") and bool(parts.hostname) and parts.port != 0
            except ValueError:
                sound = False
            if not sound:
                raise InputError(f"The {name} address must be a web address that starts with https:// or http://.")


def fetch(
    service: str,
    url: str,
    *,
    seconds: float,
    query: Mapping[str, str] | None = None,
    form: Mapping[str, str] | None = None,
    on_bytes: Callable[[int], None] = lambda count: None,
) -> bytes:
    """One request. It raises `RetryableError` where another try might do better."""
    import requests  # here, so that a start without a download does not wait for it
    import urllib3

    who = f"{service} at {urlsplit(url).hostname}"
    too_slow = ServiceError(f"{who} did not answer within {seconds:.0f} s. Try again later, or choose a smaller area.")
    deadline, body = time.monotonic() + seconds, bytearray()
    try:
        with requests.request(
            "POST" if form else "GET",
            url,
            params=query,
            data=form,
            headers={"User-Agent": USER_AGENT},
            timeout=(min(_CONNECT_SECONDS, seconds), seconds),
            stream=True,
        ) as reply:
            _require_success(who, reply.status_code, reply.headers.get("Retry-After", ""))
            while (left := deadline - time.monotonic()) > 0:
                if connection := getattr(reply.raw.connection, "sock", None):
                    connection.settimeout(left)
                if not (chunk := reply.raw.read1(_CHUNK_BYTES, decode_content=True)):
                    return bytes(body)
                body += chunk
                if len(body) > MAX_PARSED_BYTES:
                    raise TooLargeError(f"{who} sent over {MAX_PARSED_BYTES // MEGABYTE} MB. Choose a smaller area.")
                on_bytes(len(body))
            raise too_slow
    except (requests.ReadTimeout, urllib3.exceptions.ReadTimeoutError) as error:
        raise too_slow from error
    except requests.exceptions.SSLError as error:
        raise ServiceError(f"{who} has no valid certificate. Check the address, and any proxy.") from error
    except (requests.RequestException, urllib3.exceptions.HTTPError) as error:
        hung_up = urllib3.exceptions.ProtocolError | urllib3.exceptions.DecodeError
        if any(isinstance(cause, hung_up) for cause in (error, *error.args)):
            raise cut_short(who) from error
        raise ServiceError(
            f"{who} cannot be reached. Check the internet connection and the address, or load a street file."
        ) from error


def cut_short(who: str) -> RetryableError:
    """The error for a reply that ended too soon."""
    return RetryableError(f"{who} sent a reply that was cut off before its end. Try again, or choose a smaller area.")


def _require_success(who: str, status: int, retry_after: str) -> None:
    if status in _PASSING_TROUBLE:
        wait_seconds = int(retry_after[:9]) if retry_after.isdecimal() else 0
        raise RetryableError(f"{who} {_PASSING_TROUBLE[status]}.", wait_seconds, is_turned_away=status in (406, 429))
    if status != HTTPStatus.OK:
        raise ServiceError(f"{who} refused the request ({status}). Check the address, or use another server.")
