"""The two demo days, and a template for a planner's own."""

from functools import cache

from trbot.errors import InputError
from trbot.model.fields import shown
from trbot.paths import data_dir
from trbot.scenario import Scenario
from trbot.spreadsheets import load_orders
from trbot.streets import demo_town

DEPOTS = {"helsinki": (60.1780, 24.9500), "suburb": (60.5390, 26.9470)}  # at each map's northern edge


def demo_scenario(name: str = "helsinki") -> Scenario:
    """A morning's 200 made-up parcels at real places, with the default settings.

    `name` is "helsinki", the city's centre, or "suburb", a Finnish suburb of detached houses.
    """
    if name not in DEPOTS:
        raise InputError(f"There is no demo called {shown(name)}. Choose {' or '.join(DEPOTS)}.")
    return _demo(name)


def orders_template() -> bytes:
    """A CSV file that shows the columns. Its byte-order mark makes Excel read it as UTF-8."""
    return (data_dir() / "demo" / "template.csv").read_text("utf-8").encode("utf-8-sig")


@cache
def _demo(name: str) -> Scenario:
    town = demo_town(name)
    return Scenario(town, DEPOTS[name], load_orders(data_dir() / "demo" / f"{name}.csv", town))
