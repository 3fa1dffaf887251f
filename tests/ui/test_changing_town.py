"""What comes along to another town."""

from dataclasses import replace
from datetime import date

import pytest

from tests.small_day import small_day
from tests.streets.sketch import Sketch
from trbot.errors import InputError
from trbot.scenario import Order
from trbot.spreadsheets import read_orders
from trbot.ui.work import towns
from trbot.ui.work.workspace import Workspace

LONG_TOWN = Sketch("a-b-c" + " " * 400 + "d-e\n" + "\n" * 100 + "f-g", {"abc": "", "de": "", "fg": ""})


def test_the_surroundings_of_the_orders_are_cut_from_a_small_file_too(tmp_path):
    workspace = Workspace(tmp_path)
    workspace.waiting_orders = (Order("1", *LONG_TOWN.at["b"], 1),)
    job = towns.load_file(workspace, LONG_TOWN.xml, "long.osm", towns.surroundings(workspace.waiting_orders))
    assert job.wait(120)
    assert job.error is None
    assert workspace.scenario.town.contents.ways.names == ["abc"]
    assert [order.id for order in workspace.scenario.orders] == ["1"]
    assert not workspace.scenario.depot_confirmed


def test_waiting_orders_bring_their_files_date_and_depot(tmp_path):
    rows = (
        f"{kind},{LONG_TOWN.at[at][0]},{LONG_TOWN.at[at][1]},2026-04-20"
        for kind, at in (("depot", "a"), ("delivery", "b"))
    )
    imported = read_orders("\n".join(("type,lat,lon,date", *rows)).encode())
    workspace = Workspace(tmp_path)
    workspace.waiting_orders, workspace.waiting_import = imported.rows, imported
    assert towns.load_file(workspace, LONG_TOWN.xml, "long.osm", towns.surroundings(imported.rows)).wait(120)
    moved = workspace.scenario
    assert (moved.settings.date, moved.depot, moved.depot_confirmed) == (date(2026, 4, 20), LONG_TOWN.at["a"], True)


@pytest.mark.parametrize(
    ("degrees_away", "confirmed", "stays"), [(0.1, True, True), (0.1, False, False), (2, True, False)]
)
def test_a_depot_outside_the_new_map_stays_if_it_is_the_planners_own_and_a_drive_away(degrees_away, confirmed, stays):
    depot, orders = (50 + degrees_away, 10), [Order("1", *LONG_TOWN.at["b"], 1)]
    scenario = replace(small_day(), depot=depot, depot_confirmed=confirmed, depot_approach_min=9, orders=orders)
    moved = towns.moved_to(LONG_TOWN.town, scenario)
    assert (moved.depot == depot, moved.depot_confirmed, moved.depot_approach_min) == (stays, stays, None)


@pytest.mark.parametrize("area", [None, [[1, 2]], [[1, "x"], [2, 3]], [[1.0, 179.0], [2.0, -179.0]]])
def test_a_drawn_area_that_is_no_rectangle_is_refused(area):
    with pytest.raises(InputError):
        towns.drawn_area({"area": area})
