"""The dashboard's server."""

import asyncio
import contextlib
import gc
import socket
import sys
import threading
import time
import webbrowser
from collections.abc import AsyncIterator, Callable

import streamlit as st
from starlette.datastructures import MutableHeaders
from starlette.middleware import Middleware
from starlette.requests import HTTPConnection
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send
from starlette.websockets import WebSocketClose
from streamlit import net_util
from streamlit.components.v2 import manifest_scanner
from streamlit.web.server.starlette import starlette_server

from trbot import paths
from trbot.errors import TrbotError
from trbot.ui import hosts, identity
from trbot.ui.first_imports import import_first_screen
from trbot.ui.page_scripts import PageScripts

USUAL_PORT = 8501

_PORTS_TRIED = 50
_START_SECONDS = 60
_SHUTDOWN_SECONDS = 5  # for running searches to store their best plans
_POLL_SECONDS = 0.02
_SWITCH_SECONDS = 0.001  # for which a busy thread may keep a request waiting; Python's usual is five times that
_OBJECTS_A_COLLECTION = 20_000  # at Python's usual 700, a tenth of the work on a large day is looking for garbage
_EVERY_ADDRESS = {"0.0.0.0": "127.0.0.1", "::": "::1"}


def serve(host: str, port: int | None, *, open_browser: bool, announce: Callable[[str], None]) -> None:
    """Run until interrupted. With no `port`, take the first free one from 8501 up. `announce` is given the URL."""
    port = _free_port(host, port)
    prevent_address_lookups()
    skip_component_search()
    send_without_delay()
    sys.setswitchinterval(_SWITCH_SECONDS)
    gc.set_threshold(_OBJECTS_A_COLLECTION)
    loaded, asked_for = threading.Event(), threading.Event()

    def load() -> None:
        try:
            url = _address_once_listening(host, port)
            announce(url)
            if open_browser:
                threading.Thread(target=webbrowser.open, args=(url,), daemon=True).start()
            import_first_screen()
            _open_the_demo(until=asked_for)
        finally:
            gc.freeze()
            gc.enable()
            loaded.set()

    @contextlib.asynccontextmanager
    async def lifespan(_: object) -> AsyncIterator[None]:
        threading.Thread(target=load, name="trbot-start", daemon=True).start()
        yield
        if loaded.is_set():
            from trbot.ui.work.open_workspaces import stop_all_jobs

            await asyncio.to_thread(stop_all_jobs, _SHUTDOWN_SECONDS)

    script = paths.project_dir() / "app.py"
    sys.argv = [str(script)]  # Streamlit looks for .streamlit/config.toml beside the program that was started
    gc.disable()  # until `load` is done: imports leave little garbage, and looking for it is slow
    host_check = [Middleware(_HostCheck, host)] if hosts.is_loopback(host) else []
    middleware = [*host_check, Middleware(PageScripts), Middleware(_SessionCookie, loaded, asked_for)]
    app = st.App(script, lifespan=lifespan, middleware=middleware)
    # Streamlit's own list of hosts, which config.toml sets for `streamlit run`, would turn a proxy away.
    options = {"server.address": host, "server.port": port, "server.headless": True, "server.allowedHosts": ["*"]}
    with contextlib.suppress(KeyboardInterrupt):
        app.run(config=options | {"logger.hideWelcomeMessage": True, "logger.level": "warning"})


def prevent_address_lookups() -> None:
    """Streamlit asks outside hosts for this machine's addresses when it meets an origin that it does not know."""
    vars(net_util).update(get_external_ip=lambda: None, get_internal_ip=lambda: None)


def skip_component_search() -> None:
    """Streamlit reads every installed package's description, to find components of a kind that we do not use."""
    vars(manifest_scanner).update(scan_component_manifests=list)


def send_without_delay() -> None:
    """Asyncio sends small packets at once only on a socket that is declared as TCP, and Streamlit's is not. The body of
    each small file would wait 40 ms for the browser to acknowledge its header."""
    bind = starlette_server._bind_socket

    def bind_as_tcp(address: str, port: int, backlog: int) -> socket.socket:
        bound = bind(address, port, backlog)
        declared = socket.socket(bound.family, bound.type, socket.IPPROTO_TCP, bound.detach())
        declared.setblocking(False)
        return declared

    vars(starlette_server).update(_bind_socket=bind_as_tcp)


def _open_the_demo(until: threading.Event) -> None:
    """Use the time in which the browser loads its scripts. Once it asks for a page, that may be another day's."""
    from trbot.demo import demo_scenario, stored_plan
    from trbot.report.webmap.payload import plan_json

    with contextlib.suppress(TrbotError):  # the page will meet it again, and show it
        if until.is_set():
            return
        scenario = demo_scenario()
        if not until.is_set() and (planned := stored_plan(scenario)):
            plan_json(planned)


class _HostCheck:
    """Answers 403 to each request and WebSocket that `hosts.is_accepted` turns down."""

    def __init__(self, app: ASGIApp, own_name: str) -> None:
        self._app, self._own_name = app, own_name

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan" or hosts.is_accepted(HTTPConnection(scope).headers, self._own_name):
            await self._app(scope, receive, send)
        elif scope["type"] == "websocket":
            await WebSocketClose()(scope, receive, send)
        else:
            await PlainTextResponse(hosts.REFUSAL, 403)(scope, receive, send)


class _SessionCookie:
    """Gives each browser its cookie, and holds its WebSocket back until trbot is imported."""

    def __init__(self, app: ASGIApp, loaded: threading.Event, asked_for: threading.Event) -> None:
        self._app, self._loaded, self._asked_for = app, loaded, asked_for

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        while scope["type"] == "websocket" and not self._loaded.is_set():
            self._asked_for.set()
            await asyncio.sleep(_POLL_SECONDS)

        async def send_with_cookie(message: Message) -> None:
            if message["type"] == "http.response.start" and scope["method"] == "GET":
                headers = MutableHeaders(scope=message)
                if headers.get("content-type", "").startswith("text/html") and "/component/" not in scope["path"]:
                    headers.append("set-cookie", _cookie(HTTPConnection(scope)))
            await send(message)

        await self._app(scope, receive, send_with_cookie)


def _cookie(request: HTTPConnection) -> str:
    token = identity.token_from(request.cookies.get(identity.COOKIE))
    secure = "; Secure" if "https" in (request.url.scheme, request.headers.get("x-forwarded-proto")) else ""
    return f"{identity.COOKIE}={token}; Path=/; Max-Age={identity.KEPT_SECONDS}; SameSite=Lax; HttpOnly{secure}"


def _free_port(host: str, wanted: int | None) -> int:
    cause = ""
    for port in [wanted] if wanted else range(USUAL_PORT, USUAL_PORT + _PORTS_TRIED):
        try:
            with socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET):
                return port
        except OSError as error:
            cause = (error.strerror or str(error)).split(" (")[0]
    raise TrbotError(f"Cannot listen on {host}, port {wanted or USUAL_PORT}: {cause}. Choose another --port or --host.")


def _address_once_listening(host: str, port: int) -> str:
    host, deadline = _EVERY_ADDRESS.get(host, host), time.monotonic() + _START_SECONDS
    while time.monotonic() < deadline:
        with contextlib.suppress(OSError), socket.create_connection((host, port), timeout=1):
            break
        time.sleep(_POLL_SECONDS)
    base = st.get_option("server.baseUrlPath").strip("/")
    return f"http://{f'[{host}]' if ':' in host else host}:{port}/{base}"
