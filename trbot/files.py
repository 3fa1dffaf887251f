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
