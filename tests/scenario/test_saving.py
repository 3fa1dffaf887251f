"""`scenario.trbot` reopens as it was saved, survives a failed write, and is refused clearly when it is not sound."""

import errno
import io
import json
import os
import subprocess
import sys
import zipfile
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from tests.scenario.helpers import instance_document, with_settings
from trbot.errors import InputError, TrbotError
from trbot.scenario import (
    LeftOutRow,
    PlannedDay,
    StopSite,
    add_depot,
    add_kind,
    change_order,
    locate,
    open_scenario,
    plan_day,
    prepare,
    save_scenario,
    scenario_from_bytes,
    scenario_to_bytes,
)


@pytest.fixture(scope="module")
def edited(small):
    """A scenario in which every kind of thing differs from its default."""
    extra = {"Floor": np.int64(3), "Note": "=1+1", "Empty": float("nan")}
    scenario = change_order(small, "A-001", lat=60.1655, name='Café "Å" 咖啡馆', extra=extra)
    rules = {"delivered_by": "driver", "vehicles": ["Van"], "door_min": 4, "volume_m3": 0.1, "priority": 2}
    times = {"more_windows": [(50_000, 54_000)], "closed": [(36_000, 37_000)], "ready": 30_000}
    scenario = change_order(scenario, "A-002", courier_cost=12, approximate="No 12 B.", **rules, **times)
    scenario = add_depot(scenario, (60.29, 25.04), name="North", approach_min=25, confirmed=False)
    scenario = add_kind(scenario, vehicle_name="Van", depot_name="North", longest_h=6, carry_kg=None)
    return replace(
        with_settings(scenario, trucks=2, policy="waiting", currency="¥", start=7 * 3600, date="2027-03-15"),
        left_out=[LeftOutRow("week.csv", 9, "B-1", "It is cancelled.", "status")],
        other_days=[("Wednesday", small.orders[:2])],
        name="Tuesday",
        stops=[StopSite("Mine", 60.1706, 24.9479, flipped=True, name="Market")],
        closures=[small.town.street_at(60.1678, 24.9460).closure("forward", "trucks")],
        driver_orders=frozenset({"A-002"}),
        depot_flipped=True,
    )


@pytest.fixture(scope="module")
def plan(edited):
    return plan_day(edited, iterations=200, workers=1).plan


@pytest.fixture(scope="module")
def saved(edited, plan):
    return scenario_to_bytes(edited, plan)


def rewritten(content, change):
    """The file after `change` has altered its scenario document."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(buffer, "w") as new:
        document = json.loads(old.read("scenario.json"))
        change(document)
        for member in old.namelist():
            new.writestr(member, json.dumps(document) if member == "scenario.json" else old.read(member))
    return buffer.getvalue()


def test_it_reopens_as_the_same_scenario_plan_and_instance(edited, plan, saved):
    scenario, reopened = scenario_from_bytes(saved)
    assert (scenario, scenario.fingerprint, reopened) == (edited, edited.fingerprint, plan)
    assert instance_document(scenario) == instance_document(edited)
    assert scenario_to_bytes(scenario, reopened) == saved


def test_a_scenario_may_be_saved_before_it_is_planned(small, tmp_path):
    save_scenario(tmp_path / "new" / "day.trbot", small)
    assert open_scenario(tmp_path / "new" / "day.trbot") == (small, None)


def test_the_saved_stops_stay_where_a_later_release_would_suggest_others(edited, saved):
    content = rewritten(saved, lambda document: document["suggested_stops"][0].update(lat=60.1655, lon=24.94))
    before, after = (locate(scenario).stops for scenario in (edited, scenario_from_bytes(content)[0]))
    assert [site.point for site in after] == [before[0].point, (60.1655, 24.94), *(site.point for site in before[2:])]


def test_a_version_1_file_opens_with_everything_in_it():
    scenario, plan = open_scenario(Path(__file__).parent / "files" / "version-1.trbot")
    assert (scenario.name, scenario.town.name, len(scenario.orders)) == ("Version 1", "A Finnish suburb", 8)
    assert (scenario.orders[0].name, scenario.orders[0].extra) == ("Café 咖啡馆", {"Floor": 3, "Note": "Ring twice"})
    assert (scenario.settings.trucks, scenario.settings.currency, scenario.settings.start) == (2, "£", 7.5 * 3600)
    assert (scenario.stops[0].flipped, scenario.closures[0].closed_to) == (True, "trucks")
    day = prepare(scenario)
    assert tuple(site.id for site in day.sites) == plan.stop_ids
    assert not plan_day(day, iterations=1, workers=1, start=plan).plan.unserved


def test_a_full_disk_leaves_the_old_file_whole(small, saved, tmp_path, monkeypatch):
    def full(descriptor):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    path = tmp_path / "scenario.trbot"
    path.write_bytes(saved)
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(TrbotError, match="No space left"):
        save_scenario(path, small)
    assert (path.read_bytes(), list(tmp_path.iterdir())) == (saved, [path])


@pytest.mark.skipif(sys.platform == "win32", reason="needs a limit on file size")
def test_being_killed_in_mid_save_leaves_the_old_file_whole(edited, saved, tmp_path):
    path = tmp_path / "scenario.trbot"
    path.write_bytes(saved)
    killed_after_a_thousand_bytes = """if True:
        import resource, signal, sys
        from trbot.scenario import open_scenario, save_scenario
        scenario, _ = open_scenario(sys.argv[1])
        signal.signal(signal.SIGXFSZ, signal.SIG_DFL)
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))
        save_scenario(sys.argv[1], scenario)
    """
    done = subprocess.run([sys.executable, "-B", "-c", killed_after_a_thousand_bytes, path], check=False)
    assert done.returncode < 0
    assert sorted(file.stat().st_size for file in tmp_path.iterdir()) == [1000, len(saved)]
    scenario, plan = open_scenario(path)
    assert PlannedDay(prepare(scenario), plan).scenario == edited


def test_a_file_cut_short_anywhere_is_refused(saved):
    for length in range(0, len(saved), len(saved) // 40):
        with pytest.raises(InputError, match=r"^day\.trbot.*damaged"):
            scenario_from_bytes(saved[:length], "day.trbot")


def test_a_changed_byte_is_refused_or_changes_nothing(edited, plan, saved):
    refused = 0
    for position in [*range(0, len(saved), len(saved) // 20), *range(len(saved) - 200, len(saved), 3)]:
        damaged = bytearray(saved)
        damaged[position] ^= 0x55
        try:
            assert scenario_from_bytes(bytes(damaged)) == (edited, plan)
        except InputError:
            refused += 1
    assert refused > 20


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"version": 3}, "saved by a newer trbot.*Upgrade"),
        ({"format": "other"}, "not a trbot scenario"),
        ({"depot": None}, "depot must be"),
        ({"orders": [{"id": "A"}]}, "lacks a field"),
        ({"orders": 3}, "orders must be a list"),
        ({"settings": {"trucks": "many"}}, "trucks must be a whole number"),
        ({"settings": {"other_kinds": [{"vehicle_name": "Van", "paid_h": -1}]}}, "paid_h must be a number"),
        ({"other_depots": [{"name": "North"}]}, "other_depots lacks a field"),
        ({"other_days": [{"label": "Friday", "orders": [3]}]}, "orders must be an object"),
        ({"left_out": [{"file": "a", "row": 1, "id": 2, "cause": ""}]}, "Row 1, which was left out"),
        ({"settings": {"policy": []}}, "policy must be one of"),
    ],
)
def test_a_newer_or_malformed_file_is_refused_with_its_cause(saved, change, cause):
    with pytest.raises(InputError, match=cause):
        scenario_from_bytes(rewritten(saved, lambda document: document.update(change)))


def test_a_small_file_that_unpacks_huge_is_refused():
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("scenario.json", bytes(65 << 20))
    with pytest.raises(InputError, match="unpacks to over 64 MB"):
        scenario_from_bytes(buffer.getvalue())
