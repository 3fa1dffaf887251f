"""Studies kept by the first release, which every later one must open."""

import json
from pathlib import Path

from tests.study.days import small_day
from trbot.study import study_from_dict


def opened(name):
    text = (Path(__file__).parent / "files" / f"{name}-version-1.json").read_text(encoding="utf-8")
    return study_from_dict(json.loads(text), small_day(2))


def test_a_version_1_sweep_opens():
    kept = opened("sweep")
    assert [(point.scenario.settings.trucks, point.unserved) for point in kept.points] == [(0, 2), (1, 0)]
    assert kept.recommended is kept.points[1]


def test_the_price_of_lateness_in_a_version_1_sweep_now_stands_apart():
    document = json.loads((Path(__file__).parent / "files" / "sweep-version-1.json").read_text(encoding="utf-8"))
    document["points"][1] |= {"lateness": 360, "late_orders": 1}
    point = study_from_dict(document, small_day(2, lateness_hour_cost=20)).points[1]
    assert (point.cost, point.penalty) == (opened("sweep").points[1].cost - 2, 2)
