"""Whose address counts, which rows are deliveries, and which rows make one order."""

import pytest

from tests.spreadsheets.reading import asked, each, read, with_columns
from trbot.spreadsheets import ColumnMemory, describe
from trbot.streets import demo_town

TOWN = demo_town()


@pytest.mark.parametrize(
    "header",
    [
        *("Pickup address;Drop-off address", "From Address;To Address", "From;To", "Address;Delivery address"),
        *("Absenderadresse;Empfängeradresse", "Rechnungsanschrift;Adresse", "Store address;Customer address"),
        *("Adresse de facturation;Adresse de livraison", "Dirección de origen;Dirección de destino"),
        *("Adres nadawcy;Adres odbiorcy", "Адрес отправителя;Адрес получателя", "发货地址;收货地址"),
        *("Laskutusosoite;Toimitusosoite", "Buyer Address 1;Ship To Address 1", "ShipFromAddress1;ShipToAddress1"),
        "Sender;Recipient\nAddress;Address",
    ],
)
def test_the_recipients_address_counts(header):
    assert each(read(header, "Kalevankatu 2;Mikonkatu 25", town=TOWN), "address") == ["Mikonkatu 25"]


def test_a_second_address_keeps_its_town_to_itself():
    imported = read("Address;City;Shipping address", "Esimerkkitie 5;Turku;Mikonkatu 25", town=TOWN)
    assert each(imported, "address") == ["Mikonkatu 25"]


@pytest.mark.parametrize(
    ("lines", "key", "answer"),
    [
        (("Billing address;Shipping address", "Mikonkatu 25;", "Vuorikatu 3;"), "deliver_to", "payer"),
        (
            ("Shop address;Customer address", "Mikonkatu 25;Kalevankatu 2", "Vuorikatu 3;Kalevankatu 2"),
            "deliver_to",
            "outlet",
        ),
        (("lat;lon;Goes to", "60.168;24.9404;Mikonkatu 25", "60.168;24.9404;Vuorikatu 3"), "place_by", "address"),
    ],
)
def test_a_place_that_may_be_anothers_is_asked_about(lines, key, answer):
    assert asked(read(*lines, town=TOWN)) == key
    expected = each(read("address", "Mikonkatu 25", "Vuorikatu 3", town=TOWN), "point")
    assert each(read(*lines, town=TOWN, answers={key: answer}), "point") == expected


@pytest.mark.parametrize(
    ("header", "planned", "left", "kind"),
    [
        ("Auftragsstatus", "offen", "storniert", "status"),
        ("État", "En préparation", "Livrée", "status"),
        ("Статус", "Новый", "Отменён", "status"),
        ("订单状态", "待配送", "已取消", "status"),
        ("Payment status", "Completed", "Refunded", "status"),
        ("Status", "Not delivered", "wc-cancelled", "status"),
        ("Cancelled at", "", "2026-03-30 10:00:00 -0400", "status"),
        ("Annulleret", "Nej", "Ja", "status"),
        ("Active", "Y", "N", "status"),
        ("Order type", "D", "P", "pickup"),
        ("Tipo", "Entrega", "Recogida", "pickup"),
        ("Shipping method", "Express", "Local pickup", "pickup"),
        ("Pickup", "FALSE", "TRUE", "pickup"),
    ],
)
def test_a_row_that_is_no_open_delivery_is_named(header, planned, left, kind):
    imported = with_columns(header, planned, left)
    assert (each(imported, "id"), [(row.id, row.kind) for row in imported.left_out]) == (["0"], [("1", kind)])


@pytest.mark.parametrize(
    ("header", "rows", "answers"),
    [
        ("Status", ["Open", "On hold"], {"status_on_hold": "leave"}),
        ("Status", ["Open", "Z9"], {"status_z_9": "leave"}),
        ("Qty", ["1", "0"], {"status_quantity_0": "leave"}),
        ("kg;Pickup qty", ["1;0", "1;2"], {"column_e": "is_pickup"}),
        ("kg;Shift", ["1;Early", "1;Late"], {"column_e": "day", "day": "early"}),
        ("Code 7", ["", "cancelled"], {"column_d": "status"}),
        ("Date shipped", ["", "03/28/26"], {"status_date_shipped": "leave"}),
        ("Task", ["Delivery", "Swap"], {"type_swap": "leave"}),
        ("Status", ["Delivered", "Cancelled"], {"plan_anyway": "yes"}),
        ("Round", ["2026-03-30", "2026-03-31"], {"column_d": "day", "day": "2026-03-30"}),
        ("Liefertag", ["Mo-Mi", "Do, Fr"], {"day": "tuesday"}),
        ("Delivery day", ["Day 1", "Day 2"], {"day": "day 1"}),
        ("Delivery date", ["20260330", "46112"], {"day": "2026-03-30"}),
        ("Mon;Tue;Wed", ["x;x;", ";;x"], {"day": "tuesday"}),
        ("Note Attributes", ["Delivery Date: 2026-03-30", "Delivery Date: 2026-03-31"], {"day": "2026-03-30"}),
    ],
)
def test_a_state_or_a_day_in_doubt_is_asked(header, rows, answers):
    assert asked(with_columns(header, *rows)) == next(iter(answers))
    assert each(with_columns(header, *rows, answers=answers), "id") == ["0"]


def test_the_other_days_are_kept_with_what_was_delivered_on_them():
    rows = ["2026-03-29;Delivered", "2026-03-29;Cancelled", "2026-03-30;Open"]
    imported = with_columns("Delivery date;Status", *rows)
    assert (each(imported, "id"), imported.day.isoformat(), imported.bad_rows) == (["2"], "2026-03-30", ())
    assert [(day.label, [order.id for order in day.orders]) for day in imported.other_days] == [
        ("Sun 29 Mar 2026", ["0"])
    ]


def test_a_date_that_reads_two_ways_does_not_date_the_day():
    assert [with_columns("Date", text).day is None for text in ("03/04/2026", "30/04/2026")] == [True, False]


def test_a_web_shops_export():
    imported = read(
        "Name,Financial Status,Created at,Lineitem quantity,Lineitem name,Lineitem grams,Billing Street,Shipping Name,"
        "Shipping Street,Shipping Address1,Shipping Zip,Shipping,Id",
        "#1001,paid,2026-03-30 09:55:16 -0400,2,Tea,250,Kalevankatu 2,Ann,Mikonkatu 25 A 3,Mikonkatu 25,'00100,4.90,71",
        "#1001,,2026-03-30 09:55:16 -0400,1,Pot,1200,,,,,,,",
        "#1002,refunded,2026-03-29 10:00:00 -0400,1,Tea,250,Vuorikatu 3,Bo,Vuorikatu 3,Vuorikatu 3,'00100,4.90,72",
        "#1002,,2026-03-29 10:00:00 -0400,1,Pot,1200,,,,,,,",
        town=TOWN,
    )
    assert [(order.id, order.name, order.weight_kg, order.extra["Lineitem name"]) for order in imported.rows] == [
        ("#1001", "Ann", 1.7, "Tea; Pot")
    ]
    assert [(row.row, row.kind) for row in imported.left_out] == [(4, "status"), (5, "status")]


def test_lines_that_repeat_one_weight_are_asked_about():
    lines = "Order;Address;Item;Weight", "A;Vuorikatu 3;Lamp;4", "A;Vuorikatu 3;Rug;4"
    assert asked(read(*lines, town=TOWN)) == "line_weight"
    for answer, kilograms in (("order", 4), ("line", 8)):
        assert each(read(*lines, town=TOWN, answers={"line_weight": answer}), "weight_kg") == [kilograms]


def test_an_order_with_a_bad_line_is_left_out_whole():
    imported = read("Order;Address;Item;kg", "A;Vuorikatu 3;Lamp;4", "A;Vuorikatu 3;Rug;heavy", town=TOWN)
    assert (imported.rows, [row.row for row in imported.left_out]) == ((), [2, 3])


def test_a_customers_id_does_not_join_their_orders():
    lines = "Customer ID;Order ID;Address;kg", "7;A;Vuorikatu 3;1", "7;B;Vuorikatu 3;2"
    assert each(read(*lines, town=TOWN), "id") == ["A", "B"]


@pytest.mark.parametrize(
    ("header", "first", "second"), [("Type;kg", "Depot;", "Customer;2"), ("name;kg", "Lager;0", "Ann;2")]
)
def test_a_depots_row_is_no_order(header, first, second):
    imported = with_columns(header, first, second)
    assert (each(imported, "id"), imported.depot) == (["1"], (60.1705, 24.9478))


def test_a_refused_address_is_placed_by_a_candidate_a_point_or_another_address():
    lines = "id;address", "A;Mikonkatu 25, Lahti"
    (place,) = read(*lines, town=TOWN).places_to_check
    first = place.candidates[0]
    for answer in ("1", f"{first.lat}, {first.lon}", "Mikonkatu 25"):
        assert each(read(*lines, town=TOWN, answers={place.key: answer}), "point") == [(first.lat, first.lon)]


def test_an_approximate_address_keeps_its_reason_until_it_is_confirmed():
    imported = read("id;address", "A;Vuorikatu 9", town=TOWN)
    (place,) = imported.places_to_check
    assert each(imported, "approximate") == [place.reason] != [""]
    answers = {place.key: "{}, {}".format(*place.point)}
    assert each(read("id;address", "A;Vuorikatu 9", town=TOWN, answers=answers), "approximate") == [""]


def test_several_doubtful_columns_are_asked_at_once_and_dismissed_at_once():
    row = "10:00;9:00-11:00"
    assert len(with_columns("T1;T2", row).questions) == 2
    assert each(with_columns("T1;T2", row, answers={"other_columns": "none"}), "windows") == [()]


def test_a_confirmed_mapping_is_remembered_but_the_day_is_not(tmp_path):
    memory, header = ColumnMemory(tmp_path), "Agreed;Tare;Date"
    rows = "10:00;5;2026-03-30", "11:00;6;2026-03-31"
    answers = {"column_d": "deadline", "day": "2026-03-30"}
    memory.remember(with_columns(header, *rows, columns={"E": "weight"}, answers=answers, memory=memory))
    assert asked(with_columns(header, *rows, memory=memory)) == "day"
    again = with_columns(header, rows[1], memory=memory)
    assert (each(again, "deadline"), each(again, "weight_kg")) == ([11 * 3600], [6])
    assert "used again" in again.notes[0]
    assert asked(with_columns(header, rows[1], memory=memory, answers={"remembered": "no"})) == "column_d"
    assert asked(with_columns("Agreed", "11:00", memory=memory)) == "column_d"


@pytest.mark.parametrize("content", ["{", "[]", '{"version": 1, "mappings": 3}'])
def test_a_damaged_memory_only_costs_the_question(tmp_path, content):
    (tmp_path / "column-mappings.json").write_text(content)
    assert asked(with_columns("Agreed", "10:00", memory=ColumnMemory(tmp_path))) == "column_d"


def test_the_summary_gives_what_a_planner_can_check():
    rows = "2;9-11;yes;red;Open", "3.5;;;red;Open", "1;;;red;Cancelled"
    assert describe(with_columns("kg;Window;Signature;Colour;Status", *rows))[1:7] == [
        "2 orders, 5.5 kg in all (from 2 kg to 3.5 kg each).",
        "1 with a time window: 09:00-11:00 (1).",
        "1 by a driver only.",
        "1 row left out: 1 for their status.",
        "Not used for planning: Colour.",
        "  0: 60.17050, 24.94780, 2 kg, 09:00-11:00",
    ]
