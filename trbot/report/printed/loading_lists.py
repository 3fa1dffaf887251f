"""The lists to load a truck by, one for each load, on its driver's sheet."""

import math

from trbot.report.formatting import counted, kilograms
from trbot.report.order_words import size_text
from trbot.report.printed.document import BOLD_CELL, LEFT, NOTE, SUBHEADING, WIDTH, Document
from trbot.report.text import one_line
from trbot.report.tours import Drop, Tour
from trbot.scenario import Day

LONGEST_ID = 60

_ROW, _TITLE = 4.6, 9
_NOTE_WIDTH = 26
_LONGEST_WHOLE = 90  # a reload's list up to this high is not parted by a page's end


def first_list_height(tour: Tour, id_width: float) -> float:
    """The millimetres that the first load's list takes, with ids this wide."""
    return _TITLE + _ROW * math.ceil(len(tour.times.loads[0].customers) / _columns(id_width))


def add_loading_lists(pdf: Document, day: Day, tour: Tour, id_width: float) -> None:
    """Each load's parcels across the page, in the order in which they leave the truck."""
    loads, columns = tour.loads, _columns(id_width)
    for number, (load, its_drops) in enumerate(loads, 1):
        name = "Load" if len(loads) == 1 else f"Load {number} of {len(loads)}"
        when = f"reload at {day.clock(load.ready)}" if number > 1 else f"on board by {day.clock(load.finish)}"
        size = f"{counted(len(its_drops), 'parcel')}, {size_text(load.weight, load.volume)}"
        kept_together = min(_ROW * math.ceil(len(its_drops) / columns), _LONGEST_WHOLE) if number > 1 else _ROW
        pdf.subheading(f"{name}, in the order of use: {size}, {when}", needs=kept_together)
        for first in range(0, len(its_drops), columns):
            if pdf.make_room(_ROW):
                pdf.paragraph(f"{tour.label}: {name.lower()}, continued", SUBHEADING, after=0.5)
            for column, drop in enumerate(its_drops[first : first + columns]):
                _add_parcel(pdf, drop, LEFT + column * WIDTH / columns, id_width)
            pdf.y += _ROW


def _columns(id_width: float) -> int:
    return int(WIDTH // (id_width + _NOTE_WIDTH))


def _add_parcel(pdf: Document, drop: Drop, x: float, id_width: float) -> None:
    pdf.tick_box(x + 0.2, pdf.y + 1)
    pdf.put(one_line(drop.order.id, LONGEST_ID), x + 4.5, pdf.y + 0.5, id_width - 3.5, BOLD_CELL)
    pdf.put(f"{kilograms(drop.order.weight_kg)}, {drop.leaves.label.lower()}", x + id_width + 2, pdf.y + 0.5, 22, NOTE)
