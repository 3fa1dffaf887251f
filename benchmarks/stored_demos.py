"""Makes data/demo/*.trbot again, from the maps and order files: `python -m benchmarks.stored_demos [NAME]...`."""

import sys

from trbot import Scenario, load_orders, plan_day, save_scenario
from trbot.demo import DEPOTS, demo_file
from trbot.streets import demo_town

_ITERATIONS = 30_000


def main() -> None:
    """Plan the named demos, or both. The same code gives the same plans."""
    for name in sys.argv[1:] or DEPOTS:
        planned = plan_day(built_from_sources(name), iterations=_ITERATIONS, workers=2)
        save_scenario(demo_file(name), planned.scenario, planned.plan)
        print(f"{demo_file(name)}: {len(planned.plan.routes)} trucks, {planned.money.total:.2f}")


def built_from_sources(name: str) -> Scenario:
    """A demo day as today's code reads its map and its orders, with today's defaults."""
    town = demo_town(name)
    return Scenario(town, DEPOTS[name], load_orders(demo_file(name).with_suffix(".csv"), town))


if __name__ == "__main__":
    main()
