"""The caches stay within their limits."""

import os
import time

import pytest

from trbot import caches

DAY = 24 * 3600


@pytest.fixture(autouse=True)
def small_limits(tmp_path, monkeypatch):
    monkeypatch.setenv("TRBOT_CACHE_DIR", str(tmp_path))
    monkeypatch.setenv("TRBOT_COMPILED_DIR", str(tmp_path / "compiled"))
    monkeypatch.setattr(caches, "LIMITS_MB", dict.fromkeys(caches.LIMITS_MB, 0.003))


def aged(path, days):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(bytes(1000))
    for entry in (path, path.parent):
        os.utime(entry, (time.time() - days * DAY,) * 2)


def initials(folder):
    return "".join(sorted(path.name[0] for path in folder.iterdir()))


def test_the_entries_unused_the_longest_go_first_and_other_files_stay(tmp_path):
    for letter, days in {"a": 9, "b": 8, "c": 7, "d": 6}.items():
        aged(tmp_path / "towns" / f"{letter * 32}.town", days)
    aged(tmp_path / "towns" / "my notes.txt", 99)
    assert caches.read_entry("towns", f"{'a' * 32}.town")
    caches.write_entry("towns", f"{'e' * 32}.town", bytes(1000))
    assert initials(tmp_path / "towns") == "adem"


def test_reading_an_entry_does_not_make_it_younger(tmp_path):
    aged(tmp_path / "downloads" / ("a" * 32), 20)
    assert caches.read_entry("downloads", "a" * 32, max_age_seconds=30 * DAY)
    assert caches.read_entry("downloads", "a" * 32, max_age_seconds=10 * DAY) is None


def test_machine_code_used_in_the_last_day_stays_even_over_the_limit(tmp_path):
    for letter, days in {"a": 30, "b": 2, "c": 0.9, "d": 0.5, "e": 0}.items():
        aged(tmp_path / "compiled" / (letter * 16) / "kernel.nbc", days)
    caches.use_compiled_folder(tmp_path / "compiled" / ("a" * 16))
    assert initials(tmp_path / "compiled") == "acde"
