"""map.html as its reader opens it: from a file, with no network."""

import io
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

from tests.report.days import ODD_NAMES, ORDERS, full_day, laid_out, mixed_day, scenario
from trbot.report import export, headline, order_table, truck_colour
from trbot.report.palette import channels
from trbot.report.tours import tours
from trbot.report.webmap import base_map, plan_layer
from trbot.streets import COPYRIGHT_URL

VIEW = "trbot.viewOf(window[document.querySelector('.trbot-map').id])"


@pytest.fixture
def show(page, tmp_path):
    def open_map(planned):
        (tmp_path / "map.html").write_bytes(export(planned, "map.html"))
        page.goto((tmp_path / "map.html").as_uri())
        page.wait_for_selector("[data-streets]")
        return page

    return open_map


def painted(page, truck):
    """How many pixels of the plan's canvas have this truck's colour."""
    count = """colour => {
        const canvas = document.querySelector("canvas.trbot-plan");
        const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
        let count = 0;
        for (let i = 0; i < data.length; i += 4) count += colour.every((value, j) => data[i + j] === value);
        return count;
    }"""
    return page.evaluate(count, channels(truck_colour(truck)))


def point_at(page, point):
    place = page.evaluate(f"point => {VIEW}.map.latLngToContainerPoint(point)", point)
    page.mouse.move(place["x"], place["y"])


def test_it_draws_streets_and_routes_and_asks_for_nothing(page, show):
    asked = []
    page.on("request", lambda request: asked.append(request.url))
    show(mixed_day())
    assert [url.split("/")[-1] for url in asked if not url.startswith("data:")] == ["map.html"]
    assert int(page.get_attribute(".trbot-map", "data-streets")) > 1000
    assert min(painted(page, 1), painted(page, 2)) > 1000
    for text in (mixed_day().scenario.name, headline(mixed_day()), "Late (1)", "Unserved (1)", "OpenStreetMap"):
        expect(page.locator(".trbot-map")).to_contain_text(text)


def test_the_legend_singles_out_a_truck_and_a_robot_and_switches_layers(show):
    page = show(mixed_day())
    page.get_by_role("button", name="Truck 1").click()
    alone = painted(page, 1)
    assert (alone > 1000, painted(page, 2)) == (True, 0)
    page.get_by_label("Truck route").uncheck()
    assert painted(page, 1) < alone - 1000
    page.get_by_title("Show robot 2 alone").click()
    trips = len(tours(mixed_day())[0].trips_of(2))
    expect(page.locator(".trbot-map")).to_have_attribute("data-legs", str(2 * trips))
    page.locator(".trbot-all").click()
    assert painted(page, 2) > 0


def test_tooltips_show_odd_names_as_text_with_the_times_of_the_table(show):
    page = show(mixed_day())
    times = order_table(mixed_day()).as_columns()["Delivered"]
    for order, name, time in zip(ORDERS, ODD_NAMES, times, strict=False):
        page.evaluate(f"point => void {VIEW}.map.setView(point, 19, {{ animate: false }})", order.point)
        point_at(page, order.point)
        expect(page.locator(".trbot-tip")).to_contain_text(f"{order.id} · {name}")
        expect(page.locator(".trbot-tip")).to_contain_text(f"Delivered at {time}")


def test_playback_moves_trucks_robots_and_drivers_along_their_paths(show):
    page, van = show(full_day()), tours(full_day())[0]
    where = f"""kind => {{
        const view = {VIEW};
        const mover = trbot.moversAt(view.scene, view.time).find((it) => it.truck.number === 1 && it.kind === kind);
        const {{ lat, lng }} = view.map.unproject([...mover.at], 0);
        return [lat, lng];
    }}"""
    movers = {"truck": van.calls[1].legs, "robot": van.trips[0].legs, "driver": van.rounds[0].legs}
    assert [[leg.kind for leg in legs] for legs in movers.values()] == [
        ["approach", "route"],
        ["dispatch", "onward", "onward", "rendezvous"],
        ["walk"] * 3,
    ]
    for kind, leg in ((kind, leg) for kind, legs in movers.items() for leg in legs):
        time = round((leg.start + leg.end) / 2)
        page.get_by_label("Time of day").fill(str(time))
        expected = [np.interp(time - leg.start, leg.path.times, axis) for axis in leg.path.points.T]
        assert page.evaluate(where, kind) == pytest.approx(expected, abs=3e-5)
        expect(page.locator(".trbot-clock")).to_have_text(full_day().day.clock(time))
    page.get_by_label("Playback speed").select_option("1200")
    page.get_by_label("Play the day").click()
    expect(page.locator(".trbot-status")).to_have_text("25 of 25 delivered", timeout=60_000)


def test_what_was_left_out_guessed_or_is_at_risk_stays_in_sight(show):
    page, at_risk = show(full_day()), tours(full_day())[1].drops[-1].order
    for text in ("25 of 29 orders", "Monday 15 March 2027", "Bike <b> 2", "Sent by courier (1)", "being late (1)"):
        expect(page.locator(".trbot-map")).to_contain_text(text)
    expect(page.get_by_role("link", name="OpenStreetMap")).to_have_attribute("href", COPYRIGHT_URL)
    page.get_by_role("button", name="Legend").click()
    for text in ("2 rows of the order file left out", "1 order at an approximate address", "Hub: placed by trbot"):
        expect(page.get_by_text(text)).to_be_visible()
    page.evaluate(f"point => void {VIEW}.map.setView(point, 19, {{ animate: false }})", at_risk.point)
    point_at(page, at_risk.point)
    expect(page.locator(".trbot-tip")).to_contain_text("At risk: late on")


def test_no_stop_number_covers_an_order_at_any_zoom(show):
    badges = f"""zoom => {{
        const [view, {{ marks }}, boxes, orders] = [{VIEW}, trbot, [], []];
        view.map.setZoom(zoom, {{ animate: false }});
        marks.badge = (ctx, at, text) => boxes.push(trbot.boxAround(at, ...marks.badgeBox(ctx, text, 11)));
        marks.order = (_ctx, at) => orders.push(trbot.boxAround(at, 6, 6));
        view.planSheet.repaint();
        return [boxes.length, boxes.filter((box) => orders.some((order) => trbot.overlap(box, order))).length];
    }}"""
    page = show(full_day())
    drawn, covering = zip(*(page.evaluate(badges, zoom) for zoom in (12, 13, 14, 15, 16)), strict=True)
    assert covering == (0, 0, 0, 0, 0)
    assert min(drawn) > 5


def test_a_route_keeps_its_distance_from_the_street_round_a_corner_where_it_changes_lane(show):
    corners = """() => {
        const frame = Object.assign(Object.create(trbot.Frame.prototype), { scale: 1, origin: { x: 0, y: 0 } });
        return frame.cornersAside([0, 100, 0, 0, 100, 0], [[0, 1], [1, 3]]);
    }"""
    assert show(mixed_day()).evaluate(corners) == [[1, 100], [1, 3], [100, 3]]


def test_a_day_with_nothing_served_still_shows_its_orders(show):
    page = show(laid_out(scenario(trucks=0)))
    expect(page.locator(".trbot-legend")).to_contain_text("Unserved (8)")
    expect(page.locator(".trbot-player")).to_have_count(0)
    point_at(page, ORDERS[7].point)
    expect(page.locator(".trbot-tip")).to_contain_text("A-8 · Piano")


def test_tiles_come_from_the_given_url_and_can_be_switched_off(page, tmp_path):
    Image.new("RGB", (256, 256), "#808080").save(tmp_path / "tile.png")
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=tmp_path)) as server:
        site = f"http://127.0.0.1:{server.server_port}"
        base = base_map(mixed_day().scenario.town, tiles=site + "/tile.png?{z}/{x}/{y}", tiles_credit="<Grey> tiles")
        plan_layer(mixed_day()).add_to(base)
        base.save(tmp_path / "index.html")
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            page.goto(site)
            expect(page.locator(".leaflet-control-attribution")).to_contain_text("<Grey> tiles")
            expect(page.locator(".leaflet-tile-loaded").last).to_have_css("opacity", "1", timeout=60_000)
            colours = Image.open(io.BytesIO(page.screenshot())).convert("RGB").getcolors(2**24)
            assert max(colours)[1] == (128, 128, 128)
            page.get_by_label("Map backdrop").uncheck()
            expect(page.locator(".leaflet-tile")).to_have_count(0)
        finally:
            server.shutdown()
