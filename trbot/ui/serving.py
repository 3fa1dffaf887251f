"""Starting the dashboard's server."""

import contextlib
import importlib
import socket
import threading
import time
import webbrowser
from collections.abc import Callable

from trbot import paths
from trbot.errors import TrbotError

USUAL_PORT = 8501

_PORTS_TRIED = 50
_START_SECONDS = 60
_SECONDS_TO_HAND_IN = 5
_EVERY_ADDRESS = {"0.0.0.0": "127.0.0.1", "::": "::1"}


def serve(host: str, port: int | None, *, open_browser: bool, announce: Callable[[str], None]) -> None:
    """Run until interrupted. With no `port`, the first free one from 8501 up is taken."""
    port = _free_port(host, port)
    from streamlit import config, net_util
    from streamlit.web import bootstrap

    # Streamlit asks outside hosts for this machine's addresses when it meets an origin that it does not know.
    net_util.get_external_ip = net_util.get_internal_ip = lambda: None
    script = str(paths.project_dir() / "app.py")
    config._main_script_path = script  # where it looks for .streamlit/config.toml
    options = {"server.address": host, "server.port": port, "server.headless": True, "logger.hideWelcomeMessage": True}
    bootstrap.load_config_options(options)
    base = config.get_option("server.baseUrlPath").strip("/")

    def when_ready() -> None:
        reached_at = _EVERY_ADDRESS.get(host, host)
        if _is_listening(reached_at, port):
            url = f"http://{f'[{reached_at}]' if ':' in reached_at else reached_at}:{port}/{base}"
            announce(url)
            if open_browser:
                threading.Thread(target=webbrowser.open, args=(url,), daemon=True).start()
            importlib.import_module("trbot.ui.shell")  # while the browser is still loading

    threading.Thread(target=when_ready, name="trbot-start", daemon=True).start()
    try:
        bootstrap.run(script, False, [], options)
    finally:
        from trbot.ui.work.desk import stop_all_jobs

        stop_all_jobs(_SECONDS_TO_HAND_IN)


def _free_port(host: str, wanted: int | None) -> int:
    cause = ""
    for port in [wanted] if wanted else range(USUAL_PORT, USUAL_PORT + _PORTS_TRIED):
        try:
            with socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET):
                return port
        except OSError as error:
            cause = (error.strerror or str(error)).split(" (")[0]
    raise TrbotError(f"Cannot listen on {host}, port {wanted or USUAL_PORT}: {cause}. Choose another --port or --host.")


def _is_listening(host: str, port: int) -> bool:
    deadline = time.monotonic() + _START_SECONDS
    while time.monotonic() < deadline:
        with contextlib.suppress(OSError), socket.create_connection((host, port), timeout=1):
            return True
        time.sleep(0.05)
    return False
