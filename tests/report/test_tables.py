"""The figures and tables say what the schedule says."""

from dataclasses import replace
from itertools import pairwise

import pytest

from tests.report.days import HOUR, ORDERS, full_day, laid_out, mixed_day, scenario
from trbot.errors import InputError
from trbot.report import (
    assumption_table,
    changes,
    cost_table,
    key_figures,
    late_table,
    order_table,
    stop_table,
    truck_table,
    unserved_table,
)
from trbot.report.timeline import lanes
from trbot.scenario import SETTINGS


def test_key_figures_come_from_the_schedule():
    planned = mixed_day()
    figures, cost = key_figures(planned), planned.schedule.cost.total - planned.schedule.cost.lateness
    assert figures["cost"].text == f"€{cost:.2f}"
    assert figures["per_parcel"].text == f"€{cost / 7:.2f}"
    assert figures["finish"].text == planned.day.clock(planned.schedule.end)
    assert figures["lateness"].text == f"{planned.schedule.lateness / 60:.1f} min"
    assert [figures[key].text for key in ("served", "trucks", "robot_share")] == ["7 of 8", "2 of 2", "85.7%"]


def test_an_unserved_order_does_not_count_as_on_time():
    assert key_figures(mixed_day())["on_time"].text == "75%"


def test_robot_figures_match_their_speed_and_their_waits():
    planned = mixed_day()
    sorties = [sortie for route in planned.schedule.routes for sortie in route.sorties]
    figures = key_figures(planned)
    assert figures["robot_distance"].value == pytest.approx(5 * sum(s.travel for s in sorties) / HOUR, abs=0.01)
    assert figures["longest_wait"].value == round(max(max(s.door_wait, s.kerb_wait) for s in sorties) / 60, 1)


def test_a_day_with_no_trucks_has_dashes_and_no_division_by_zero():
    planned = laid_out(scenario(trucks=0))
    figures = key_figures(planned)
    assert [figures[key].text for key in ("served", "per_parcel", "finish")] == ["0 of 8", "–", "–"]
    assert cost_table(planned).text_rows()[-1] == ["Total", "0.00", "", "", ""]


def test_changes_are_signed_and_absent_where_nothing_moved():
    before, after = key_figures(mixed_day()), key_figures(laid_out(scenario(truck_day_cost=10)))
    moved = changes(before, after)
    assert (moved["cost"], moved["finish"]) == ("-€10.00", None)
    assert changes(after, before)["cost"] == "+€10.00"


def test_components_and_trucks_add_up_to_the_cost_shown():
    planned = mixed_day()
    *parts, total, penalty = cost_table(planned).rows
    assert penalty[:2] == ("Lateness penalty", round(planned.schedule.cost.lateness, 2))
    assert total[1] == key_figures(planned)["cost"].value
    assert [sum(part[column] for part in parts) for column in (1, 2, 3)] == pytest.approx(total[1:4])
    assert sum(truck_table(planned).as_columns()["Cost (€)"]) == pytest.approx(total[1])


def test_each_order_has_its_row_in_the_planners_order():
    planned = mixed_day()
    orders = order_table(planned).as_columns()
    assert orders["Order"] == [order.id for order in ORDERS]
    assert orders["Status"] == ["On time", "Late", *["On time"] * 5, "Unserved"]
    assert orders["Delivered by"][5] == "Driver"
    for delivery in planned.schedule.deliveries:
        assert orders["Delivered"][delivery.customer] == planned.day.clock(delivery.start)


def test_the_planners_columns_are_kept_even_if_named_like_ours():
    orders = order_table(mixed_day()).as_columns()
    assert [orders["Phone"][0], orders["Value"][0], orders["Status (yours)"][1]] == ["+358 40 123", "12.5", "paid"]


def test_late_and_unserved_orders_come_with_reasons():
    (late,), (unserved,) = late_table(mixed_day()).text_rows(), unserved_table(mixed_day()).text_rows()
    assert (late[0], late[2]) == ("A-2", "by 08:01")
    assert "leaves Truck 1 at 08:" in late[-1]
    assert unserved[:4] == ["A-8", "Piano", "900", "Impossible"]
    assert "900 kg" in unserved[-1]


def test_stops_are_numbered_in_visiting_order_and_a_stay_is_one_stop():
    planned = mixed_day()
    visits = planned.plan.routes[0].visits
    moves = sum(here != there for here, there in pairwise(visits))
    assert moves < len(visits) - 1
    stops = stop_table(planned, 1).as_columns()
    assert stops["Stop"] == ["Depot", *(f"Stop {number}" for number in range(1, moves)), "Depot"]
    assert stops["Arrive"] == sorted(stops["Arrive"])


def test_a_truck_that_is_not_in_the_plan_is_refused():
    with pytest.raises(InputError, match="no truck 3: the plan uses 2 trucks"):
        stop_table(mixed_day(), 3)


def test_a_night_shift_runs_into_the_next_day():
    orders = [replace(ORDERS[0], earliest=1 * HOUR, deadline=2 * HOUR)]
    planned = laid_out(scenario(orders, trucks=1, start=23 * HOUR))
    (row,) = order_table(planned).only("Window from", "Delivered", "Window to").text_rows()
    assert row == ["01:00 +1", "01:00 +1", "02:00 +1"]


def test_every_setting_is_among_the_assumptions():
    settings = dict(assumption_table(mixed_day()).text_rows())
    yearly = SETTINGS["robot_price"].group
    assert {spec.label for spec in SETTINGS.values() if spec.group != yearly} <= set(settings)
    assert (settings["Start of the shift"], settings["Truck and driver"]) == ("08:00", "€30.00/h")


@pytest.mark.parametrize("day", [mixed_day, full_day])
def test_each_lane_of_the_timeline_fills_its_trucks_day_without_gaps(day):
    planned, rows = day(), lanes(day())
    for lane in rows:
        route, bars = planned.schedule.routes[lane.truck - 1], sorted(lane.bars, key=lambda bar: bar.start)
        end = route.end + (0 if lane.robot else route.paid_idle)
        assert [route.start, *(bar.end for bar in bars)] == pytest.approx([*(bar.start for bar in bars), end])
    assert sum(bar.activity == "Delivering" for lane in rows for bar in lane.bars) == len(planned.schedule.deliveries)
