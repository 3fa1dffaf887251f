"""The verdict: one of a few answers, and the sentences that carry it."""

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean
from typing import Literal

from trbot.case.business import YearlyCase, saving_sources, yearly_case
from trbot.case.day_results import DayResult
from trbot.case.intervals import Interval, paired_interval
from trbot.money import money
from trbot.scenario import Settings

Answer = Literal["pending", "worth_it", "too_close", "not_worth_it", "unequal", "earlier"]

_CENTS_MATTER_BELOW = 100


@dataclass(frozen=True)
class Judgement:
    """An `answer` for programs, the same in a `headline`, and the figures behind it in `detail`."""

    answer: Answer
    headline: str
    detail: str = ""

    def __str__(self) -> str:
        return f"{self.headline}. {self.detail}".strip()


def judge(days: Sequence[DayResult], settings: Settings, noise: float) -> Judgement:
    """Robots are worth it only if both the daily and the yearly saving are above zero over their whole intervals."""
    if not days:
        return Judgement("pending", "No day is planned yet")
    if not any(day.drivers.shifts or day.mix.shifts for day in days):
        return Judgement("unequal", "No truck goes out, with robots or without", "Plan the day to see why.")
    saving, year = paired_interval([day.saving for day in days], noise), yearly_case(days, settings, noise)
    figures = _saving_sentence(saving, fmean(day.drivers.cost for day in days), settings.currency)
    more_served = sum(day.drivers.unserved - day.mix.unserved for day in days)
    sentences = [figures, _service_sentence(more_served, len(days))]
    if min(saving.low, year.saving.low) > 0 and more_served >= 0:
        return _worth_it(days, settings, year, sentences)
    if more_served > 0 or (more_served < 0 and saving.high >= 0):
        return _judged("unequal", "No like-for-like answer", [*sentences, "Weigh the orders against the money."])
    if saving.high < 0:
        return _judged("not_worth_it", "Robots are not worth it", sentences)
    if saving.low > 0:
        idle = money(year.idle_per_day, settings.currency, brief=True)
        sentences.append(f"But the robots that are needed only on busy days cost {idle} a day while they stay in.")
    if year.saving.high < 0:
        return _judged("not_worth_it", "Robots are not worth it", sentences)
    return _judged("too_close", "Too close to call", [*sentences, "The interval holds zero."])


def round_amount(amount: float, day_cost: float, currency: str) -> str:
    """An uncertain amount in whole units, unless the whole day costs so little that cents matter."""
    return money(round(amount) if day_cost >= _CENTS_MATTER_BELOW else amount, currency, brief=True)


def _judged(answer: Answer, headline: str, sentences: Sequence[str]) -> Judgement:
    return Judgement(answer, headline, " ".join(filter(None, sentences)))


def _worth_it(days: Sequence[DayResult], settings: Settings, year: YearlyCase, sentences: list[str]) -> Judgement:
    """A saving that is all in shorter hours is none to a firm that pays whole days, so the headline says so."""
    shorter = saving_sources(days, settings).shorter_hours
    if shorter * settings.working_days >= year.saving.mean:
        sentences.append("Pay for shorter hours is all of it: if drivers are paid as before, nothing is saved.")
        return _judged("worth_it", "Robots are worth it only if shorter hours are paid less", sentences)
    return _judged("worth_it", "Robots are worth it", sentences)


def _saving_sentence(saving: Interval, drivers_cost: float, currency: str) -> str:
    sign = -1 if saving.mean < 0 else 1
    low, high = (round_amount(end, drivers_cost, currency) for end in sorted((sign * saving.low, sign * saving.high)))
    amount = money(abs(saving.mean), currency)
    share = f" ({abs(saving.mean) / drivers_cost:.0%})" if drivers_cost else ""
    claim = f"save {amount} a day{share} against" if sign > 0 else f"cost {amount} a day{share} more than"
    return f"Robots {claim} drivers only, with an interval of {low} to {high}."


def _service_sentence(more_served: int, days: int) -> str:
    if not more_served:
        return ""
    count = f"{abs(more_served):,} more order{'s' * (abs(more_served) != 1)}"
    who = "With robots, {} can be served" if more_served > 0 else "Drivers alone serve {}"
    return f"{who.format(count)}{f' over the {days} days' if days > 1 else ''}."
