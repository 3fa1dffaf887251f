"""`trbot app`."""

import socket
import tomllib

import pytest

from trbot import paths
from trbot.cli import main


def test_a_port_in_use_is_refused_in_one_line(capsys):
    with socket.create_server(("127.0.0.1", 0)) as taken, pytest.raises(SystemExit, match="1"):
        main(["app", "--no-browser", "--port", str(taken.getsockname()[1])])
    (line,) = capsys.readouterr().err.splitlines()
    assert "Choose another --port" in line


def test_streamlit_run_is_as_private_as_trbot_app():
    config = tomllib.loads((paths.project_dir() / ".streamlit" / "config.toml").read_text())
    assert (config["server"]["address"], config["browser"]["gatherUsageStats"]) == ("127.0.0.1", False)
