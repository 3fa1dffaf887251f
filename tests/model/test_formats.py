import gzip
import json
import re
from pathlib import Path

import numpy as np
import pytest

from tests.model.tiny import ROUTE, priced, tiny
from trbot.errors import InputError
from trbot.model import check_plan, json_files, load_instance, load_plan, save_instance, save_plan

FILES = Path(__file__).parent / "files"
GONE = object()


def changed(name, where, value, folder):
    document = entry = json.loads((FILES / name).read_text())
    for key in where[:-1]:
        entry = entry[key]
    if value is GONE:
        del entry[where[-1]]
    else:
        entry[where[-1]] = value
    (folder / name).write_text(json.dumps(document))
    return folder / name


def test_version_1_files_open_whole():
    instance, plan = load_instance(FILES / "instance-v1.json"), load_plan(FILES / "plan-v1.json")
    assert (instance.fleet, instance.costs, instance.customers) == (tiny().fleet, tiny().costs, tiny().customers)
    assert np.array_equal(instance.truck_time, tiny().truck_time)
    assert (instance.stops[1].extra, instance.extra) == ({"x": 3}, {"note": "kept"})
    assert plan.routes == (ROUTE,)
    assert check_plan(instance, plan).cost.total == 827


@pytest.mark.parametrize("name", ["day.json", "day.json.gz"])
def test_saving_and_loading_changes_nothing(tmp_path, name):
    instance, plan = load_instance(FILES / "instance-v1.json"), priced(tiny(), ROUTE)
    save_instance(instance, tmp_path / name)
    again = load_instance(tmp_path / name)
    for field, value in vars(instance).items():
        assert np.array_equal(getattr(again, field), value), field
    save_plan(plan, tmp_path / name)
    assert load_plan(tmp_path / name) == plan


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_files_saved_by_windows_editors_open(tmp_path, encoding):
    (tmp_path / "day.json").write_text((FILES / "instance-v1.json").read_text(), encoding=encoding, newline="\r\n")
    assert load_instance(tmp_path / "day.json").customers == tiny().customers


@pytest.mark.parametrize(
    ("where", "value", "named"),
    [
        (["version"], 3, "version 3 is newer"),
        (["format"], "trbot-plan", "format"),
        (["policy"], "fast", "policy"),
        (["fleet", "trucks"], GONE, "fleet.trucks is missing"),
        (["fleet", "trucks"], 1.5, "fleet.trucks"),
        (["fleet", "trucks"], True, "fleet.trucks"),
        (["fleet", "late_start"], "yes", "fleet.late_start"),
        (["costs", "lateness"], -1, "costs.lateness"),
        (["stops"], [], "stops is empty"),
        (["stops", 1, "lat"], 91, "stops[1].lat"),
        (["customers", 0], 5, "customers[0]"),
        (["customers", 0, "weight"], GONE, "customers[0].weight"),
        (["customers", 0, "weight"], float("nan"), "customers[0].weight"),
        (["customers", 1, "door_stop"], 3, "customers[1].door_stop"),
        (["truck_time", 2], GONE, "truck_time must be a list of 3 rows"),
        (["robot_out", 1], [1], "robot_out[1]"),
        (["robot_back", 0, 1], -5, "robot_back[0][1]"),
        (["truck_time", 0, 1], float("nan"), "truck_time[0][1]"),
        (["truck_time", 0, 1], "100", "truck_time[0][1]"),
        (["truck_time", 0, 1], 10**400, "truck_time[0][1]"),
    ],
    ids=lambda value: str(value)[:30] if value is not GONE else "gone",
)
def test_a_malformed_instance_names_its_field(tmp_path, where, value, named):
    with pytest.raises(InputError, match=re.escape(named)):
        load_instance(changed("instance-v1.json", where, value, tmp_path))


@pytest.mark.parametrize(
    ("where", "value", "named"),
    [
        (["version"], 3, "newer"),
        (["routes", 0, "visits", 1], -1, "routes[0].visits[1]"),
        (["routes", 0, "sorties", 0, "launch"], "1", "routes[0].sorties[0].launch"),
    ],
)
def test_a_malformed_plan_names_its_field(tmp_path, where, value, named):
    with pytest.raises(InputError, match=re.escape(named)):
        load_plan(changed("plan-v1.json", where, value, tmp_path))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "not valid JSON"),
        (b"[" * 100_000, "not valid JSON"),
        (b"[]", "must be an object"),
        (gzip.compress(b"{}" * 99)[:-9], "damaged gzip"),
        (gzip.compress(b" " * 2_000_000), "holds over 1 MB"),
    ],
    ids=["empty", "deep", "list", "cut", "huge"],
)
def test_a_damaged_file_is_refused(tmp_path, monkeypatch, content, cause):
    monkeypatch.setattr(json_files, "MAX_BYTES", 1 << 20)
    (tmp_path / "day.json").write_bytes(content)
    with pytest.raises(InputError, match=cause):
        load_instance(tmp_path / "day.json")
