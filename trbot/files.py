"""Writing a file so that a crash or a full disk leaves the old one whole."""

import contextlib
import os
import uuid
from pathlib import Path

from trbot.errors import TrbotError


def write_atomically(path: str | Path, content: bytes) -> None:
    """Replace `path` with `content` in one step, making its folder if need be."""
    path = Path(path)
    draft = path.parent / f".trbot-{uuid.uuid4().hex}.tmp"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with draft.open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    except OSError as error:
        cause = error.strerror or error
        raise TrbotError(f"Cannot write {path}: {cause}. Free some space, or choose another place.") from error
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()


def require_writable(path: Path) -> None:
    """Refuse a file that could not be written, before the time is spent on making it."""
    folder = next(parent for parent in path.absolute().parents if parent.exists())
    if path.is_dir():
        raise TrbotError(f"Cannot write {path}: it is a folder. Give a file's name.")
    if not folder.is_dir() or not os.access(folder, os.W_OK):
        raise TrbotError(f"Cannot write {path}: {folder} is not a folder that you may write in. Choose another place.")
