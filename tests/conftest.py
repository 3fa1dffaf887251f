"""Keeps the tests away from the user's own cache and saved work."""

import os
import tempfile

from hypothesis import settings

from trbot import paths

# Compiled code is keyed on its sources, so sharing it between runs is safe and saves a compile.
os.environ.setdefault("TRBOT_COMPILED_DIR", str(paths.cache_dir() / "compiled"))
_scratch = tempfile.TemporaryDirectory(prefix="trbot-tests-", ignore_cleanup_errors=True)
os.environ["TRBOT_CACHE_DIR"] = f"{_scratch.name}/cache"
os.environ["TRBOT_STATE_DIR"] = f"{_scratch.name}/state"

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


def pytest_unconfigure():
    _scratch.cleanup()
