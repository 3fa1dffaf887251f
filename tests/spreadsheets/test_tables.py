"""Finding the table and its columns, and asking what the file does not settle."""

import io
from datetime import datetime

import pytest
import xlsxwriter

from tests.spreadsheets.reading import asked, read, with_columns
from trbot.errors import InputError
from trbot.scenario import Order
from trbot.spreadsheets import read_orders
from trbot.streets import demo_town, load_town_bytes

HEADER = "id,lat,lon,weight_kg,earliest,deadline"
LINES = ["A,60.1705,24.9478,2.5,09:00,11:00", "B,60.1679,24.9403,1,,"]
ORDERS = (Order("A", 60.1705, 24.9478, 2.5, 9 * 3600, 11 * 3600), Order("B", 60.1679, 24.9403, 1))


def workbook(**sheets):
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True, "default_date_format": "yyyy-mm-dd hh:mm"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return buffer.getvalue()


@pytest.mark.parametrize(
    "lines",
    [
        ["Orders, week 52", "", "# Exported: 2026-03-31", HEADER, *LINES],
        ["Details,Values,,,,", HEADER, *LINES],
        ["id,lat,lon,weight,earliest,deadline", ",-,-,kg,,", *LINES],
        ["Order,Lat,Lon,Weight,Time window,", ",,,kg,From,To", *LINES],
        [HEADER, LINES[0], "   ", ",,,,,", HEADER, LINES[1], "Total,120.3384,49.8881,3.5,,"],
        ["```csv", HEADER, *LINES, "```"],
        ["sep=|", *(line.replace(",", "|") for line in (HEADER, *LINES))],
        [f"{line}," for line in (HEADER, *LINES)],
        [", ".join(f'"{cell}"' for cell in line.split(",")) for line in (HEADER, *LINES)],
        ["\r".join([HEADER, *LINES])],
        [HEADER, LINES[0], "B,60.1679,24.9403,1"],
    ],
)
def test_the_table_is_found_among_titles_totals_and_padding(lines):
    imported = read(*lines)
    assert (imported.rows, imported.bad_rows) == (ORDERS, ())


@pytest.mark.parametrize(
    "header",
    [
        "N° commande,Latitude,Longitude,Poids (kg),Début,Fin",
        "Pedido,Latitud,Longitud,Peso,Desde,Hasta",
        "Ordine,Latitudine,Longitudine,Peso lordo,Dalle,Alle",
        "Tilausnumero,Leveysaste,Pituusaste,Paino,Aikaisintaan,Viimeistään",
        "Nr zamówienia,Szerokość geograficzna,Długość geograficzna,Waga,Od,Do",
        "Номер заказа,Широта,Долгота,Вес (кг),С,До",
        "订单编号,收货纬度,收货经度,货物重量（公斤）,最早送达时间,最晚送达时间",
        "Auftrags-Nr.,Breite,Länge,Bruttogewicht,Zeitfenster von,Zeitfenster bis",
        "Consignment,Lat,Lng,Weight,From,To",
        "orderId,Y,X,parcelWeight,timeWindowStart,timeWindowEnd",
        "Consignment ID,Delivery Lat,Delivery Long,KG,Delivery window start,Delivery window end",
    ],
)
def test_headers_are_known_in_many_languages(header):
    assert read(header, *LINES).rows == ORDERS


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        *(("Panadería Peña São João", "cp1252"), ("Lékárna U Věže Příkopy", "cp1250"), ("Аптека Магазин", "cp1251")),
        *(
            ("清华大学图书馆", "gbk"),
            ("東京カフェ", "cp932"),
            ("Å 咖", "utf-16-le"),
            ("Å 咖", "utf-16"),
            ("Å", "utf-32"),
        ),
    ],
)
def test_the_encoding_is_told_from_the_text(name, encoding):
    assert with_columns("name", name, encoding=encoding).rows[0].name == name


@pytest.mark.parametrize("name", ["Café Ö", "Töölö", "São João"])
def test_one_western_name_is_not_mistaken_for_another_alphabet(name):
    assert with_columns("name", name, encoding="cp1252").rows[0].name == name


def test_an_encoding_in_doubt_is_asked():
    assert asked(with_columns("name", "咖啡馆", encoding="gbk")) == "encoding"
    assert with_columns("name", "咖啡馆", encoding="gbk", answers={"encoding": "gb18030"}).rows[0].name == "咖啡馆"


def test_the_letters_of_the_towns_street_names_settle_an_encoding():
    extract = """<osm version="0.6"><node id="1" lat="60.17" lon="24.947"/><node id="2" lat="60.171" lon="24.948"/>
        <way id="1"><nd ref="1"/><nd ref="2"/>
        <tag k="highway" v="residential"/><tag k="name" v="清华路"/></way></osm>"""
    town = load_town_bytes(extract.encode(), "street.osm")
    assert asked(with_columns("name", "饭店", encoding="gbk")) == "encoding"
    assert with_columns("name", "饭店", encoding="gbk", town=town).rows[0].name == "饭店"


def test_an_order_by_a_street_that_runs_past_the_extracts_edge_is_on_the_map():
    nodes = "".join(f'<node id="{n}" lat="{lat}" lon="24.95"/>' for n, lat in enumerate((60.17, 60.171, 60.19), 1))
    extract = f"""<osm version="0.6"><bounds minlat="60.16" minlon="24.94" maxlat="60.175" maxlon="24.96"/>{nodes}
        <way id="1"><nd ref="1"/><nd ref="2"/><nd ref="3"/><tag k="highway" v="residential"/></way></osm>"""
    town = load_town_bytes(extract.encode(), "street.osm")
    imported = read("id,lat,lon", "By,60.185,24.9502", "Off,60.185,24.97", town=town)
    assert [row.id for row in (*imported.rows, *imported.bad_rows)] == ["By", "Off"]
    assert "km outside the map" in imported.bad_rows[0].cause


def test_one_stray_byte_does_not_garble_a_utf8_file():
    content = "name,lat,lon\nÄäkkönen,60.1,24.9\n".encode() + "Café,60.1,24.9".encode("cp1252")
    assert [order.name for order in read_orders(content).rows] == ["Ääkkönen", "Café"]


def test_own_columns_are_carried_through_and_do_not_steal_a_role():
    header = "pickup_lat;Email address;Länge;Created at;Floor;Weight"
    order = with_columns(header, "61.123;a@example.org;40;2026-03-30 17:02;007;2").rows[0]
    assert (order.point, order.weight_kg, order.address, order.deadline) == ((60.1705, 24.9478), 2, "", None)
    assert list(order.extra.values()) == ["61.123", "a@example.org", "40", "2026-03-30 17:02", "007"]


def test_the_planner_can_say_what_a_column_is():
    imported = with_columns("weight;Tare;deadline", "2;5;10:00", columns={"tare": "weight", "F": None})
    assert (imported.rows[0].weight_kg, imported.rows[0].deadline) == (5, None)
    assert [column.role for column in imported.columns] == ["id", "lat", "lon", None, "weight", None]
    with pytest.raises(InputError, match='no column "Mass"'):
        with_columns("weight", "2", columns={"Mass": "weight"})


@pytest.mark.parametrize(
    ("header", "rows", "kilograms"),
    [
        ("Weight (g)", ["2500"], [2.5]),
        ("weight_lbs", ["10"], [4.5359237]),
        ("重量斤", ["5"], [2.5]),
        ("Weight (kg)", ["500 g", "2"], [0.5, 2]),
        ("Weight;Unit", ["500;g", "2;KG"], [0.5, 2]),
        ("Weight", ["1,250", "2,5"], [1.25, 2.5]),
        ("Weight (g)", ["1,250", "2,000.5"], [1.25, 2.0005]),
        ("Size", ["2 kg"], [2]),
        ("Colour", ["red"], [1]),
    ],
)
def test_weights_follow_the_unit_and_the_marks_of_the_file(header, rows, kilograms):
    assert [order.weight_kg for order in with_columns(header, *rows).rows] == kilograms


@pytest.mark.parametrize(
    ("header", "rows", "key", "answer", "kilograms"),
    [
        ("Weight (kg)", ["1,250"], "decimal", "comma", 1.25),
        ("Weight", ["2500", "800"], "weight_unit", "g", 2.5),
        ("Weight", ["2", "3 lb"], "weight_unit", "kg", 2),
        ("Weight (st)", ["2"], "weight_unit", "kg", 2),
        ("Booked weight;Net weight", ["3;2"], "weight_column", "Net weight", 2),
        ("Tyngd", ["3"], "weight_column", "Tyngd", 3),
    ],
)
def test_a_weight_in_doubt_is_asked(header, rows, key, answer, kilograms):
    assert asked(with_columns(header, *rows)) == key
    assert with_columns(header, *rows, answers={key: answer}).rows[0].weight_kg == kilograms


@pytest.mark.parametrize(
    "rows", [["8.30;17"], ["0830;1700"], ["830;1700"], ["0.3541666667;0.7083333333"], ["46112.3541667;46112.7083333"]]
)
def test_bare_numbers_are_times_where_only_one_reading_fits(rows):
    order = with_columns("from;to", *rows).rows[0]
    assert (order.earliest, order.deadline) == (8.5 * 3600, 17 * 3600)


@pytest.mark.parametrize(
    ("header", "rows", "key", "answer"),
    [
        ("deadline", ["8.5"], "times", "hours"),
        ("deadline", ["510"], "times", "minutes"),
        ("deadline", ["2026-03-31T05:30:00Z"], "utc_offset", "+3"),
        ("deadline", ["31.03.2026 08:30", "01.04.2026 09:00"], "day", "2026-03-31"),
        ("Promised", ["08:30"], "column_d", "deadline"),
        ("Max", ["8h30"], "column_d", "deadline"),
        ("Agreed", ["07:00-08:30"], "column_d", "window"),
        ("Passage", ["7h-8h30"], "column_d", "window"),
        ("Agreed", ["7.00-8.30"], "column_d", "window"),
    ],
)
def test_a_time_in_doubt_is_asked(header, rows, key, answer):
    assert asked(with_columns(header, *rows)) == key
    assert [order.deadline for order in with_columns(header, *rows, answers={key: answer}).rows] == [8.5 * 3600]


def test_a_file_with_no_header_is_asked_about_and_loses_no_row():
    lines = ["60.1705,24.9478", "60.1679,24.9403"]
    assert asked(read(*lines)) == "lat_column"
    imported = read(*lines, answers={"lat_column": "Column A", "lon_column": "Column B"})
    assert [(order.id, order.point) for order in imported.rows] == [("1", ORDERS[0].point), ("2", ORDERS[1].point)]


def test_a_street_and_a_house_number_in_two_columns_make_one_address():
    order = read("Straße;Nr.;Gewicht", "Vuorikatu;3;2", town=demo_town("helsinki")).rows[0]
    assert (order.id, order.address) == ("1", "Vuorikatu 3")


def test_a_postcode_and_a_town_are_carried_through_beside_the_address():
    imported = read("Street;Postcode;City", "Vuorikatu 3;00100;Helsinki", town=demo_town("helsinki"))
    assert [column.role for column in imported.columns] == ["address", "postcode", "town"]
    assert imported.rows[0].address == "Vuorikatu 3"
    assert imported.rows[0].extra == {"Postcode": "00100", "City": "Helsinki"}


def test_a_failed_geocoders_zeros_give_way_to_the_address():
    order = read("address,lat,lon", "Vuorikatu 3,0,0", town=demo_town("helsinki")).rows[0]
    assert order.point == pytest.approx((60.170596, 24.947862), abs=1e-4)


def test_a_column_of_several_delivery_dates_is_asked_about():
    rows = ["31.03.2026;10:00", "01.04.2026;11:00", "31.03.2026;12:00"]
    assert asked(with_columns("Delivery date;Deadline", *rows)) == "day"
    imported = with_columns("Delivery date;Deadline", *rows, answers={"day": "2026-03-31"})
    assert [order.id for order in imported.rows] == ["0", "2"]
    assert len(with_columns("Order date;Deadline", *rows).rows) == 3


def test_a_time_whose_words_contradict_its_column_is_not_read():
    imported = with_columns("earliest;deadline", "after 9;by 12", ";after 14:00", "before 10:00;")
    assert [(order.earliest, order.deadline) for order in imported.rows] == [(9 * 3600, 12 * 3600)]
    assert ["other column" in bad.cause for bad in imported.bad_rows] == [True, True]


def test_a_deadline_is_its_time_column_and_midnight_ends_the_day():
    imported = with_columns("Deadline date;Deadline time", "2026-03-31;11:00", "2026-03-31;00:00")
    assert [order.deadline for order in imported.rows] == [11 * 3600, 24 * 3600]


def test_ids_lose_a_point_zero_only_if_all_have_it():
    for ids, expected in (("7.0 8.0", ["7", "8"]), ("7.0 7.1", ["7.0", "7.1"])):
        lines = [f"{order_id},60.1705,24.9478" for order_id in ids.split()]
        assert [order.id for order in read("id,lat,lon", *lines).rows] == expected


@pytest.mark.parametrize("wrapping", ["```json\n%s\n```\n", "// exported\n%s"])
def test_geojson_is_found_behind_a_fence_or_a_comment(wrapping):
    feature = '{"type": "Feature", "geometry": {"type": "Point", "coordinates": [24.9478, 60.1705]}}'
    assert [order.point for order in read(wrapping % feature).rows] == [(60.1705, 24.9478)]


def test_slipped_cells_and_an_open_quote_spoil_only_their_own_row():
    imported = read(HEADER, "X,60.1705,24.9478,2,5,09:00,11:00", 'Y,"60.1705,24.9478,1,,', *LINES)
    assert imported.rows == ORDERS
    assert [bad.row for bad in imported.bad_rows] == [2, 3]


def test_workbook_cells_keep_their_numbers_and_dates():
    rows = [
        ["Order", "Lat", "Lon", "Weight", "Due", "Value"],
        [12, 60.1705, 24.9478, 1.125, datetime(2026, 3, 31, 9), 5],
    ]
    assert read_orders(workbook(Orders=rows)).rows == (
        Order("12", 60.1705, 24.9478, 1.125, None, 32400, extra={"Value": 5}),
    )


def test_two_sheets_of_orders_are_asked_about():
    content = workbook(**{day: [["id", "lat", "lon"], [day, 60.1705, 24.9478]] for day in ("Monday", "Tuesday")})
    assert asked(read_orders(content)) == "sheet"
    assert read_orders(content, answers={"sheet": "Tuesday"}).rows[0].id == "Tuesday"
