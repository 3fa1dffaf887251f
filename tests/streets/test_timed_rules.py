"""Rules that hold only at some times, with and without a date."""

from dataclasses import replace
from datetime import date

import pytest

from tests.streets.test_truck_rules import HOUR, ROUND, SHORT, with_short_cut
from trbot.streets import Town, TruckProfile
from trbot.streets.tag_rules.conditions import RuleContext
from trbot.streets.tag_rules.timed_rules import Holds, holds_during
from trbot.streets.tag_rules.truck_rules import speed_limit_kmh

DAY_SHIFT, NIGHT_SHIFT = (8 * HOUR, 17 * HOUR), (22 * HOUR, 30 * HOUR)
HELSINKI = 60.17, 24.94
FRIDAY, SATURDAY, CHRISTMAS = date(2026, 6, 5), date(2026, 6, 6), date(2026, 12, 25)
WORKING_DAY = {
    Holds.NEVER: (
        *("22:00-06:00; PH off", "Mo-Fr 22:00-06:00; Sa,Su off", "sunset-sunrise", "dusk-dawn", "Sa,Su,PH 07:00-20:00"),
        *("2014 Sep 29-2015 May 31", "2015-01-01 - 2016-01-01", "1.3.2015-30.11.2015", "Oct 7 2018", "7 Oct 2018"),
        *(
            "2018 May 22 08:00-2018 Oct 7 16:00",
            "2015-2016",
            "Su",
            "Sat-Sun 24h",
            "22-6",
            "2200-0600",
            "wet",
            "17:00-08:00",
        ),
    ),
    Holds.SOMETIMES: (
        *(
            "Mo-Fr 07:00-09:00",
            "We 06:00-20:00",
            "Nov-Apr",
            "07:00-09:00; 18:00-20:00",
            "market days",
            "school 7:30-8:30",
        ),
        *("Mo-Fr 09:00-15:00; Mo-Fr 18:00-07:00; Sa-Su 24h", "Jun 1-Aug 31 10:00-22:00"),
    ),
    Holds.ALWAYS: (
        *("Mo-Sa 06:00-18:00", "Mo-Fr 08:00-17:00; PH off", "Mo - Fr 7.00 - 19.00", "Mon-Fri 7-19", "0700-1900"),
        *("sunrise-sunset", "24/7", "Mo-Fr 06:00-12:00,12:00-18:00", "2015 Jan 01-2099 Dec 31", "Monday-Saturday"),
    ),
}


@pytest.mark.parametrize(("condition", "holds"), [(text, holds) for holds in Holds for text in WORKING_DAY[holds]])
def test_with_no_date_it_is_a_working_day(condition, holds):
    assert holds_during(condition.lower(), DAY_SHIFT, None, HELSINKI) is holds


@pytest.mark.parametrize(
    ("condition", "hours", "day", "holds"),
    [
        ("Mo-Fr 07:00-19:00", DAY_SHIFT, SATURDAY, Holds.NEVER),
        ("Mo-Fr 07:00-19:00; PH off", DAY_SHIFT, FRIDAY, Holds.ALWAYS),
        ("Mo-Fr 07:00-19:00; PH off", DAY_SHIFT, CHRISTMAS, Holds.NEVER),
        ("sunset-sunrise", DAY_SHIFT, FRIDAY, Holds.NEVER),
        ("sunset-sunrise", DAY_SHIFT, CHRISTMAS, Holds.SOMETIMES),
        ("Nov-Apr", DAY_SHIFT, FRIDAY, Holds.NEVER),
        ("2026 Jun 01-2026 Jun 05", DAY_SHIFT, FRIDAY, Holds.ALWAYS),
        ("Sa 00:00-05:00", NIGHT_SHIFT, FRIDAY, Holds.SOMETIMES),
        ("Sa 00:00-05:00", NIGHT_SHIFT, SATURDAY, Holds.NEVER),
        ("Mo-Fr 22:00-06:00", NIGHT_SHIFT, None, Holds.ALWAYS),
        ("07:00-21:00", NIGHT_SHIFT, None, Holds.NEVER),
    ],
)
def test_a_date_gives_the_weekday_the_holidays_and_the_sun(condition, hours, day, holds):
    assert holds_during(condition.lower(), hours, day, HELSINKI) is holds


def test_a_street_that_is_shut_at_weekends_is_used_on_other_days():
    sketch = with_short_cut({"motor_vehicle:conditional": "no @ (Sa,Su,PH 07:00-20:00)"})
    assert [sketch.drive("1", "2", date=day) for day in (None, FRIDAY, SATURDAY)] == [SHORT, SHORT, ROUND]


@pytest.mark.parametrize(
    ("tags", "until", "is_open"),
    [
        ({"access": "delivery"}, 17, True),
        ({"access": "delivery", "motor_vehicle": "no"}, 17, False),
        ({"access": "yes"}, 17, False),
        ({"motor_vehicle:conditional": "delivery @ (Mo-Sa 06:00-11:00)"}, 11, True),
        ({"motor_vehicle:conditional": "delivery @ (Mo-Sa 06:00-11:00)"}, 12, False),
        ({"access:conditional": "delivery @ (Mo-Sa 06:00-11:00)"}, 11, True),
        ({"access": "yes", "access:conditional": "delivery @ (Mo-Sa 06:00-11:00)"}, 12, False),
        ({"vehicle": "no", "vehicle:conditional": "yes @ (delivery AND Mo-Fr 06:00-11:00)"}, 11, True),
    ],
)
def test_a_pedestrian_street_may_be_open_for_deliveries_in_it(tags, until, is_open):
    sketch = with_short_cut({"highway": "pedestrian"} | tags)
    hours = (7 * HOUR, until * HOUR)
    (door_stop,) = sketch.network(hours=hours).door_stops([sketch.at["m"]])
    assert (door_stop.kerb.street == "bmc") == is_open
    assert sketch.drive("1", "2", hours=hours) == ROUND


@pytest.mark.parametrize(
    ("tags", "kmh"),
    [
        ({"maxspeed:conditional": "30 @ (Mo-Fr 07:00-17:00)"}, 30),
        ({"maxspeed:conditional": "30 @ (07:00-09:00)"}, 30),
        ({"maxspeed:conditional": "30 @ (22:00-06:00); 40 @ wet; 20 @ (weight>7.5)"}, 50),
        ({"maxspeed:conditional": "70 @ (06:00-19:00)"}, 70),
        ({"maxspeed:conditional": "70 @ (12:00-19:00)"}, 50),
        ({"maxspeed:forward:conditional": "20 mph @ (Mo-Fr)"}, 32.19),
        ({"maxspeed:backward:conditional": "20 @ (Mo-Fr)"}, 50),
    ],
)
def test_a_timed_speed_limit_is_used(tags, kmh):
    tags = {"highway": "primary", "maxspeed": "50"} | tags
    assert speed_limit_kmh(tags, "forward", RuleContext(TruckProfile())) == pytest.approx(kmh, abs=0.01)


@pytest.mark.parametrize(("read_on", "route"), [(date(2020, 6, 1), ROUND), (date(2021, 6, 1), SHORT)])
def test_roadworks_are_read_as_of_the_day_that_the_town_keeps(read_on, route):
    sketch = with_short_cut({"motor_vehicle:conditional": "no @ (2020 Mar 01-2020 Oct 31)"})
    assert sketch.town.contents.read_on.year > 2021
    sketch.town = Town.from_contents("Stored", replace(sketch.town.contents, read_on=read_on))
    assert sketch.drive("1", "2") == route


@pytest.mark.parametrize(
    ("rule", "route"),
    [
        ("no @ (07:00-19:00) AND (weight>7.5)", SHORT),
        ("no @ (07:00-19:00) AND weight>2", ROUND),
        ("no @ ((sunset+01:00)-(sunrise-01:00))", SHORT),
        ("no @ (22:00-06:00), no @ (Mo-Fr 08:00-09:00)", ROUND),
        ("no @ (22:00-06:00", SHORT),
        ("no @ night", SHORT),
    ],
)
def test_brackets_in_a_rule(rule, route):
    assert with_short_cut({"motor_vehicle:conditional": rule}).drive("1", "2") == route
