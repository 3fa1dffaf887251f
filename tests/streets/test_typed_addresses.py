"""Addresses with notes, districts and house numbers in unusual forms."""

import pytest

from trbot.streets import Address, AddressError
from trbot.streets.geocoding.address_book import AddressBook

STREETS = {"улица Ленина": "18|18 с3|20|20 к2|22|22А|30 литА|30 литБ", "Rue Haute": "1|12|12 bis|1001"}
HOUSES = [(street, number) for street, numbers in STREETS.items() for number in numbers.split("|")]
BOOK = AddressBook([Address(*house, 50 + at / 2000, 10, "Town") for at, house in enumerate(HOUSES)], [], {}, {})


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("Ленина ул, дом № 20, корпус №2", "20 к2"),
        ("ул. Ленина, 20, 2 корпус", "20 к2"),
        ("ул. Ленина 20 корпус II", "20 к2"),
        ("ул. Ленина 20 корп. 2 подъезд 3 домофон 14К1234", "20 к2"),
        ("ул. Ленина, 20, к 2 часам", "20"),
        ("ул. Ленина, 18 (с 3 до 5)", "18"),
        ("ул. Ленина, 18 ст. 3", "18 с3"),
        ("ул. Ленина, д. 22, А", "22А"),
        ("ул. Ленина, 30, лит. Б", "30 литБ"),
        ("12, bis rue Haute", "12 bis"),
        ("Rue Haute 12 c/o Meier", "12"),
        ("Rue Haute, 1.001", "1001"),
    ],
)
def test_exact(text, number):
    match = BOOK.match(text)
    assert (match.address.number, match.reason) == (number, "")


@pytest.mark.parametrize(
    ("text", "number", "reason"),
    [
        ("12 B rue Haute", "12 bis", "placed at"),
        ("ул. Ленина 20/2", "20 к2", "placed at"),
        ("ул. Ленина 20-2-14", "20 к2", "placed at"),
        ("ул. Ленина 20, р-н Хамовники", "20", "a note or a district"),
        ("Rue Haute 12, Bairro Azenha", "12", "a note or a district"),
        ("Rue Haute 12, bei Müller klingeln", "12", "a note or a district"),
    ],
)
def test_approximate(text, number, reason):
    match = BOOK.match(text)
    assert match.address.number == number
    assert reason in match.reason


@pytest.mark.parametrize(
    "text",
    ["Rue Haute 12, Lyon", "rue haute 12, saint denis", "ул. Ленина 20, пгт Томилино", "ул. Ленина 20, с. Ильинское"],
)
def test_what_may_be_another_town_is_refused(text):
    with pytest.raises(AddressError, match="another town"):
        BOOK.match(text)
