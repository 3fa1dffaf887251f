"""What a case is kept as, and what it prints."""

import io
import json
from dataclasses import replace
from pathlib import Path

import pytest
from pypdf import PdfReader

from tests.case.made_up import case_of, few_orders, made_up_case, plans_for, way
from trbot.case import WAYS, Case, case_from_dict, case_to_dict
from trbot.errors import InputError
from trbot.report import case_panels, case_words
from trbot.report.case_files import case_pdf
from trbot.report.case_tables import assumed_table, ways_table
from trbot.scenario import LeftOutRow, VehicleKind
from trbot.scenario.migration import VERSION_1_SETTINGS

FILES = Path(__file__).parent / "files"


def pages(case):
    return [" ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(case_pdf(case))).pages]


def version_1():
    return json.loads((FILES / "comparison-version-1.json").read_text("utf-8"))


def test_the_first_page_is_dated_and_has_each_headline_figure_in_its_chart_too():
    first, plan, _, last = pages(made_up_case())
    assert "15 March 2027" in first
    assert "Robots are worth it Robots save €98.00 a day (20%)" in first
    for tile, in_chart in [
        ("Robots save, a day €98.00", "€380.50: €98.00 less"),
        ("of 250 days €24,500", "Saving a year €24,500"),
        ("Payback 12 months", "4 years 12 months"),
    ]:
        assert tile in first
        assert in_chart in first
    assert "robots win above 1.8 min" in first
    assert "9 similar days that trbot drew" in first
    assert "defaults lean towards robots in door time, supervision and price" in first
    assert "The advised plan: best mix" in plan
    assert "Price of a robot €4,000.00 our default" in last


def test_where_robots_lose_the_map_is_the_drivers_and_the_loss_has_its_own_bar():
    case = case_of(*[(way(4, 4), way(3, 3, robots=1))] * 2, plans=made_up_case().plans)
    first, plan, *_ = pages(case)
    assert "Best mix with robots €306.00: €36.00 more Best mix €270.00" in first
    assert "The advised plan: drivers only" in plan


def test_a_year_of_days_and_every_caution_still_fit_four_pages():
    kinds = [VehicleKind(vehicle_name=f"Kind {n}" * 6, truck_hour_cost=n, paid_h=0, reloads=0) for n in range(19)]
    scenario = few_orders(other_kinds=kinds, paid_h=0, reloads=0, walk_max_m=0, supervisor_hour_cost=0, currency="SEK")
    sides = (replace(way(4, 4, unserved=1, on_time=0.5), robots=(robots,) * 20) for robots in (0, 2))
    case = case_of(*[tuple(sides)] * 366, scenario=scenario, plans=plans_for(scenario), factors=made_up_case().factors)
    printed = pages(case)
    assert len(printed) == 4
    assert len(case_words.cautions(case)) == 6
    assert all(caution in printed[3] for caution in case_words.cautions(case))


def test_the_parts_of_the_year_add_up_to_it():
    quiet, busy = (way(5, 4), way(6, robots=4, extra=7)), (way(5, 5, 4), way(4, 3, robots=4))
    *parts, total = case_panels.source_bars(case_of(quiet, quiet, busy))
    assert sum(part.value for part in parts) == pytest.approx(total.value)


def test_only_what_the_planner_changed_is_called_theirs():
    case = replace(made_up_case(), scenario=few_orders(robot_price=9000))
    assert [label for label, _, whose in assumed_table(case).rows if whose == "yours"] == ["Price of a robot", "Stops"]
    assert "in door time and supervision." in case_words.leaning(case)


def test_a_kept_case_comes_back_whole_and_an_unfinished_one_as_stopped():
    def kept(case):
        return case_from_dict(json.loads(json.dumps(case_to_dict(case))), case.scenario)

    case = made_up_case()
    assert kept(case) == case
    assert kept(replace(case, fraction=0.4, activity="Planning")) == replace(case, fraction=0.4, stopped=True)


def test_a_version_1_comparison_opens_with_its_costs_plans_and_verdict():
    document = version_1()
    case = case_from_dict(document, few_orders(2, stop_count=4, **VERSION_1_SETTINGS))
    costs = [mode["plan"]["cost"] for mode in document["modes"]]
    assert [row[1] for row in ways_table(case).rows] == pytest.approx(costs, abs=0.005)
    assert [case.plans[name].plan.cost for name in WAYS] == costs
    assert case.verdict.detail.startswith("Robots lose: at 4 per truck, even the best mix costs €18.66 a day")
    assert case.verdict.detail.endswith("€0.34 a robot a day, against the €5 assumed.")
    assert case_from_dict(case_to_dict(case), case.scenario) == case


def test_a_version_1_comparison_that_was_stopped_keeps_the_ways_that_it_has():
    document = version_1()
    case = case_from_dict(document | {"modes": document["modes"][:2], "verdict": ""}, few_orders(2))
    assert list(case_panels.plan_labels(case)) == ["drivers", "waiting"]
    assert "Robots, truck waits 46.03" in case.verdict.detail


@pytest.mark.parametrize(
    ("damage", "says"), [({"version": 3}, "newer trbot"), ({"days": [{"number": "x"}]}, "damaged")]
)
def test_a_case_that_cannot_be_read_says_why(damage, says):
    with pytest.raises(InputError, match=says):
        case_from_dict(case_to_dict(made_up_case()) | damage, made_up_case().scenario)


def test_a_case_without_a_day_has_no_pdf():
    with pytest.raises(InputError, match="no case to print"):
        case_pdf(Case(scenario=few_orders()))


def test_a_depot_that_is_guessed_at_is_owned_up_to():
    def about_depots(**changes):
        case = replace(made_up_case(), scenario=replace(few_orders(), **changes))
        return " ".join(note for note in case_words.cautions(case) if "depot" in note)

    assert about_depots() == ""
    assert "placed by trbot" in about_depots(depot_confirmed=False)
    assert "an estimate" in about_depots(depot=(60.25, 24.95))
    assert about_depots(depot=(60.25, 24.95), depot_approach_min=15, depot_approach_km=9) == ""


def test_rows_of_the_other_days_are_not_said_to_be_left_out():
    rows = [LeftOutRow("june.csv", row, "", "", kind) for row, kind in enumerate(["other_day", "other_day", "fault"])]
    case = replace(made_up_case(), scenario=replace(few_orders(), left_out=rows))
    assert "The days leave out 1 row of the order file." in case_words.cautions(case)
