"""Which column plays which role: by the planner's word, then by its header, then by what it holds."""

import re
from collections.abc import Callable, Mapping

from trbot.errors import InputError
from trbot.scenario.clock import HOUR
from trbot.spreadsheets.cells import Cell, as_text, plain, quoted, words
from trbot.spreadsheets.coordinates import on_earth, parse_degrees, parse_pair
from trbot.spreadsheets.headers import HINT, KEYWORD, claims, is_elsewhere, unit_in
from trbot.spreadsheets.imported import Dialogue
from trbot.spreadsheets.numbers import UNITS, amounts, is_number
from trbot.spreadsheets.source_table import SourceTable, column_letters
from trbot.spreadsheets.times import bare_number, parse_moment, parse_span

_SAMPLE = 40
_DAWN = 6 * HOUR
_NO_COLUMN = "none"
_CLOCK_MARK = re.compile(r":|\d\s*(?:[ap]\.?m|h|uhr|点|时)|klo|\d\.\d0\s*-\s*\d\d?\.\d0")
_PLACES = ("lat", "lon", "latlon", "lonlat")
_LABELS = ("id", "name", "address_2", "postcode", "town", "day")  # of two such columns, the first will do
_TIMES = ("earliest", "deadline", "window")


class Roles:
    """`of` maps each role to its column, and fills as `assign` goes on."""

    def __init__(self, table: SourceTable, labels: Mapping[str, str], dialogue: Dialogue) -> None:
        self.of: dict[str, int] = {}
        self._table, self._labels, self._dialogue = table, labels, dialogue
        self._samples = [table.filled(column)[:_SAMPLE] for column in range(len(table.headers))]
        self._declined: set[int] = set()

    def assign(self, given: Mapping[str, str | None]) -> None:
        self._take_given(given)
        self._match_headers()
        self._find_place()
        if "weight" in self._labels:
            self._find_weight()
            self._find_times()

    def _free(self) -> list[int]:
        taken = {*self.of.values(), *self._declined}
        return [column for column in range(len(self._samples)) if column not in taken]

    def _holding(self, test: Callable[[Cell], object]) -> list[int]:
        """The free columns most of whose cells pass the test."""
        return [
            column
            for column in self._free()
            if _mostly(self._samples[column], test) and not is_elsewhere(self._table.headers[column])
        ]

    def _take_given(self, given: Mapping[str, str | None]) -> None:
        for header, role in given.items():
            column = _find_column(self._table.headers, header)
            if role is None:
                self._declined.add(column)
            elif role not in self._labels:
                raise InputError(f"a column cannot be read as {quoted(role)}. Choose from {', '.join(self._labels)}.")
            elif role in self.of:
                raise InputError(f"two columns are set to {self._labels[role].lower()}. Choose one.")
            else:
                self.of[role] = column

    def _match_headers(self) -> None:
        bids = [
            (score, role, column)
            for column, header in enumerate(self._table.headers)
            for role, score in claims(header).items()
            if role in self._labels and self._believable(role, column, score)
        ]
        self._take_house_number()
        for score, role, column in sorted(bids, key=lambda bid: -bid[0]):
            free = self._free()
            if column not in free or not self._wanted(role):
                continue
            rivals = [other for other in free if (score, role, other) in bids and self._samples[other]]
            if role in _TIMES:  # of "Deadline date" and "Deadline time", the second
                rivals = [other for other in rivals if not _mostly(self._samples[other], _is_date)] or rivals
            if role == "address":  # of "Street" and "Full address", the one with the house numbers
                rivals = [other for other in rivals if _mostly(self._samples[other], _is_address)] or rivals[:1]
            matters = role not in _LABELS and not (role == "address" and self._has_coordinates())
            if len(rivals) > 1 and matters:
                self._ask_for(role, rivals)
            else:
                self.of[role] = rivals[0] if rivals else column

    def _believable(self, role: str, column: int, score: int) -> bool:
        sample = self._samples[column]
        if role == "window" and sample:  # a "slot" of single times is no from-to column
            return _mostly(sample, _is_span) or (score >= KEYWORD and not _mostly(sample, _is_time))
        if role == "day":  # a "Due date" with times in it is a deadline
            return score >= HINT and _mostly(sample, _is_date)
        if score >= KEYWORD:
            return True
        if role == "id":
            cells = self._table.filled(column)
            return len(set(cells)) >= 0.9 * len(self._table.rows) and not _mostly(sample, _is_measure)
        if role in ("earliest", "deadline"):
            return _mostly(sample, _is_time if score >= HINT else _is_clock)
        return role in _CONTENT and _mostly(sample, _CONTENT[role])

    def _wanted(self, role: str) -> bool:
        groups = ({"lat", "lon"}, {"latlon"}, {"lonlat"}) if role in _PLACES else ({"earliest", "deadline"}, {"window"})
        excluded = role in _PLACES + _TIMES and any(role not in group and group & set(self.of) for group in groups)
        return role not in self.of and not excluded

    def _take_house_number(self) -> None:
        """A bare "No." after a street is the house's, not the order's. So is one before it, if nothing else can be."""
        headers = self._table.headers
        if any(claims(header).get("house_number", 0) >= KEYWORD for header in headers):
            return
        streets = [
            column
            for column, header in enumerate(headers)
            if claims(header).get("address", 0) >= KEYWORD and not _mostly(self._samples[column], _is_address)
        ]
        steps = (1,) if self._has_coordinates() else (1, -1)
        for column in (street + step for step in steps for street in streets):
            if column in self._free() and claims(headers[column]).get("id") == HINT:
                self.of.setdefault("house_number", column)

    def _has_coordinates(self) -> bool:
        return any(claims(header).get(role, 0) >= KEYWORD for header in self._table.headers for role in _PLACES)

    def _find_place(self) -> None:
        if {"latlon", "lonlat"} & set(self.of) or {"lat", "lon"} <= set(self.of):
            return
        if not {"lat", "lon"} & set(self.of):
            if pairs := self._holding(_is_pair):
                self._ask_for("latlon", pairs, evident=len(pairs) == 1)
                return
            if "address" in self.of:
                return
            if len(self._holding(_is_degrees)) < 2 and (texts := self._holding(_is_address)):
                self._ask_for("address", texts)
                return
        for role in ("lat", "lon"):
            if role not in self.of:
                if not (candidates := self._holding(_is_degrees)):
                    lacking = f"{self._labels[role].lower()} column" if set(self.of) & set(_PLACES) else "places"
                    found = ", ".join(quoted(header) for header in self._table.headers[:12])
                    raise InputError(f"it has no {lacking} among {found}. Give lat and lon columns, or an address.")
                self._ask_for(role, candidates)

    def _find_weight(self) -> None:
        if "weight" in self.of:
            return
        candidates = self._holding(_is_weight)
        with_unit = [
            column
            for column in candidates
            if unit_in(self._table.headers[column]) in ("kg", "lb") or _mostly(self._samples[column], _names_unit)
        ]
        if len(with_unit) == 1:
            self.of["weight"] = with_unit[0]
        elif candidates:
            self._ask_for("weight", candidates, optional=True)

    def _find_times(self) -> None:
        """A column of times under an unknown header may be a window, and a window must never be dropped unseen."""
        for column in self._holding(_is_date):
            if claims(header := self._table.headers[column]).get("window", 0) >= KEYWORD:
                self._dialogue.notes.append(
                    f"The column {quoted(header)} holds dates, so it gives no windows. "
                    "A spreadsheet turns 9-11 into a date: write 09:00-11:00."
                )
        for column in self._holding(lambda cell: _is_clock(cell) or _is_likely_window(cell)):
            spans = _mostly(self._samples[column], _is_span)
            roles = [role for role in (("window",) if spans else ("earliest", "deadline")) if self._wanted(role)]
            if roles:
                options = {role: self._labels[role] for role in roles} | {_NO_COLUMN: "Nothing that the plan must keep"}
                text = f"What are the times in {self._describe(column)}?"
                answer = self._dialogue.ask(f"column_{column_letters(column).lower()}", text, options)
                if answer != _NO_COLUMN:
                    self.of[answer] = column

    def _ask_for(self, role: str, columns: list[int], *, optional: bool = False, evident: bool = False) -> None:
        headers = self._table.headers
        options = {headers[column]: self._describe(column) for column in columns}
        options |= {_NO_COLUMN: "None of them"} if optional else {}
        text = f"Which column holds the {self._labels[role].lower()}?"
        answer = self._dialogue.ask(f"{role}_column", text, options, evident=headers[columns[0]] if evident else None)
        if answer in headers:
            self.of[role] = headers.index(answer)

    def _describe(self, column: int) -> str:
        return f"{quoted(self._table.headers[column])} (such as {quoted(self._samples[column][0])})"


def _find_column(headers: list[str], wanted: str) -> int:
    """By its header, or else by its letter or number."""
    letters = [column_letters(column) for column in range(len(headers))]
    numbers = [str(column + 1) for column in range(len(headers))]
    spellings = (
        (wanted, headers),
        (" ".join(words(wanted)), [" ".join(words(header)) for header in headers]),
        (wanted.upper(), letters),
        (wanted, numbers),
    )
    for spelling, names in spellings:
        if spelling in names:
            return names.index(spelling)
    raise InputError(f"it has no column {quoted(wanted)}. Its columns are {', '.join(map(quoted, headers[:30]))}.")


def _mostly(sample: list[Cell], test: Callable[[Cell], object]) -> bool:
    passed = 0
    for cell in sample:
        try:
            passed += bool(test(cell))
        except InputError:
            continue
    return passed > len(sample) / 2


def _is_degrees(cell: Cell) -> bool:
    """Fine enough to place a door, which a parcel's length or width is not."""
    degrees = parse_degrees(cell)[0]
    return abs(degrees) > 1000 or round(degrees, 2) != degrees


def _is_pair(cell: Cell) -> bool:
    point = parse_pair(cell)
    return (on_earth(point) or on_earth(point[::-1])) and any(round(degrees, 2) != degrees for degrees in point)


def _is_address(cell: Cell) -> bool:
    return bool(re.search(r"[^\W\d]{3}", text := as_text(cell)) and re.search(r"\d", text))


def _is_weight(cell: Cell) -> bool:
    """Dates, phone numbers and postcodes are not."""
    parts = amounts(cell)
    if len(parts) == 1 and not parts[0][1]:
        return is_number(cell) and not re.match(r"0\d|\+|\d{5}|\d+ ", parts[0][0])
    return bool(parts) and all(word in UNITS for _, word in parts)


def _names_unit(cell: Cell) -> bool:
    return any(word in UNITS for _, word in amounts(cell))


def _is_measure(cell: Cell) -> bool:
    return bool(re.fullmatch(r"-?\d+[.,]\d+", plain(cell))) or _is_clock(cell)


def _is_time(cell: Cell) -> bool:
    return bare_number(cell) is not None or parse_moment(cell) is not None


def _is_date(cell: Cell) -> bool:
    moment = parse_moment(cell)
    return moment is not None and bool(moment.date_text) and not moment.seconds


def _is_clock(cell: Cell) -> bool:
    """A time of day that cannot be taken for a number or a date."""
    moment = parse_moment(cell) if _CLOCK_MARK.search(plain(cell)) and not _passes_as_span(cell) else None
    return moment is not None and moment.seconds is not None


def _is_span(cell: Cell) -> bool:
    return any(moment and moment.seconds is not None for moment in parse_span(cell))


def _is_likely_window(cell: Cell) -> bool:
    """Marked as times, or a pair of working hours such as 9-11."""
    start, end = (moment.seconds if moment else None for moment in parse_span(cell))
    if _CLOCK_MARK.search(plain(cell)):
        return _is_span(cell)
    return start is not None and end is not None and _DAWN <= start < end


def _passes_as_span(cell: Cell) -> bool:
    return _mostly([cell], _is_span)


_CONTENT: dict[str, Callable[[Cell], object]] = {
    "lat": _is_degrees,
    "lon": _is_degrees,
    "latlon": _is_pair,
    "lonlat": _is_pair,
    "weight_unit": lambda cell: plain(cell) in UNITS,
}
