"""A sweep's charts and what is said beside them."""

from dataclasses import replace

import pytest

from tests.report.days import grid_sweep, laid_out, mixed_day, scenario, trucks_sweep
from trbot.report.charts import heat_map, sweep_chart
from trbot.report.printed.sweep_pages import sweep_png
from trbot.report.study_tables import APART_LABEL, conclusions


def test_a_clicked_point_names_its_place_in_the_sweep():
    costs = sweep_chart(trucks_sweep()).data[0]
    assert (
        [trucks_sweep().points[index].values["trucks"] for (index,) in costs.customdata] == list(costs.x) == [1, 2, 3]
    )


def test_a_point_with_unserved_orders_is_off_the_curve_at_its_true_cost():
    traces = {trace.name: trace for trace in sweep_chart(trucks_sweep()).data}
    assert (traces[APART_LABEL].x, traces[APART_LABEL].y) == ((1,), (120.5,))
    assert sweep_chart(trucks_sweep()).data[0].y == (None, 250.13, 230)
    assert traces[None].text[1].startswith("€120.50<br>2 unserved")


def test_the_noise_is_drawn_and_stated_once_it_is_measured():
    noisy = replace(trucks_sweep(), noise=0.02)
    assert sweep_chart(noisy).data[0].error_y.array[2] == pytest.approx(2.3, abs=0.001)
    assert "Two searches of one point differ by about 2.0%; a smaller saving is not advised." in conclusions(noisy)
    assert sweep_chart(trucks_sweep()).data[0].error_y.array is None


def test_targets_are_spaced_evenly():
    values = (0, 98, 99)
    points = (replace(p, values={"on_time_target": v}) for p, v in zip(trucks_sweep().points, values, strict=True))
    chart = sweep_chart(replace(trucks_sweep(), axes={"on_time_target": values}, points=tuple(points)))
    assert (chart.data[0].x, chart.layout.xaxis2.ticktext) == ((0, 1, 2), ("none", "98", "99"))


def test_the_heat_map_has_a_figure_in_each_finished_cell():
    sweep = grid_sweep()
    tiles, labels = heat_map(replace(sweep, points=sweep.points[:4])).data
    assert [text.split("<br>")[0] for text in labels.text] == ["€271.00", "€259.00", "€251.00", "€239.00"]
    assert [row[2] for row in tiles.z] == [None, None]


def test_a_study_says_if_it_was_stopped_or_is_for_other_inputs():
    sweep, other = trucks_sweep(), "This study was run on other inputs than this plan's."
    assert other not in conclusions(sweep, mixed_day())
    stopped = conclusions(replace(sweep, points=sweep.points[:2]), laid_out(scenario(trucks=0)))
    assert (stopped[0], *stopped[-2:]) == (sweep.advice, "Stopped after 2 of 3 points.", other)


@pytest.mark.filterwarnings("error")
def test_a_curve_whose_points_all_stand_apart_does_not_upset_the_printed_layout():
    points = tuple(point for point in grid_sweep().points if point.unserved or point.values["stops"] == 21)
    assert sweep_png(replace(grid_sweep(), points=points, noise=0.01)).startswith(b"\x89PNG")
