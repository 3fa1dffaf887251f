"""Turn-by-turn directions, on drives drawn by hand in metres east and north."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np

from tests.report.days import mixed_day
from trbot.report.directions import landmark, steps
from trbot.report.tours import tours
from trbot.streets import Path, Stretch, Town, metres_between
from trbot.streets.geo import Plane


def told(corners, *stretches):
    points = Plane((60, 25)).lift(np.array(corners, dtype=float))
    pieces = tuple(Stretch(name, metres) for name, metres in stretches)
    return [str(step) for step in steps(Path(points, np.arange(len(points)), sum(m for _, m in stretches), pieces))]


def test_left_right_and_ahead():
    corners = [(0, 0), (0, 100), (200, 100), (200, 1300), (200, 1350)]
    said = told(corners, ("A", 100), ("B", 200), ("C", 1200), ("D", 50))
    assert said == ["A 100 m", "right on B 200 m", "left on C 1.2 km", "ahead on D 50 m"]


def test_a_road_known_by_its_numbers_is_called_a_road():
    assert told([(0, 0), (0, 100)], ("7;15", 100)) == ["road 7/15 100 m"]


def test_turning_round_in_a_dead_end():
    assert told([(0, 0), (0, 50), (0, 100), (0, 30)], ("A", 170)) == ["A 100 m", "turn round on A 70 m"]


def test_turning_round_across_a_divided_road():
    assert told([(0, 0), (0, 100), (-12, 100), (-12, 0)], ("A", 212)) == ["A 100 m", "turn round on A 110 m"]


def test_a_few_metres_through_a_junction_are_no_step():
    assert told([(0, 0), (0, 100), (0, 108), (0, 200)], ("A", 100), ("B", 8), ("A", 92)) == ["A 200 m"]


def test_a_road_with_no_name_is_a_step_only_if_the_driver_must_turn_into_it():
    corners = [(0, 0), (0, 100), (0, 200), (50, 200)]
    assert told(corners, ("A", 100), ("", 40), ("A", 60), ("", 50)) == ["A 200 m", "right on unnamed road 50 m"]


def test_a_drive_of_no_length_has_no_steps():
    assert told([(0, 0), (0, 0)]) == []


def test_steps_cover_a_real_drive_and_landmarks_are_near():
    planned = mixed_day()
    town, calls = planned.scenario.town, [call for tour in tours(planned) for call in tour.calls if call.drive]
    for call in calls:
        assert np.isclose(sum(step.metres for step in steps(call.drive)), call.drive.metres)
    labels = {address.label for address in town.addresses}
    named = [(call, name) for call in calls if (name := landmark(town, call)) in labels]
    assert named
    for call, name in named:
        places = [(address.lat, address.lon) for address in town.addresses if address.label == name]
        assert metres_between(places, call.point).min() <= 45


def test_on_a_map_without_addresses_the_landmark_is_the_nearest_other_street():
    town = Town.from_contents("Bare", replace(mixed_day().scenario.town.contents, addresses=[]))
    kerb = SimpleNamespace(street="Pohjoisesplanadi")
    by_the_corner = SimpleNamespace(point=(60.16789, 24.94960), site=SimpleNamespace(kerb=kerb, approach=None))
    assert landmark(town, by_the_corner) == "Fabianinkatu"
