"""Downloads and place search, against the loopback stand-in."""

import socket
import subprocess
import sys
import threading
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.streets.sketch import Sketch
from tests.streets.standin import StandIn
from trbot.errors import InputError, TrbotError
from trbot.streets import Bounds, ServiceError, Services, TooLargeError, download_town, search_places, tiles_credit
from trbot.streets.online import search, server_turn
from trbot.streets.online.server_turn import ServerTurn

PICTURE = """
        a-------b---m---c-------d
          0 1   |   h   |   2
                x-------y
"""
SKETCH = Sketch(
    PICTURE,
    {"ab": "", "bmc": "", "cd": "", "bxyc": "", "mh": "highway=footway"},
    nodes={"h": "addr:street=Mill addr:housenumber=5", "m": "barrier=bollard"},
    turns=[("no_left_turn", "bxyc", "b", "ab")],
)
AREA = Bounds.around([SKETCH.at["m"]], 500)


@pytest.fixture
def server(tmp_path, monkeypatch):
    monkeypatch.setenv("TRBOT_CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.setattr(search, "SECONDS_BETWEEN_SEARCHES", 0)
    monkeypatch.setattr(server_turn, "_paused_until", defaultdict(float))  # a later server may have this port
    (tmp_path / "world.osm").write_bytes(SKETCH.xml)
    places = {"Milltown, Nowhere": (49.99, 50.0, 10.0, 10.01), "Vastland": (45, 55, 5, 15)}
    with StandIn([tmp_path / "world.osm"], places) as standin:
        yield standin


@pytest.mark.parametrize("area", [AREA, "milltown"])
def test_a_download_has_the_rules_and_addresses_of_the_file(server, area):
    got, wanted = download_town(area, services=server.services()).contents, SKETCH.town.contents
    assert got.truck_edges.tolist() == wanted.truck_edges.tolist()
    assert (got.restrictions, got.node_tags, got.addresses) == (wanted.restrictions, wanted.node_tags, wanted.addresses)
    assert all(request.user_agent.startswith("trbot/") for request in server.requests)


def test_only_a_name_is_searched_for_and_nothing_is_asked_twice(server):
    for area in (AREA, AREA, "Milltown", " milltown "):
        download_town(area, services=server.services())
    assert [request.path for request in server.requests] == ["/api/interpreter", "/search", "/api/interpreter"]


def test_a_damaged_download_is_fetched_again(server, tmp_path):
    first = download_town("Milltown", services=server.services())
    for file in tmp_path.glob("cache/downloads/*"):
        file.write_bytes(file.read_bytes()[:50])
    assert download_town("Milltown", services=server.services()) == first
    assert len(server.requests) == 4


@pytest.mark.parametrize(
    ("fault", "cause", "tries"),
    [
        ("429", "too many requests", 3),
        ("406", "turned the request away", 3),
        ("504", "too busy", 3),
        ("cut_off", "cut off", 3),
        ("cut_off_quietly", "cut off", 3),
        ("403", r"refused the request \(403\)", 1),
        ("empty", "area is empty", 1),
        ("timed_out", "timed out and sent only part", 1),
        ("out_of_memory", "ran out of memory", 1),
        ("login", "wants a login", 1),
    ],
)
def test_each_fault_is_named_and_never_cached(server, fault, cause, tries):
    server.fail_next(*[fault] * tries)
    with pytest.raises(TrbotError, match=cause):
        download_town(AREA, services=server.services())
    assert len(server.requests) == tries
    assert download_town(AREA, services=server.services()).addresses


def test_a_passing_fault_is_tried_again_with_progress(server):
    server.fail_next("429", "504")
    messages = []
    download_town(
        AREA, services=server.services(pause_seconds=0.2), progress=lambda message, _: messages.append(message)
    )
    assert any("(429). Try 2 of 3" in message for message in messages)
    assert any("(504). Try 3 of 3" in message for message in messages)
    assert messages[-1] == "The town is ready"


@pytest.mark.parametrize("status", ["429", "406"])
def test_after_being_turned_away_nobody_asks_for_30_s(server, status):
    services = Services(*server.environment.values(), seconds=25)
    server.fail_next(status)
    with pytest.raises(ServiceError, match=status):
        download_town(AREA, services=services)
    with pytest.raises(ServiceError, match=r"asked for a pause. Try again in (2[5-9]|30) s"):
        download_town(AREA.grown(100), services=services)
    assert len(server.requests) == 1

    def stop(message, _):
        raise KeyboardInterrupt(message)

    with pytest.raises(KeyboardInterrupt, match="The download starts in"):
        download_town(AREA, services=Services(*server.environment.values()), progress=stop)


def test_two_planners_never_ask_side_by_side(server):
    server.fail_next("silence")
    is_asking, is_waiting = threading.Event(), threading.Event()
    with ThreadPoolExecutor() as pool:
        first = pool.submit(download_town, AREA, services=server.services(), progress=lambda *_: is_asking.set())
        assert is_asking.wait(60)
        heard = []
        second = pool.submit(
            download_town, AREA, services=server.services(), progress=lambda m, _: (heard.append(m), is_waiting.set())
        )
        assert is_waiting.wait(60)
        server.closing.set()  # the silent request ends, and is tried again
        assert first.result() == second.result()
    assert heard[0] == "Waiting for another download to finish"
    assert len(server.requests) == 2


def test_another_process_with_the_same_cache_waits_its_turn_too(server):
    code = "from trbot.streets.online.server_turn import ServerTurn as T; T('url', lambda: exit('waiting')).__enter__()"
    with ServerTurn("url", pytest.fail):
        assert (
            subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=False).stderr
            == "waiting\n"
        )


def test_a_download_has_the_addresses_that_only_relations_give(tmp_path):
    picture = """
        a-------b
        h  p-q
           s-r
    """
    sketch = Sketch(
        picture,
        {"ab": "", "pqrsp": "highway="},
        nodes={"h": "addr:housenumber=1"},
        relations=[
            ("type=multipolygon building=yes addr:street=Mill addr:housenumber=3", {"pqrsp": "outer"}),
            ("type=associatedStreet name=Mill", {"ab": "street", "h": "house"}),
        ],
    )
    (tmp_path / "world.osm").write_bytes(sketch.xml)
    with StandIn([tmp_path / "world.osm"]) as server:  # so large an area comes without its buildings
        town = download_town(Bounds.around([sketch.at["a"]], 5000), services=server.services())
    assert [address.label for address in town.addresses] == ["Mill 1", "Mill 3"]


def test_tiles_are_credited_to_their_provider():
    assert tiles_credit("https://tile.openstreetmap.org/{z}/{x}/{y}.png") == ""
    assert tiles_credit("https://{s}.tiles.example.org/{z}/{x}/{y}.png?key=1") == "Tiles © tiles.example.org"
    assert tiles_credit("https://tiles.example.org/{z}/{x}/{y}.png", "© Example") == "© Example"


def test_no_try_starts_after_the_time_limit(server):
    server.fail_next("429")
    with pytest.raises(ServiceError, match="429"):
        download_town(AREA, services=server.services(seconds=30, pause_seconds=60))


def test_a_silent_server_is_given_up(server):
    server.fail_next("silence")
    with pytest.raises(ServiceError, match="did not answer"):
        download_town(AREA, services=server.services(seconds=0.2))


@pytest.mark.parametrize("area", [AREA, "Milltown"])
def test_no_network(server, area):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        url = f"http://127.0.0.1:{deaf.getsockname()[1]}"
        with pytest.raises(ServiceError, match="Check the internet connection"):
            download_town(area, services=Services(url, url))


def test_too_large_an_area_is_refused_before_it_is_asked_for(server):
    with pytest.raises(TooLargeError, match="Vastland covers"):
        download_town("Vastland", services=server.services())
    assert [request.path for request in server.requests] == ["/search"]


def test_an_unknown_place_is_named_as_such(server):
    with pytest.raises(InputError, match="no place of that name"):
        download_town("Atlantis", services=server.services())


def test_a_search_gives_each_places_rectangle(server):
    (place,) = search_places("Milltown", services=server.services())
    assert (place.name, place.bounds) == ("Milltown, Nowhere", Bounds(49.99, 10.0, 50.0, 10.01))


def test_searches_keep_their_distance(server, monkeypatch):
    monkeypatch.setattr(search, "SECONDS_BETWEEN_SEARCHES", 0.2)
    for text in ("one", "two"):
        search_places(text, services=server.services())
    assert server.requests[1].at - server.requests[0].at >= 0.2


def test_the_addresses_of_the_services_are_settings(server, monkeypatch):
    for name, url in server.environment.items():
        monkeypatch.setenv(name, url)
    assert (Services().overpass_url, Services().nominatim_url) == tuple(server.environment.values())
    with pytest.raises(InputError, match="must be a web address"):
        Services("not an address", server.url)
