"""Every kind of street file gives the same town; a bad one gives a clear error."""

import bz2
import codecs
import gzip
import json
import pickle
import re
import zlib

import networkx as nx
import osmium
import osmnx as ox
import pytest

from tests.streets.sketch import Sketch
from trbot.errors import InputError
from trbot.paths import data_dir
from trbot.streets import Bounds, TooLargeError, load_town, load_town_bytes
from trbot.streets.reading import cropping, extract, osm
from trbot.streets.reading.build import build_contents

PICTURE = """
        a-------b---m---c-------d
          0 1   |   h   |   2
                x-------y
"""
WAYS = {"ab": "name=Mäkelä", "bmc": "oneway=-1", "cd": "", "bxyc": "", "mh": "highway=footway"}
SKETCH = Sketch(
    PICTURE, WAYS, nodes={"h": "addr:street=Mäkelä addr:housenumber=5"}, turns=[("no_left_turn", "cd", "c", "bxyc")]
)
XML = SKETCH.xml
JSON = json.dumps({"elements": SKETCH.elements}).encode()


def load(content, **options):
    return load_town_bytes(content, "sketch.osm", **options)


@pytest.fixture(scope="module")
def pbf(tmp_path_factory):
    path = tmp_path_factory.mktemp("pbf") / "sketch.osm.pbf"
    with osmium.SimpleWriter(str(path)) as writer:
        for element in osmium.FileProcessor(osmium.io.FileBuffer(XML, "osm")):
            writer.add(element)
    return path.read_bytes()


def upside_down(xml):
    declaration, opening, *elements, closing = xml.splitlines()
    return b"\n".join([declaration, opening, *elements[::-1], closing])


def with_geometry():
    elements = [dict(element) for element in SKETCH.elements if element["tags"]]
    for way in (element for element in elements if "nodes" in element):
        way["geometry"] = [dict(zip(("lat", "lon"), SKETCH.at[chr(node)], strict=True)) for node in way["nodes"]]
    return json.dumps({"elements": elements}).encode()


def with_points_in_ways():
    def located(reference):
        return b'%b lat="%r" lon="%r"' % (reference[0], *SKETCH.at[chr(int(reference[1]))])

    without_bare_nodes = re.sub(rb"<node [^>]*></node>", b"", XML)
    return re.sub(rb'<nd ref="(\d+)"', located, without_bare_nodes)


SAME = {
    "gz": gzip.compress(XML),
    "bz2": bz2.compress(XML),
    "byte-order mark": codecs.BOM_UTF8 + XML,
    "UTF-16": XML.decode().replace("UTF-8", "UTF-16").encode("utf-16"),
    "Latin-1": XML.decode().replace("UTF-8", "ISO-8859-1").encode("latin-1"),
    "a Windows code page": XML.decode().replace("UTF-8", "windows-1252").encode("cp1252"),
    "values in capitals, with spaces": XML.replace(b"residential", b"Residential ").replace(b"no_left", b"No_left"),
    "ways before nodes": upside_down(XML),
    "Overpass XML, out geom": with_points_in_ways(),
    "Overpass": JSON,
    "Overpass, gz": gzip.compress(JSON),
    "Overpass, out geom": with_geometry(),
}


@pytest.mark.parametrize("kind", SAME)
def test_the_same_town_whatever_the_file(kind):
    assert load(SAME[kind]) == SKETCH.town


def test_a_long_read_reports_its_progress(monkeypatch):
    monkeypatch.setattr(osm, "_COUNT_EVERY", 3)
    heard = []
    load(XML, name="Not in the cache", progress=lambda message, fraction: heard.append((fraction, message)))
    assert len({fraction for fraction, message in heard if message == "Reading the streets"}) >= 3
    assert heard == sorted(heard)


def test_an_element_of_an_unknown_type_is_not_dropped_quietly():
    with pytest.raises(InputError, match="not as Overpass writes it"):
        load(JSON.replace(b'"node"', b'"nod"', 1))


def test_the_same_town_from_pbf(pbf, tmp_path):
    (path := tmp_path / "sketch.osm.pbf").write_bytes(pbf)
    assert load_town(path) == SKETCH.town
    assert (SKETCH.town.name, SKETCH.town.notes) == ("Sketch", ())


@pytest.mark.parametrize("crop", [None, Bounds.around([SKETCH.at["1"]])])
def test_a_pbf_with_the_locations_on_its_ways_and_no_untagged_nodes(tmp_path, crop):
    path = tmp_path / "located.osm.pbf"
    with osmium.SimpleWriter(osmium.io.File(str(path), "pbf,locations_on_ways=true")) as writer:
        for element in osmium.FileProcessor(osmium.io.FileBuffer(XML, "osm")).with_locations():
            if len(element.tags):
                writer.add(element)
    assert load(path.read_bytes(), around=crop, always_crop=True) == load(XML, around=crop, always_crop=True)


def test_a_file_that_lacks_the_points_of_many_streets_says_so():
    town = load(re.sub(rb'<node id="(100|104)".*', b"", XML))
    assert "2 of the file's 5 streets and paths are left out" in town.notes[-1]


def test_osmium_crops_a_pbf_to_what_the_plain_reader_keeps(monkeypatch):
    content, crop = (data_dir() / "towns" / "helsinki.osm.pbf").read_bytes(), Bounds(60.168, 24.944, 60.171, 24.950)
    monkeypatch.setattr(osm, "_PART_BYTES", 100_000)
    monkeypatch.setattr(cropping, "IDS_AT_ONCE", 2**30)
    shares = []
    fast = build_contents(content, "Helsinki", crop, lambda _, share: shares.append(share))
    monkeypatch.setattr(osm._Reader, "read", osm._Reader._read_all)
    plain = build_contents(content, "Helsinki", crop, lambda *_: None)
    for field in ("truck_edges", "foot_edges", "border_nodes", "parking"):
        assert sorted(getattr(fast, field).tolist()) == sorted(getattr(plain, field).tolist())
    assert (fast.node_tags, fast.restrictions, fast.place_names) == (
        plain.node_tags,
        plain.restrictions,
        plain.place_names,
    )
    assert set(fast.addresses) == set(plain.addresses)
    assert len(fast.features["building"].holes) == len(plain.features["building"].holes) > 20
    assert min(len(fast.addresses), len(fast.restrictions), len(fast.node_tags)) > 0
    assert shares == sorted(shares)
    assert len(set(shares)) > 10


def test_a_file_from_an_editor_has_new_nodes_and_deleted_ways():
    edited = XML.replace(b'<osm version="0.6"', b'<osm version="0.6" generator="JOSM"').replace(b'"120"', b'"-7"')
    town = load(edited.replace(b'<way id="3"', b'<way id="3" action="delete"'))
    assert town.street_at(*SKETCH.at["x"]).name == "bxyc"
    assert town.street_at(*SKETCH.at["d"]) is None


def graphml(tmp_path, change=lambda graph: graph):
    roads = Sketch(PICTURE, {letters: tags for letters, tags in WAYS.items() if letters != "mh"})
    (tmp_path / "roads.osm").write_bytes(roads.xml)
    ox.save_graphml(change(ox.graph_from_xml(tmp_path / "roads.osm")), tmp_path / "roads.graphml")
    return tmp_path / "roads.graphml"


@pytest.mark.parametrize("change", [lambda graph: graph, ox.project_graph])
def test_a_graph_saved_by_osmnx_keeps_its_one_way_streets_and_robots_use_the_streets(tmp_path, change):
    sketch = Sketch(PICTURE, {})
    sketch.town = load_town(graphml(tmp_path, change))
    assert (sketch.drive("1", "2"), sketch.roll("1", "2")) == ("bxyc", "bmc")
    assert any("no footways, so robots use the streets" in note for note in sketch.town.notes)
    assert any("no turn restrictions" in note for note in sketch.town.notes)


def test_an_undirected_graph_is_refused(tmp_path):
    with pytest.raises(InputError, match="lost its one-way streets"):
        load_town(graphml(tmp_path, ox.convert.to_undirected))


BAD = {
    "is empty": [b"", b" \n"],
    "not a street file": [b"id,lat,lon\n1,2,3", pickle.dumps({"a": 1}), b"<html>Sign in</html>", b"PK\x03\x04"],
    "damaged or cut short": [
        *(XML[:-40], JSON[:-9], gzip.compress(XML)[:-30], bz2.compress(XML)[:-30], b"<graphml><graph>"),
        *(JSON.replace(b'"lat": 49', b'"lat": 149'), b'{"elements": [7]}', b"[" * 100_000),
        b'<!DOCTYPE osm [<!ENTITY a "aaaa">]><osm version="0.6">&a;</osm>',
    ],
    "not a reply from Overpass": [b'{"type": "FeatureCollection"}', b'[{"place_id": 1}]'],
    "only part of a map": [
        JSON[:-1] + b', "remark": "runtime error: Query timed out"}',
        XML.replace(b"</osm>", b"<remark> runtime error: Query timed out </remark></osm>"),
    ],
    "no roads": [b'<osm version="0.6"/>', Sketch(PICTURE, {"ab": "highway=footway"}).xml],
    "not a street graph": ["\n".join(nx.generate_graphml(nx.MultiDiGraph([(1, 2)]))).encode()],
}


@pytest.mark.parametrize(
    ("cause", "content"),
    [(cause, content) for cause, contents in BAD.items() for content in contents],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_gets_one_line_that_names_it_and_the_cause(cause, content):
    with pytest.raises(InputError, match=f"^sketch.osm .*{cause}") as caught:
        load(content)
    assert "\n" not in str(caught.value)


def test_a_damaged_pbf_is_named(pbf):
    for content in (pbf[:-20], pbf[:-60] + bytes(60), pbf + b"junk"):
        with pytest.raises(InputError, match="damaged or cut short"):
            load(content)


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(InputError, match=r"Cannot read .*nowhere\.osm"):
        load_town(tmp_path / "nowhere.osm")


@pytest.mark.parametrize("pack", [gzip.compress, bz2.compress])
def test_a_small_file_that_unpacks_huge_is_refused(pack):
    with pytest.raises(TooLargeError, match="unpacks to over"):
        load(pack(b" " * 1_000_000) * 5_000)


def test_a_pbf_that_unpacks_huge_is_refused(pbf):
    def field(key, content):
        assert len(content) < 2**14
        return bytes([key, len(content) & 0x7F | 0x80, len(content) >> 7]) + content

    blob = b"\x10\x80\x80\x80\x04" + field(0x1A, zlib.compress(bytes(2**23)))  # 8 MiB of zeros
    header = field(0x0A, b"OSMData") + field(0x18, blob)[:3]
    with pytest.raises(TooLargeError, match="unpacks to over"):
        load(pbf + (len(header).to_bytes(4) + header + blob) * 200)


def test_too_many_streets_are_refused(monkeypatch):
    monkeypatch.setattr(extract, "MAX_STREET_POINTS", 5)
    with pytest.raises(TooLargeError, match="over 5 points"):
        load(XML, name="not in the cache")


def two_towns():
    sketch = Sketch(PICTURE, WAYS | {"uv": ""})
    sketch.at |= {"u": (51.0, 11.0), "v": (51.001, 11.0)}
    return sketch.xml


def test_a_vast_extract_is_refused_or_cropped_to_the_orders():
    with pytest.raises(TooLargeError, match=r"covers 7,\d{3} km², and the limit is 2,500"):
        load(two_towns())
    town = load(two_towns(), around=Bounds.around([SKETCH.at["1"]]))
    assert set(town.contents.ways.names) == {"Mäkelä", "bmc", "cd", "bxyc", "mh"}
    assert "cropped" in town.notes[0]


def test_orders_outside_the_extract_are_told_so():
    with pytest.raises(InputError, match="around the orders"):
        load(two_towns(), around=Bounds.around([(0, 0)]))
