"""Towns, order files and saved scenarios, as a planner brings them in."""

import pytest

from tests.streets.standin import StandIn
from tests.ui.helpers import FILES, finish, press, text_of
from trbot import paths
from trbot.demo import demo_scenario
from trbot.scenario import scenario_to_bytes
from trbot.spreadsheets import fleet_template, load_orders, parse_point
from trbot.ui.work import towns
from trbot.ui.work.marks import marks_of
from trbot.ui.work.place_ref import DEPOT

SUBURB = paths.data_dir() / "towns" / "suburb.osm.pbf"
SUBURB_ORDERS = paths.data_dir() / "demo" / "suburb.csv"


@pytest.fixture(scope="module")
def _standing_in():
    with StandIn() as standin:
        yield standin


@pytest.fixture(autouse=True)
def services(_standing_in, monkeypatch):
    for name, value in _standing_in.environment.items():
        monkeypatch.setenv(name, value)
    return _standing_in


def upload(app, key, name, content):
    app.file_uploader(key).set_value((name, content, "application/octet-stream")).run()
    assert not app.exception
    return app


def importing(visit, file, kind="order"):
    return upload(visit("Orders and stops", importing=kind), f"{kind}-file", file.name, file.read_bytes())


def test_a_town_by_name_is_searched_only_when_asked_and_keeps_the_settings(visit, workspace, services, small_day):
    app, asked = visit("Town"), len(services.requests)
    app.text_input("place_name").set_value("Karhula").run()
    assert len(services.requests) == asked
    app.text_input("place_name").set_value("Karhula")
    press(app, "Search")
    press(app, "Get its streets")
    finish(workspace)
    assert (workspace.scenario.name, workspace.scenario.orders, workspace.planned) == ("Karhula", (), None)
    assert (workspace.scenario.settings, marks_of(workspace)[DEPOT].problem) == (small_day.scenario.settings, "")
    workspace.undo()
    assert workspace.planned.plan == small_day.plan


def test_a_failed_download_names_its_cause_and_keeps_the_town(visit, workspace, services, small_day):
    services.fail_next("403")
    app = visit("Town")
    app.text_input("point-centre").set_value("60°31'48\"N 26°57'E")
    app.text_input("point-radius").set_value("0,3")
    press(app, "Get the streets around it")
    finish(workspace)
    assert "refused the request (403)" in text_of(app.run())
    assert workspace.scenario == small_day.scenario


def test_a_rectangle_round_the_same_orders_keeps_them(visit, workspace, small_day):
    app = visit("Town")
    app.text_input("corner").set_value("60.169, 24.945")
    app.text_input("opposite").set_value("60.164, 24.936")
    press(app, "Get the streets inside")
    finish(workspace)
    assert workspace.scenario.town != small_day.scenario.town
    assert workspace.scenario.orders == small_day.scenario.orders


def test_orders_from_another_town_wait_for_its_streets(visit, workspace):
    app = importing(visit, SUBURB_ORDERS)
    assert "These orders lie outside Central Helsinki" in text_of(app)
    assert "left out" not in text_of(app)
    press(app, "Use a street file")
    app = upload(visit("Town"), "town-file", "broken.osm", b"<osm")
    press(app, "Open the file")
    finish(workspace)
    assert "broken.osm" in text_of(app.run())
    press(upload(app, "town-file", SUBURB.name, SUBURB.read_bytes()), "Open the file")
    finish(workspace)
    assert (workspace.scenario.name, workspace.scenario.orders) == ("Suburb", load_orders(SUBURB_ORDERS))


def test_a_file_of_addresses_waits_for_its_town(visit, workspace):
    workspace.open("", demo_scenario("suburb"))
    press(importing(visit, FILES / "addresses.csv"), "Choose my town")
    assert "addresses.csv. The file is waiting" in text_of(visit("Town"))
    assert not visit("Orders and stops").file_uploader
    towns.open_demo(workspace, "helsinki")
    finish(workspace)
    press(visit("Orders and stops"), "Use these 12 orders")
    assert [order.id for order in workspace.scenario.orders] == [order.id for order in load_orders(FILES / "clean.csv")]


def test_gcj02_is_undone_in_files_and_in_typed_fields(visit, workspace):
    streets = (
        '<osm version="0.6"><node id="1" lat="39.9" lon="116.39"/><node id="2" lat="39.9" lon="116.41"/>'
        '<node id="3" lat="39.91" lon="116.41"/><way id="1"><nd ref="1"/><nd ref="2"/><nd ref="3"/><nd ref="1"/>'
        '<tag k="highway" v="residential"/></way></osm>'
    )
    at_home = upload(visit("Orders and stops", importing="order"), "order-file", "a.csv", b"lat,lon\n60.17,24.94\n")
    assert not [switch for switch in at_home.toggle if "GCJ-02" in switch.label]
    towns.load_file(workspace, streets.encode(), "beijing.osm", None)
    finish(workspace)
    shifted, true = "39.901404, 116.406243", pytest.approx((39.9, 116.4), abs=2e-5)

    app = visit("Orders and stops", importing="order")
    upload(app, "order-file", "orders.csv", f"lat,lon\n{shifted}\n".encode())
    next(switch for switch in app.toggle if switch.label == "Coordinates are GCJ-02").set_value(True).run()
    press(app, "Use this 1 order")
    app = visit("Orders and stops", selected=DEPOT)
    app.toggle("typing-gcj02").set_value(True).run()
    next(field for field in app.text_input if field.key.startswith("where-depot")).set_value(shifted).run()
    assert (workspace.scenario.orders[0].point, workspace.scenario.depot) == (true, true)


def test_bad_rows_are_named_and_the_good_ones_taken(visit, workspace):
    app = importing(visit, FILES / "bad-rows.csv")
    assert "7 rows left out" in text_of(app)
    assert "14 A-013" in text_of(app)
    press(app, "Add to the 8 there")
    assert len(workspace.scenario.orders) == 14


def test_swapped_coordinates_take_one_step(visit, workspace):
    app = importing(visit, FILES / "swapped.csv")
    press(app, "Swap them")
    press(app, "Use these 12 orders")
    assert workspace.scenario.orders == load_orders(FILES / "clean.csv")


def test_a_column_can_be_read_as_something_else(visit, workspace):
    app = importing(visit, FILES / "odd-text.csv")
    next(box for box in app.selectbox if box.value == "name").set_value("id").run()
    press(app, "Use these 7 orders")
    assert (workspace.scenario.orders[3].id, dict(workspace.scenario.orders[3].extra)) == ("=1+1", {"id": "A-004"})


def importing_text(visit, text, name="orders.csv"):
    return upload(visit("Orders and stops", importing="order"), "order-file", name, text.encode())


def test_an_import_says_what_it_understood_and_keeps_the_rows_that_it_left_out(visit, workspace):
    app = importing_text(
        visit,
        "id,address,kg,window,status,colour,date\nDepot,Mikonkatu 25,,,,,\n"
        "A,Vuorikatu 3,2,9:00-11:00,open,red,2027-03-30\n"
        "B,Kalevankatu 2,3,,open,red,2027-03-30\nC,Kalevankatu 2,3,,cancelled,red,2027-03-30",
    )
    for words in ("2 orders for Tuesday 30 March 2027, 5 kg in all", "09:00-11:00 (1)", "for planning: colour."):
        assert words in text_of(app)
    press(app, "Use these 2 orders")
    scenario = workspace.scenario
    assert [(row.id, row.kind) for row in scenario.left_out] == [("C", "status")]
    assert (scenario.settings.date.day, scenario.depot) == (30, parse_point("Mikonkatu 25", scenario.town))


def test_a_confirmed_answer_is_not_asked_again(visit, workspace):
    text = "id,lat,lon,Agreed\nA,60.1706,24.9478,10:00"
    press(app := importing_text(visit, text), "Deadline")
    press(app, "Use this 1 order")
    press(importing_text(visit, text.replace("10:00", "11:00"), "next day.csv"), "Use this 1 order")
    assert workspace.scenario.orders[0].deadline == 11 * 3600


def test_a_refused_address_is_placed_by_picking_a_candidate(visit, workspace):
    app = importing_text(visit, 'id,address\nA,Vuorikatu 3\nB,Kalevankatu 2\nC,"Mikonkatu 25, Lahti"')
    assert "1 address to check" in text_of(app)
    next(button for button in app.button if (button.key or "").startswith("place-")).click().run()
    press(app, "Undo the last placing")
    next(button for button in app.button if (button.key or "").startswith("place-")).click().run()
    press(app, "Use these 3 orders")
    assert workspace.scenario.orders[2].point == parse_point("Mikonkatu 25", workspace.scenario.town)


def test_a_fleet_table_replaces_the_kinds(visit, workspace):
    press(
        upload(visit("Fleet and costs", importing="fleet"), "fleet-file", "fleet.csv", fleet_template()),
        "Use these 2 kinds",
    )
    assert [(kind.vehicle_name, kind.trucks) for kind in workspace.scenario.settings.kinds] == [
        ("Van", 2),
        ("Small van", 1),
    ]


def test_a_file_of_stops_sets_the_stops(visit, workspace):
    press(importing(visit, FILES / "clean.csv", "stop"), "Use these 12 stops")
    assert (len(workspace.scenario.stops), workspace.scenario.settings.stop_count) == (12, 12)


def test_a_file_that_is_no_spreadsheet_is_refused(visit):
    app = upload(visit("Orders and stops", importing="order"), "order-file", "photo.xlsx", b"PK\x03\x04\x00\x00")
    assert "photo" in app.error[0].value


def test_a_saved_scenario_opens_with_its_plan_and_a_damaged_one_changes_nothing(visit, workspace, small_day):
    content = scenario_to_bytes(small_day.scenario, small_day.plan)
    workspace.open("", demo_scenario("suburb"))
    assert "damaged" in text_of(upload(visit("Town"), "scenario-file", "cut.trbot", content[:5000]))
    assert workspace.scenario == demo_scenario("suburb")
    upload(visit("Town"), "scenario-file", "scenario.trbot", content)
    assert (workspace.scenario, workspace.planned.plan) == (small_day.scenario, small_day.plan)


def test_the_backdrop_takes_only_a_tile_address(visit, workspace):
    app = visit("Town")
    for url in ("http://127.0.0.1/{z}/{x}/{y}.png", "javascript:{z}{x}{y}", "http://127.0.0.1/{z}/{x}/{y}?{key}"):
        app.text_input("tiles-url").set_value(url).run()
    assert (workspace.backdrop.url, workspace.backdrop.shown, len(app.error)) == (
        "http://127.0.0.1/{z}/{x}/{y}.png",
        False,
        1,
    )
