"""A folder's files are replaced all together, or not at all."""

import errno
import os
from itertools import count
from pathlib import Path

import pytest

from trbot.errors import TrbotError
from trbot.files import replace_files

OLD = {"plan.json": b"old plan", "report.pdf": b"old report", "map.svg": b"old map", "notes.txt": b"mine"}
NEW = {"plan.json": b"new plan", "report.pdf": b"new report", "best/plan.json": b"new"}


def files_in(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.fixture
def folder(tmp_path):
    for name, content in OLD.items():
        (tmp_path / name).write_bytes(content)
    return tmp_path


def fail_at(monkeypatch, owner, name, call, error):
    real, calls = getattr(owner, name), count()

    def failing(*arguments):
        if next(calls) == call:
            raise error
        return real(*arguments)

    monkeypatch.setattr(owner, name, failing)


def test_files_are_replaced_stale_ones_go_and_the_users_own_stay(folder):
    assert replace_files(folder, NEW, stale=["*.svg", "*.pdf"]) == [folder / name for name in NEW]
    assert files_in(folder) == NEW | {"notes.txt": b"mine"}


@pytest.mark.parametrize(
    ("owner", "name", "call"), [*((os, "fsync", n) for n in range(3)), *((Path, "replace", n) for n in range(6))]
)
def test_a_disk_that_fills_at_any_step_changes_nothing(folder, monkeypatch, owner, name, call):
    fail_at(monkeypatch, owner, name, call, OSError(errno.ENOSPC, "No space left on device"))
    with pytest.raises(TrbotError, match=r"No space left on device\. No file there was changed\. Free some space"):
        replace_files(folder, NEW, stale=["*.svg"])
    assert files_in(folder) == OLD


def test_ctrl_c_between_two_renames_changes_nothing(folder, monkeypatch):
    fail_at(monkeypatch, Path, "replace", 4, KeyboardInterrupt())
    with pytest.raises(KeyboardInterrupt):
        replace_files(folder, NEW, stale=["*.svg"])
    assert files_in(folder) == OLD


def test_a_folder_in_a_files_place_is_refused(folder):
    (folder / "map.png").mkdir()
    with pytest.raises(TrbotError, match=r"map\.png: it is a folder"):
        replace_files(folder, NEW | {"map.png": b""})
    assert files_in(folder) == OLD
