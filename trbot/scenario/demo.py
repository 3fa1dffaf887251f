"""The old address of `trbot.demo`, until its users have switched."""

from trbot.scenario.definition import Scenario


def demo_scenario(name: str = "helsinki") -> Scenario:
    from trbot import demo

    return demo.demo_scenario(name)


def orders_template() -> bytes:
    from trbot import demo

    return demo.orders_template()
