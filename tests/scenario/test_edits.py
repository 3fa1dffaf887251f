"""Edits as the dashboard makes them, scattered orders, and cropping."""

from dataclasses import replace

import pytest

from tests.scenario.helpers import with_settings
from tests.small_day import small_day
from trbot.errors import InputError
from trbot.scenario import (
    add_order,
    add_stop,
    change_order,
    change_stop,
    locate,
    order_problems,
    prepare,
    remove_order,
    remove_stop,
    scatter_orders,
)
from trbot.spreadsheets import read_orders, surroundings

HERE = (60.1655, 24.9400)


def stops(scenario):
    return {site.id: (site.kerb.lat, site.kerb.lon, site.kerb.heading) for site in locate(scenario).stops}


def test_editing_an_order_moves_no_stop_and_changes_the_fingerprint(small):
    edited = [add_order(small, HERE), change_order(small, "A-008", lat=HERE[0]), remove_order(small, "A-008")]
    assert [len(scenario.orders) for scenario in edited] == [13, 12, 11]
    assert all(stops(scenario) == stops(small) for scenario in edited)
    assert len({scenario.fingerprint for scenario in (small, *edited)}) == 4
    assert remove_order(edited[0], "N1").fingerprint == small.fingerprint


def test_new_orders_altogether_get_new_stops(small):
    assert stops(replace(small, orders=small_day().orders)) != stops(small)


def test_a_moved_order_loses_its_address():
    demo = small_day()
    assert change_order(demo, "H-01", weight_kg=3).orders[0].address == demo.orders[0].address != ""
    assert change_order(demo, "H-01", lat=HERE[0]).orders[0].address == ""


def test_editing_a_stop_moves_no_other(small):
    before = stops(small)
    others = {name: place for name, place in before.items() if name != "S2"}
    assert stops(remove_stop(small, "S2")) == others
    moved = stops(change_stop(small, "S2", lat=HERE[0], lon=HERE[1]))
    assert moved.pop("S2") != before["S2"]
    assert moved == others
    added = stops(add_stop(small, HERE))
    assert added.pop("S7")
    assert added == before


def test_a_flipped_stop_faces_the_other_way(small):
    site = next(site for site in locate(small).stops if site.kerb.can_flip)
    heading = stops(change_stop(small, site.id, flipped=True))[site.id][2]
    assert abs(heading - site.kerb.heading) == pytest.approx(180, abs=1)


def test_an_edit_of_what_is_gone_or_to_a_taken_id_is_refused(small):
    with pytest.raises(InputError, match="no order X"):
        remove_order(small, "X")
    with pytest.raises(InputError, match="have the id A-002"):
        change_order(small, "A-001", id="A-002")


@pytest.mark.parametrize("town", ["helsinki", "suburb"])
def test_scattered_orders_are_repeatable_new_and_can_all_be_served(town):
    demo = with_settings(small_day(town), stop_count=9)
    orders = scatter_orders(demo, 40, seed=1)
    assert orders == scatter_orders(demo, 40, seed=1) != scatter_orders(demo, 40, seed=2)
    assert len({order.point for order in orders}) > 35
    assert order_problems(prepare(replace(demo, orders=demo.orders + orders))) == {}
    assert scatter_orders(demo, 0) == ()


def area_for(*rows, depot=(60.17, 24.94), header="lat,lon"):
    return surroundings([read_orders("\n".join([header, *rows]).encode())], depot)


def test_the_crop_holds_the_depot_and_the_orders_but_not_a_stray_one():
    area = area_for("60.201,24.901", "60.202,24.951", "6.2,24.9")
    assert (area.south, area.west, area.north, area.east) == (60.17, 24.901, 60.202, 24.951)
    assert area_for("60.601,24.901").contains(60.601, 24.901)


@pytest.mark.parametrize(("header", "row"), [("lat,lon", "24.951,60.171"), ("id,address", "1,Vuorikatu 3")])
def test_orders_that_need_the_map_to_be_placed_get_the_depots_surroundings(header, row):
    area = area_for(row, header=header)
    assert area.centre == pytest.approx((60.17, 24.94))
    assert 100 < area.area_km2 < 400
