"""What-if studies: many solves of one day, on local threads or a Dask cluster."""

from trbot.study.axes import AXES, Axis, suggested_values
from trbot.study.results import Point, Sweep
from trbot.study.stop_study import USUAL_DAYS, KerbUse, StopStudy, useful_stops
from trbot.study.study_json import Study, study_from_dict, study_to_dict
from trbot.study.sweeps import MOST_POINTS, default_seconds, sweep

__all__ = [
    "AXES",
    "MOST_POINTS",
    "USUAL_DAYS",
    "Axis",
    "KerbUse",
    "Point",
    "StopStudy",
    "Study",
    "Sweep",
    "default_seconds",
    "study_from_dict",
    "study_to_dict",
    "suggested_values",
    "sweep",
    "useful_stops",
]
