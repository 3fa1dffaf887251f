"""One plain sentence from a sweep's points, and the point that it recommends."""

from collections.abc import Mapping, Sequence

from trbot.scenario import Settings
from trbot.study.axes import AXES
from trbot.study.knee import NEGLIGIBLE, knee, near_lowest
from trbot.study.results import Point
from trbot.study.words import money, orders, priced, share

NOTHING = 0.0005  # of the cost: it would print as 0.0%


def advise(points: Sequence[Point], settings: Settings) -> tuple[Point | None, str]:
    """A planner chooses trucks, stops and robots, and gets a recommendation; prices only get their effect stated."""
    if not points:
        return None, ""
    wording = _Wording(settings.currency)
    varied = [name for name in points[0].values if len({point.values[name] for point in points}) > 1]
    choices = [name for name in varied if AXES[name].choice]
    given = _nearest_to_settings(points, [name for name in varied if name not in choices] if choices else [], settings)
    line = sorted(
        (point for point in points if given.items() <= point.values.items()),
        key=lambda point: [point.values[name] for name in sorted(varied, key=list(AXES).index)],
    )
    fewest = min(point.unserved for point in line)
    full = [point for point in line if point.unserved == fewest]
    pick = full[knee([point.cost for point in full])] if choices else None
    if not any(point.plan.routes for point in line):
        return None, "No order is served at any of these points: plan the day to see why."
    if len(line) == 1:
        pick, sentence = None, f"the day costs {wording.money(line[0].cost)} with {wording.at(line[0].values)}"
    elif pick is None:
        sentence = wording.effect(varied, line)
    elif len(choices) == 1:
        sentence = wording.curve(choices[0], line, pick)
    else:
        sentence = wording.table(full, pick)
    opening = f"at {wording.at(given)}, " if given else ""
    sentence = f"{opening}{sentence}{_shortfall(fewest, pick.late_orders if pick else 0)}."
    return pick, sentence[0].upper() + sentence[1:]


def _shortfall(unserved: int, late: int) -> str:
    if unserved:
        return f"; at best, {orders(unserved)} {'stays' if unserved == 1 else 'stay'} unserved"
    return f"; the advised plan has {orders(late, 'late')}" if late else ""


def _idle(pick: Point) -> str:
    return f" (using {pick.trucks_used} of the trucks)" if pick.trucks_used < pick.values.get("trucks", 0) else ""


def _nearest_to_settings(points: Sequence[Point], names: Sequence[str], settings: Settings) -> dict[str, float]:
    def nearest(name: str) -> float:
        now = getattr(settings, AXES[name].setting)
        return min((point.values[name] for point in points), key=lambda value: abs(value - now))

    return {name: nearest(name) for name in names}


class _Wording:
    def __init__(self, currency: str) -> None:
        self._currency = currency

    def money(self, amount: float) -> str:
        return money(amount, self._currency)

    def at(self, values: Mapping[str, float]) -> str:
        return " and ".join(AXES[name].describe(value, self._currency) for name, value in values.items())

    def curve(self, name: str, line: list[Point], pick: Point) -> str:
        def at(point: Point) -> str:
            return self.at({name: point.values[name]})

        index = next(index for index, point in enumerate(line) if point is pick)
        later, advice = line[index + 1 :], f"plan for {at(pick)}{_idle(pick) if name == 'trucks' else ''}"
        if index == 0:
            return f"{advice}: going up to {at(line[-1])} {self._gain(pick, later)}"
        before = min(reversed(line[:index]), key=lambda point: point.plan.rank)
        loss = f"with {at(before)} {self._loss(before, pick)}"
        if not later and before is not line[index - 1]:  # the curve has a hump, as when a whole truck is saved
            return f"{advice}: the next best is {at(before)}, where {self._loss(before, pick)}"
        if not later:
            return f"{advice}, and try beyond that, as the curve has not levelled off: {loss}"
        return f"{advice}: {loss}, and going up to {at(line[-1])} {self._gain(pick, later)}"

    def table(self, full: list[Point], pick: Point) -> str:
        cheapest = min(full, key=lambda point: point.cost)
        advice = f"plan for {self.at(pick.values)}{_idle(pick)}, at {self.money(pick.cost)} a day"
        if pick.cost - cheapest.cost <= NOTHING * pick.cost:
            return f"{advice}: no other combination tried does better"
        return f"{advice}: the cheapest tried, {self.at(cheapest.values)}, saves only {self._less(pick, cheapest)}"

    def effect(self, names: list[str], line: list[Point]) -> str:
        low, high = (line[0], line[-1])
        ends = [self.at({name: point.values[name] for name in names}) for point in (low, high)]
        going = f"going from {ends[0]} to {ends[1]}"
        if high.unserved > low.unserved:
            return f"keep it low: {going} leaves {orders(high.unserved - low.unserved, 'more')} unserved"
        if high.cost - low.cost <= NEGLIGIBLE * low.cost:
            return f"this hardly matters here: {going} adds under {NEGLIGIBLE:.0%} to the day's cost"
        rise = f"adds {self.money(high.cost - low.cost)} a day ({share(high.cost - low.cost, low.cost)})"
        enough = near_lowest([point.cost for point in line])
        safe = [point for point in line if point.cost <= enough][-1]
        if len(names) == 1 and safe is not low and safe is not high:
            limit = self.at({names[0]: safe.values[names[0]]})
            return f"keep to {limit} or less: up to there the cost hardly moves, but {going} {rise}"
        if len(names) > 1 or high.unserved != low.unserved:
            return f"keep it as low as you can: {going} {rise}"
        slope = (high.cost - low.cost) / (high.values[names[0]] - low.values[names[0]])
        step = AXES[names[0]].step.format(price=priced("1", self._currency))
        return f"count on about {self.money(slope)} a day for each {step}: {going} {rise}"

    def _loss(self, worse: Point, pick: Point) -> str:
        if (lacking := worse.unserved - pick.unserved) > 0:
            return f"{orders(lacking, 'more' if pick.unserved else '')} {'goes' if lacking == 1 else 'go'} unserved"
        return f"the day costs {self.money(worse.cost - pick.cost)} more ({share(worse.cost - pick.cost, pick.cost)})"

    def _gain(self, pick: Point, later: list[Point]) -> str:
        best = min(later, key=lambda point: point.plan.rank)
        if best.unserved == pick.unserved and pick.cost - best.cost > NOTHING * pick.cost:
            return f"saves at most {self._less(pick, best)}"
        return "only adds cost" if later[-1].cost - pick.cost > NOTHING * pick.cost else "saves nothing"

    def _less(self, pick: Point, cheaper: Point) -> str:
        return f"{self.money(pick.cost - cheaper.cost)} a day ({share(pick.cost - cheaper.cost, pick.cost)})"
