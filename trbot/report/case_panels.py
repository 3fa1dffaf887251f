"""The case's headline figures, each with the chart in which it is found. The dashboard and the PDF draw the same."""

from dataclasses import dataclass
from typing import Literal

from trbot.case import WAYS, Case
from trbot.case.factors import FactorResult
from trbot.case.judgement import round_amount
from trbot.case.ownership import PURCHASE_SETTINGS
from trbot.money import money
from trbot.report.formatting import counted, percent
from trbot.report.palette import mixed, theme
from trbot.scenario import SETTINGS

Tone = Literal["plain", "gain", "loss", "total"]
ALWAYS_ROBOTS = "Best mix with robots"

_HALF_CENT = 0.005


@dataclass(frozen=True)
class Headline:
    """A figure in large type, with its label above and its notes below."""

    label: str
    figure: str
    notes: tuple[str, ...] = ()


@dataclass(frozen=True)
class BarRow:
    """A bar from zero to `value`, with `text` beside it."""

    label: str
    value: float
    text: str
    tone: Tone = "plain"


@dataclass(frozen=True)
class TornadoRow:
    """The saving a day at an assumption's two ends, the smaller first, each with its value and amount in words."""

    label: str
    savings: tuple[float, float]
    texts: tuple[str, str]


@dataclass(frozen=True)
class CashLine:
    """Cash in hand from the purchase to the end of the robots' life: the mean, and the ends of its interval."""

    years: float
    start: float
    ends: tuple[float, float, float]  # low, mean, high
    payback_years: float | None  # None unless it falls within the life


def tone_colour(tone: Tone, dark: bool = False) -> str:
    """Blue and orange, which read apart without colour vision."""
    colours = theme(dark)
    plain = mixed(colours.muted, colours.panel, 0.5)
    return {"plain": plain, "gain": colours.accent, "loss": "#e69f00", "total": colours.ink}[tone]


def brief(amount: float, case: Case) -> str:
    """An amount in the case's currency, without cents unless the day is a very cheap one."""
    return round_amount(amount, case.mean_cost("drivers"), case.currency)


def way_labels(case: Case) -> dict[str, str]:
    """The ways to show. The plans with robots that the saving rests on get a line where the best mix has none."""
    differs = any(day.mix != day.best for day in case.days)
    first = {way: label for way, label in WAYS.items() if way != "best"}
    return first | ({"mix": ALWAYS_ROBOTS} if differs else {}) | {"best": WAYS["best"]}


def plan_labels(case: Case) -> dict[str, str]:
    """The plans of day 1 to choose from, the advised one first."""
    if not case.can_be_printed:
        return {way: WAYS[way] for way in WAYS if way in case.plans}
    labels = {way: label for way, label in WAYS.items() if way != "best"} | {"mix": ALWAYS_ROBOTS}
    return {case.advised: f"{labels.pop(case.advised)} (advised)", **labels}


def daily_headline(case: Case) -> Headline:
    """The saving a day, or what robots cost more."""
    saving, drivers = case.saving, case.mean_cost("drivers")
    sign = -1 if saving.mean < 0 else 1
    low, high = sorted((sign * saving.low, sign * saving.high))
    share = [f"{abs(saving.mean) / drivers:.0%} of the drivers' day"] if drivers else []
    notes = (*share, f"95% interval: {brief(low, case)} to {brief(high, case)}")
    label = "Robots save, a day" if sign > 0 else "Robots cost more, a day"
    return Headline(label, money(abs(saving.mean), case.currency), notes)


def way_bars(case: Case) -> list[BarRow]:
    """Each way's mean cost a day. The one that the saving is measured on says by how much it differs from drivers'."""
    labels = way_labels(case)
    measured = "mix" if "mix" in labels else "best"
    rows = []
    for way, label in labels.items():
        cost = case.mean_cost(way)
        tone: Tone = "plain"
        text = money(cost, case.currency)
        if way == measured and case.earlier_verdict is None:
            saving = case.saving.mean
            text += f": {money(abs(saving), case.currency)} {'more' if saving < 0 else 'less'}"
            tone = "loss" if saving < 0 else "gain"
        if unserved := sum(day.way(way).unserved for day in case.days):
            text += f", {unserved:,} unserved" + (" in all" if len(case.days) > 1 else "")
        rows.append(BarRow(label, cost, text, tone))
    return rows


def yearly_headline(case: Case) -> Headline:
    """The saving a year, with the part that needs no cut in anyone's hours."""
    saving, days = case.year.saving, case.scenario.settings.working_days
    notes = [f"95% interval: {brief(saving.low, case)} to {brief(saving.high, case)}"]
    if (shorter := case.sources.shorter_hours * days) > _HALF_CENT:
        notes.append(f"{brief(saving.mean - shorter, case)} if pay is not cut for shorter hours")
    return Headline(f"Saving a year of {days} days", brief(saving.mean, case), tuple(notes))


def source_bars(case: Case) -> list[BarRow]:
    """The yearly saving in parts, and their sum. Hours that are freed but still paid are shown as worth nothing."""
    sources, days = case.sources, case.scenario.settings.working_days
    vans = "dropped" if sources.vans_dropped >= 0 else "added"
    hours = "Shorter" if sources.shorter_hours >= 0 else "Longer"
    parts = {
        f"Vans and shifts {vans} ({round(abs(sources.vans_dropped), 1):g} a day)": sources.dropped_shifts,
        f"{hours} paid hours on the rest": sources.shorter_hours,
        "Driving": sources.driving,
        "Couriers": sources.couriers,
        "Robots and refit": sources.robots - case.year.idle_per_day,
        "Supervision": sources.supervision,
    }
    rows = [
        BarRow(label, part * days, brief(part * days, case), "loss" if part < 0 else "gain")
        for index, (label, part) in enumerate(parts.items())
        if index == 0 or abs(part) > _HALF_CENT
    ]
    if freed := round(sources.hours_only_freed, 1):
        rows.insert(1, BarRow(f"Hours freed but still paid ({freed:g} h a day)", 0, brief(0, case)))
    return [*rows, BarRow("Saving a year", case.year.saving.mean, brief(case.year.saving.mean, case), "total")]


def payback_headline(case: Case) -> Headline:
    """How long the robots and refits take to pay for themselves."""
    year, fleet = case.year, case.fleet("mix")
    vans = sum(trucks for trucks, robots in zip(fleet.trucks, fleet.robots, strict=True) if robots)
    notes = [f"{brief(year.investment, case)} for {counted(sum(fleet.robots), 'robot')} and {counted(vans, 'refit')}"]
    soonest, latest = (payback_text(case, saving) for saving in (year.saving.high, year.saving.low))
    if soonest != latest:
        notes.append(f"95% interval: {soonest} to {latest}")
    notes.append(_purchase_terms(case))
    return Headline("Payback", payback_text(case).capitalize(), tuple(notes))


def _purchase_terms(case: Case) -> str:
    settings = case.scenario.settings
    names = (*PURCHASE_SETTINGS, "refit_cost", "robot_day_cost")
    defaults = sum(getattr(settings, name) == SETTINGS[name].default for name in names)
    whose = "our defaults" if defaults == len(names) else "partly our defaults" if defaults else "yours"
    return f"Price and life: {whose}"


def payback_text(case: Case, yearly_saving: float | None = None) -> str:
    """In months or years. Robots that would wear out first never pay back."""
    years = case.year.payback_years(yearly_saving)
    if years is None or years > case.year.life_years:
        return "never"
    if not years:
        return "at once"
    return counted(max(1, round(12 * years)), "month") if years < 2 else f"{years:.1f} years"


def cash_line(case: Case) -> CashLine:
    """The chart behind the payback."""
    year = case.year
    over_life, payback = year.saving.times(year.life_years), year.payback_years()
    within_life = payback if payback is not None and payback <= year.life_years else None
    return CashLine(year.life_years, -year.investment, (over_life.low, over_life.mean, over_life.high), within_life)


def tornado_rows(case: Case) -> list[TornadoRow]:
    """The longest bar first. A star marks an end at which the two sides do not serve equally many orders."""
    rows = []
    for found in case.factors:
        (worse, worse_value), (better, better_value) = sorted(zip(found.end_savings, found.ends, strict=True))
        worse_text, better_text = (
            f"{found.factor.text(value, case.currency)}: {brief(saving, case)}{'*' * (value in found.unequal)}"
            for value, saving in ((worse_value, worse), (better_value, better))
        )
        label = f"{found.factor.label} ({found.factor.text(found.today, case.currency)})"
        rows.append(TornadoRow(label, (worse, better), (worse_text, better_text)))
    return rows


def break_evens(case: Case) -> list[tuple[str, str]]:
    """For each assumption whose break-even was looked for, its label and what was found."""
    return [(found.factor.label, _break_even(found, case)) for found in case.factors if found.is_searched]


def _break_even(found: FactorResult, case: Case) -> str:
    def text(value: float) -> str:
        return found.factor.text(float(f"{value:.2g}"), case.currency)

    if (value := found.break_even) is None:
        lowest, highest = (found.factor.text(found.savings[end][0], case.currency) for end in (0, -1))
        return f"none: they {'win' if case.saving.mean > 0 else 'lose'} from {lowest} to {highest}"
    wins_above = (value < found.today) == (case.saving.mean > 0)
    return f"robots win {'above' if wins_above else 'below'} {text(value)}"


def on_time_text(case: Case, way: str) -> str:
    """A way's mean replayed on-time share."""
    share = case.mean_on_time(way)
    return "not replayed" if share is None else percent(share)


def tornado_caption(case: Case) -> str:
    """What the tornado chart shows."""
    star = "; * unequal orders served" if any(set(found.unequal) & set(found.ends) for found in case.factors) else ""
    return f"Saving a day, planned again at other values (grey: search noise{star})"
