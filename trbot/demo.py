"""The two demo days with their plans, and a template for a planner's own day."""

from functools import cache
from pathlib import Path

from trbot.errors import InputError, RuleError
from trbot.model import Plan
from trbot.model.fields import shown
from trbot.paths import data_dir
from trbot.scenario import PlannedDay, Scenario, open_scenario, prepare
from trbot.streets import DEMO_TOWNS

DEPOTS = {"helsinki": (60.1780, 24.9500), "suburb": (60.5390, 26.9470)}  # at each map's northern edge


def demo_scenario(name: str = "helsinki") -> Scenario:
    """A morning's 200 made-up parcels at real places, with the default settings.

    `name` is "helsinki", the city's centre, or "suburb", a Finnish suburb of detached houses.
    """
    if name not in DEPOTS:
        raise InputError(f"There is no demo called {shown(name)}. Choose {' or '.join(DEPOTS)}.")
    return _opened(name)[0]


def stored_plan(scenario: Scenario) -> PlannedDay | None:
    """The plan that comes with trbot, if this is a demo day and nothing in it has been changed."""
    for name, title in DEMO_TOWNS.items():
        if scenario.town.name == title and scenario == demo_scenario(name):
            return _checked_plan(name)
    return None


def demo_file(name: str) -> Path:
    """A demo as a saved scenario, which opens far sooner than its map and its order file are read."""
    return data_dir() / "demo" / f"{name}.trbot"


def orders_template() -> bytes:
    """A CSV file that shows the columns. Its byte-order mark makes Excel read it as UTF-8."""
    return (data_dir() / "demo" / "template.csv").read_text("utf-8").encode("utf-8-sig")


@cache
def _opened(name: str) -> tuple[Scenario, Plan | None]:
    return open_scenario(demo_file(name))


@cache
def _checked_plan(name: str) -> PlannedDay | None:
    scenario, plan = _opened(name)
    try:
        return PlannedDay(prepare(scenario), plan) if plan else None
    except RuleError:  # other versions of the libraries may measure a street differently
        return None
