"""Filling sheet.html in with a truck's loads, stops and tasks."""

import hashlib
import html
import io
import re
import zipfile
from functools import cache
from pathlib import Path
from string import Template

from trbot.report.formatting import counted, kilograms
from trbot.report.key_figures import tour_headline
from trbot.report.notices import day_label
from trbot.report.order_words import size_text
from trbot.report.palette import ink_on, truck_colour
from trbot.report.sheet_stops import SheetStop, sheet_stops
from trbot.report.task_rows import TaskRow
from trbot.report.text import one_line, with_directions
from trbot.report.tours import Tour, tours
from trbot.scenario import PlannedDay, Point
from trbot.streets import ATTRIBUTION, COPYRIGHT_URL

_LONGEST_FILE_NAME = 40  # letters, of up to four bytes each


def phone_sheet(planned: PlannedDay, tour: Tour) -> bytes:
    """One truck's page. Its ticks are kept under a digest of its content, so another plan starts with none."""
    loads = list(enumerate(_loading_stops(tour)))
    stops = "\n".join(
        _stop(stop, "".join(_load(planned, tour, load) for load, taken_at in loads if taken_at == index))
        for index, stop in enumerate(sheet_stops(planned, tour))
    )
    colour = truck_colour(tour.number)
    words = {"truck": tour.label, "day": day_label(planned), "scenario": planned.scenario.name}
    parts = {name: _text(text) for name, text in (words | {"headline": tour_headline(planned, tour)}).items()}
    parts |= {"stops": stops, "colour": colour, "ink": ink_on(colour)}
    page = re.sub(r"/\* (\$\w+) \*/", r"\1", _file("sheet.html"))  # in comments, the template passes the linter
    key = hashlib.sha256(repr(parts).encode()).hexdigest()[:16]
    fixed = {"styles": _file("sheet.css"), "script": _file("sheet.js"), "credit": ATTRIBUTION, "licence": COPYRIGHT_URL}
    return Template(page).substitute(parts | fixed, key=key).encode()


def phone_sheet_name(planned: PlannedDay, tour: Tour) -> str:
    """Such as "driver-van-2.html". Trucks whose names differ only in case or punctuation get their places too."""
    name = _slug(tour)
    shared = sum(_slug(other) == name for other in tours(planned)) > 1
    return f"driver-{name}{f'_{tour.number}' * shared}.html"


def phone_sheets(planned: PlannedDay, truck: int | None = None) -> dict[str, bytes]:
    """Every truck's page, or one's, by its file name."""
    return {phone_sheet_name(planned, tour): phone_sheet(planned, tour) for tour in tours(planned, truck)}


def phone_sheets_zip(planned: PlannedDay, truck: int | None = None) -> bytes:
    """The same pages as one download."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, page in phone_sheets(planned, truck).items():
            archive.writestr(name, page)
    return buffer.getvalue()


def _slug(tour: Tour) -> str:
    words = re.findall(r"[^\x00-/:-`{-\x9f]+", one_line(tour.kind.vehicle_name[:_LONGEST_FILE_NAME]).lower())
    return "-".join([*words, str(tour.times.truck + 1)])


def _loading_stops(tour: Tour) -> list[int]:
    """For each load, the place among the calls at which it is taken on."""
    call_at = [index for index, call in enumerate(tour.calls) for _ in call.visits]
    return [call_at[load.visit] for load in tour.times.loads]


def _stop(stop: SheetStop, load: str) -> str:
    call, turns = stop.call, "".join(f"<li>{_text(turn)}</li>" for turn in stop.turns)
    link = _link("go", "Navigate", call.point, "driving") if call.drive else ""
    way = f"<details><summary>{stop.drive}</summary><ol>{turns}</ol></details>" if turns else ""
    return (
        f'<section class="stop{" depot" * (call.number is None)}"><label class="head">'
        f'<b class="number">{call.number or "D"}</b><span><b class="place" dir="auto">{_text(stop.place)}</b>'
        f'<span class="times">{" · ".join(stop.times)}</span></span>'
        f'<input type="checkbox" aria-label="{call.label} done"></label><div class="body">'
        f'<div class="way"><div><p>{_text(stop.near)}</p>{way}</div>{link}</div>'
        f"<ul>{''.join(map(_task, stop.rows))}</ul>{load}</div></section>"
    )


def _task(row: TaskRow) -> str:
    parcel = f' <bdi class="parcel">{_text(row.parcel)}</bdi>' if row.parcel else ""
    lines = "".join(f'<span dir="auto">{_text(line)}</span>' for line in (row.customer, row.note) if line)
    doubt = "<em>The position is approximate</em>" * row.position.endswith("(approximate)")
    link = _link("walk", "Door", row.door, "walking") if row.door else ""
    return (
        f'<li><label><input type="checkbox"><span><span class="task"><time>{row.time}</time> '
        f"{_text(row.task)}{parcel}</span>{lines}{doubt}</span></label>{link}</li>"
    )


def _load(planned: PlannedDay, tour: Tour, index: int) -> str:
    loads = tour.loads
    load, its_drops = loads[index]
    name = "Load" if len(loads) == 1 else f"Load {index + 1} of {len(loads)}"
    size = f"{counted(len(its_drops), 'parcel')}, {size_text(load.weight, load.volume)}"
    parcels = "".join(
        f'<li><label><input type="checkbox"><span><bdi class="parcel">{_text(drop.order.id)}</bdi> '
        f"{kilograms(drop.order.weight_kg)} · {drop.leaves.label} · {tour.goes_by(drop)}</span></label></li>"
        for drop in its_drops
    )
    return (
        f'<details class="load"><summary>{name}: {size}</summary>'
        f"<p>In the order of use. On board by {planned.day.clock(load.finish)}.</p><ul>{parcels}</ul></details>"
    )


def _link(look: str, label: str, point: Point, mode: str) -> str:
    """The script points it at another app if the driver chooses one."""
    address = (
        f"https://www.google.com/maps/dir/?api=1&amp;destination={point[0]:.6f},{point[1]:.6f}&amp;travelmode={mode}"
    )
    return f'<a class="{look}" href="{address}" target="_blank" rel="noreferrer">{label}</a>'


def _text(text: str) -> str:
    return html.escape(with_directions(one_line(text)))


@cache
def _file(name: str) -> str:
    return (Path(__file__).parent / name).read_text("utf-8")
