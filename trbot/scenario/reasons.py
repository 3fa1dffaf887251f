"""Why no plan can serve an order: the model's reasons, and what only the map knows."""

from trbot.scenario.day import Day


def explain(day: Day, numbers: list[int]) -> dict[int, str]:
    return {}
