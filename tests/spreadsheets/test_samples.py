"""Order files in the shapes that planners save them."""

import json
from dataclasses import replace
from pathlib import Path

import pytest

from trbot.demo import orders_template
from trbot.errors import InputError
from trbot.scenario import Order, StopSite
from trbot.spreadsheets import load_orders, load_stops, read_orders, read_stops, surroundings
from trbot.streets import demo_town, metres_between

FILES = Path(__file__).parents[1] / "scenario" / "files"


@pytest.fixture(scope="module")
def town():
    return demo_town("helsinki")


@pytest.fixture(scope="module")
def clean():
    return read_orders(FILES / "clean.csv").rows


def test_the_clean_file_gives_its_twelve_orders(clean):
    assert len(clean) == 12
    assert clean[4] == Order("A-005", 60.169727, 24.94798, 3, 13 * 3600 + 20 * 60, 14 * 3600 + 50 * 60)
    assert clean[3] == Order("A-004", 60.167964, 24.938214, 4.25, None, 12 * 3600)


@pytest.mark.parametrize("path", sorted(FILES.glob("same-*")), ids=lambda path: path.name)
def test_the_same_orders_in_another_shape_are_read_alike_with_no_question(path, clean, town):
    imported = read_orders(path.read_bytes(), name="upload", town=town)
    assert (imported.questions, imported.bad_rows) == ((), ())
    assert imported.rows == clean


def test_addresses_are_found_in_the_map(clean, town):
    found = read_orders(FILES / "addresses.csv", town=town).rows
    assert found[0].address == "Vuorikatu 3, Helsinki"
    for order, expected in zip(found, clean, strict=True):
        assert metres_between(order.point, expected.point) < 50
        assert replace(order, lat=expected.lat, lon=expected.lon, address="") == expected


def test_swapped_coordinates_are_asked_about_and_swapped_in_one_step(clean, town):
    asked = read_orders(FILES / "swapped.csv", town=town)
    assert not asked.rows
    assert "look swapped" in asked.questions[0].text
    assert read_orders(FILES / "swapped.csv", town=town, answers={"swap": "yes"}).rows == clean
    assert len(read_orders(FILES / "swapped.csv", town=town, answers={"swap": "no"}).bad_rows) == 12


def test_each_bad_row_is_named_with_its_cause_and_the_good_are_kept(clean, town):
    imported = read_orders(FILES / "bad-rows.csv", town=town, capacity_kg=400)
    causes = {
        8: "at 0, 0",
        9: '"heavy" is not a number',
        10: "negative",
        11: "ends before it starts",
        12: "id repeats that of row 2",
        13: "km outside the map",
        14: "heavier than any truck",
    }
    assert imported.rows == clean[:6]
    assert [bad.row for bad in imported.bad_rows] == list(causes)
    for bad in imported.bad_rows:
        assert causes[bad.row] in bad.cause


def test_odd_names_are_kept_letter_for_letter():
    assert [order.name for order in read_orders(FILES / "odd-text.csv").rows] == [
        "<b onmouseover=alert(1)>Kiosk</b>",
        "Bar `Nova` ${2+2}",
        "{{ 7*7 }} Oy",
        "=1+1",
        "Back\\slash </script>",
        'Café "Å" 咖啡馆',
        "**Bold** [x](y) :red[z]",
    ]


def test_geojson_points_are_read_longitude_first_with_their_properties():
    def feature(feature_id, geometry):
        return {"type": "Feature", "id": feature_id, "geometry": geometry, "properties": {"kg": 2.125, "floor": 3}}

    point = {"type": "Point", "coordinates": [24.94, 60.17, 12]}
    line = {"type": "LineString", "coordinates": [[24.94, 60.17], [24.95, 60.17]]}
    content = json.dumps({"type": "FeatureCollection", "features": [feature(7, point), feature(8, line)]}).encode()
    imported = read_orders(content)
    assert imported.rows == (Order("7", 60.17, 24.94, 2.125, extra={"floor": 3}),)
    assert [(bad.row, "LineString" in bad.cause) for bad in imported.bad_rows] == [(2, True)]


def test_the_template_reads_without_a_fault(town):
    imported = read_orders(orders_template(), town=town)
    assert (len(imported.rows), imported.bad_rows, imported.questions) == (3, (), ())


def test_a_stops_file_gives_stops_in_its_order():
    imported = read_stops(b"id,lat,lon,flipped,name\nZ,60.17,24.94,yes,Market\nA,60.18,24.95,,\n")
    assert imported.rows == (StopSite("Z", 60.17, 24.94, True, "Market"), StopSite("A", 60.18, 24.95))


def test_loading_from_python_warns_of_bad_rows_and_raises_on_a_question(town):
    with pytest.warns(UserWarning, match="bad-rows.csv: Row") as caught:
        assert len(load_orders(FILES / "bad-rows.csv", town)) == 7
    assert len(caught) == 6
    with pytest.raises(InputError, match=r"answers=\{'swap': 'yes'\}"):
        load_orders(FILES / "swapped.csv", town)


def test_loading_stops_gives_the_good_ones_and_warns_of_the_others(tmp_path, town):
    path = tmp_path / "stops.csv"
    path.write_text("Kerb;Adresse;flipped\nA;Vuorikatu 3;ja\nB;Vuorikatu 3;maybe\n")
    with pytest.warns(UserWarning, match=r"stops.csv: Row 3 \(B\)"):
        (stop,) = load_stops(path, town, columns={"Kerb": "id"})
    assert (stop.id, stop.flipped) == ("A", True)
    assert metres_between(stop.point, (60.170596, 24.947862)) < 50
    with pytest.raises(InputError, match="Load the town first"):
        load_stops(path)


@pytest.mark.parametrize(("depot", "is_inside"), [((60.2, 24.95), True), ((60.4, 24.95), False)])
def test_a_far_depot_does_not_stretch_the_map(depot, is_inside):
    bounds = surroundings([read_orders(FILES / "clean.csv")], depot)
    assert (bounds.contains(*depot), bounds.contains(60.168, 24.945)) == (is_inside, True)
