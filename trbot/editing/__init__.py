"""The planner's last word: moves by hand, pins and locks, steady plans, and what changed between two plans."""

from trbot.editing.alternatives import Alternative, plan_afresh, price_of_pins
from trbot.editing.cards import OrderCard, StopCard, TruckCard, order_card, stop_card, truck_card
from trbot.editing.finding import find_orders, trucks_of
from trbot.editing.hand_moves import TruckOption, bring_back, give_to, leave_out, move_to_truck, why_this_truck
from trbot.editing.pinning import lock_route, pin_orders, release_all, unlock_route, unpin_orders
from trbot.editing.plan_differences import OrderChange, PlanChanges, plan_changes
from trbot.editing.previews import Preview
from trbot.editing.reordering import RouteStop, move_stop, reorder_stops
from trbot.editing.steady import plan_steadily
from trbot.scenario import TruckId, without_pins

__all__ = [
    "Alternative",
    "OrderCard",
    "OrderChange",
    "PlanChanges",
    "Preview",
    "RouteStop",
    "StopCard",
    "TruckCard",
    "TruckId",
    "TruckOption",
    "bring_back",
    "find_orders",
    "give_to",
    "leave_out",
    "lock_route",
    "move_stop",
    "move_to_truck",
    "order_card",
    "pin_orders",
    "plan_afresh",
    "plan_changes",
    "plan_steadily",
    "price_of_pins",
    "release_all",
    "reorder_stops",
    "stop_card",
    "truck_card",
    "trucks_of",
    "unlock_route",
    "unpin_orders",
    "why_this_truck",
    "without_pins",
]
