"""Finding out before a long run, not after it, that its results could not be kept."""

import tempfile
from pathlib import Path

from trbot.errors import TrbotError


def require_writable(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        raise TrbotError(f"Cannot write to {folder}: {error.strerror or error}. Choose another folder.") from error
