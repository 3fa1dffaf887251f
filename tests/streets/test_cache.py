"""The cache, and a town's own bytes."""

import io
import json
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from tests.streets.sketch import Sketch
from trbot.errors import InputError
from trbot.streets import Town, load_town_bytes, loading

PICTURE = """
        a-------b---m---c-------d
          0 1   |   h   |   2
                x-------y
"""
SKETCH = Sketch(
    PICTURE,
    {"ab": "", "bmc": "oneway=-1", "cd": "", "bxyc": "", "mh": "highway=footway"},
    nodes={"h": "addr:street=Mill addr:housenumber=5"},
    turns=[("no_right_turn", "cd", "c", "bmc")],
)


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("TRBOT_CACHE_DIR", str(tmp_path))
    return tmp_path


def steps_of_loading():
    steps = []
    assert load_town_bytes(SKETCH.xml, "sketch.osm", progress=lambda _, fraction: steps.append(fraction)).roads
    return steps


def test_the_first_load_shows_progress_and_the_second_comes_from_the_cache(cache):
    steps = steps_of_loading()
    assert steps == sorted(steps)
    assert steps[-1] == 1
    assert steps_of_loading() == []


def test_a_load_from_the_cache_does_not_import_osmnx(cache):
    steps_of_loading()
    code = (
        f"import sys, trbot.streets as s; s.load_town_bytes({SKETCH.xml}, 'sketch.osm'); print('osmnx' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "False"


@pytest.mark.parametrize("damage", [lambda kept: kept[:200], lambda kept: b"", lambda kept: kept[:99] + kept[100:]])
def test_a_damaged_cache_is_rebuilt(cache, damage):
    steps_of_loading()
    (file,) = cache.glob("towns/*")
    file.write_bytes(damage(whole := file.read_bytes()))
    assert steps_of_loading()
    assert file.read_bytes() == whole


@pytest.mark.parametrize("source", ["ways.py", "geo.py", "contents.py", "reading/build.py"])
def test_a_change_in_the_code_that_builds_towns_builds_them_again(cache, monkeypatch, source):
    steps_of_loading()
    read = Path.read_bytes
    monkeypatch.setattr(Path, "read_bytes", lambda path: read(path) + b"#" * path.match(f"streets/{source}"))
    monkeypatch.setattr(loading, "_loader_version", loading._loader_version.__wrapped__)
    assert steps_of_loading()


def test_a_cache_that_cannot_be_written_does_not_stop_a_load(cache):
    (cache / "towns").write_text("in the way")
    assert steps_of_loading()


def test_a_town_saved_in_version_1_opens_and_routes():
    sketch = Sketch(PICTURE, {})
    sketch.town = Town.from_bytes((Path(__file__).parent / "version1.town").read_bytes())
    assert (sketch.drive("1", "2"), sketch.drive("2", "1")[:5]) == ("bxyc", "dcyxb")
    assert sketch.town.find_address("Mill 5").lat == sketch.at["h"][0]


def changed(member, change):
    result = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(SKETCH.town.to_bytes())) as old, zipfile.ZipFile(result, "w") as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if name == member else old.read(name))
    return result.getvalue()


def with_header(**fields):
    return changed("town.json", lambda header: json.dumps(json.loads(header) | fields))


def test_a_town_from_a_newer_release_says_so():
    with pytest.raises(InputError, match="newer trbot"):
        Town.from_bytes(with_header(version=3))


def test_a_town_whose_tables_do_not_agree_is_refused():
    shortened = [changed(member, lambda table: table[:-16]) for member in ("points", "starts", "steps_mm")]
    wrong = [with_header(names=[1] * 5), with_header(tag_sets=[]), with_header(addresses=[["Mill", "5", 999, 0]])]
    for content in (*shortened, *wrong):
        with pytest.raises(InputError, match="damaged"):
            Town.from_bytes(content)
