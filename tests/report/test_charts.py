"""The Plotly charts, and the colours of every map and chart."""

from itertools import combinations

import numpy as np
import pytest

from tests.report.days import full_day, laid_out, mixed_day, scenario
from trbot.report import cost_table, truck_colour
from trbot.report.charts import cost_chart, gantt, progress_chart
from trbot.report.palette import channels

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


def test_charts_are_empty_before_there_is_anything_to_show():
    assert [trace.x for trace in progress_chart([], [], "€").data] == [()]
    assert (len(gantt(laid_out(scenario(trucks=0))).data), len(gantt(mixed_day()).data) > 5) == (0, True)
