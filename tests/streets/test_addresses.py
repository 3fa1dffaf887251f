"""Finding typed addresses among a map's own tags."""

import pytest

from tests.streets.sketch import Sketch
from trbot.streets import Address, AddressError, demo_town, metres_between
from trbot.streets.geocoding.address_book import AddressBook

STREETS = {
    "Mill Road": "12|12a|2-6|20/21|30b|226 1/2|10",
    "Old Mill Road": "12",
    "Mill Road 12": "1",
    "East 5th Street": "7",
    "St John Street": "3",
    "Wine Office Court": "1|2",
    "Hatton Garden": "57",
    "Hatton Place": "57",
    "Hauptstraße": "3|32 a-c",
    "Gartenaugasse": "6",
    "Wiener Straße": "4",
    "Yrjönkatu": "25|10|29-27|31|8, 2. krs.",
    "Aleksanterinkatu": "15",
    "Pohjoisesplanadi": "33",
    "Pohjoisesplanadi 33": "1",
    "County Road": "100",
    "County Road 12": "100",
    "Kerkstraat": "5",
    "中关村东路": "8|12-8",
    "Rua da Praia": "120",
    "Avenida Professor Oscar Pereira": "1200",
    "Rua 7 de Setembro": "9",
    "Boulevard de l'Hôpital": "47|47 bis",
    "Calle Mayor": "4",
    "Marszałkowska": "10/16",
    "улица Ленина": "9|12|12 с9|18|18с3|3|20 к2|20 к2 с1|22А|7/5 с2|40 с1|44 с2",
    "Большой Козихинский переулок": "4",
    "Малый Козихинский переулок": "4",
    "Тверской бульвар": "9",
    "1-я Тверская-Ямская улица": "2",
    "2-я Тверская-Ямская улица": "2",
    "проспект Мира": "5",
    "проезд Мира": "5",
}
HOUSES = [(street, number) for street, numbers in STREETS.items() for number in numbers.split("|")]
ADDRESSES = [Address(*house, 50 + index / 2000, 10, "Town", "12345") for index, house in enumerate(HOUSES)]
TWINS = [
    Address("High Street", "1", 50, 10, "Upton", "12301"),
    Address("High Street", "1", 50.1, 10, "Lowton", "12302"),
]
PLACES = {"Town": "Town", "Staden": "Town", "Город": "Town", "Москва": "Town", "北京市": "Town", "Docklands": ""}
BOOK = AddressBook(ADDRESSES + TWINS, ["Empty Lane", "County Road 12"], {"Georgsgatan": "Yrjönkatu"}, PLACES)

EXACT = {
    "Mill Road 12": (
        *("12 Mill Road", "mill rd. 12, 12345 Town", "Flat 4, 12 Mill Road, Town 12345", "12345 Town, Mill Road 12"),
        *(
            "Apt 10 12 Mill Rd",
            "12 Mill Road #10",
            "12 Mill Road Suite 10",
            "10th floor, 12 Mill Road",
            "12, Mill Road",
        ),
        *("12 Mill Road, 10", "12 Mill Road Town", "12 Mill Road, Docklands", "12 Mill Road, Staden, Finland"),
        *("Acme Ltd, 12 Mill Road", "12 Mill Road, ring the bell", "12 Mill Road, Town, MD 12345-6789, USA"),
        *("Wine Office Court, 12 Mill Road", "Unit 2-6, 12 Mill Road", "Mill Road #12", "No. 12 Mill Road"),
    ),
    "Mill Road 12a": ("12 A Mill Road", "12a Mill Road", "12-A Mill Rd"),
    "Mill Road 2-6": ("4 Mill Road", "2 - 6 Mill Road"),
    "Mill Road 20/21": ("20/21 Mill Road",),
    "Mill Road 226 1/2": ("226½ Mill Road",),
    "Old Mill Road 12": ("12 Old Mill Road",),
    "East 5th Street 7": ("7 E 5th St", "7 East Fifth Street", "7 E. 5 St."),
    "St John Street 3": ("3 Saint John St", "3 St. John Street"),
    "Wine Office Court 2": ("Office 1, 2 Wine Office Ct",),
    "Hatton Garden 57": ("57 Hatton Gdn",),
    "Hauptstraße 3": ("Hauptstr. 3", "HAUPTSTRASSE 3", "Hauptstraße3", "Haupt Str. 3, Top 32", "Hauptstr 3, 2. Stock"),
    "Hauptstraße 32 a-c": ("Hauptstr. 32b",),
    "Gartenaugasse 6": ("Gartenaug. 6",),
    "Wiener Straße 4": ("Wienerstr. 4", "Wiener Str. 4"),
    "Yrjönkatu 25": (
        "Yrjonkatu 25 B 14",
        "Georgsgatan 25",
        "Georgsg. 25",
        "Office 10 Yrjönkatu 25",
        "Yrjönk. 25 as. 10",
    ),
    "Yrjönkatu 29-27": ("Yrjönkatu 27",),
    "Yrjönkatu 8, 2. krs.": ("Yrjönkatu 8",),
    "Aleksanterinkatu 15": ("Aleksanterink. 15", "Aleksanterink 15", "Aleksanterin katu 15"),
    "Pohjoisesplanadi 33": ("Pohjoisespl. 33", "Pohjoisesplanadi 33"),
    "County Road 12 100": ("100 County Rd 12",),
    "Kerkstraat 5": ("Kerkstr. 5",),
    "中关村东路 8": ("北京市海淀区中关村东路8号", "中关村东路8号12室"),
    "Rua da Praia 120": ("R. da Praia, nº 120", "Rua Praia, 120, apto 302", "Rua da Praia, 120 - Docklands"),
    "Avenida Professor Oscar Pereira 1200": ("Av. Prof. Oscar Pereira, 1200",),
    "Rua 7 de Setembro 9": ("R. 7 de Setembro 9",),
    "Boulevard de l'Hôpital 47": ("47 bd de l'Hôpital", "47, bvd de l’Hopital"),
    "Boulevard de l'Hôpital 47 bis": ("47bis Bd. de l'Hôpital",),
    "Marszałkowska 10/16": ("ul. Marszalkowska 10/16 m. 4",),
    "Calle Mayor 4": ("C/ Mayor, 4, 2º B",),
    "улица Ленина 9": ("ул. Ленина, д. 9", "Ленина ул., 9, кв. 12", "г. Москва, ул.Ленина, дом 9, 3 этаж"),
    "улица Ленина 12 с9": ("ул. Ленина, д. 12 с9", "улица Ленина 12с9", "ул Ленина 12 c9", "ул. Ленина, стр. 9, д. 12"),
    "улица Ленина 18с3": ("улица Ленина, 18, стр. 3", "ул. Ленина 18 строение 3, офис 9"),
    "улица Ленина 20 к2": ("ул. Ленина, д. 20, корп. 2",),
    "улица Ленина 20 к2 с1": ("ул. Ленина 20к2с1",),
    "улица Ленина 22А": ("ул. Ленина 22a", "ул. Ленина, 22, лит. А"),
    "улица Ленина 7/5 с2": ("ул. Ленина, 7/5, стр. 2",),
    "Большой Козихинский переулок 4": ("Б. Козихинский пер., 4", "пер. Козихинский Б., д. 4"),
    "Тверской бульвар 9": ("Тверской б-р, 9", "бул. Тверской 9"),
    "2-я Тверская-Ямская улица 2": ("ул. 2-я Тверская-Ямская, 2", "Тверская-Ямская 2-я ул., 2"),
    "проспект Мира 5": ("пр-т Мира 5", "Мира просп., 5"),
}


@pytest.mark.parametrize(("text", "label"), [(text, label) for label, texts in EXACT.items() for text in texts])
def test_addresses_as_people_type_them(text, label):
    found = BOOK.match(text)
    assert (found.address.label, found.reason) == (label, "")


@pytest.mark.parametrize(
    ("text", "label", "reason"),
    [
        ("30 Mill Road", "Mill Road 30b", "no Mill Road 30"),
        ("10c Mill Road", "Mill Road 10", "no Mill Road 10c"),
        ("14 Mill Road", "Mill Road 14", "between numbers 12 and 20/21"),
        ("10/12 Mill Road", "Mill Road 12", "read as a flat"),
        ("Hauptstraße 3/32", "Hauptstraße 3", "no Hauptstraße 3/32"),
        ("12 Mill Road 10", "Mill Road 12", "Both 12 and 10"),
        ("12 Mill Road, Block 10", "Mill Road 12", "building 10"),
        ("Ленина 9", "улица Ленина 9", "was read as улица Ленина"),
        ("ул. Ленина 40", "улица Ленина 40 с1", "placed at"),
        ("ул. Ленина 7 стр 2", "улица Ленина 7/5 с2", "placed at"),
        ("Av. Oscar Pereira 1200", "Avenida Professor Oscar Pereira 1200", "was read as"),
        ("Paper Mill Road 12", "Mill Road 12", "“Paper”"),
        ("Lahti, Yrjönkatu 25", "Yrjönkatu 25", "“Lahti”"),
        ("12 Mill Road, Upton", "Mill Road 12", "in Town, not in Upton"),
        ("12 Mill Road, 12301", "Mill Road 12", "postcode 12345, not 12301"),
    ],
)
def test_a_match_that_is_not_exact_says_why(text, label, reason):
    found = BOOK.match(text)
    assert (found.address.label, found.is_exact) == (label, False)
    assert reason in found.reason


def test_a_missing_house_lies_in_proportion_between_its_neighbours():
    low, missing, high = (BOOK.match(f"Mill Road {number}").address for number in ("6", "8", "10"))
    assert missing.lat == pytest.approx((low.lat + high.lat) / 2)


@pytest.mark.parametrize(
    ("text", "cause", "candidate"),
    [
        ("500 Mill Road", "no number 500 on Mill Road .the nearest are 226 1/2", "Mill Road 226 1/2"),
        ("5 Mill Road", "no number 5", "Mill Road 2-6"),
        ("ул. Ленина 18 с99", "no number 18 с 99", "улица Ленина 18"),
        ("ул. Ленина 44", "no number 44", "улица Ленина 44 с2"),
        *(
            (text, "no house number", "Mill Road 2-6")
            for text in ("Mill Road", "Flat 4, Mill Road", "Apt 12 Mill Road")
        ),
        ("Mill Road, 12345 Town", "no house number", "Mill Road 2-6"),
        ("Mill Road, 12 Far Lane", "no house number", "Mill Road 2-6"),
        ("Far Lane 12, Mill Road", "no house number", "Mill Road 2-6"),
        ("ул. Ленина, стр. 3", "no house number", "улица Ленина 3"),
        ("3 Empty Lane", "no house numbers at all", None),
        *((text, "Did you mean", "Mill Road 12") for text in ("12 Mil Road", "12 Mill Lane", "12 Mill Road West")),
        *(
            (text, "Did you mean", "Mill Road 12")
            for text in ("12 N Mill Road", "12 New Mill Road", "12 Paper Mill Road")
        ),
        ("3-я Тверская-Ямская ул., 2", "Did you mean", "2-я Тверская-Ямская улица 2"),
        ("Козихинский пер. 4", "Did you mean", "Малый Козихинский переулок 4"),
        ("пр. Мира 5", "could be", "проезд Мира 5"),
        ("12 Mill Road, 98765 Elsewhere", "postcode 98765 is not in this town", "Mill Road 12"),
        *(
            (text, "another town", "Yrjönkatu 25")
            for text in ("Yrjönkatu 25, Lahti", "Yrjönkatu 25 B 4 Lahti, Finland")
        ),
        ("г. Тверь, ул. Ленина, 9", "another town", "улица Ленина 9"),
        ("上海市中关村东路8号", "another town", "中关村东路 8"),
        ("1 High Street", "in places 11.1 km apart", "High Street 1"),
        ("", "no such street", None),
    ],
)
def test_what_the_map_does_not_settle_is_refused_with_candidates(text, cause, candidate):
    with pytest.raises(AddressError, match=cause) as refusal:
        BOOK.match(text)
    labels = [address.label for address in refusal.value.candidates]
    assert candidate in labels if candidate else not labels


def test_a_town_or_a_postcode_settles_twins():
    texts = "1 High Street, Lowton", "High Street 1, 12302"
    columns = {"town_name": "Lowton"}, {"postcode": "12302"}
    found = [*map(BOOK.match, texts), *(BOOK.match("1 High Street", **given) for given in columns)]
    assert [(match.address, match.reason) for match in found] == [(TWINS[1], "")] * 4


def test_a_town_in_a_column_of_its_own_is_checked_too():
    with pytest.raises(AddressError, match="Lahti"):
        demo_town().match_address("Vuorikatu 3", town_name="Lahti")
    assert demo_town().match_address("Vuorikatu 3", town_name="Helsingfors", postcode="100").is_exact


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
