"""Finding typed addresses among a map's own tags."""

import pytest

from tests.streets.sketch import Sketch
from trbot.streets import Address, AddressError, demo_town, metres_between
from trbot.streets.addresses import AddressBook

HOUSES = [
    *(("Mill Road", "12"), ("Mill Road", "12a"), ("Mill Road", "2-6"), ("Mill Road", "20/21"), ("Mill Road", "30b")),
    *(("Old Mill Road", "12"), ("East 5th Street", "7"), ("Hauptstraße", "3"), ("Yrjönkatu", "25")),
    *(("中关村东路", "8"), ("Rua da Praia", "120"), ("улица Ленина", "9"), ("Mill Road 12", "1")),
    ("Gartenaugasse", "6"),
]
ADDRESSES = [Address(*house, 50 + index / 1000, 10, "Town", "12345") for index, house in enumerate(HOUSES)]
TWINS = [Address("High Street", "1", 50, 10, "Upper", "12301"), Address("High Street", "1", 50.1, 10, "Lower", "12302")]
BOOK = AddressBook(ADDRESSES + TWINS, ["Empty Lane"], {"Georgsgatan": "Yrjönkatu"})


@pytest.mark.parametrize(
    ("text", "label"),
    [
        ("12 Mill Road", "Mill Road 12"),
        ("mill rd. 12, 12345 Town", "Mill Road 12"),
        ("Flat 4, 12 Mill Road, Town 12345", "Mill Road 12"),
        ("12345 Town, Mill Road 12", "Mill Road 12"),
        ("12 A Mill Road", "Mill Road 12a"),
        ("4 Mill Road", "Mill Road 2-6"),
        ("20/21 Mill Road", "Mill Road 20/21"),
        ("30 Mill Road", "Mill Road 30b"),
        ("12 Old Mill Road", "Old Mill Road 12"),
        ("7 E 5th St", "East 5th Street 7"),
        ("Hauptstr. 3", "Hauptstraße 3"),
        ("HAUPTSTRASSE 3", "Hauptstraße 3"),
        ("Hauptstraße3", "Hauptstraße 3"),
        ("Gartenaug. 6", "Gartenaugasse 6"),
        ("Yrjonkatu 25 B 14", "Yrjönkatu 25"),
        ("Georgsgatan 25", "Yrjönkatu 25"),
        ("北京市海淀区中关村东路8号", "中关村东路 8"),
        ("R. da Praia, nº 120", "Rua da Praia 120"),
        ("ул. Ленина, д. 9", "улица Ленина 9"),
    ],
)
def test_addresses_as_people_type_them(text, label):
    assert BOOK.find(text).label == label


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("14 Mill Road", "no number 14 on Mill Road .the nearest are 12"),
        ("5 Mill Road", "no number 5"),
        ("Mill Road", "no house number"),
        ("Flat 4, Mill Road", "no house number"),
        ("3 Empty Lane", "no house numbers at all"),
        ("12 Mil Road", "Did you mean Mill Road"),
        ("12 Mill Road, 98765 Elsewhere", "postcode 98765 is not in this town"),
        ("1 High Street", "in places 11.1 km apart"),
        ("", "no such street"),
    ],
)
def test_what_the_map_does_not_settle_is_not_guessed(text, cause):
    with pytest.raises(AddressError, match=cause):
        BOOK.find(text)


@pytest.mark.parametrize("text", ["1 High Street, Lower", "High Street 1, 12302"])
def test_a_town_or_a_postcode_settles_twins(text):
    assert BOOK.find(text) == TWINS[1]


def test_houses_are_found_on_buildings_and_between_two_numbers():
    picture = """
        a-------b  p-q
        f---m---l  s-r
    """
    ways = {"ab": "", "fl": "highway= addr:interpolation=odd", "pqrsp": "highway= building=yes"}
    ways["pqrsp"] += " addr:street=Mill addr:housenumber=20"
    nodes = {"f": "addr:street=Mill addr:housenumber=1", "l": "addr:street=Mill addr:housenumber=9"}
    sketch = Sketch(picture, ways, nodes=nodes)
    between, building = (sketch.town.find_address(text) for text in ("Mill 5", "Mill 20"))
    assert metres_between((between.lat, between.lon), sketch.at["m"]) < 0.1
    assert metres_between((building.lat, building.lon), [sketch.at[corner] for corner in "pqrs"]).max() < 36
    with pytest.raises(AddressError):
        sketch.town.find_address("Mill 4")


def test_a_map_with_no_house_numbers_says_so():
    with pytest.raises(AddressError, match="has no house numbers"):
        Sketch("a-b", {"ab": ""}).town.find_address("ab 1")


def test_a_street_is_found_by_its_name_in_another_language():
    assert demo_town().find_address("Berggatan 3") == demo_town().find_address("Vuorikatu 3, 00100 Helsinki")
