"""Where a point lands on the streets, and the way from one such place to another."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from trbot.streets.geo import Floats, LatLon

NOWHERE = -1


@dataclass(frozen=True)
class PlaceProblem:
    """Why a place cannot be used. `message` is a sentence with the cause and the remedy."""

    kind: Literal["too_far", "cut_off"]
    message: str


@dataclass(frozen=True)
class Door:
    """Where robots leave the footways for `point`: at (lat, lon), `metres` away. They travel that gap too."""

    point: LatLon
    lat: float
    lon: float
    metres: float
    problem: PlaceProblem | None = None
    edge: int = NOWHERE  # of the robot graph
    offset_mm: int = 0  # along the edge


@dataclass(frozen=True)
class Kerb:
    """Where a truck stands, `metres` from the point asked for, facing `heading` degrees clockwise from north."""

    lat: float
    lon: float
    metres: float
    heading: float = 0
    street: str = ""
    can_flip: bool = False
    problem: PlaceProblem | None = None
    launch: Door | None = None  # where its robots join the footways; None if they cannot
    edge: int = NOWHERE  # of the truck graph
    offset_mm: int = 0  # along the edge


@dataclass(frozen=True)
class DoorStop:
    """Where a driver parks to deliver on foot. `walk` leads from the kerb to the door; `walk_metres` is one way."""

    kerb: Kerb
    walk_metres: float
    walk: tuple[LatLon, ...]

    @property
    def problem(self) -> PlaceProblem | None:
        """Why the driver cannot deliver here; None if they can."""
        return self.kerb.problem


@dataclass(frozen=True)
class Stretch:
    """A part of a path along one street. The name is empty where the map has none."""

    name: str
    metres: float


@dataclass(frozen=True, eq=False)
class Path:
    """A leg as it is travelled. `points` is n × 2, with n ≥ 2; `times` gives the seconds from its start to each."""

    points: Floats
    times: Floats
    metres: float
    stretches: tuple[Stretch, ...]

    @property
    def seconds(self) -> float:
        """The time from end to end."""
        return float(self.times[-1])

    @property
    def streets(self) -> tuple[str, ...]:
        """The named streets, in order."""
        names = [stretch.name for stretch in self.stretches if stretch.name]
        return tuple(name for index, name in enumerate(names) if index == 0 or name != names[index - 1])

    def reversed(self) -> "Path":
        """The same way back, for a robot or a walk."""
        return Path(self.points[::-1], self.seconds - np.flip(self.times), self.metres, self.stretches[::-1])
