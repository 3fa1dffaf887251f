"""A day of 60 orders in either demo town, for tests that need just any day. It does not change with the demo."""

from functools import cache
from pathlib import Path

from trbot.scenario import Scenario
from trbot.spreadsheets import load_orders
from trbot.streets import demo_town

DEPOTS = {"helsinki": (60.1780, 24.9500), "suburb": (60.52968, 26.95079)}
ORDER_FILES = {name: Path(__file__).parent / "files" / f"small-{name}.csv" for name in DEPOTS}
PLAN_FILE = Path(__file__).parent / "files" / "small-helsinki-plan.json"


@cache
def small_day(name="helsinki"):
    """The scenario, at the default settings. Its windows are so tight that it needs several trucks."""
    town = demo_town(name)
    return Scenario(town, DEPOTS[name], load_orders(ORDER_FILES[name], town))
