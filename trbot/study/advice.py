"""One plain sentence from a sweep's points, and the point that it recommends."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from trbot.money import money, priced
from trbot.study.axes import AXES, TARGET
from trbot.study.choosing import advised_index, comparable, exceeds
from trbot.study.results import LEAST_GAIN, Point, Sweep
from trbot.study.words import on_time_words, orders, share

NOTHING = 0.0005  # of the cost: it would print as 0.0%


def with_advice(sweep: Sweep) -> Sweep:
    """The sweep with its `advice` and its `recommended` point.

    A planner chooses trucks, stops and robots, and gets a recommendation; prices only get their effect stated.
    """
    pick, sentence = _advise(sweep) if sweep.points else (None, "")
    return replace(sweep, recommended=pick, advice=sentence and f"{sentence[0].upper()}{sentence[1:]}.")


def _advise(sweep: Sweep) -> tuple[Point | None, str]:
    points, wording = sweep.points, _AdviceWording(sweep)
    varied = [name for name in points[0].values if len({point.values[name] for point in points}) > 1]
    choices = [name for name in varied if AXES[name].choice]
    fixed = [name for name in varied if name not in choices and (choices or (TARGET in varied and name != TARGET))]
    given = {name: _nearest_to_own(sweep, name) for name in fixed}
    line = sorted(
        (point for point in points if given.items() <= point.values.items()),
        key=lambda point: [point.values[name] for name in sorted(varied, key=list(AXES).index)],
    )
    if not line or not any(point.plan.routes for point in line):
        return None, "no truck goes out at any of these points: plan the day to see why"
    alike = comparable(line, sweep.least_gain)
    pick = alike[advised_index([point.cost for point in alike], sweep.least_gain)] if choices else None
    if len(line) == 1:
        pick, sentence = None, f"the day costs {wording.money(line[0].cost)} with {wording.at(line[0].values)}"
    elif pick is None:
        sentence = wording.targets(line) if TARGET in varied else wording.effect(varied, line, alike)
    elif len(choices) == 1:
        sentence = wording.curve(choices[0], line, alike, pick)
    else:
        sentence = wording.table(line, alike, pick)
    opening = f"at {wording.at(given)}, " if given else ""
    return pick, f"{opening}{sentence}{_shortfall(alike[0].unserved, pick)}"


def _shortfall(unserved: int, pick: Point | None) -> str:
    if unserved:
        return f"; at best, {orders(unserved)} {'stays' if unserved == 1 else 'stay'} unserved"
    if pick and pick.late_orders:
        return f"; the advised plan has {orders(pick.late_orders, 'late')}"
    return f"; it misses the target, at {on_time_words(pick.on_time or 0)}" if pick and pick.misses_target else ""


def _with(setting: str, outcome: str) -> str:
    return f"with {setting}{',' if outcome[0].isdigit() else ''} {outcome}"


def _nearest_to_own(sweep: Sweep, name: str) -> float:
    own = AXES[name].value_in(sweep.scenario.settings, sweep.kind)
    return min((point.values[name] for point in sweep.points), key=lambda value: abs(value - own))


class _AdviceWording:
    """The sentences. A `line` is points in rising order, and `alike` are those of them that can be compared."""

    def __init__(self, sweep: Sweep) -> None:
        self._sweep, self._currency, self._least = sweep, sweep.currency, sweep.least_gain

    def money(self, amount: float) -> str:
        return money(amount, self._currency, brief=True)

    def at(self, values: Mapping[str, float], only: Sequence[str] | None = None) -> str:
        return " and ".join(AXES[name].describe(values[name], self._currency) for name in only or values)

    def curve(self, name: str, line: list[Point], alike: list[Point], pick: Point) -> str:
        def at(point: Point) -> str:
            return self.at(point.values, [name])

        earlier = [point for point in line if point.values[name] < pick.values[name]]
        later = [point for point in alike if point.values[name] > pick.values[name]]
        clauses = []
        if earlier:
            rivals = [point for point in earlier if point in alike]
            dearer = [point for point in rivals if exceeds(point.cost, pick.cost, self._least)]
            before = min(reversed(dearer), key=lambda point: point.cost, default=earlier[-1])
            clauses.append(_with(at(before), self._loss(before, pick, alike)))
            if close := [point for point in rivals if point not in dearer]:
                clauses.append(f"{at(close[0])} may do as well, as the cost falls by small steps")
        if later:
            clauses.append(f"going up to {at(later[-1])} {self._gain(pick, later)}")
        elif pick is not line[-1]:
            clauses.append(_with(at(line[-1]), self._loss(line[-1], pick, alike)))
        falling = pick is line[-1] and len(alike) > 1 and alike[-2].cost == min(point.cost for point in alike[:-1])
        beyond = ", and try beyond that, as the curve has not levelled off" if falling else ""
        listed = f"{', '.join(clauses[:-1])}, and {clauses[-1]}" if clauses[1:] else clauses[0]
        return f"plan for {at(pick)}{self._idle(pick) if name == 'trucks' else ''}{beyond}: {listed}"

    def table(self, line: list[Point], alike: list[Point], pick: Point) -> str:
        cheapest = min(alike, key=lambda point: point.cost)
        advice = f"plan for {self.at(pick.values)}{self._idle(pick)}, at {self.money(pick.cost)} a day"
        if not exceeds(pick.cost, cheapest.cost, NOTHING):
            rival = min(line, key=lambda point: point.cost)
            if exceeds(pick.cost, rival.cost, NOTHING):
                return f"{advice}: {self.at(rival.values)} cost less, but {self._loss(rival, pick, alike)}"
            return f"{advice}: no other combination tried does better"
        return (
            f"{advice}: the cheapest tried, {self.at(cheapest.values)}, saves only {self._too_little(pick, cheapest)}"
        )

    def effect(self, names: list[str], line: list[Point], alike: list[Point]) -> str:
        low, high = line[0], line[-1]
        going = f"going from {self.at(low.values, names)} to {self.at(high.values, names)}"
        if high not in alike and low in alike:
            return f"keep it low: {going}, {self._loss(high, low, alike)}"
        if not exceeds(high.cost, low.cost, self._least):
            return f"this hardly matters here: {going} {self._hardly_more(high, low)}"
        rise = f"adds {self._more(high, low)}"
        safe = [point for point in alike if not exceeds(point.cost, low.cost, self._least)][-1:]
        if len(names) == 1 and safe and safe[0] is not low:
            limit = self.at(safe[0].values, names)
            return f"keep to {limit} or less: up to there the cost hardly moves, but {going} {rise}"
        if len(names) > 1 or high.unserved != low.unserved:
            return f"keep it as low as you can: {going} {rise}"
        slope = (high.cost - low.cost) / (high.values[names[0]] - low.values[names[0]])
        step = AXES[names[0]].step.format(price=priced("1", self._currency))
        return f"count on about {self.money(slope)} a day for each {step}: {going} {rise}"

    def targets(self, line: list[Point]) -> str:
        low, met = line[0], [point for point in line[1:] if not point.misses_target]
        free = [point for point in met if not exceeds(point.cost, low.cost, self._least)]
        clauses = [f"up to {100 * point.target:g}% {self._hardly_more(point, low)}" for point in free[-1:]]
        paid = [point for point in met if point not in free]
        clauses += [f"{100 * p.target:g}% adds {self._more(p, low)}" for p in (paid[:1] + paid[1:][-1:])]
        for point in [point for point in line if point.misses_target][:1]:
            best = on_time_words(max(other.on_time or 0 for other in line))
            clauses.append(f"{100 * point.target:g}% is not reached, as the best plan is {best}")
        return (
            f"with {self.at(low.values, [TARGET])} the day is {on_time_words(low.on_time or 0)}; {'; '.join(clauses)}"
        )

    def _idle(self, pick: Point) -> str:
        used = sum(route.fleet == self._sweep.kind for route in pick.plan.routes)
        return f" (using {used or 'none'} of the trucks)" if used < pick.values.get("trucks", 0) else ""

    def _loss(self, worse: Point, pick: Point, alike: list[Point]) -> str:
        if worse in alike:
            return (
                f"the day costs {self.money(worse.cost - pick.cost)} more ({share(worse.cost - pick.cost, pick.cost)})"
            )
        if (lacking := worse.unserved - pick.unserved) > 0:
            return f"{orders(lacking, 'more' if pick.unserved else '')} {'goes' if lacking == 1 else 'go'} unserved"
        if worse.lateness > pick.lateness:
            return f"{orders(worse.late_orders)} {'is' if worse.late_orders == 1 else 'are'} late"
        return f"the day is only {on_time_words(worse.on_time or 0)}"

    def _gain(self, pick: Point, later: list[Point]) -> str:
        best = min(later, key=lambda point: point.cost)
        if exceeds(pick.cost, best.cost, NOTHING):
            return f"saves at most {self._too_little(pick, best)}"
        return "only adds cost" if exceeds(later[-1].cost, pick.cost, self._least) else "saves nothing"

    def _more(self, dearer: Point, cheaper: Point) -> str:
        return f"{self.money(dearer.cost - cheaper.cost)} a day ({share(dearer.cost - cheaper.cost, cheaper.cost)})"

    def _hardly_more(self, dearer: Point, cheaper: Point) -> str:
        if not exceeds(dearer.cost, cheaper.cost, NOTHING):
            return "costs no more"
        return f"adds only {self._too_little(dearer, cheaper)}"

    def _too_little(self, pick: Point, cheaper: Point) -> str:
        return self._more(pick, cheaper) + (", which is within the noise" if self._least > LEAST_GAIN else "")
