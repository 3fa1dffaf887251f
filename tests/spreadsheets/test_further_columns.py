"""Sizes, several weights, weekly hours, depots, and columns that are known only by what they hold."""

import datetime

import pytest

from tests.spreadsheets.reading import asked, each, read, windows, with_columns
from trbot.errors import InputError
from trbot.spreadsheets import load_orders
from trbot.streets import demo_town

SATURDAY = datetime.date(2026, 4, 4)


@pytest.mark.parametrize(
    ("header", "row", "volume"),
    [
        ("Length (cm);Width (cm);Height (cm)", "40;30;20", 0.024),
        ("Länge;Breite;Höhe", "40;30;20", 0.024),
        ("Длина, мм;Ширина, мм;Высота, мм", "400;300;200", 0.024),
        ("Alto;Ancho;Profundidad", "40;30;20", 0.024),
        ("Size", "0,4 x 0,3 x 0,2 m", 0.024),
        ("Weight (lb);Length;Width;Height", "2;10;10;10", 0.016387064),
        ("L;W;H;Dimension unit", "10;10;10;in", 0.016387064),
        ("Unit weight;Qty;Dimensions (cm)", "2;3;40x30x20", 0.072),
        ("Volume (m3);Length;Width;Height", "0.5;40;30;20", 0.5),
        ("Length;Width", "40;30", 0),
        ("Size", "XL", 0),
    ],
)
def test_three_sides_give_the_volume(header, row, volume):
    assert each(with_columns(header, row), "volume_m3") == [pytest.approx(volume)]


def test_sides_of_an_unusual_size_are_asked_about():
    assert asked(with_columns("Length;Width;Height", "400;300;200")) == "size_unit"
    assert each(with_columns("Length;Width;Height", "400;300;200", answers={"size_unit": "mm"}), "volume_m3") == [0.024]


def test_several_weights_can_be_added_up():
    file = "Frozen kg;Chilled weight (g);Dry kg", "2;500;1", ";250;"
    assert asked(with_columns(*file)) == "weight_column"
    assert each(with_columns(*file, answers={"weight_column": "all"}), "weight_kg") == [3.5, 0.25]


@pytest.mark.parametrize(("header", "row"), [("Net weight;Gross weight", "2;3"), ("Quantity (kg)", "3")])
def test_the_weight_is_evident(header, row):
    assert each(with_columns(header, row), "weight_kg") == [3]


def test_a_weight_with_no_unit_is_said_to_be_taken_as_kilograms():
    assert with_columns("Weight", "3").notes == ('"Weight" names no unit, and is taken as kilograms.',)
    assert with_columns("Weight (kg)", "3").notes == ()


@pytest.mark.parametrize(
    ("hours", "working", "saturday"),
    [
        ("Mo-Fr 08:00-18:00, Sa 09:00-12:00, Su off, PH off", "08:00-18:00", "09:00-12:00"),
        ("Mon-Fri: 9am-5pm | Sat, Sun: 10am-2pm", "09:00-17:00", "10:00-14:00"),
        ("пн-пт 9-13, 14-18, сб 10-15, вс выходной", "09:00-13:00 14:00-18:00", "10:00-15:00"),
        ("lun-sam 9h-19h, sam 9h-12h", "09:00-19:00", "09:00-12:00"),
    ],
)
def test_weekly_hours_are_those_of_the_day(hours, working, saturday):
    assert windows(with_columns("Opening hours", hours)) == [working]
    assert windows(with_columns("Opening hours", hours, date=SATURDAY)) == [saturday]
    assert windows(with_columns("Opening hours;Delivery date", f"{hours};{SATURDAY}")) == [saturday]


def test_a_column_of_hours_for_each_weekday():
    file = "Mon;Tue;Sat", "8-12;9-13;closed", "10-14;;9-11"
    assert asked(with_columns(*file)) == "weekday"
    assert windows(with_columns(*file, answers={"weekday": "monday"})) == ["08:00-12:00", "10:00-14:00"]
    saturday = with_columns(*file, date=SATURDAY)
    assert windows(saturday) == ["09:00-11:00"]
    assert [str(row) for row in saturday.left_out] == ["Row 2 (0): It is closed on Saturday."]


def test_each_order_leaves_from_its_own_depot():
    depots = {"Van": "North", "Bike": "South", "Lorry": "North"}
    imported = with_columns(
        "Warehouse;Vehicle type", "north;", "South;", "North;Lorry", "South;Van", vehicle_depots=depots
    )
    assert each(imported, "vehicles") == [("Van", "Lorry"), ("Bike",), ("Lorry",)]
    assert "stands at its depot" in imported.left_out[0].cause


def test_depots_that_the_fleet_lacks_are_asked_about():
    assert asked(with_columns("depot_id", "N", "S")) == "depot"
    assert each(with_columns("depot_id", "N", "S", answers={"depot": "S"}), "id") == ["1"]
    assert each(with_columns("depot_id", "N", "N"), "id") == ["0", "1"]


def test_lines_with_differently_worded_addresses_are_one_order():
    lines = "id;address;kg", "A;Aleksanterinkatu 15;1", "A;Aleksanterink. 15, Helsinki;2", "A;Pohjoisesplanadi 33;4"
    imported = read(*lines, town=demo_town())
    assert each(imported, "weight_kg") == [3]
    assert [row.row for row in imported.left_out] == [4]


def test_minutes_may_count_from_the_start_of_the_shift():
    file = "earliest_min;deadline_min", "0;120", "60;420"
    assert asked(with_columns(*file)) == "times_from"
    assert windows(with_columns(*file, answers={"times_from": "08:00"})) == ["08:00-10:00", "09:00-15:00"]


@pytest.mark.parametrize("header", ["Is order cancelled?", "Завершен ли?", "delivered_flag"])
def test_a_state_put_as_a_question(header):
    assert each(with_columns(header, "True", "False"), "id") == ["1"]


@pytest.mark.parametrize(
    ("header", "rows", "key"),
    [
        ("Visszavonva", ("yes", "no"), "column_d"),
        ("Ожидание, мин", ("5", "10"), "column_d"),
        ("Delivery date;Bid deadline", ("2026-04-20;2026-04-14 15:00",), "column_e"),
        ("kg;gio_bat_dau_h;gio_ket_thuc_h", ("1;8.5;11", "2;9;12.5"), "column_e"),
        ("Order class", ("NEW", "URGENT"), "column_d"),
        ("Sigla;Peso", ("GR;2",), "column_d"),
        ("Place;Demand", ("Leeds Depot;3", "Headingley;2"), "depot_row"),
    ],
)
def test_what_may_bear_on_the_plan_is_asked(header, rows, key):
    assert asked(with_columns(header, *rows)) == key


@pytest.mark.parametrize(
    ("header", "rows"),
    [("Fragile", ("yes", "no")), ("Items", ("Cola 12x, Crisps 6x", "Tea 2x, Rice 1x")), ("Bonus", ("0", "0"))],
)
def test_what_has_no_bearing_is_not(header, rows):
    assert each(with_columns(header, *rows), "id") == ["0", "1"]


def test_0_to_1440_is_the_whole_day_in_minutes():
    assert each(with_columns("tw_open;tw_close", "0;1440", "600;1440"), "earliest") == [0, 36000]


def test_a_province_is_no_unit_of_weight():
    assert each(with_columns("provincia;country;peso", "GR;IT;2"), "weight_kg") == [2]


def test_a_header_is_known_without_its_linking_words():
    assert each(with_columns("tiempo_servicio_min", "15"), "door_min") == [15]


def test_a_landmark_that_repeats_is_no_id():
    imported = read("codigo;referencia;lat;lon", "A1;Casa azul;60.171;24.941", "A2;Casa azul;60.172;24.942")
    assert each(imported, "id") == ["A1", "A2"]


def test_load_orders_warns_of_a_doubtful_column_and_raises_for_the_rest(tmp_path):
    path = tmp_path / "orders.csv"
    path.write_text("lat,lon,kg,priority,ADR,time_rule\n60.171,24.941,2,1,yes,Before noon\n60.172,24.942,3,3,no,\n")
    with pytest.warns(UserWarning, match="answers=") as caught:
        orders = load_orders(path)
    assert [(order.weight_kg, order.priority, order.windows) for order in orders] == [
        (2, 0, ((None, 43200),)),
        (3, 0, ()),
    ]
    assert len(caught) == 3
    path.write_text("lat,lon,ETA\n60.171,24.941,09:00\n")
    with pytest.raises(InputError, match="seems to hold times"):
        load_orders(path)
    path.write_text("lat,lon,date\n60.171,24.941,2026-04-20\n60.172,24.942,2026-04-21\n")
    with pytest.raises(InputError, match="2 different days"):
        load_orders(path)
