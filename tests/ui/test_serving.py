"""`trbot app`, and what it takes for granted of Streamlit's internals."""

import asyncio
import importlib.metadata
import re
import socket
import subprocess
import sys
import tomllib
from contextlib import closing
from pathlib import Path

import pytest
import streamlit
from streamlit import net_util
from streamlit.components.v2 import manifest_scanner
from streamlit.components.v2.component_manager import BidiComponentManager
from streamlit.web.server.server_util import is_url_from_allowed_origins
from streamlit.web.server.starlette import starlette_server

from trbot import paths
from trbot.cli import main
from trbot.ui import hosts, serving
from trbot.ui.maps import credit_of
from trbot.ui.shell import STATIC
from trbot.ui.work.state import Backdrop


def test_a_port_in_use_is_refused_in_one_line(capsys):
    with socket.create_server(("127.0.0.1", 0)) as taken, pytest.raises(SystemExit, match="1"):
        main(["app", "--no-browser", "--port", str(taken.getsockname()[1])])
    (line,) = capsys.readouterr().err.splitlines()
    assert "Choose another --port" in line


def test_streamlit_run_is_as_private_as_trbot_app():
    config = tomllib.loads((paths.project_dir() / ".streamlit" / "config.toml").read_text())
    assert (config["server"]["address"], config["browser"]["gatherUsageStats"]) == ("127.0.0.1", False)
    assert config["server"]["allowedHosts"] == ["localhost", "*.localhost", "127.0.0.1", "::1"]


@pytest.mark.parametrize("host", ["localhost:8501", "LocalHost.", "a.localhost", "127.0.0.2:1", "[::1]:8501", "desk"])
def test_local_names_are_accepted(host):
    assert hosts.is_accepted({"host": host}, "desk")


@pytest.mark.parametrize(
    "host", ["site.test:8501", "localhost.site.test", "127.0.0.1.site.test", "xlocalhost", "", "["]
)
def test_other_names_are_accepted_only_from_a_proxy(host):
    assert not hosts.is_accepted({"host": host}, "127.0.0.1")
    assert hosts.is_accepted({"host": host, "x-forwarded-proto": "https"}, "127.0.0.1")


def test_a_server_that_is_open_to_the_network_is_not_held_to_local_names():
    assert [hosts.is_loopback(address) for address in ("127.0.0.1", "0.0.0.0", "")] == [True, False, False]


def test_an_unknown_origin_makes_streamlit_ask_no_outside_host(monkeypatch):
    asked = []
    for name in ("get_external_ip", "get_internal_ip"):
        monkeypatch.setattr(net_util, name, lambda name=name: asked.append(name))
    monkeypatch.setattr(socket, "socket", lambda *_: pytest.fail("A socket was opened"))
    assert not is_url_from_allowed_origins("http://site.test")
    assert sorted(asked) == ["get_external_ip", "get_internal_ip"]  # so these two are still how it asks
    serving.prevent_address_lookups()
    assert not is_url_from_allowed_origins("http://site.test")
    assert len(asked) == 2


def test_streamlit_can_be_kept_from_searching_the_installed_packages(monkeypatch):
    searched = []
    monkeypatch.setattr(manifest_scanner, "scan_component_manifests", manifest_scanner.scan_component_manifests)
    monkeypatch.setattr(importlib.metadata, "distributions", lambda: searched.append(True) or [])
    BidiComponentManager().discover_and_register_components(start_file_watching=False)
    serving.skip_component_search()
    BidiComponentManager().discover_and_register_components(start_file_watching=False)
    assert searched == [True]


def test_small_packets_are_sent_at_once(monkeypatch):
    async def sends_at_once():
        accepted = asyncio.Queue()
        listening, _ = starlette_server._bind_server_socket("127.0.0.1", "127.0.0.1", 0, 1)
        async with await asyncio.start_server(lambda _, writer: accepted.put_nowait(writer), sock=listening):
            with socket.create_connection(listening.getsockname()), closing(await accepted.get()) as writer:
                return writer.get_extra_info("socket").getsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY)

    monkeypatch.setattr(starlette_server, "_bind_socket", starlette_server._bind_socket)
    assert not asyncio.run(sends_at_once())  # so Streamlit still needs the help
    serving.send_without_delay()
    assert asyncio.run(sends_at_once())


def test_the_first_screen_is_imported_without_what_it_does_not_need():
    code = """
import inspect, sys
from trbot.ui.first_imports import import_first_screen
import_first_screen()
import folium, streamlit_folium
from trbot.demo import demo_scenario, stored_plan
from trbot.report.webmap import map_html
assert b"L.map(" in map_html(stored_plan(demo_scenario()))
assert "_compiled" not in vars(folium.GeoJson._template)
assert len(inspect.modulesbyfile) < 10
streamlit_folium.st_folium(folium.Map(), returned_objects=[])
print(*{"pandas", "numba", "osmnx", "matplotlib", "fpdf"} & sys.modules.keys())
import pandas
"""
    ran = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=False)
    assert (ran.returncode, ran.stdout.strip()) == (0, ""), ran.stderr


def test_streamlit_still_has_every_element_that_our_styles_and_scripts_name():
    ours = "".join(path.read_text("utf-8") for path in STATIC.iterdir())
    names = set(re.findall(r'data-testid="([\w-]+)"', ours)) | {"data-test-connection-state", "data-stale", "st-key-"}
    scripts = (Path(streamlit.__file__).parent / "static").rglob("*.js")
    theirs = b"".join(path.read_bytes() for path in scripts)
    assert len(names) > 10
    assert [name for name in names if name.encode() not in theirs] == []


def test_tiles_are_credited_to_whoever_serves_them(monkeypatch):
    monkeypatch.setenv("TRBOT_TILES_URL", "https://ours.test/{z}/{x}/{y}.png")
    monkeypatch.setenv("TRBOT_TILES_CREDIT", "© Our maps")
    theirs = "https://theirs.test/{z}/{x}/{y}.png"
    backdrops = Backdrop(), Backdrop(url=theirs), Backdrop(url=theirs, credit="© Them")
    assert [credit_of(backdrop) for backdrop in backdrops] == ["© Our maps", "Tiles © theirs.test", "© Them"]
