"""The days of the week, as a column of delivery days names them."""

import re
from collections.abc import Iterable

from trbot.spreadsheets.cells import Cell, plain, words

WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
_NAMES = (
    " ".join(WEEKDAYS),
    "montag dienstag mittwoch donnerstag freitag samstag sonntag",
    "lundi mardi mercredi jeudi vendredi samedi dimanche",
    "lunes martes miércoles jueves viernes sábado domingo",
    "lunedì martedì mercoledì giovedì venerdì sabato domenica",
    "segunda terça quarta quinta sexta sábado domingo",
    "maandag dinsdag woensdag donderdag vrijdag zaterdag zondag",
    "poniedziałek wtorek środa czwartek piątek sobota niedziela",
    "pondělí úterý středa čtvrtek pátek sobota neděle",
    "maanantai tiistai keskiviikko torstai perjantai lauantai sunnuntai",
    "måndag tisdag onsdag torsdag fredag lördag söndag",
    "mandag tirsdag onsdag torsdag fredag lørdag søndag",
    "pazartesi salı çarşamba perşembe cuma cumartesi pazar",
    "понедельник вторник среда четверг пятница суббота воскресенье",
    "пн вт ср чт пт сб вс",
    "周一 周二 周三 周四 周五 周六 周日",
    "星期一 星期二 星期三 星期四 星期五 星期六 星期日",
    "月曜日 火曜日 水曜日 木曜日 金曜日 土曜日 日曜日",
)
_LANGUAGES = [words(names) for names in _NAMES]
_LISTED = re.compile(r"[,;/|&+、\s]+")


def weekdays_in(cells: Iterable[Cell]) -> dict[Cell, list[int]]:
    """The weekdays (0 is Monday) of each cell that names only weekdays, such as "Tue", "Mon, Wed" or "Mo-Fr".

    Short forms differ between languages, so all are read in the one language that explains the most.
    """
    texts = [cell for cell in set(cells) if isinstance(cell, str) and len(cell) < 80 and not re.search(r"\d", cell)]
    readings: list[dict[Cell, list[int]]] = [
        {cell: days for cell in texts if (days := _weekdays(cell, names))} for names in _LANGUAGES
    ]
    return max(readings, key=len)


def _weekdays(cell: str, names: tuple[str, ...]) -> list[int]:
    days: list[int] = []
    for part in filter(None, _LISTED.split(re.sub(r"\s*-\s*", "-", plain(cell)).replace("-feira", ""))):
        ends = [_weekday(word, names) for word in words(part)]
        if not 1 <= len(ends) <= 2 or ends[0] is None or ends[-1] is None:
            return []
        days += [(ends[0] + step) % 7 for step in range((ends[-1] - ends[0]) % 7 + 1)]
    return days


def _weekday(word: str, names: tuple[str, ...]) -> int | None:
    if word in names:
        return names.index(word)
    fitting = [day for day, name in enumerate(names) if name.startswith(word) and (len(word) > 1 or word > "\u3400")]
    return fitting[0] if len(fitting) == 1 else None
