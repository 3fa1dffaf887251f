"""Writing the files into a folder."""

import io

import pytest
from PIL import Image
from pypdf import PdfReader

from tests.report.days import full_day, grid_sweep, laid_out, mixed_day, scenario, trucks_sweep
from trbot.errors import InputError
from trbot.report import EXPORTS, export, exports, write_exports, write_sweep
from trbot.report.exports import sweep_csv


@pytest.mark.parametrize(
    ("changes", "said"), [({"trucks": 0}, "none of the orders can be served"), ({"orders": ()}, "there are no orders")]
)
def test_every_file_is_written_when_no_truck_leaves(tmp_path, changes, said):
    paths = write_exports(laid_out(scenario(**changes)), tmp_path / "new")
    assert sorted(paths) == sorted((tmp_path / "new").iterdir())
    assert {path.name for path in paths} == set(EXPORTS) - {"map.svg", "drivers.zip"}
    assert said in PdfReader(tmp_path / "new" / "report.pdf").pages[0].extract_text()


def test_an_unknown_truck_or_file_is_refused_before_anything_is_written(tmp_path):
    with pytest.raises(InputError, match="Choose a number from 1 to 2"):
        write_exports(mixed_day(), tmp_path, truck=9)
    with pytest.raises(InputError, match=r"Choose from report\.pdf"):
        export(mixed_day(), "report.doc")
    assert not list(tmp_path.iterdir())


@pytest.fixture
def quick_exports(monkeypatch):
    monkeypatch.setattr(exports, "export", lambda planned, name, **options: planned.scenario.name.encode())


def test_no_picture_of_an_earlier_plan_is_left_and_the_users_own_files_are(tmp_path, quick_exports):
    write_exports(mixed_day(), tmp_path, svg=True, truck=2)
    assert (tmp_path / "map-truck-2.svg").exists()
    (tmp_path / "map-truck-notes.png").write_bytes(b"mine")
    (tmp_path / "driver-notes.html").write_bytes(b"mine")
    assert (tmp_path / "driver-truck-2.html").exists()
    write_exports(full_day(), tmp_path, truck=1, extra={"plan.json": b"Full day"})
    names = {*EXPORTS, "map-truck-1.png", "plan.json"} - {"map.svg", "drivers.zip"}
    found = {path.name: path.read_bytes() for path in tmp_path.iterdir()}
    pages = {name for name in list(found) if name.startswith("driver-") and found.pop(name)}
    assert pages == {"driver-van-1.html", "driver-bike-b-2.html", "driver-notes.html"}
    assert found == dict.fromkeys(names, b"Full day") | {"map-truck-notes.png": b"mine"}


def test_an_export_that_is_interrupted_replaces_no_file(tmp_path, quick_exports):
    def interrupt(message, fraction):
        if fraction > 0.8:
            raise KeyboardInterrupt

    before = {path: path.read_bytes() for path in write_exports(full_day(), tmp_path, extra={"plan.json": b"old"})}
    with pytest.raises(KeyboardInterrupt):
        write_exports(mixed_day(), tmp_path, extra={"plan.json": b"new"}, progress=interrupt)
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_sweep_csv_has_the_axes_cost_and_unserved_first_and_the_points_as_given():
    rows = [line.split(",")[:3] for line in sweep_csv(trucks_sweep()).decode().splitlines()]
    assert rows == [["trucks", "cost", "unserved"], ["3", "230.00", "0"], ["1", "120.50", "2"], ["2", "250.13", "0"]]


def test_a_sweep_is_written_with_its_charts(tmp_path):
    table, picture, page = (path.read_bytes() for path in write_sweep(grid_sweep(), tmp_path))
    assert table.startswith(b"trucks,stops,cost,unserved,")
    assert Image.open(io.BytesIO(picture)).width > 2000
    assert b"Use 2 trucks." in page
    assert b"Monday &#60;i&#62;" in page
    assert b"<script src" not in page
