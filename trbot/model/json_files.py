"""Instance and plan files: JSON, gzipped or not."""

import gzip
import io
import json
import zlib
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from trbot.errors import InputError
from trbot.files import write_atomically
from trbot.model.documents import (
    SHORT_ROWS,
    VERSION,
    Document,
    instance_from_dict,
    instance_to_dict,
    plan_from_dict,
    plan_to_dict,
)
from trbot.model.instance import Instance
from trbot.model.matrix_lists import matrix_json, row_lengths
from trbot.model.plan import Plan

MAX_BYTES = 1 << 30
_MOST_WITH_FULL_ROWS = 1000  # customers
_GZIP_MARK = b"\x1f\x8b"
T = TypeVar("T")


def load_instance(path: str | Path) -> Instance:
    """Read a `.json` or `.json.gz` instance. An `InputError` names the field at fault."""
    return _load(Path(path), instance_from_dict)


def load_plan(path: str | Path) -> Plan:
    """Read a `.json` or `.json.gz` plan. An `InputError` names the field at fault."""
    return _load(Path(path), plan_from_dict)


def save_instance(instance: Instance, path: str | Path) -> None:
    """Write an instance, gzipped if the name ends in `.gz`."""
    _save(instance_bytes(instance), Path(path))


def save_plan(plan: Plan, path: str | Path) -> None:
    """Write a plan, gzipped if the name ends in `.gz`."""
    _save(json_bytes(plan_to_dict(plan)), Path(path))


def _load(path: Path, parse: Callable[[object], T]) -> T:
    try:
        return parse(json.loads(_read(path)))
    except InputError as error:
        raise InputError(f"{path.name}: {error}") from error
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise InputError(f"{path.name} is a damaged gzip file ({error}). Copy or export it again.") from error
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}. Check the name and the folder.") from error
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path.name} is not valid JSON ({error}). Mend it, or save it again as UTF-8.") from error


def _read(path: Path) -> bytes:
    with path.open("rb") as file:
        content = file.read(MAX_BYTES + 1)
    if content.startswith(_GZIP_MARK):
        with gzip.open(io.BytesIO(content)) as unpacked:
            content = unpacked.read(MAX_BYTES + 1)
    if len(content) > MAX_BYTES:
        raise InputError(f"it holds over {MAX_BYTES >> 20} MB. Split the day into smaller ones.")
    return content


def _plain(value: Any) -> Any:
    """NumPy's scalars, as Python's."""
    return value.item()


def json_bytes(document: object) -> bytes:
    """A document as compact JSON."""
    return json.dumps(document, separators=(",", ":"), default=_plain).encode()


def instance_bytes(instance: Instance) -> bytes:
    """An instance as compact JSON. A large one has short rows, if those halve its robots' matrices."""
    short_rows = len(instance.customers) > _MOST_WITH_FULL_ROWS and _is_mostly_trailing_nulls(instance)
    document = instance_to_dict(instance, lambda matrix: matrix)
    flag = {"version": VERSION, SHORT_ROWS: True} if short_rows and "robot_out" in document else {}
    return b"".join(_json_parts(document | flag, short_rows=bool(flag)))


def _is_mostly_trailing_nulls(instance: Instance) -> bool:
    kept = row_lengths(instance.robot_out).sum() + row_lengths(instance.robot_back).sum()
    return bool(kept < instance.robot_out.size)


def _json_parts(document: Document, *, short_rows: bool = False) -> Iterator[bytes]:
    """As `json_bytes`, for an instance's document or a fleet's, whose matrices are still arrays."""
    for index, (key, value) in enumerate(document.items()):
        yield (b"," if index else b"{") + json_bytes(str(key)) + b":"
        if isinstance(value, np.ndarray):
            yield matrix_json(value, short_rows=short_rows and key != "truck_time")
        elif key in ("fleet", "fleets"):
            fleets = b",".join(b"".join(_json_parts(fleet)) for fleet in ([value] if key == "fleet" else value))
            yield fleets if key == "fleet" else b"[%b]" % fleets
        else:
            yield json_bytes(value)
    yield b"}"


def _save(content: bytes, path: Path) -> None:
    write_atomically(path, gzip.compress(content, 6, mtime=0) if path.suffix == ".gz" else content)
