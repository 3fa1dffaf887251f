"""`trbot plan`, run as a planner would run it."""

import datetime
import errno
import os
import re
from pathlib import Path

import pytest

import trbot.report
from tests.streets.standin import StandIn
from trbot.cli import main
from trbot.files import replace_files
from trbot.model import check_plan, load_instance, load_plan
from trbot.paths import data_dir
from trbot.scenario import PlannedDay, open_scenario, prepare

FILES = Path(__file__).parents[1] / "scenario" / "files"
HELSINKI = ["--streets", data_dir() / "towns" / "helsinki.osm.pbf", "--depot", "60.178,24.95"]
ON_UNIONINKATU = "60.1750,24.95015"
CLEAN = [*HELSINKI, "--orders", FILES / "clean.csv"]


def run(*arguments, out):
    main(["plan", "--out", str(out), "--iterations", "300", "--workers", "1", *map(str, arguments)])
    instance, plan = load_instance(out / "instance.json"), load_plan(out / "plan.json")
    check_plan(instance, plan)
    return instance, plan


def saved(out):
    return open_scenario(out / "scenario.trbot")[0]


@pytest.fixture
def plan(tmp_path, monkeypatch):
    """Runs the command without drawing the exports, which one test covers and the rest need not wait for."""
    monkeypatch.setattr(trbot.report, "write_exports", lambda _, folder, extra, **options: replace_files(folder, extra))
    return lambda *arguments: run(*arguments, out=tmp_path / "out")


def test_a_day_gives_a_summary_and_every_file(tmp_path, capsys):
    instance, plan = run(*CLEAN, "--svg", out=tmp_path)
    summary = capsys.readouterr().out
    assert (len(instance.customers), plan.unserved, instance.policy) == (12, (), "flexible")
    assert "12 of 12" in summary
    assert f"€{PlannedDay(prepare(saved(tmp_path)), plan).money.total:,.2f}" in summary
    written = {path.name for path in tmp_path.iterdir() if path.stat().st_size}
    assert written >= {"map.html", "map.png", "map.svg", "report.pdf", "schedule.xlsx", "schedule.csv"}
    assert written >= {"routes.geojson", "routes.gpx", "scenario.trbot"}


def test_the_options_reach_the_instance_and_places_keep_their_file_order(plan, tmp_path):
    stops = tmp_path / "stops.csv"
    stops.write_text("id,lat,lon\nZ,60.1706,24.9479\nA,60.1665,24.9457\n")
    options = ["--trucks", 2, "--robots", 3, "--policy", "waiting", "--start", "7:30", "--set", "shift_h=10"]
    instance, _ = plan(*CLEAN, "--stops", stops, *options)
    fleet = instance.fleet
    assert (fleet.trucks, fleet.robots_per_truck, fleet.shift, instance.policy) == (2, 3, 36_000, "waiting")
    assert [(stop.id, stop.lat, stop.lon) for stop in instance.stops[:3]] == [
        ("Depot", 60.178, 24.95),
        ("Z", 60.1706, 24.9479),
        ("A", 60.1665, 24.9457),
    ]
    assert [customer.id for customer in instance.customers] == [f"A-{number:03}" for number in range(1, 13)]
    assert (instance.customers[1].lat, instance.customers[1].earliest) == (60.167964, 1.5 * 3600)


@pytest.mark.parametrize("policy", ["flexible", "moving", "waiting"])
@pytest.mark.parametrize(("driver", "doors", "left"), [("never", 0, 1), ("needed", 1, 0), ("cheaper", 12, 0)])
def test_every_policy_and_driver_mode_gives_a_valid_plan(plan, capsys, policy, driver, doors, left):
    instance, made = plan(*CLEAN, "--stops", 8, "--policy", policy, "--driver", driver)
    assert (len(instance.stops), len(made.unserved)) == (1 + 8 + doors, left)
    assert ("Not served, A-006: Too heavy for a robot" in capsys.readouterr().out) == bool(left)


def test_a_saved_scenario_gives_the_same_instance_and_no_worse_a_plan(plan, tmp_path):
    _, first = plan(*CLEAN, "--stops", 5, "--trucks", 2)
    _, again = run(tmp_path / "out" / "scenario.trbot", "--seed", 1, out=tmp_path / "again")
    assert (tmp_path / "again" / "instance.json").read_bytes() == (tmp_path / "out" / "instance.json").read_bytes()
    assert again.cost <= first.cost + 1e-9
    assert open_scenario(tmp_path / "again" / "scenario.trbot")[1] == again


def test_a_full_disk_leaves_every_file_of_the_old_plan(tmp_path, monkeypatch):
    def full_at_the_last_file(descriptor):
        written.append(descriptor)
        if len(written) == len(before):
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr(trbot.report.exports, "export", lambda planned, *names, **options: b"%f" % planned.plan.cost)
    run(*CLEAN, out=tmp_path)
    before, written = {path: path.read_bytes() for path in tmp_path.iterdir()}, []
    monkeypatch.setattr(os, "fsync", full_at_the_last_file)
    with pytest.raises(SystemExit):
        run(tmp_path / "scenario.trbot", "--set", "truck_day_cost=99", out=tmp_path)
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_a_version_1_scenario_keeps_its_rules_until_the_new_defaults_are_asked_for(plan, capsys):
    old = FILES / "version-1-needed.trbot"
    instance, made = plan(old)
    assert (instance.fleet.paid, made.cost <= open_scenario(old)[1].cost + 1e-9) == (0, True)
    assert "--new-defaults" in capsys.readouterr().err
    instance, _ = plan(old, "--new-defaults", "--set", "paid_h=2")
    assert (instance.fleet.paid, instance.fleet.reloads) == (7200, 1)
    assert "Reloads: 0 → 1" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("settings", "windows"),
    [(["lateness_hour_cost=20"], "priced"), (["windows=hard", "lateness_hour_cost=9"], "hard"), ([], "on_time_first")],
)
def test_setting_a_price_for_lateness_means_priced(plan, tmp_path, settings, windows):
    plan(*CLEAN, *(word for setting in settings for word in ("--set", setting)), "--date", "2027-03-15")
    kept = saved(tmp_path / "out").settings
    assert (kept.windows, kept.date) == (windows, datetime.date(2027, 3, 15))


def test_a_fleet_file_gives_the_kinds_and_the_options_act_on_the_first(plan, tmp_path, capsys):
    fleet = tmp_path / "fleet.csv"
    fleet.write_text("name,count,depot,capacity (kg),robots\nVan,2,,300,2\nBike,1,Hub,60,0\n")
    instance, _ = plan(*CLEAN, "--fleet", fleet, "--other-depot", "Hub=60.1665,24.9457", "--trucks", 1)
    kinds = [(kind.name, kind.trucks, kind.depot, kind.capacity, kind.robots_per_truck) for kind in instance.fleets]
    assert kinds == [("Van", 1, 0, 300, 2), ("Bike", 1, 1, 60, 0)]
    assert "1 × Bike: 60 kg, no robots, 08:00-17:00, from Hub" in capsys.readouterr().out


def test_a_depot_may_lie_outside_the_map(plan, capsys):
    instance, made = plan(*CLEAN, "--depot", "60.3,24.95", "--depot-approach", "25,18.5")
    assert (instance.stops[0].lat, made.unserved) == (60.3, ())
    assert instance.truck_time[0, 1:].min() > 1500
    assert "25 min and 18.5 km each way" in capsys.readouterr().out


def test_a_night_shift_serves_a_window_in_the_small_hours(plan, tmp_path, capsys):
    orders = tmp_path / "orders.csv"
    orders.write_text("id,lat,lon,window\nA,60.170596,24.947862,01:00-03:00\nB,60.167964,24.940374,22:30-23:30\n")
    instance, made = plan(*HELSINKI, "--orders", orders, "--start", "22:00", "--set", "shift_h=8")
    assert [(one.earliest, one.deadline) for one in instance.customers] == [(10_800, 18_000), (1800, 5400)]
    assert (made.unserved, check_plan(instance, made).lateness) == ((), 0)
    assert re.search(r"0\d:\d\d \+1", capsys.readouterr().out)


def test_bad_rows_are_named_and_kept_in_sight_and_the_rest_is_planned(plan, capsys, tmp_path):
    instance, _ = plan(*HELSINKI, "--orders", FILES / "bad-rows.csv")
    lines = capsys.readouterr().err.splitlines()
    assert len(instance.customers) == 6
    assert [line.split()[3] for line in lines[:7]] == [str(row) for row in range(8, 15)]
    assert [row.row for row in saved(tmp_path / "out").left_out] == list(range(8, 15))


def test_a_question_names_the_option_that_answers_it(plan, capsys):
    swapped = [*HELSINKI, "--orders", FILES / "swapped.csv"]
    with pytest.raises(SystemExit):
        plan(*swapped)
    assert "--answer swap=yes" in capsys.readouterr().err
    assert plan(*swapped, "--answer", "swap=yes")[0].customers[0].lat == 60.170596


def test_a_column_can_be_read_otherwise_and_the_depot_may_be_an_address(plan):
    options = ["--depot", "Vuorikatu 3", "--column", "none=deadline"]
    instance, _ = plan(*HELSINKI[:2], "--orders", FILES / "addresses.csv", *options)
    assert instance.stops[0].lat == pytest.approx(60.1706, abs=1e-3)
    assert [customer.deadline for customer in instance.customers] == [None] * 12


def test_the_summary_says_how_each_column_was_read(plan, capsys):
    plan(*CLEAN)
    assert "id, lat, lon, weight_kg as weight (in kilograms), earliest, deadline" in capsys.readouterr().out


def test_orders_that_share_a_reason_share_a_line(plan, capsys):
    plan(*CLEAN, "--trucks", 0)
    named, more = (line for line in capsys.readouterr().out.splitlines() if line.startswith("Not served"))
    assert re.fullmatch(r"Not served, A-001, .*, A-010: There are no trucks. Add one.", named)
    assert "2 more" in more


def test_a_street_can_be_closed_in_one_direction_and_the_closure_is_saved(plan, tmp_path):
    stops = tmp_path / "stops.csv"
    stops.write_text("id,lat,lon\nSouth,60.1706,24.9479\n")
    usual, _ = plan(*CLEAN, "--stops", stops)
    closed, _ = plan(*CLEAN, "--stops", stops, "--close", f"{ON_UNIONINKATU} trucks southbound")
    scenario, _ = open_scenario(tmp_path / "out" / "scenario.trbot")
    assert [(scenario.town.street_of(c).name, c.closed_to) for c in scenario.closures] == [("Unioninkatu", "trucks")]
    assert closed.truck_time[0, 1] > usual.truck_time[0, 1]
    assert closed.truck_time[1, 0] == usual.truck_time[1, 0]


@pytest.mark.parametrize(
    "where",
    [
        ["--place", "Karhula"],
        ["--place", "Etelä-Suomi"],
        ["--place", "Finland"],
        ["--place", "Karhula", "--radius", "1"],
        ["--radius", "0.6"],
        ["--rectangle", "60.525,26.94,60.535,26.96"],
    ],
    ids=str,
)
def test_a_town_can_be_downloaded(plan, monkeypatch, tmp_path, where):
    orders = tmp_path / "orders.csv"
    orders.write_text("id,lat,lon\nA,60.5306,26.9539\nB,60.5327,26.9470\n")
    with StandIn() as server:
        for name, value in server.environment.items():
            monkeypatch.setenv(name, value)
        instance, made = plan(*where, "--depot", "60.53,26.95", "--orders", orders, "--stops", 2)
    assert (len(instance.customers), made.unserved) == (2, ())


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ([], "Say where to plan"),
        (["--demo", *HELSINKI], "only one of"),
        (HELSINKI, "--orders FILE"),
        ([*CLEAN, "--depot", "24.95,60.178"], "--depot: .*look swapped"),
        ([*CLEAN, "--depot", "50.3,24.95"], "depot cannot be used.*km by road from the map"),
        ([*HELSINKI[:2], *CLEAN[-2:]], "needs --depot"),
        (["--demo", "--depot-approach", "soon"], "--depot-approach: .*not a number"),
        (["--demo", "--other-depot", "Hub"], "--other-depot takes a name"),
        (["--demo", "--set", "depot_name=Hub"], "none of that name"),
        (["--demo", "--set", "walk_max_m=-1"], "--set walk_max_m: .* from 0 to 2,000 m"),
        (["--demo", "--set", "break_from_h=7"], "break_by_h .*less than break_from_h"),
        (["--demo", "--date", "31/2"], "--date: "),
        ([*CLEAN, "--orders", "gone.csv"], "Cannot read gone.csv"),
        (["--demo-town", "suburb", "--orders", FILES / "clean.csv"], "none of its rows.*km outside the map"),
        (["--demo", "--trucks", "-1"], "--trucks: "),
        (["--demo", "--stops", "1001"], "--stops: .*1,000"),
        (["--demo", "--policy", "fast"], "flexible, moving, waiting"),
        (["--demo", "--start", "25:00"], "--start: .*not a time of day"),
        (["--demo", "--set", "robot_speed=6"], "Try robot_speed_kmh"),
        (["--demo", "--close", "60.1775,24.9425"], "--close: There is no street"),
        (["--demo", "--close", f"{ON_UNIONINKATU} eastbound"], "does not run eastbound"),
        (["--demo", "--map-truck", "4"], "--map-truck: "),
        (["--demo", "--out", FILES / "clean.csv"], "Cannot write"),
        ([FILES / "clean.csv"], "not a trbot scenario"),
    ],
)
def test_a_mistake_gets_one_line_and_writes_nothing(plan, capsys, tmp_path, arguments, cause):
    with pytest.raises(SystemExit) as stopped:
        plan(*arguments)
    (line,) = capsys.readouterr().err.splitlines()
    assert stopped.value.code
    assert re.search(cause, line)
    assert not list(tmp_path.rglob("*.*"))
