"""Puts the words that people write round a time into the few forms that `times` reads."""

import re
from functools import lru_cache

from trbot.scenario.clock import HOUR
from trbot.spreadsheets.cells import Cell, plain

_LONGEST = 120
_NAMED = {"noon": "12:00", "midday": "12:00", "midi": "12:00", "midnight": "24:00", "minuit": "24:00"}
_ZONE_HOURS = {"et": -5, "est": -5, "edt": -4, "ct": -6, "cst": -6, "cdt": -5, "mt": -7, "mst": -7, "mdt": -6}
_ZONE_HOURS |= {"pt": -8, "pst": -8, "pdt": -7, "wet": 0, "west": 1, "bst": 1, "cet": 1, "cest": 2, "mez": 1, "mesz": 2}
_ZONE_HOURS |= {"eet": 2, "eest": 3, "msk": 3, "jst": 9, "aest": 10, "aedt": 11}
_FILLERS = re.compile(
    r"\b(klo|kl|godz|ore|las|um|at|today|heute|aujourd'hui|hoy|oggi|0 days)\b\.?|今天|今日"
    r"|(uhr|uur|hrs|hs|horas?|heures|o'clock|整|ч)\.?(?![^\W\d])"
    r"|\b([ecmp][sd]?t|[cew]es?t|bst|mes?z|msk|ist|jst|ae[sd]t)$"
    r"|\b(1899-12-3[01]|1900-01-0[01])t?"  # the date that a spreadsheet gives a time that has none
)
# Whole cells that stand for a window. "Evening" is not here, as nobody agrees when it starts.
_SOONEST = """asap, a.s.a.p., as soon as possible, now, immediately, urgent, sofort, schnellstmöglich, baldmöglichst,
    dès que possible, au plus vite, lo antes posible, cuanto antes, il prima possibile, o quanto antes, zsm, z.s.m.,
    jak najszybciej, heti, snarast, как можно скорее, срочно, 尽快, 立即送达, 最短"""
SOONEST = frozenset(map(str.strip, _SOONEST.split(",")))
_PHRASES = {
    phrase: meaning
    for meaning, phrases in {
        "": _SOONEST
        + """, no preference, unrestricted, 24h, 24/7, jederzeit, beliebig, indifférent, cualquier hora, koko päivä,
            в течение дня, любое, 指定なし, any, anytime, any time, all day, allday, open, eod, end of day, flexible,
            ganztags, ganztägig, egal, toute la journée, todo el día, 全天, 不限, 任意""",
        "by 12:00": """am, a.m., morning, vormittag, vormittags, matin, matinée, por la mañana, mattina, mattino,
            manhã, ochtend, aamupäivä, förmiddag, утро, 上午, 午前, 午前中""",
        "from 12:00": """pm, p.m., afternoon, nachmittag, nachmittags, après-midi, tarde, por la tarde, pomeriggio,
            iltapäivä, eftermiddag, 下午""",
    }.items()
    for phrase in map(str.strip, phrases.split(","))
}
_MONTHS = {
    name: names.split()[0]
    for names in (
        "jan januar jänner janvier janv enero ene gennaio janeiro januari",
        "feb februar février févr febrero febbraio fevereiro februari",
        "mar märz mrz mars marzo março maart",
        "apr avril avr abril abr aprile",
        "may mai mayo maggio maio mei maj",
        "jun juni juin junio giugno junho",
        "jul juli juillet juil julio luglio julho",
        "aug août agosto ago augustus augusti",
        "sep septembre septiembre settembre setembro",
        "oct oktober okt octobre octubre ottobre outubro",
        "nov novembre noviembre novembro",
        "dec dezember dez décembre déc diciembre dic dicembre dezembro",
    )
    for name in names.split()
}
_WORKING_DAYS = re.compile(
    r"^(?:(?:mo|mon|monday|montag|ma|lun?|пн)\.? ?- ?(?:f|sa|su|so|pe|la|v|za|пт|сб|вс)[^\W\d]*\.?|daily|weekdays):? +"
)
_FOREIGN_DATE = re.compile(r"(\d\.?) (?:de )?([^\W\d]+)\.? (?:de )?(?=\d{4})")
_PACKED_DATE = re.compile(r"\b(20\d\d)([01]\d)([0-3]\d)[t ]?(\d\d):?(\d\d)(?::?\d\d)?(?!\d)")
_CHINESE_DIGITS = {"两": 2} | {digit: value for value, digit in enumerate("零一二三四五六七八九")}
_CHINESE_NUMBER = re.compile("(?:([二三四五]?)(十)|零)?([一二两三四五六七八九]?)(?=[点點时時分])")


@lru_cache(maxsize=4096)
def spelled(cell: Cell) -> str:
    """The cell without the words that say nothing. It is empty where any time will do."""
    text = plain(cell)[:_LONGEST]
    if text in _PHRASES:
        return _PHRASES[text]
    text = _FILLERS.sub(" ", _CHINESE_NUMBER.sub(_in_digits, _WORKING_DAYS.sub("", text)))
    text = re.sub(r"\b(?:12 )?(" + "|".join(_NAMED) + r")\b", lambda name: _NAMED[name[1]], text)
    text = _PACKED_DATE.sub(r"\1-\2-\3 \4:\5", " ".join(text.split()))
    return _FOREIGN_DATE.sub(lambda date: f"{date[1]} {_MONTHS[date[2]]} " if date[2] in _MONTHS else date[0], text)


def named_zone(cell: Cell) -> float | None:
    """The seconds ahead of UTC of a zone such as CET at the end of the cell."""
    hours = _ZONE_HOURS.get(plain(cell).rpartition(" ")[2])
    return None if hours is None else hours * HOUR


def _in_digits(number: re.Match[str]) -> str:
    tens, ten, ones = number.groups()
    return number[0] and str(10 * _CHINESE_DIGITS.get(tens, bool(ten)) + _CHINESE_DIGITS.get(ones, 0))
