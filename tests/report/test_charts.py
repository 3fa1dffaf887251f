"""The Plotly charts, and the colours of every map and chart."""

from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest

from tests.report.days import comparison, full_day, grid_sweep, laid_out, mixed_day, scenario, trucks_sweep
from trbot.report import cost_table, truck_colour
from trbot.report.charts import comparison_chart, cost_chart, gantt, heat_map, progress_chart, sweep_chart
from trbot.report.palette import channels
from trbot.report.study_tables import conclusions, point_lines

# Machado, Oliveira and Fernandes (2009), at full severity, on linear RGB.
EYES = {
    "normal": np.eye(3),
    "protan": [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
    "deutan": [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
    "tritan": [[1.256, -0.077, -0.179], [-0.078, 0.931, 0.148], [0.005, 0.691, 0.304]],
}


def cielab(colour, eye):
    rgb = np.array(channels(colour)) / 255
    seen = np.clip(EYES[eye] @ np.where(rgb < 0.04045, rgb / 12.92, ((rgb + 0.055) / 1.055) ** 2.4), 0, 1)
    x, y, z = np.cbrt([[0.434, 0.376, 0.190], [0.213, 0.715, 0.072], [0.018, 0.109, 0.873]] @ seen)
    return np.array([116 * y - 16, 500 * (x - y), 200 * (y - z)])


@pytest.mark.parametrize("dark", [False, True])
@pytest.mark.parametrize("eye", EYES)
def test_sixteen_trucks_stay_apart_for_colour_blind_readers(eye, dark):
    seen = [cielab(truck_colour(number, dark), eye) for number in range(1, 17)]
    assert min(np.linalg.norm(one - other) for one, other in combinations(seen, 2)) > 10


def test_the_gantt_chart_shows_every_activity_the_windows_and_the_late():
    figure = gantt(mixed_day())
    traces = {trace.name: trace for trace in figure.data}
    assert {"Driving", "Riding", "Delivering", "Waiting", "Parking", "Delivery window", "Late"} <= set(traces)
    assert sum(traces["Delivering"].x) / 1000 == pytest.approx(
        sum(delivery.finish - delivery.start for delivery in mixed_day().schedule.deliveries)
    )
    assert gantt(mixed_day(), truck=2).layout.yaxis.ticktext == ("<b>Truck 2</b>", "Robot 1", "Robot 2")


def test_the_gantt_chart_shows_walking_handling_reloads_breaks_and_risk():
    figure, (van, bike) = gantt(full_day()), full_day().schedule.routes
    seconds = {trace.name: sum(trace.x) / 1000 for trace in figure.data if trace.type == "bar"}
    assert seconds["Walking"] == pytest.approx(van.walking + bike.walking)
    assert seconds["Handling"] == pytest.approx(2 * 2 * (30 + 15))  # two trips, in the driver's lane and the robot's
    assert (seconds["Reloading"], seconds["Break"]) == pytest.approx((20 * 60, 30 * 60))
    assert [len(trace.x) for trace in figure.data if trace.name == "At risk"] == [1]
    assert figure.layout.yaxis.ticktext[-1] == "<b>Bike &#60;b&#62; 2</b>"


def test_names_in_tooltips_are_not_markup():
    tips = " ".join(text for trace in gantt(mixed_day()).data for text in trace.hovertext or ())
    assert "&#60;b onmouseover=alert(1)&#62;Kiosk" in tips
    assert not any(mark in tips for mark in ("<b on", "</script", "$"))


def test_the_cost_chart_agrees_with_the_cost_table():
    *lines, _total, _penalty = cost_table(mixed_day()).text_rows()
    assert list(cost_chart(mixed_day()).data[0].text) == [f"€{line[1]}" for line in lines]


def test_a_point_that_leaves_orders_out_is_marked_and_never_looks_cheaper():
    costs, seconds, advised, short = sweep_chart(trucks_sweep()).data
    assert (costs.x, seconds.x, advised.x, short.x) == ((1, 2, 3), (1, 2, 3), (2,), (1,))
    assert costs.y[0] == max(costs.y)
    assert [text.split("<br>")[0] for text in costs.text] == ["2 unserved", "€250.13", "€230.00"]
    bars = comparison_chart(comparison()).data[0]
    assert (bars.text[2], bars.x[2]) == ("1 unserved", max(bars.x))


def test_a_clicked_point_names_its_place_in_the_sweep():
    costs = sweep_chart(trucks_sweep()).data[0]
    assert [trucks_sweep().points[index].values["trucks"] for (index,) in costs.customdata] == list(costs.x)


def test_the_heat_map_has_a_figure_in_each_finished_cell():
    sweep = grid_sweep()
    tiles, labels = heat_map(replace(sweep, points=sweep.points[:4])).data
    assert labels.text[1:] == ("1 unserved<br>1 late", "€251.00<br>1 late", "€239.00<br>1 late, advised")
    assert [row[2] for row in tiles.z] == [None, None]


def test_charts_are_empty_before_there_is_anything_to_show():
    assert [trace.x for trace in progress_chart([], [], "€").data] == [()]
    assert (len(gantt(laid_out(scenario(trucks=0))).data), len(gantt(mixed_day()).data) > 5) == (0, True)


def test_a_study_says_if_it_was_stopped_or_is_for_other_inputs():
    sweep = trucks_sweep()
    assert conclusions(sweep, mixed_day()) == [sweep.advice]
    assert conclusions(replace(sweep, points=sweep.points[:2]), laid_out(scenario(trucks=0)))[1:] == [
        "Stopped after 2 of 3 points.",
        "This study was run on other inputs than this plan's.",
    ]


def test_a_plan_that_beats_the_best_mix_is_explained():
    def said(extra):
        modes = tuple(replace(mode, plan=replace(plan, cost=plan.cost + extra)) for mode in comparison().modes)
        return conclusions(replace(comparison(), modes=modes), mixed_day())

    plan = mixed_day().plan
    assert said(7)[1].endswith("costs €7.00 less still.")
    assert said(0) == said(-7) == [comparison().verdict]


def test_costs_are_still_shown_where_no_point_can_serve_an_order():
    least, *_, fewer = (point for point in grid_sweep().points if point.unserved)
    assert point_lines(replace(least, comparable_cost=least.cost), "€") == ["€271.00", "1 unserved", "1 late"]
    assert point_lines(fewer, "€") == ["1 unserved", "1 late"]
