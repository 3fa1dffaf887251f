from pathlib import Path

import pytest

from trbot.scenario import Scenario, Settings, demo_scenario, load_orders


@pytest.fixture(scope="session")
def small():
    """Twelve orders in Helsinki, of which A-006 is too heavy for a robot, and six suggested stops."""
    demo = demo_scenario()
    orders = load_orders(Path(__file__).parent / "files" / "clean.csv")
    return Scenario(demo.town, demo.depot, orders, settings=Settings(stop_count=6))
