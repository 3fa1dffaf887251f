"""Plans under ordinary delays: replaying them on random days, and planning for an on-time target."""

from trbot.delays.on_time import OnTimeResult, solve_on_time
from trbot.delays.random_days import Variation
from trbot.delays.risks import RISK_LEVELS, OrderRisk, Replay, RiskLevel, RouteRisk, replay
from trbot.delays.target import Judged, OnTimeTarget, judge_plan, target_note

__all__ = [
    "RISK_LEVELS",
    "Judged",
    "OnTimeResult",
    "OnTimeTarget",
    "OrderRisk",
    "Replay",
    "RiskLevel",
    "RouteRisk",
    "Variation",
    "judge_plan",
    "replay",
    "solve_on_time",
    "target_note",
]
