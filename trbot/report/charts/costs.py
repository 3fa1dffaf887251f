"""Cost by component, and as the search goes on."""

from collections.abc import Sequence
from html import unescape

import plotly.graph_objects as go

from trbot.report.charts.style import HOVER, styled
from trbot.report.cost_lines import cost_lines
from trbot.report.formatting import money
from trbot.report.palette import theme
from trbot.report.table import titled
from trbot.report.text import html_text
from trbot.scenario import PlannedDay

_LETTER_PIXELS = 8


def cost_chart(planned: PlannedDay, *, dark: bool = False) -> go.Figure:
    """A bar for each line of the day's money. A penalty is not money, and has none."""
    parts, currency = {line.label: line.amount for line in cost_lines(planned)}, planned.scenario.settings.currency
    bars = go.Bar(
        x=list(parts.values()),
        y=list(parts),
        text=[html_text(money(part, currency)) for part in parts.values()],
        marker_color=theme(dark).accent,
        hoverinfo="skip",
    )
    return _labelled_bars(bars, list(parts), 40, dark)


def progress_chart(seconds: Sequence[float], costs: Sequence[float], currency: str, *, dark: bool = False) -> go.Figure:
    """The best cost so far, against the time searched."""
    line = {"shape": "hv", "color": theme(dark).accent, "width": 2.5}
    texts = [html_text(money(cost, currency)) for cost in costs]
    curve = go.Scatter(x=list(seconds), y=list(costs), mode="lines", line=line, hovertext=texts, hovertemplate=HOVER)
    figure = styled(go.Figure(curve), 160, dark)
    figure.update_xaxes(ticksuffix=" s", showgrid=False, rangemode="tozero", fixedrange=True)
    return figure.update_yaxes(title_text=html_text(titled("Cost", currency)), nticks=4, fixedrange=True)


def _labelled_bars(bars: go.Bar, names: list[str], pixels_each: int, dark: bool) -> go.Figure:
    bars.update(orientation="h", textposition="outside", cliponaxis=False, width=0.62)
    figure = styled(go.Figure(bars), 16 + pixels_each * len(names), dark)
    figure.update_layout(margin_r=10 + _LETTER_PIXELS * max((len(unescape(text)) for text in bars.text), default=0))
    figure.update_xaxes(visible=False, fixedrange=True, range=[0, max(bars.x, default=0) or 1])
    return figure.update_yaxes(
        type="category",
        categoryarray=names,
        range=[len(names) - 0.5, -0.5],
        tickfont_color=theme(dark).ink,
        ticklabelstandoff=8,
        showgrid=False,
        fixedrange=True,
    )
