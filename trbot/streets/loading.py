"""Opening a town from a file, by way of the cache."""

import contextlib
import datetime
import functools
import hashlib
import importlib.metadata
import math
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path, PurePath

from trbot import caches, paths
from trbot.errors import InputError
from trbot.garbage import collecting_rarely
from trbot.streets.geo import Bounds
from trbot.streets.town import Town
from trbot.streets.town_limits import MAX_UNPACKED_BYTES, MEGABYTE, TooLargeError

Progress = Callable[[str, float], None]

DEMO_TOWNS = {"helsinki": "Central Helsinki", "suburb": "A Finnish suburb"}
TOWN_SUFFIXES = ("pbf", "osm", "xml", "gz", "bz2", "json", "graphml")

CROP_MARGIN_M = 1500  # room for a truck to go round a one-way system or a closure
_CROP_STEPS_PER_DEGREE = 100  # so that much the same orders give the same crop, and find it in the cache
_BUILDING_LIBRARIES = ("osmium", "osmnx", "shapely")
_LARGE_PACKED_BYTES = 3 * MEGABYTE
_LARGE_TEXT_BYTES = 40 * MEGABYTE


def load_town(
    path: str | Path, *, around: Bounds | None = None, name: str | None = None, progress: Progress | None = None
) -> Town:
    """Open an extract, an Overpass reply or an OSMnx graph. A large one is cropped to the surroundings of `around`."""
    path = Path(path)
    try:
        if path.stat().st_size > MAX_UNPACKED_BYTES:
            limit = MAX_UNPACKED_BYTES // MEGABYTE
            raise TooLargeError(f"{path.name} is over {limit:,} MB, the limit. Use an extract of a smaller area.")
        content = path.read_bytes()
    except OSError as error:
        raise InputError(
            f"Cannot read {path}: {error.strerror or error}. Check the path of the street file."
        ) from error
    return load_town_bytes(content, path.name, around=around, name=name, progress=progress)


def load_town_bytes(
    content: bytes,
    filename: str,
    *,
    around: Bounds | None = None,
    name: str | None = None,
    progress: Progress | None = None,
    always_crop: bool = False,
) -> Town:
    """As `load_town`, for an upload. `always_crop` keeps only the surroundings of `around` in a small file too."""
    name = name or _title(filename)
    if around is None or not (always_crop or _is_large(content)):
        try:
            return _cached(content, filename, name, None, progress)
        except TooLargeError:
            if around is None:
                raise
    return _cached(content, filename, name, _crop(around), progress)


def demo_town(name: str = "helsinki", progress: Progress | None = None) -> Town:
    """One of `DEMO_TOWNS`, which come with trbot."""
    if name not in DEMO_TOWNS:
        raise InputError(f"There is no demo town called {name!r}. Choose {' or '.join(DEMO_TOWNS)}.")
    return load_town(paths.data_dir() / "towns" / f"{name}.osm.pbf", name=DEMO_TOWNS[name], progress=progress)


def _title(filename: str) -> str:
    stem = PurePath(filename)
    while stem.suffix[1:].lower() in TOWN_SUFFIXES:
        stem = PurePath(stem.stem)
    words = stem.name.replace("_", " ")
    return words.title() if words.islower() else words


def _is_large(content: bytes) -> bool:
    is_text = content[:100].lstrip(b"\xef\xbb\xbf \t\r\n").startswith((b"<", b"{"))
    return len(content) > (_LARGE_TEXT_BYTES if is_text else _LARGE_PACKED_BYTES)


def _crop(around: Bounds) -> Bounds:
    wide, steps = around.grown(CROP_MARGIN_M), _CROP_STEPS_PER_DEGREE
    south, west = (math.floor(degrees * steps) / steps for degrees in (wide.south, wide.west))
    north, east = (math.ceil(degrees * steps) / steps for degrees in (wide.north, wide.east))
    return Bounds(south, west, north, east)


def _cached(content: bytes, filename: str, name: str, crop: Bounds | None, progress: Progress | None) -> Town:
    digest = hashlib.sha256(content)
    digest.update(ascii((name, crop, _loader_version())).encode())
    entry = f"{digest.hexdigest()[:32]}.town"
    if stored := caches.read_entry("towns", entry):
        with contextlib.suppress(InputError):  # damaged: build it again
            return _as_of_today(_opened(stored))

    from trbot.streets.reading.build import build_contents  # imports OSMnx, which takes seconds

    report = progress or (lambda message, fraction: None)
    with collecting_rarely():
        town = Town.from_contents(name, build_contents(content, filename, crop, report))
    caches.write_entry("towns", entry, town.to_bytes())
    report("The town is ready", 1)
    return town


def _as_of_today(town: Town) -> Town:
    """Loading a file again is how a planner gets rid of roadworks that have ended."""
    today = datetime.date.today()
    if town.contents.read_on in (None, today):
        return town
    return Town.from_contents(town.name, replace(town.contents, read_on=today))


@functools.lru_cache(maxsize=4)
def _opened(content: bytes) -> Town:
    return Town.from_bytes(content)


@functools.cache
def _loader_version() -> str:
    """Changes with the code that builds a town, so that a cache never outlives it."""
    sources = b"".join(source.read_bytes() for source in _building_code())
    return hashlib.sha256(sources + repr([_installed(name) for name in _BUILDING_LIBRARIES]).encode()).hexdigest()


def _building_code() -> list[Path]:
    """All of this package, so that no new file can be forgotten."""
    return sorted(Path(__file__).parent.rglob("*.py"))


def _installed(library: str) -> str:
    try:
        return importlib.metadata.version(library)
    except importlib.metadata.PackageNotFoundError:
        return ""
