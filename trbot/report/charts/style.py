"""The look that the charts share."""

from collections.abc import Iterable

import plotly.graph_objects as go

from trbot.report.palette import theme
from trbot.report.text import html_text

FONT = '"Source Sans", "Source Sans Pro", "Segoe UI", -apple-system, Roboto, Arial, sans-serif'
HOVER = "%{hovertext}<extra></extra>"

_CLEAR = "rgba(0,0,0,0)"


def styled(figure: go.Figure, height: float, dark: bool) -> go.Figure:
    """Give a figure our fonts, colours and margins, and its height in pixels."""
    colours = theme(dark)
    figure.update_layout(
        template="none",
        height=round(height),
        margin={"l": 8, "r": 16, "t": 8, "b": 8},
        paper_bgcolor=_CLEAR,
        plot_bgcolor=_CLEAR,
        font={"family": FONT, "size": 13, "color": colours.ink},
        hoverlabel={
            "align": "left",
            "bgcolor": colours.panel,
            "bordercolor": colours.line,
            "font": {"family": FONT, "color": colours.ink},
        },
        legend={"orientation": "h", "x": 0, "y": 1, "yref": "container", "yanchor": "top", "title": None},
    )
    axis = {
        "automargin": True,
        "zeroline": False,
        "ticks": "",
        "ticklabelstandoff": 5,
        "gridcolor": colours.line,
        "tickfont": {"color": colours.muted},
        "title": {"font": {"size": 13, "color": colours.muted}, "standoff": 10},
    }
    return figure.update_xaxes(axis).update_yaxes(axis)


def lines(texts: Iterable[str]) -> str:
    """Plain texts as the lines of one Plotly label."""
    return "<br>".join(map(html_text, texts))


def card(heading: str, *texts: str) -> str:
    """A tooltip, from plain text."""
    return f"<b>{html_text(heading)}</b><br>{lines(texts)}"
