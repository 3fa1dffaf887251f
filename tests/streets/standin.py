"""A loopback server that replies as Overpass and Nominatim do. Its world is the demo towns, or any OSM files.

    with StandIn() as server:
        download_town("Helsinki", services=server.services())  # or give a process `server.environment`
        server.fail_next("429", "cut_off")  # the next two requests fail so, and later ones succeed

It runs the part of Overpass's language that trbot uses, so a query that leaves something out gets a map without it.
"""

import contextlib
import functools
import gzip
import json
import re
import threading
import time
from dataclasses import dataclass
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, urlsplit

import osmium

from trbot.paths import data_dir
from trbot.streets import Services

FAULTS = (
    "406",
    "429",
    "504",
    "403",
    "cut_off",
    "cut_off_quietly",
    "empty",
    "timed_out",
    "out_of_memory",
    "login",
    "silence",
)
DEMO_FILES = tuple(data_dir() / "towns" / f"{name}.osm.pbf" for name in ("helsinki", "suburb"))

# Each place's south, north, west and east, which is Nominatim's order.
PLACES = {
    "Helsinki, Uusimaa, Finland": (60.164, 60.180, 24.935, 24.954),
    "Karhula, Kotka, Kymenlaakso, Finland": (60.525, 60.535, 26.940, 26.960),
    "Etelä-Suomi": (59.8, 61.8, 22.8, 30.0),
    "Lapland, Finland": (65.0, 70.1, 20.5, 30.0),
}

_KINDS = {"node": "n", "way": "w", "relation": "r", "rel": "r"}
_NAMES = {"n": "node", "w": "way", "r": "relation"}
_QUERY = re.compile(r"\[out:json\](?:\[\w+:\d+\])*;\((.*)\);\(\._;>;\);out body qt;")
_STATEMENT = re.compile(r'(\w+)\["([^"]+)"(?:([=~])"([^"]*)")?\]\(([-\d.,]+)\);')
_REMARKS = {
    "timed_out": 'runtime error: Query timed out in "recurse" at line 1 after 181 seconds.',
    "out_of_memory": "runtime error: Query run out of memory using about 2048 MB of RAM.",
}


@dataclass(frozen=True)
class Request:
    path: str
    fields: dict
    user_agent: str
    at: float


class StandIn:
    def __init__(self, files=DEMO_FILES, places=PLACES):
        self.files, self.places = tuple(files), places
        self.requests, self.faults, self.closing = [], [], threading.Event()
        self._server = ThreadingHTTPServer(("127.0.0.1", 0), functools.partial(_Handler, self))
        self.url = f"http://127.0.0.1:{self._server.server_port}"

    def __enter__(self):
        threading.Thread(target=self._server.serve_forever, args=(0.01,), daemon=True).start()
        return self

    def __exit__(self, *_):
        self.closing.set()
        self._server.shutdown()
        self._server.server_close()

    @property
    def environment(self):
        return {"TRBOT_OVERPASS_URL": f"{self.url}/api/interpreter", "TRBOT_NOMINATIM_URL": self.url}

    def services(self, **settings):
        return Services(*self.environment.values(), **{"pause_seconds": 0.01, "turned_away_seconds": 0.01, **settings})

    def fail_next(self, *faults):
        assert set(faults) <= set(FAULTS)
        self.faults += faults


class _Handler(BaseHTTPRequestHandler):
    def __init__(self, standin, *arguments):
        self.standin = standin
        with contextlib.suppress(ConnectionError):
            super().__init__(*arguments)

    def log_message(self, *_):
        pass

    def do_GET(self):
        self._answer(urlsplit(self.path).query)

    def do_POST(self):
        self._answer(self.rfile.read(int(self.headers["Content-Length"])).decode())

    def _answer(self, encoded):
        standin, path, agent = self.standin, urlsplit(self.path).path, self.headers.get("User-Agent", "")
        fields = {name: values[0] for name, values in parse_qs(encoded).items()}
        standin.requests.append(Request(path, fields, agent, time.monotonic()))
        fault = standin.faults.pop(0) if standin.faults else None
        if fault == "silence":
            standin.closing.wait()
        elif fault == "login":
            self._page(200, "Sign in to use this network")
        elif fault in ("406", "429", "504", "403"):
            self._page(int(fault), "Error: runtime error: Dispatcher_Client::request_read_and_idx")
        elif agent.startswith("python-"):
            self._page(403, "Access blocked: name your application in the User-Agent")
        elif path == "/search":
            self._json([] if fault == "empty" else _search(standin.places, fields["q"]), fault)
        elif path != "/api/interpreter":
            self._page(404, "Not found")
        elif (query := _QUERY.fullmatch(fields["data"])) and not _STATEMENT.sub("", query[1]):
            elements = [] if fault == "empty" else _select(standin.files, query[1])
            reply = {"version": 0.6, "generator": "Overpass API 0.7.62", "osm3s": {}, "elements": elements}
            if fault in _REMARKS:
                reply |= {"elements": elements[: len(elements) * 9 // 10], "remark": _REMARKS[fault]}
            self._json(reply, fault)
        else:
            self._page(400, "Error: line 1: parse error")

    def _page(self, status, text):
        self._send(status, f"<html><body><p>{text}</p></body></html>".encode(), {"Content-Type": "text/html"})

    def _json(self, reply, fault):
        body, headers = json.dumps(reply).encode(), {"Content-Type": "application/json"}
        if fault == "cut_off_quietly":
            body = body[: len(body) // 2]
        if "gzip" in self.headers.get("Accept-Encoding", ""):
            body, headers["Content-Encoding"] = gzip.compress(body, 1), "gzip"
        self._send(200, body, headers, share=0.5 if fault == "cut_off" else 1)

    def _send(self, status, body, headers, share=1):
        self.send_response(status)
        for name, value in {**headers, "Content-Length": len(body)}.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body[: int(len(body) * share)])


def _search(places, text):
    return [
        {
            "licence": "Data © OpenStreetMap contributors, ODbL 1.0.",
            "lat": str((box[0] + box[1]) / 2),
            "lon": str((box[2] + box[3]) / 2),
            "category": "boundary",
            "name": name.partition(",")[0],
            "display_name": name,
            "boundingbox": [str(side) for side in box],
        }
        for name, box in places.items()
        if all(word in name.casefold() for word in re.findall(r"\w+", text.casefold()))
    ]


@functools.cache
def _world(files):
    """Every element as Overpass writes it, by kind and id."""
    world = {}
    for element in (element for file in files for element in osmium.FileProcessor(str(file))):
        kind = element.type_str()
        found = world[kind, element.id] = {"type": _NAMES[kind], "id": element.id}
        if kind == "n":
            found |= {"lat": element.lat, "lon": element.lon}
        elif kind == "w":
            found["nodes"] = [node.ref for node in element.nodes]
        else:
            found["members"] = [{"type": _NAMES[m.type], "ref": m.ref, "role": m.role} for m in element.members]
        if len(element.tags):
            found["tags"] = dict(element.tags)
    return world


def _select(files, statements):
    world, chosen = _world(files), set()
    tagged = [(key, element["tags"]) for key, element in world.items() if "tags" in element]
    for kinds, name, sign, value, box in _STATEMENT.findall(statements):
        south, west, north, east = map(float, box.split(","))
        pattern = re.compile(f"^{re.escape(value)}$" if sign == "=" else value)
        for key, tags in tagged:
            if name in tags and key[0] in _KINDS.get(kinds, kinds) and pattern.search(tags[name]):
                parts = _with_parts(world, key)
                nodes = (world[part] for part in parts if part[0] == "n")
                if any(south <= node["lat"] <= north and west <= node["lon"] <= east for node in nodes):
                    chosen.update(parts)
    return [world[key] for key in sorted(chosen, key=lambda key: "nwr".index(key[0]))]


def _with_parts(world, key):
    element = world[key]
    parts = [("n", node) for node in element.get("nodes", [])]
    parts += [
        (member["type"][0], member["ref"]) for member in element.get("members", []) if member["type"] != "relation"
    ]
    return [key, *(deeper for part in parts if part in world for deeper in _with_parts(world, part))]
