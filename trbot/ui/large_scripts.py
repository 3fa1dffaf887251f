"""Streamlit sends a map's whole layer again on each click. A city's plan is megabytes, so it goes once, as a file."""

import gzip
from functools import lru_cache

import folium
from streamlit import runtime

from trbot.report.webmap import Script, script_json

_MOST_INLINE = 300_000  # letters; the demo's plan has half as many


def send_as_files(layer: folium.FeatureGroup, key: str) -> None:
    """Replace the layer's large scripts by their addresses. The map's frame runs all, in order, once it has them.

    The files stay in the server's memory, for as long as a page shows the map with this `key`.
    """
    scripts = {name: child for name, child in layer._children.items() if isinstance(child, Script)}
    if all(len(script.code) <= _MOST_INLINE for script in scripts.values()):
        return
    parts = []
    for number, (name, script) in enumerate(scripts.items()):
        del layer._children[name]
        if len(script.code) <= _MOST_INLINE:
            parts.append(f"(parent) => {{\n{script.code}\n}}")
        else:
            files = runtime.get_instance().media_file_mgr
            path = files.add(_packed(script.code), "application/octet-stream", f"{key}-{number}")
            parts.append(script_json(f"../..{path}"))
    Script(f"trbot.runWhenFetched(parent, [{', '.join(parts)}]);").add_to(layer)


@lru_cache(maxsize=4)
def _packed(code: str) -> bytes:
    return gzip.compress(code.encode(), compresslevel=1, mtime=0)
