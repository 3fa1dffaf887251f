import json
import threading
from dataclasses import replace

import pytest

from tests.study.days import small_day
from trbot.cli import main
from trbot.errors import InputError
from trbot.report.kerb_list import kerb_table, write_kerbs
from trbot.scenario import OrderDay, save_scenario
from trbot.spreadsheets import load_stops
from trbot.study import study_from_dict, study_to_dict, useful_stops


@pytest.fixture(scope="module")
def study():
    """Three days from an order file: two alike, and one with a single order elsewhere."""
    day, elsewhere = small_day(1, robot_range_km=1), small_day(2).orders[1:]
    other_days = [OrderDay("Tuesday", day.orders), OrderDay("Wednesday", elsewhere)]
    return useful_stops(replace(day, other_days=other_days), 3, iterations=100)


def test_the_kerb_that_most_days_use_is_kept_and_the_loss_without_others_is_given(study):
    assert (study.days, study.drawn, study.stopped) == (3, False, False)
    assert 1 <= len(study.kept) <= 2 < len(study.kerbs)
    assert study.kept[0].days >= 2
    assert sum(kerb.parcels for kerb in study.kept) >= 2 / 3
    assert "of the 3 days. Planned again with no others" in study.advice


def test_the_list_is_written_as_a_pdf_and_as_stops_that_can_be_read_again(study, tmp_path):
    write_kerbs(study, tmp_path)
    assert (tmp_path / "stops.pdf").read_bytes().startswith(b"%PDF")
    stops = load_stops(tmp_path / "stops.csv")
    assert [(stop.lat, stop.lon) for stop in stops] == [row[6:8] for row in kerb_table(study).rows]


def test_a_kept_study_comes_back_whole(study):
    assert study_from_dict(json.loads(json.dumps(study_to_dict(study))), study.scenario) == study


def test_stop_keeps_the_days_that_are_planned():
    stop = threading.Event()
    done = useful_stops(small_day(), 4, iterations=20, stop=stop, on_day_planned=lambda _: stop.set())
    assert (done.days, done.stopped, done.extra_cost, done.drawn) == (1, True, None, True)


def test_one_day_is_refused():
    with pytest.raises(InputError, match="days must be a whole number from 2"):
        useful_stops(small_day(), 1)


def test_the_command_writes_the_list_and_says_that_its_days_are_drawn(tmp_path, capsys):
    save_scenario(tmp_path / "day.trbot", small_day())
    main(["stops", str(tmp_path / "day.trbot"), "--days", "2", "--iterations", "50", "--out", str(tmp_path / "out")])
    assert "The others are drawn to be like it" in capsys.readouterr().out
    assert sorted(path.name for path in (tmp_path / "out").iterdir()) == ["stops.csv", "stops.pdf"]
