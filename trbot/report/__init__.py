"""A planned day as figures, tables and files. The web map is in `webmap` and the Plotly charts are in `charts`.

Importing this package loads no drawing library.
"""

from trbot.report.assumptions import assumption_table
from trbot.report.exports import EXPORTS, Export, export, font_hint, write_exports, write_sweep
from trbot.report.formatting import kilograms, kilometres, minutes, money, percent
from trbot.report.key_figures import Figure, changes, headline, key_figures
from trbot.report.notices import day_label, notices
from trbot.report.order_tables import order_overview, order_table
from trbot.report.palette import truck_colour
from trbot.report.problem_lists import courier_table, late_table, problem_tables, risk_table, unserved_table
from trbot.report.study_tables import sweep_table
from trbot.report.table import Column, Table
from trbot.report.tables import cost_table, load_table, robot_table, stop_table, truck_table
from trbot.report.text import html_text, markdown_text

__all__ = [
    "EXPORTS",
    "Column",
    "Export",
    "Figure",
    "Table",
    "assumption_table",
    "changes",
    "cost_table",
    "courier_table",
    "day_label",
    "export",
    "font_hint",
    "headline",
    "html_text",
    "key_figures",
    "kilograms",
    "kilometres",
    "late_table",
    "load_table",
    "markdown_text",
    "minutes",
    "money",
    "notices",
    "order_overview",
    "order_table",
    "percent",
    "problem_tables",
    "risk_table",
    "robot_table",
    "stop_table",
    "sweep_table",
    "truck_colour",
    "truck_table",
    "unserved_table",
    "write_exports",
    "write_sweep",
]
