"""Writing files so that a crash or a full disk leaves the old ones whole."""

import contextlib
import os
import uuid
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from trbot.errors import TrbotError


def write_atomically(path: str | Path, content: bytes) -> None:
    """Replace `path` with `content` in one step, making its folder if need be."""
    path = Path(path)
    temporary = _temporary_beside(path)
    try:
        _write_to_disk(temporary, content)
        temporary.replace(path)
    except OSError as error:
        raise _write_error(path, error) from error
    finally:
        _remove([temporary])


def replace_files(folder: str | Path, contents: Mapping[str, bytes], *, stale: Iterable[str] = ()) -> list[Path]:
    """Write several files into a folder, all or none, and return their paths.

    `contents` maps each file's name, which may hold subfolders, to its bytes. Files that match the `stale` glob
    patterns are deleted in the same step. After a failure or Ctrl-C, the folder's files are as they were.
    """
    folder = Path(folder)
    paths = [folder / name for name in contents]
    for path in paths:
        require_writable(path)
    temporaries = {path: _temporary_beside(path) for path in paths}
    outdated = {path for pattern in stale for path in folder.glob(pattern) if path.is_file()}.difference(paths)
    backups = {path: _temporary_beside(path) for path in [*paths, *outdated] if os.path.lexists(path)}
    try:
        for path, content in zip(paths, contents.values(), strict=True):
            _write_to_disk(temporaries[path], content)
        _rename_all([*backups.items(), *((temporary, path) for path, temporary in temporaries.items())])
    except OSError as error:
        raise _write_error(folder, error, " No file there was changed.") from error
    finally:
        _remove(temporaries.values())
    _remove(backups.values())
    return paths


def require_writable(path: Path) -> None:
    """Refuse a file that could not be written, before the time is spent on making it."""
    folder = next(parent for parent in path.absolute().parents if parent.exists())
    if path.is_dir():
        raise TrbotError(f"Cannot write {path}: it is a folder. Give a file's name.")
    if not folder.is_dir() or not os.access(folder, os.W_OK):
        raise TrbotError(f"Cannot write {path}: {folder} is not a folder that you may write in. Choose another place.")


def _temporary_beside(path: Path) -> Path:
    return path.parent / f".trbot-{uuid.uuid4().hex}.tmp"


def _write_to_disk(path: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("wb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())


def _rename_all(renames: Sequence[tuple[Path, Path]]) -> None:
    """Make each (from, to) rename in turn. If one fails, undo those before it."""
    begun = []
    try:
        for source, target in renames:
            begun.append((source, target))  # noted first, as Ctrl-C can come just after the rename
            source.replace(target)
    except BaseException:
        for source, target in reversed(begun):
            if not os.path.lexists(source):
                target.replace(source)
        raise


def _remove(paths: Iterable[Path]) -> None:
    for path in paths:
        with contextlib.suppress(OSError):
            path.unlink()


def _write_error(path: Path, error: OSError, outcome: str = "") -> TrbotError:
    remedy = "Close it if another program has it open" if isinstance(error, PermissionError) else "Free some space"
    return TrbotError(f"Cannot write {path}: {error.strerror or error}.{outcome} {remedy}, or choose another place.")
