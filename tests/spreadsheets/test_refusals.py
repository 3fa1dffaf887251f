"""Files that cannot be read get one line that names the file and the cause."""

import io
import zipfile
from pathlib import Path

import pytest
import xlsxwriter

from trbot.errors import InputError
from trbot.scenario import MAX_ORDERS, MAX_STOPS
from trbot.spreadsheets import read_orders, read_stops
from trbot.spreadsheets.file_limits import MAX_FILE_BYTES, MAX_UNPACKED_BYTES

FILES = Path(__file__).parents[1] / "scenario" / "files"


def many(count):
    return ("id,lat,lon\n" + "".join(f"{number},60.17,24.94\n" for number in range(count))).encode()


def zip_bomb():
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/sharedStrings.xml", bytes(MAX_UNPACKED_BYTES + 1))
    return buffer.getvalue()


def one_far_cell():
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.write("A1", "id")
        sheet.write("XFD1048576", 1)
    return buffer.getvalue()


CASES = {
    "is empty": lambda: b"",
    "no rows below": lambda: b"id,lat,lon\n",
    "no places": lambda: b"id,weight\nA,2\n",
    "no longitude column": lambda: b"id,lat\nA,60.1705\n",
    "not a table": lambda: bytes(range(256)) * 9,
    "web page": lambda: b"<html><table></table></html>",
    "not valid GeoJSON": lambda: b'{"type": "FeatureCollection", "features": [',
    "no list of features": lambda: b'{"orders": 1}',
    "damaged, locked": lambda: (FILES / "same-workbook.xlsx").read_bytes()[:3000],
    "damaged": lambda: (FILES / "same-excel-97.xls").read_bytes()[:2000],
    "cut short": lambda: "id,lat,lon".encode("utf-16")[:-1],
    "over 5,000 orders": lambda: many(MAX_ORDERS + 1),
    "over the limit of 20 MB": lambda: bytes(MAX_FILE_BYTES + 1),
    "unpacks to": zip_bomb,
    "spans over": one_far_cell,
}


@pytest.mark.parametrize("cause", CASES)
def test_a_file_that_cannot_be_read_is_refused_with_its_cause(cause):
    with pytest.raises(InputError, match=f"^mine.dat.*{cause}"):
        read_orders(CASES[cause](), name="mine.dat")


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(InputError, match=r"Cannot read .*gone\.csv"):
        read_orders(tmp_path / "gone.csv")


def test_files_at_the_limits_are_read():
    assert len(read_orders(many(MAX_ORDERS)).rows) == MAX_ORDERS
    assert len(read_stops(many(MAX_STOPS)).rows) == MAX_STOPS
    with pytest.raises(InputError, match="over 1,000 rows of stops"):
        read_stops(many(MAX_STOPS + 1))
