"""The addresses on a map, and the outcome of looking one up."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from trbot.errors import InputError
from trbot.streets.geo import Floats, metres_between

_LONGEST_LINE = 200  # houses


class AddressError(InputError):
    """An address cannot be placed. `candidates` are the nearest that the map has, for the planner to pick from."""

    def __init__(self, message: str, candidates: Iterable["Address"] = ()) -> None:
        super().__init__(message)
        self.candidates = tuple(candidates)


@dataclass(frozen=True)
class Address:
    """A house, or a shop in it, as the map has it."""

    street: str
    number: str
    lat: float
    lon: float
    city: str = ""
    postcode: str = ""
    is_interpolated: bool = False  # placed between two other numbers

    @property
    def label(self) -> str:
        """The street and the number."""
        return f"{self.street} {self.number}"


@dataclass(frozen=True)
class AddressMatch:
    """Where a typed address lies. `reason` says why that is only approximate, and is empty if it is exact."""

    address: Address
    reason: str = ""

    @property
    def is_exact(self) -> bool:
        """Whether the map has this very address."""
        return not self.reason


def interpolated(first: Address, last: Address, line: Floats, scheme: str) -> list[Address]:
    """The houses that a map gives only as a line between two numbers: `odd`, `even` or `all` of those between."""
    if scheme not in ("odd", "even", "all") or not (first.number.isdecimal() and last.number.isdecimal()):
        return []
    start, end = int(first.number[:9]), int(last.number[:9])
    step = (1 if scheme == "all" else 2) * (1 if start < end else -1)
    numbers = range(start + step, end, step)
    if len(numbers) > _LONGEST_LINE:
        return []
    along = np.cumsum([0, *metres_between(line[:-1], line[1:])])
    positions = [along[-1] * (number - start) / (end - start) for number in numbers]
    lats, lons = (np.interp(positions, along, degrees).round(7).tolist() for degrees in line.T)
    return [
        replace(first, number=str(n), lat=lat, lon=lon, is_interpolated=True)
        for n, lat, lon in zip(numbers, lats, lons, strict=True)
    ]
