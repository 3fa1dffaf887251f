"""XLSX, XLS and ODS workbooks, as a grid of cells for each sheet.

The reader fills a sheet's whole rectangle, so a tiny file with one far cell can ask for gigabytes, and a failed
allocation ends the process. It therefore runs in a process of its own, with limits on memory and time.
"""

import io
import json
import subprocess
import sys
import zipfile
from pathlib import Path

from trbot.errors import InputError
from trbot.spreadsheets.cells import Grid
from trbot.spreadsheets.file_limits import MAX_CELLS, MAX_UNPACKED_BYTES

ZIP_MARK = b"PK\x03\x04"
XLS_MARK = b"\xd0\xcf\x11\xe0"
_SECONDS = 30
_PROGRAM = Path(__file__).with_name("workbook_process.py")
_DAMAGED = "it is damaged, locked with a password or not a workbook. Open it and save it again as XLSX or CSV."
_TOO_LARGE = f"it is damaged, or spans over {MAX_CELLS:,} cells. Copy the orders alone into a new workbook."


def read_sheets(content: bytes) -> dict[str, Grid]:
    """The visible sheets. Times and dates come as ISO text."""
    if content.startswith(ZIP_MARK):
        _check_unpacked_size(content)
    command = [sys.executable, "-P", str(_PROGRAM), str(MAX_CELLS)]
    try:
        done = subprocess.run(command, input=content, capture_output=True, timeout=_SECONDS, check=False)
    except subprocess.TimeoutExpired as error:
        raise InputError(_TOO_LARGE) from error
    if done.returncode:
        raise InputError(_TOO_LARGE)
    sheets: dict[str, Grid] | None = json.loads(done.stdout)
    if sheets is None:
        raise InputError(_DAMAGED)
    return sheets


def _check_unpacked_size(content: bytes) -> None:
    try:
        size = sum(member.file_size for member in zipfile.ZipFile(io.BytesIO(content)).infolist())
    except (zipfile.BadZipFile, ValueError, NotImplementedError) as error:
        raise InputError(_DAMAGED) from error
    if size > MAX_UNPACKED_BYTES:
        raise InputError(
            f"it unpacks to {size >> 20:,} MB, over the limit of {MAX_UNPACKED_BYTES >> 20} MB. "
            "Copy the orders alone into a new workbook."
        )
