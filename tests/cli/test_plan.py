"""`trbot plan`, run as a planner would run it."""

import re
from pathlib import Path

import pytest

import trbot.report
from tests.streets.standin import StandIn
from trbot.cli import main
from trbot.model import check_plan, load_instance, load_plan
from trbot.paths import data_dir
from trbot.scenario import open_scenario

FILES = Path(__file__).parents[1] / "scenario" / "files"
HELSINKI = ["--streets", data_dir() / "towns" / "helsinki.osm.pbf", "--depot", "60.178,24.95"]
ON_UNIONINKATU = "60.1750,24.95015"
CLEAN = [*HELSINKI, "--orders", FILES / "clean.csv"]


def run(*arguments, out):
    main(["plan", "--out", str(out), "--iterations", "300", "--workers", "1", *map(str, arguments)])
    instance, plan = load_instance(out / "instance.json"), load_plan(out / "plan.json")
    check_plan(instance, plan)
    return instance, plan


@pytest.fixture
def plan(tmp_path, monkeypatch):
    """Runs the command without drawing the exports, which one test covers and the rest need not wait for."""
    monkeypatch.setattr(trbot.report, "write_exports", lambda *arguments, **options: [])
    return lambda *arguments: run(*arguments, out=tmp_path / "out")


def test_the_demo_gives_a_summary_and_every_file(tmp_path, capsys):
    instance, plan = run("--demo", "--svg", out=tmp_path)
    summary = capsys.readouterr().out
    assert (len(instance.customers), plan.unserved, instance.policy) == (60, (), "flexible")
    assert "60 of 60" in summary
    assert f"€{plan.cost:,.2f}" in summary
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


def test_bad_rows_are_named_and_the_rest_is_planned(plan, capsys):
    instance, _ = plan(*HELSINKI, "--orders", FILES / "bad-rows.csv")
    lines = capsys.readouterr().err.splitlines()
    assert len(instance.customers) == 6
    assert [line.split()[3] for line in lines[:7]] == [str(row) for row in range(8, 15)]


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
        ([*CLEAN, "--depot", "60.3,24.95"], "--depot: .*km outside the map"),
        ([*CLEAN, "--orders", "gone.csv"], "Cannot read gone.csv"),
        (["--demo-town", "suburb", "--orders", FILES / "clean.csv"], "none of its rows.*km outside the map"),
        (["--demo", "--trucks", "-1"], "--trucks: "),
        (["--demo", "--stops", "1001"], "--stops: .*1000"),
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
