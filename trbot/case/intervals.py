"""A mean over days, and how far it can be trusted."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean, stdev

from scipy.special import stdtrit

CONFIDENCE = 0.95


@dataclass(frozen=True)
class Interval:
    """A mean, give or take `margin`."""

    mean: float
    margin: float

    @property
    def low(self) -> float:
        """The lower end."""
        return self.mean - self.margin

    @property
    def high(self) -> float:
        """The upper end."""
        return self.mean + self.margin

    def times(self, factor: float) -> "Interval":
        """The same interval in another unit; `factor` is positive."""
        return Interval(self.mean * factor, self.margin * factor)


def paired_interval(differences: Sequence[float], noise: float) -> Interval:
    """Student's interval for the mean of the days' differences, widened by the `noise` of one pair of searches.

    The noise is not divided among the days, because a search that suits one way better does so on all of them. One day
    has no spread to go by, and gets twice the noise.
    """
    count = len(differences)
    if count == 1:
        return Interval(differences[0], 2 * noise)
    between_days = float(stdtrit(count - 1, (1 + CONFIDENCE) / 2)) * stdev(differences) / math.sqrt(count)
    return Interval(fmean(differences), math.hypot(between_days, noise))
