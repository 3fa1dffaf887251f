"""The files that the map loads: Leaflet, our script and styles, and a town's streets."""

import base64
import gzip
import hashlib
import json
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from importlib import resources
from pathlib import Path

from trbot.caches import mark_used
from trbot.files import write_atomically
from trbot.report.map_style import LINE_LOOKS, name_spots
from trbot.report.webmap.script import packed
from trbot.streets import AREA_KINDS, LINE_KINDS, Town

_SCRIPTS = ("core", "streets", "marks", "badges", "scene", "overview", "plan", "legend", "playback", "view")
_TYPES = {"js": "text/javascript", "css": "text/css", "bin": "application/octet-stream"}


@dataclass(frozen=True)
class Asset:
    """A file that the map loads."""

    stem: str
    suffix: str
    content: bytes

    @cached_property
    def name(self) -> str:
        """Changes with the content, so a browser may keep the file for ever."""
        return f"{self.stem}-{hashlib.sha256(self.content).hexdigest()[:16]}.{self.suffix}"

    def url(self, folder_url: str | None) -> str:
        """Where it was published, or else the whole file as a `data:` URI."""
        if folder_url is not None:
            return f"{folder_url.rstrip('/')}/{self.name}"
        return f"data:{_TYPES[self.suffix]};base64,{base64.b64encode(self.content).decode()}"


def publish_assets(town: Town, folder: str | Path) -> None:
    """Put all that `base_map(town, assets_url=...)` loads in a folder, unless it is there already."""
    for asset in (script(), styles(), streets(town)):
        if not (path := Path(folder) / asset.name).exists():
            write_atomically(path, asset.content)
        else:
            mark_used(path)


@cache
def script() -> Asset:
    """Leaflet and our scripts, as one file."""
    leaflet = _leaflet("leaflet.js").split(b"//# sourceMappingURL")[0]
    return Asset("map", "js", b"\n".join([leaflet, *(static_file(f"{name}.js") for name in _SCRIPTS)]))


@cache
def styles() -> Asset:
    """Leaflet's styles and ours, as one file."""
    return Asset("map", "css", _leaflet("leaflet.css") + b"\n" + static_file("map.css"))


@lru_cache(maxsize=4)
def streets(town: Town) -> Asset:
    """Gzipped JSON: the areas and the lines in drawing order, and where street names fit."""
    lines = {kind: [[packed(line)] for line in town.lines(kind)] for kind in LINE_KINDS}
    content = {
        "areas": {kind: [[packed(ring) for ring in rings] for rings in town.areas(kind)] for kind in AREA_KINDS},
        "lines": [{"kind": kind, "look": look, "shapes": lines[kind]} for kind, look in LINE_LOOKS.items()],
        "names": [(spot.name, packed(spot.ends)) for spot in name_spots(town)],
    }
    text = json.dumps(content, separators=(",", ":"))
    return Asset("streets", "bin", gzip.compress(text.encode(), compresslevel=6, mtime=0))


def static_file(name: str) -> bytes:
    """The content of a file in `static/`."""
    return (Path(__file__).parent / "static" / name).read_bytes()


def _leaflet(name: str) -> bytes:
    return (resources.files("xstatic.pkg.leaflet") / "data" / name).read_bytes()
