"""A planned day as figures, tables and files. The web map is in `webmap` and the Plotly charts are in `charts`.

Importing this package loads no drawing library.
"""

from trbot.report.assumptions import assumption_table
from trbot.report.exports import EXPORTS, Export, export, font_hint, write_exports, write_sweep
from trbot.report.formatting import kilograms, kilometres, minutes, money, percent
from trbot.report.key_figures import Figure, changes, headline, key_figures
from trbot.report.palette import truck_colour
from trbot.report.study_tables import comparison_table, sweep_table
from trbot.report.table import Column, Table
from trbot.report.tables import cost_table, late_table, order_table, stop_table, truck_table, unserved_table
from trbot.report.text import html_text, markdown_text

__all__ = [
    "EXPORTS",
    "Column",
    "Export",
    "Figure",
    "Table",
    "assumption_table",
    "changes",
    "comparison_table",
    "cost_table",
    "export",
    "font_hint",
    "headline",
    "html_text",
    "key_figures",
    "kilograms",
    "kilometres",
    "late_table",
    "markdown_text",
    "minutes",
    "money",
    "order_table",
    "percent",
    "stop_table",
    "sweep_table",
    "truck_colour",
    "truck_table",
    "unserved_table",
    "write_exports",
    "write_sweep",
]
