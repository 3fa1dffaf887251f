"""Random days: the factors by which legs, parking, handling and services take longer or shorter than planned."""

import math
from dataclasses import dataclass, fields
from functools import lru_cache
from statistics import NormalDist

import numpy as np
from numpy.typing import NDArray

from trbot.model.fields import require_number, require_whole

DAYS = 1000
MOST_DAYS = 100_000
_OFFSETS = 262_139  # a prime, so that every bit of a key's hash counts

ByDay = NDArray[np.float64]  # one value for each random day, along the last axis


@dataclass(frozen=True)
class Variation:
    """Coefficients of variation: of each leg and walk; each parking, handling and service; and a day's traffic."""

    travel: float = 0.2
    service: float = 0.6
    day: float = 0.1

    def __post_init__(self) -> None:
        for part in fields(self):
            require_number(getattr(self, part.name), f"variation.{part.name}", high=10)


class RandomDays:
    """Lognormal factors of mean 1, for each day.

    An event is named by a key of whole numbers, which picks its factors from one long random sequence. So two plans
    meet the same delays where they do the same thing, and no event has to wait for random numbers to be drawn.
    """

    def __init__(self, variation: Variation, count: int, seed: int) -> None:
        require_whole(count, "days", low=1, high=MOST_DAYS)
        require_whole(seed, "seed", high=2**64)
        self.count = count
        travel, service = np.random.default_rng(seed).standard_normal((2, _OFFSETS + count))
        self._travel, self._service = _lognormal(travel, variation.travel), _lognormal(service, variation.service)
        # Evenly spaced quantiles: the day's traffic moves all deliveries at once, and would be most of the noise.
        quantiles = np.array([NormalDist().inv_cdf((day + 0.5) / count) for day in range(count)])
        self.traffic = _lognormal(quantiles, variation.day)

    def travel(self, *key: int) -> ByDay:
        """The factors for one leg or walk."""
        return self._travel[hash(key) % _OFFSETS :][: self.count]

    def service(self, *key: int) -> ByDay:
        """The factors for one parking, handling or service."""
        return self._service[hash(key) % _OFFSETS :][: self.count]


@lru_cache(maxsize=4)
def random_days(variation: Variation, count: int = DAYS, seed: int = 0) -> RandomDays:
    """The same days for every plan that is replayed with these arguments."""
    return RandomDays(variation, count, seed)


def _lognormal(normal: ByDay, variation: float) -> ByDay:
    spread = math.sqrt(math.log1p(variation**2))
    return np.exp(spread * normal - spread**2 / 2)
