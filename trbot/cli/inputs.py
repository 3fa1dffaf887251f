"""Giving a command the options that say which day to plan."""

import functools
import inspect
from collections.abc import Callable
from dataclasses import fields
from typing import TYPE_CHECKING, Any

from trbot.cli.day_options import DayOptions

if TYPE_CHECKING:
    from trbot.model import Plan
    from trbot.scenario import Scenario


class Inputs(DayOptions):
    """The options as a command gets them."""

    def load(self, progress: Callable[[str, float], None] | None = None) -> "tuple[Scenario, Plan | None]":
        """The scenario, and the plan that was saved with it. Rows that are left out are named on stderr."""
        from trbot.cli.load_day import load_scenario  # not at the top, so that --help stays quick

        return load_scenario(self, progress)


def with_inputs(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command, whose first parameter is an `Inputs`, each of its fields as an option."""
    shared = inspect.signature(Inputs).parameters.values()
    own = list(inspect.signature(command).parameters.values())[1:]
    parameters = [parameter.replace(kind=inspect.Parameter.KEYWORD_ONLY) for parameter in (*shared, *own)]

    @functools.wraps(command)
    def run(**options: Any) -> None:
        command(Inputs(**{field.name: options.pop(field.name) for field in fields(Inputs)}), **options)

    run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    run.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return run
