"""Build the wheel, install it in a new environment, and use it there: try_wheel.py SCRATCH_FOLDER"""

import os
import socket
import subprocess
import sys
import time
from pathlib import Path

from playwright.sync_api import sync_playwright

PROJECT = Path(__file__).resolve().parent.parent
sys.path.insert(0, str(PROJECT))

from benchmarks.browser import PATIENCE_MS, Planner, launch_chromium  # noqa: E402

USE_FROM_PYTHON = """
from trbot import *

check_plan(load_instance("demo/instance.json"), load_plan("demo/plan.json"))
"""


def run(*command, **options):
    subprocess.run([str(word) for word in command], check=True, **options)


def install(scratch):
    """From the wheel's own metadata and without our pins, as a user does: a missing or loose dependency shows."""
    run(sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", scratch, PROJECT, capture_output=True)
    run(sys.executable, "-m", "venv", scratch / "env")
    pip = [scratch / "env/bin/python", "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    run(*pip, *scratch.glob("*.whl"))
    return next((scratch / "env").glob("lib/*/site-packages/trbot"))


def files_in(package):
    return {path: path.stat().st_mtime for path in package.rglob("*") if path.is_file() and path.suffix != ".pyc"}


def wait_for(port):
    for _ in range(600):
        with socket.socket() as probe:
            if probe.connect_ex(("127.0.0.1", port)) == 0:
                return
        time.sleep(0.1)
    sys.exit("The installed dashboard did not start.")


def see_a_plan(trbot, **options):
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    server = subprocess.Popen([trbot, "app", "--port", str(port), "--no-browser"], **options)
    try:
        wait_for(port)
        with sync_playwright() as playwright:
            page = launch_chromium(playwright).new_page()
            page.set_default_timeout(PATIENCE_MS)
            page.goto(f"http://127.0.0.1:{port}")
            Planner(page).wait_for_plan()
    finally:
        server.terminate()
        server.wait()


def main(scratch):
    package = install(scratch)
    before = files_in(package)
    options = {"cwd": scratch, "env": {**os.environ, "TRBOT_STATE_DIR": str(scratch / "state")}}
    trbot = scratch / "env/bin/trbot"
    run(trbot, "plan", "--demo", "--seconds", "1", "--out", "demo", **options)
    run(scratch / "env/bin/python", "-c", USE_FROM_PYTHON, **options)
    see_a_plan(trbot, **options)
    if files_in(package) != before:
        sys.exit("trbot wrote inside its installed package.")
    print("The wheel works.")


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())
