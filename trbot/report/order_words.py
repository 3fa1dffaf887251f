"""An order in words: its name, its hours, its size and its own rules."""

from trbot.report.formatting import cubic_metres, kilograms, window
from trbot.scenario import ORDER_FIELDS, Order, Point

RULE_FIELDS = (
    "delivered_by",
    "vehicles",
    "door_min",
    "volume_m3",
    "more_windows",
    "closed",
    "ready",
    "priority",
    "courier_cost",
)


def order_label(order: Order) -> str:
    """Its id, and its name if it has one."""
    return f"{order.id} · {order.name}" if order.name else order.id


def customer_text(order: Order) -> str:
    """Its name, or failing that its address."""
    return order.name or order.address


def hours_text(order: Order) -> str:
    """When it may be delivered, such as "08:00–10:00 or 14:00–16:00, closed 09:00–09:30"."""
    windows = " or ".join(window(*each) for each in order.windows) or window(None, None)
    return f"{windows}, closed {', '.join(window(*span) for span in order.closed)}" if order.closed else windows


def size_text(weight_kg: float, volume_m3: float) -> str:
    """Such as "2.5 kg", or "2.5 kg, 0.04 m³" where there is a volume."""
    return f"{kilograms(weight_kg)}, {cubic_metres(volume_m3)}" if volume_m3 else kilograms(weight_kg)


def position_text(point: Point) -> str:
    """Latitude and longitude to about a metre, as a navigation app takes them."""
    return f"{point[0]:.5f}, {point[1]:.5f}"


def has_rule(order: Order, name: str) -> bool:
    """Whether this one of `RULE_FIELDS` differs from its default."""
    return bool(getattr(order, name) != ORDER_FIELDS[name].default)


def rule_texts(order: Order, currency: str) -> list[str]:
    """Its own rules, such as "Priority: 2", but for those that `hours_text` and `size_text` give."""
    names = [name for name in RULE_FIELDS if name not in ("volume_m3", "more_windows", "closed")]
    specs = [ORDER_FIELDS[name] for name in names if has_rule(order, name)]
    return [f"{spec.label}: {spec.text(getattr(order, spec.name), currency)}" for spec in specs]
