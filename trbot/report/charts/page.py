"""A sweep's charts as one page that opens offline."""

from pathlib import Path
from string import Template

from trbot.report.charts.sweep_charts import heat_map, sweep_chart
from trbot.report.study_tables import conclusions, sweep_title
from trbot.report.text import html_text
from trbot.study import Sweep


def sweep_html(sweep: Sweep) -> bytes:
    """The charts with the advice and its notes, in one HTML file."""
    figures = [sweep_chart(sweep), *([heat_map(sweep)] if len(sweep.axes) == 2 else [])]
    charts = [
        figure.to_html(full_html=False, include_plotlyjs=index == 0, config={"displayModeBar": False})
        for index, figure in enumerate(figures)
    ]
    page = Template(Path(__file__).with_name("page.html").read_text(encoding="utf-8"))
    texts = {"title": sweep_title(sweep), "name": sweep.scenario.name, "advice": " ".join(conclusions(sweep))}
    return page.substitute({key: html_text(text) for key, text in texts.items()}, charts="\n".join(charts)).encode()
