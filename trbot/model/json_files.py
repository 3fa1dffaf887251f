"""Instance and plan files: JSON, gzipped or not."""

import gzip
import io
import json
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

from trbot.errors import InputError
from trbot.files import write_atomically
from trbot.model.documents import Document, instance_from_dict, instance_to_dict, plan_from_dict, plan_to_dict
from trbot.model.instance import Instance
from trbot.model.plan import Plan

MAX_BYTES = 1 << 30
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
    _save(instance_to_dict(instance), Path(path))


def save_plan(plan: Plan, path: str | Path) -> None:
    """Write a plan, gzipped if the name ends in `.gz`."""
    _save(plan_to_dict(plan), Path(path))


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


def json_bytes(document: Document) -> bytes:
    """A document as compact JSON."""
    return json.dumps(document, separators=(",", ":"), default=_plain).encode()


def _save(document: Document, path: Path) -> None:
    content = json_bytes(document)
    write_atomically(path, gzip.compress(content, 6, mtime=0) if path.suffix == ".gz" else content)
