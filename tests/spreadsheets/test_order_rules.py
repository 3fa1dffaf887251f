"""Each attribute of an order, under the headers and in the spellings of several countries."""

import pytest

from tests.spreadsheets.reading import asked, each, spans_text, windows, with_columns

HOUR = 3600


@pytest.mark.parametrize(
    ("header", "rows", "field", "expected"),
    [
        ("Signature required", ["Yes", "no", ""], "delivered_by", ["driver", "any", "any"]),
        ("Altersprüfung;Unterschrift", ["x;", ";ja", "nein;nein"], "delivered_by", ["driver", "driver", "any"]),
        ("Signature", ["Adult", "No signature required"], "delivered_by", ["driver", "any"]),
        ("Notes", ["Signature required", "No signature needed", "Ring"], "delivered_by", ["driver", "any", "any"]),
        ("Extra", ["Fragile, needs a signature", "Fragile"], "delivered_by", ["driver", "any"]),
        ("Signature waived", ["Y", "N", ""], "delivered_by", ["any", "driver", "any"]),
        ("No signature required", ["yes", "no"], "delivered_by", ["any", "driver"]),
        ("Ohne Unterschrift", ["ja", "nein"], "delivered_by", ["any", "driver"]),
        ("Signature (yes/no)", ["yes", "no"], "delivered_by", ["driver", "any"]),
        ("No robot", ["x", ""], "delivered_by", ["driver", "any"]),
        ("Notes", ["Do not leave without signature", "Signature is not needed"], "delivered_by", ["driver", "any"]),
        ("Notes", ["Signature required - do not leave", "Don't need a signature"], "delivered_by", ["driver", "any"]),
        ("Notes", ["Signature (not required)", "Signature on delivery - not needed"], "delivered_by", ["any", "any"]),
        ("Notes", ["Do not leave - signature required"], "delivered_by", ["driver"]),
        ("Product", ["Signature blend"], "delivered_by", ["any"]),
        ("Firma", ["Acme GmbH"], "delivered_by", ["any"]),
        ("仅机器人", ["是", "否"], "delivered_by", ["robot", "any"]),
        ("Robot OK", ["no", "yes", ""], "delivered_by", ["driver", "any", "any"]),
        ("Zustellung", ["Fahrer", "Roboter", "egal"], "delivered_by", ["driver", "robot", "any"]),
        ("Vehicle type", ["Cold van", "Van|Cold van", "any"], "vehicles", [("Cold van",), ("Van", "Cold van"), ()]),
        ("Tiempo de servicio", ["10", ""], "door_min", [10, None]),
        ("service_duration_s", ["90"], "door_min", [1.5]),
        ("Standzeit", ["00:05:00", "1h30", "PT4M", "45 s"], "door_min", [5, 90, 4, 0.75]),
        ("kg;Travel duration", ["1;25"], "door_min", [None]),
        ("kg;Door", ["1;12"], "door_min", [None]),
        ("Volumen (l)", ["50", "0,2 m³"], "volume_m3", [0.05, 0.2]),
        ("Qty;Unit weight;Volume (m3)", ["3;1;0.1"], "volume_m3", [0.3]),
        ("Ready at depot", ["10:30", ""], "ready", [10.5 * HOUR, None]),
        ("Время готовности;С;До", ["9:00;10:00;12:00"], "ready", [9 * HOUR]),
        ("Priorité", ["urgente", "haute", "normale", "basse", ""], "priority", [2, 1, 0, -1, 0]),
        ("VIP", ["1", "0"], "priority", [1, 0]),
        ("Kurierpreis", ["7,50 €", ""], "courier_cost", [7.5, None]),
        ("Courier price", ["$12"], "courier_cost", [12]),
    ],
)
def test_a_rule_is_read_with_no_question(header, rows, field, expected):
    assert each(with_columns(header, *rows), field) == expected


@pytest.mark.parametrize(
    ("header", "rows", "key", "answer", "field", "expected"),
    [
        ("Priority", ["1", "3", ""], "priority_first", "low", "priority", [3, 1, 0]),
        ("Priority", ["1", "3"], "priority_first", "high", "priority", [1, 3]),
        ("Duration", ["300", "600"], "door_unit", "s", "door_min", [5, 10]),
        ("Volume", ["40", "120"], "volume_unit", "l", "volume_m3", [0.04, 0.12]),
        ("Qty;Weight", ["12;6"], "weight_per", "item", "weight_kg", [72]),
        ("Qty;Weight", ["12;6"], "weight_per", "row", "weight_kg", [6]),
        ("Crates", ["12", "1"], "item_kg", "5", "weight_kg", [60, 5]),
        ("Low priority", ["yes", "no"], "column_d", "none", "priority", [0, 0]),
        ("Frozen", ["yes", "no"], "column_d", "driver_only", "delivered_by", ["driver", "any"]),
        ("Skills", ["Fridge", ""], "column_d", "vehicles", "vehicles", [("Fridge",), ()]),
        ("Service time", ["14:00"], "column_d", "deadline", "deadline", [14 * HOUR]),
        ("kg;T1;Slot code", ["1;a;540"], "column_f", "none", "deadline", [None]),
        ("Preference", ["morning", "PM"], "column_d", "window", "deadline", [12 * HOUR, None]),
        ("Remarks", ["Ring twice. Deliver after 2pm"], "note_times", "keep", "earliest", [14 * HOUR]),
        ("Remarks", ["closed 12:00-13:00"], "note_times", "keep", "closed", [((12 * HOUR, 13 * HOUR),)]),
        ("Remarks", ["not after 15:00"], "note_times", "keep", "deadline", [15 * HOUR]),
        ("Remarks", ["never after 15:00"], "note_times", "keep", "closed", [((15 * HOUR, 24 * HOUR),)]),
        (
            "Notes",
            ["CANCELLED - no", "Not cancelled"],
            "note_cancelled",
            "leave",
            "extra",
            [{"Notes": "Not cancelled"}],
        ),
    ],
)
def test_a_rule_in_doubt_is_asked(header, rows, key, answer, field, expected):
    assert asked(with_columns(header, *rows)) == key
    assert each(with_columns(header, *rows, answers={key: answer}), field) == expected


def test_a_column_of_vehicles_counts_only_if_it_names_the_fleets_kinds():
    assert each(with_columns("Truck", "cold VAN", vehicle_names=["Cold van"]), "vehicles") == [("cold VAN",)]
    assert asked(with_columns("Vehicle type", "scooter", vehicle_names=["Cold van"])) == "column_d"


def test_a_row_for_both_a_driver_only_and_a_robot_only_is_named():
    assert "both" in with_columns("Signature;Robot only", "yes;yes").bad_rows[0].cause


@pytest.mark.parametrize(
    ("header", "row", "expected"),
    [
        ("Créneau", "9h-12h et 14h-17h", "09:00-12:00 14:00-17:00"),
        ("Franja", "de 9 a 13 y de 16 a 19", "09:00-13:00 16:00-19:00"),
        ("Window", "from 9am to 1pm and from 2pm to 5pm", "09:00-13:00 14:00-17:00"),
        ("Zeitfenster", "von 9 bis 12 und von 14 bis 16 Uhr", "09:00-12:00 14:00-16:00"),
        ("Интервал", "с 9 до 13 и с 14 до 18", "09:00-13:00 14:00-18:00"),
        ("Window", "after 9 and before 12", "09:00-12:00"),
        ("Window", "not after 12:00 / not before 09:00", "09:00-12:00"),
        ("Window", "after 22:00 before 02:00", "22:00-02:00 +1"),
        ("Window", "after 2 before 4pm", "14:00-16:00"),
        ("Window", "after 14 or before 12", "14:00- 00:00-12:00"),
        ("Window", "9-11 / 14-16 / 18-19", "09:00-11:00 14:00-16:00 18:00-19:00"),
        ("Window", '"09:00-11:00\n14:00-16:00"', "09:00-11:00 14:00-16:00"),
        ("Opening hours", "Mon-Fri 9am-5pm", "09:00-17:00"),
        ("Hora inicial;Hora final;Hora inicial 2;Hora final 2", "9:00;11:00;15:00;17:00", "09:00-11:00 15:00-17:00"),
        (
            "Vormittag von;Vormittag bis;Nachmittag von;Nachmittag bis",
            "8:00;12:00;14:00;18:00",
            "08:00-12:00 14:00-18:00",
        ),
        ("Do not deliver before;Do not deliver after", "9:00;12:00", "09:00-12:00"),
        ("Anlieferung von;Anlieferung bis", "8:00;16:00", "08:00-16:00"),
        ("Opening hours;Deadline", "08:00-17:00;12:00", "08:00-12:00"),
        ("from;to", "00:00;00:00", ""),
        ("from;to", "2026-03-30T09:00:00+03:00;2026-03-30T11:00:00+03:00", "09:00-11:00"),
        ("Bezahlt am;Fecha de pedido", "30.03.2026 09:55;2026-03-30 09:55:16 -0400", ""),
        ("Window", "22:00-02:00", "22:00-02:00 +1"),
    ],
)
def test_windows(header, row, expected):
    assert windows(with_columns(header, row)) == [expected]


@pytest.mark.parametrize(
    ("header", "row"), [("Mittagspause", "12-13"), ("Fermé de;Fermé à", "12h;13h"), ("午休", "12点-13点")]
)
def test_closed_hours_are_no_window(header, row):
    (order,) = with_columns(header, row).rows
    assert (spans_text(order.closed), order.windows) == ("12:00-13:00", ())


def test_a_single_time_of_delivery_is_not_guessed_to_be_the_earliest():
    assert asked(with_columns("Hora de entrega", "10:00")) == "column_d"


@pytest.mark.parametrize(
    "row", ["2026-03-30 09:00:00 -0400;2026-03-30 11:00:00 -0400", "2026-03-30 9:00 EDT;2026-03-30 11:00 EDT"]
)
def test_a_zone_that_is_not_the_towns_is_asked_about(row):
    assert next(iter(with_columns("from;to", row).questions[0].options)) == "+3"
    assert windows(with_columns("from;to", row, answers={"utc_offset": "+3"})) == ["16:00-18:00"]
    assert windows(with_columns("from;to", row, answers={"utc_offset": "written"})) == ["09:00-11:00"]


def test_a_zone_in_the_header_counts():
    assert windows(with_columns("start_utc;end_utc", "07:00;09:00", answers={"utc_offset": "+2"})) == ["09:00-11:00"]


@pytest.mark.parametrize("header", ["kg;TW_A;TW_B", "kg;p;q"])
def test_a_pair_of_numbers_that_may_be_a_window_is_asked_about(header):
    assert [question.key for question in with_columns(header, "1;480;720").questions] == ["column_e", "column_f"]


def test_a_night_that_has_two_dates_is_one_day():
    rows = ["2026-03-30 22:00;2026-03-30 23:30", "2026-03-31 01:00;2026-03-31 03:00"]
    assert windows(imported := with_columns("from;to", *rows)) == ["22:00-23:30", "01:00-03:00"]
    assert imported.day.day == 30
    two_nights = with_columns("from;to", *rows, "2026-03-31 22:00;2026-03-31 23:00", answers={"day": "2026-03-30"})
    assert each(two_nights, "id") == ["0", "1"]


def test_vehicles_that_are_barred_are_not_taken_for_those_allowed():
    imported = with_columns("Excluded vehicles", "Van", vehicle_names=["Van"])
    assert each(imported, "vehicles") == [()]
    assert "may take each order" in imported.notes[0]


def test_an_inactive_order_is_left_out():
    assert [row.row for row in with_columns("Inactive", "0", "1").left_out] == [3]
