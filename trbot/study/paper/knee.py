"""Where a cost curve levels off."""

from collections.abc import Sequence

SHARE_OF_FALL = 0.1
NEGLIGIBLE = 0.02  # of the lowest cost: about as much as two short searches of one day differ
TOO_MUCH = 0.03


def knee(costs: Sequence[float]) -> int:
    """The index of the first point that has levelled off, whatever the scale of the chart.

    Such a point has made nine tenths of the curve's fall; but 2% above the lowest always counts, and 3% never does.
    """
    lowest = min(costs)
    margin = min(max(SHARE_OF_FALL * (max(costs) - lowest), NEGLIGIBLE * lowest), TOO_MUCH * lowest)
    return next(index for index, cost in enumerate(costs) if cost <= lowest + margin)
