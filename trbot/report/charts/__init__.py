"""The dashboard's Plotly charts. Each sets its own height, and leaves the background to the page."""

from trbot.report.charts.costs import cost_chart, progress_chart
from trbot.report.charts.gantt import gantt
from trbot.report.charts.sweep_charts import heat_map, sweep_chart

__all__ = ["cost_chart", "gantt", "heat_map", "progress_chart", "sweep_chart"]
