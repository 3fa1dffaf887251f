"""The fleet table, as planners save it."""

from dataclasses import replace

import pytest

from tests.small_day import small_day
from trbot.errors import InputError
from trbot.scenario import KIND_FIELDS, VehicleKind
from trbot.spreadsheets import fleet_template, read_fleet, with_fleet
from trbot.spreadsheets.typed_fields import typed_form

HOUR = 3600


def read(*lines, **options):
    return read_fleet("\n".join(lines).encode(), town=small_day().town, **options)


def kinds(*lines, **options):
    imported = read(*lines, **options)
    assert (imported.questions, imported.left_out) == ((), ())
    return imported.rows


@pytest.mark.parametrize("header", [lambda spec: spec.name, lambda spec: spec.label], ids=["name", "label"])
def test_every_declared_setting_is_a_column(header):
    kind = VehicleKind(vehicle_name="Van", depot_name="North", truck_volume_m3=8, longest_h=6, late_start=False)
    specs = KIND_FIELDS.values()
    (row,) = kinds(";".join(map(header, specs)), ";".join(typed_form(spec, getattr(kind, spec.name)) for spec in specs))
    assert row == {name: getattr(kind, name) for name in KIND_FIELDS}


@pytest.mark.parametrize(
    "lines",
    [
        ("Name,Count,Capacity (kg),Capacity (m3),Robots,Shift start,Shift end", "Van,2,1200,8,4,7:30 am,4 pm"),
        ("Fahrzeugtyp;Anzahl;Nutzlast (t);Ladevolumen (l);Roboter;Schicht", "Van;2;1,2;8000;4;07:30-16:00"),
        ("Véhicule;Quantité;Charge utile;Volume;Robots;Début;Shift length", "Van;2;1,2 t;8 m³;4;7h30;8:30"),
        ("Our fleet", "", "车型,数量,载重,容积,机器人,开始时间,结束时间", "Van,2,1200,8,4,7点半,16点"),
    ],
)
def test_headers_and_units_are_read_as_forgivingly_as_orders(lines):
    sizes = {"truck_capacity_kg": 1200, "truck_volume_m3": 8, "robots_per_truck": 4}
    assert kinds(*lines) == ({"vehicle_name": "Van", "trucks": 2, "start": 7.5 * HOUR, "shift_h": 8.5, **sizes},)


def test_a_night_shift_runs_past_midnight():
    (row,) = kinds("name,count,shift", "Night,1,22:00-06:00")
    assert (row["start"], row["shift_h"]) == (22 * HOUR, 8)


def test_a_list_of_single_vehicles_is_counted():
    rows = kinds("Type,Plate,Payload", "Van,AB-1,800", "Van,AB-2,800", "Bike,AB-3,100")
    assert [(row["vehicle_name"], row["trucks"]) for row in rows] == [("Van", 2), ("Bike", 1)]


def test_a_number_that_is_not_understood_is_asked_about():
    lines = "Name,Count,Weight (kg)", "Van,2,900"
    assert read(*lines).questions[0].key == "column_c"
    assert kinds(*lines, answers={"column_c": "truck_capacity_kg"})[0]["truck_capacity_kg"] == 900


@pytest.mark.parametrize(
    ("cells", "cause"), [("many,400", "Trucks"), ("2,-5", "Truck capacity"), ("2,4 pallets", "kg")]
)
def test_a_bad_cell_names_its_row_and_its_setting(cells, cause):
    (bad,) = read("name,count,capacity", "Good,1,400", f"Bad,{cells}").left_out
    assert (bad.row, bad.id, cause in bad.cause) == (3, "Bad", True)


def test_depots_are_added_and_one_that_trbot_placed_is_replaced():
    rows = kinds(
        "name,count,depot,depot lat,depot lon", "A,1,North,60.21,24.95", "B,1,South,60.166,24.945", "C,1,north,,"
    )
    added = with_fleet(small_day(), rows)
    assert [added.depots[added.depot_of(kind)].point for kind in added.settings.kinds] == [
        (60.21, 24.95),
        (60.166, 24.945),
        (60.21, 24.95),
    ]
    replaced = with_fleet(replace(small_day(), depot_confirmed=False), rows)
    assert (len(added.depots), [depot.name for depot in replaced.depots]) == (3, ["North", "South"])
    with pytest.raises(InputError, match='"East" has no place'):
        with_fleet(small_day(), kinds("name,count,depot", "A,1,East"))


def test_the_template_reads_back_and_an_order_file_is_refused():
    scenario = with_fleet(small_day(), kinds(fleet_template().decode()))
    assert [(kind.vehicle_name, kind.truck_capacity_kg) for kind in scenario.settings.kinds] == [
        ("Van", 400),
        ("Small van", 200),
    ]
    with pytest.raises(InputError, match="no setting of a vehicle"):
        read("id,lat,lon", "A,60.1705,24.9478")


@pytest.mark.parametrize(
    ("header", "running", "laid_up"),
    [("Active", "1", "0"), ("Available", "yes", "no"), ("Vehicle status", "", "in workshop")],
)
def test_a_vehicle_that_is_out_of_service_is_left_out_and_named(header, running, laid_up):
    imported = read(f"Name,Capacity,{header}", f"Van,500,{running}", f"Old van,400,{laid_up}")
    assert [row["vehicle_name"] for row in imported.rows] == ["Van"]
    assert [(row.id, header in row.cause) for row in imported.left_out] == [("Old van", True)]


def test_a_capacity_in_parcels_is_not_taken_for_kilograms():
    assert [question.key for question in read("Name,Count,Capacity (parcels)", "Van,2,120").questions] == ["column_c"]


def test_most_hours_beside_a_shift_are_the_longest_route():
    (row,) = kinds("Name,Shift start,Shift end,Max hours", "Van,06:00,18:00,8")
    assert (row["shift_h"], row["longest_h"]) == (12, 8)
