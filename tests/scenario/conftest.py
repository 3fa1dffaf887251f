from pathlib import Path

import pytest

from tests.small_day import small_day
from trbot.scenario import Scenario, Settings
from trbot.spreadsheets import load_orders


@pytest.fixture(scope="session")
def small():
    """Twelve orders in Helsinki, of which A-006 is too heavy for a robot, and six suggested stops."""
    day = small_day()
    orders = load_orders(Path(__file__).parent / "files" / "clean.csv")
    return Scenario(day.town, day.depot, orders, settings=Settings(stop_count=6))
