"""What-if studies: many solves of one day, on local threads or a Dask cluster."""

from trbot.study.axes import AXES, Axis
from trbot.study.results import MODES, Comparison, Mode, Outcome, Point, Sweep

__all__ = ["AXES", "MODES", "Axis", "Comparison", "Mode", "Outcome", "Point", "Sweep"]
