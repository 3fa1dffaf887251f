"""Files in shapes that were once misread without a word."""

from pathlib import Path

import pytest

from tests.spreadsheets.reading import asked, each, spans_text, windows
from trbot.spreadsheets import read_orders
from trbot.streets import demo_town, metres_between


def read_file(name, **options):
    return read_orders(Path(__file__).parent / "misread" / f"{name}.csv", town=demo_town(), **options)


@pytest.mark.parametrize(
    ("name", "expected"),
    {
        "window-header": ["14:00-16:00", "10:00-12:00", "13:00-15:00"],
        "window-numbers": ["09:00-10:00", "13:00-14:00", "15:00-16:00"],
        "window-mixed": ["", "", "14:00-15:00", "15:00-16:00"],
        "second-window": ["06:00-07:00 13:00-15:00", "09:00-11:00", "05:30-07:30 14:00-16:00"],
        "two-windows-cell": ["09:00-11:00 14:00-16:00", "09:00-11:00"],
        "late-by-choice": ["09:00-10:00", "13:00-14:00", "15:00-16:00"],
        "closed-hours": ["", ""],
        "utc-offset": ["", ""],
    }.items(),
)
def test_windows(name, expected):
    assert windows(read_file(name)) == expected


@pytest.mark.parametrize(
    ("name", "field", "expected"),
    [
        ("service-time", "door_min", [45, 40, 50]),
        ("quantity", "weight_kg", [72, 0.5, 20]),
        ("total-weight", "weight_kg", [72, 0.5, 20]),
        ("unit-column", "weight_kg", [0.15, 8, 300]),
        ("line-items", "weight_kg", [13.5, 1.5, 13]),
        ("longitud", "point", [(60.17, 24.94), (60.17, 24.95), (60.168, 24.945)]),
        ("priority", "priority", [1, *[-1] * 6]),
        ("same-door", "id", [f"K{number}" for number in range(1, 13)]),
        ("depot-row", "address", ["Shop one", "Shop two", "Shop three"]),
    ],
)
def test_values(name, field, expected):
    imported = read_file(name)
    assert (each(imported, field), imported.left_out) == (expected, ())


@pytest.mark.parametrize(
    ("name", "addresses"),
    {
        "wrong-party": ["Mikonkatu 25", "Fabianinkatu 10"],
        "store-coordinates": ["Mikonkatu 25", "Fabianinkatu 10", "Vuorikatu 3"],
        "carrier-columns": ["Mikonkatu 25", "Fabianinkatu 10"],
        "billing-postcode": ["Mikonkatu 25", "Fabianinkatu 10"],
        "unit-number": ["Fabianinkatu 31", "Kalevankatu 2"],
        "house-missing": ["Fabianinkatu 29", "Vuorikatu 3"],
    }.items(),
)
def test_places(name, addresses):
    for point, address in zip(each(read_file(name), "point"), addresses, strict=True):
        found = demo_town().match_address(address).address
        assert metres_between(point, (found.lat, found.lon)) < 40


@pytest.mark.parametrize(
    ("name", "kept", "causes"),
    [
        ("cancelled", ["C1", "C4"], {"C2": "Cancelled", "C3": "Delivered"}),
        ("pickup", ["P1", "P3"], {"P2": "pick-up", "P4": "pick-up"}),
        ("other-town", ["O1"], {"O2": "Lahti", "O3": "Joensuu"}),
    ],
)
def test_rows_that_are_left_out_are_named(name, kept, causes):
    imported = read_file(name)
    assert each(imported, "id") == kept
    assert {row.id: causes[row.id] in row.cause for row in imported.left_out} == dict.fromkeys(causes, True)


@pytest.mark.parametrize(
    ("name", "key", "answer", "field", "expected"),
    [
        ("several-days", "day", "2026-03-31", "id", ["E2"]),
        ("day-spelling", "day", "Friday", "id", ["F3"]),
        ("tonnes", "weight_unit", "t", "weight_kg", [210, 58, 36]),
        ("gbk-names", "encoding", "gb18030", "name", ["学校", "医院", "小学一楼", "药店"]),
    ],
)
def test_questions(name, key, answer, field, expected):
    assert asked(read_file(name)) == key
    assert each(read_file(name, answers={key: answer}), field) == expected


def test_closed_hours_the_depot_and_asap():
    assert list(map(spans_text, each(read_file("closed-hours"), "closed"))) == ["12:00-13:00", "11:30-12:30"]
    assert read_file("depot-row").depot == (60.1699, 24.9384)
    assert '"ASAP" is no time window: 2 row' in read_file("window-mixed").notes[0]
