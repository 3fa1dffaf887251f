"""Why no plan can serve an order: the model's reasons, and what only the map knows."""

from collections.abc import Iterable

from trbot.model.reasons import Reach
from trbot.scenario.day import Day


def order_problems(day: Day, numbers: Iterable[int] | None = None) -> dict[int, str]:
    """The cause and the remedy for each order, by its number, that no plan can serve."""
    numbers = list(range(len(day.instance.customers)) if numbers is None else numbers)
    reach = Reach(day.instance)
    return {number: obstacle for number in numbers if (obstacle := reach.obstacle(number))}
