"""Roadworks and accidents: a piece of street that is shut."""

from dataclasses import dataclass
from typing import Literal, get_args

from trbot.errors import InputError
from trbot.model.fields import require_whole, shown
from trbot.streets.geo import LatLon

ClosedTo = Literal["both", "trucks", "robots"]
Direction = Literal["both", "forward", "backward"]
_LARGEST_ID = 2**62


@dataclass(frozen=True)
class Closure:
    """OpenStreetMap way `way` from node `start` to node `end`, and on to the next junction each way. Fit for JSON.

    `forward` is from `start` to `end`. Robots ignore one-way rules, so the direction binds trucks only.
    """

    way: int
    start: int
    end: int
    direction: Direction = "both"
    closed_to: ClosedTo = "both"

    def __post_init__(self) -> None:
        for name in ("way", "start", "end"):
            require_whole(getattr(self, name), f"A closure's {name}", low=-_LARGEST_ID, high=_LARGEST_ID)
        for name, choices in (("direction", get_args(Direction)), ("closed_to", get_args(ClosedTo))):
            if (value := getattr(self, name)) not in choices:
                raise InputError(f"A closure's {name} must be one of {', '.join(choices)}, not {shown(value)}.")


@dataclass(frozen=True)
class Street:
    """A street between two junctions. `points` run forward, on a bearing of about `heading` degrees."""

    way: int
    start: int
    end: int
    name: str
    points: tuple[LatLon, ...]
    heading: float
    for_trucks: bool
    one_way: bool

    def closure(self, direction: Direction = "both", closed_to: ClosedTo = "both") -> Closure:
        """The closure that shuts this street."""
        return Closure(self.way, self.start, self.end, direction, closed_to)

    def is_closed_by(self, closure: Closure) -> bool:
        """Whether a closure is of this street, in any direction and for anyone."""
        return (closure.way, closure.start, closure.end) == (self.way, self.start, self.end)
