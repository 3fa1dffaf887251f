"""The case's charts on the dashboard."""

from collections.abc import Sequence

import plotly.graph_objects as go

from trbot.case import Case
from trbot.money import money
from trbot.report.case_panels import BarRow, brief, cash_line, payback_text, tone_colour, tornado_rows
from trbot.report.charts.style import HOVER, card, styled
from trbot.report.palette import theme
from trbot.report.text import html_text

_LETTER_PIXELS = 6.6
_TORNADO_ROW_PIXELS = 29


def case_bars(rows: Sequence[BarRow], height: int, *, dark: bool = False) -> go.Figure:
    """Bars from zero, with their texts in a column on the right."""
    bars = go.Bar(
        x=[row.value for row in rows],
        y=list(range(len(rows))),
        orientation="h",
        width=0.6,
        marker_color=[tone_colour(row.tone, dark) for row in rows],
        hoverinfo="skip",
    )
    figure = _in_rows(styled(go.Figure(bars), height, dark), [row.label for row in rows], dark)
    for place, row in enumerate(rows):
        text = html_text(row.text).replace(": ", "<br>")
        text = f"<b>{text}</b>" if row.tone == "total" or "<br>" in text else text
        figure.add_annotation(x=1, xref="paper", xanchor="left", y=place, text=text, align="left", showarrow=False)
    longest = max(len(part) for row in rows for part in row.text.split(": "))
    figure.add_vline(0, line={"color": theme(dark).muted, "width": 1})
    return figure.update_layout(margin={"l": 0, "t": 0, "b": 0, "r": 12 + _LETTER_PIXELS * longest})


def cash_chart(case: Case, height: int, *, dark: bool = False) -> go.Figure:
    """Cash in hand over the robots' life, with its interval, and the payback where it passes zero."""
    cash, colours = cash_line(case), theme(dark)
    low, mean, high = cash.ends
    colour = tone_colour("gain" if mean > 0 else "loss", dark)
    band = go.Scatter(
        x=[0, cash.years, cash.years], y=[cash.start, low, high], fill="toself", fillcolor=colour, opacity=0.18,
        mode="none",
    )  # fmt: skip
    line = go.Scatter(x=[0, cash.years], y=[cash.start, mean], mode="lines", line={"color": colour, "width": 2.5})
    figure = styled(go.Figure([band, line]), height, dark).update_traces(hoverinfo="skip", showlegend=False)
    figure.add_hline(0, line={"color": colours.muted, "width": 1})
    figure.add_annotation(x=cash.years, y=mean, text=html_text(brief(mean, case)), xanchor="left", showarrow=False)
    if cash.payback_years is not None:
        text = f"<b>{payback_text(case)}</b>"
        figure.add_annotation(x=cash.payback_years, y=0, text=text, ax=0, ay=-34, arrowcolor=colours.ink, arrowwidth=1)
    figure.update_xaxes(title_text="Years after buying", showgrid=False, fixedrange=True, range=[0, cash.years])
    ticks = [html_text(brief(amount, case)) for amount in (cash.start, 0)]
    figure.update_yaxes(tickvals=[cash.start, 0], ticktext=ticks, showgrid=False, fixedrange=True)
    return figure.update_layout(margin={"l": 0, "b": 0, "r": 12 + _LETTER_PIXELS * len(brief(mean, case))})


def tornado_chart(case: Case, *, dark: bool = False) -> go.Figure:
    """The saving a day at both ends of each assumption, about today's, with the search's noise as a band."""
    rows, centre, colours = tornado_rows(case), case.saving.mean, theme(dark)
    figure = styled(go.Figure(), 44 + _TORNADO_ROW_PIXELS * len(rows), dark)
    for place, row in enumerate(rows):
        edges = min(centre, row.savings[0]), max(centre, row.savings[1])
        for saving, text, edge, anchor in zip(row.savings, row.texts, edges, ("right", "left"), strict=True):
            colour = tone_colour("loss" if saving < centre else "gain", dark)
            figure.add_bar(x=[saving - centre], y=[place], base=centre, orientation="h", width=0.6, marker_color=colour)
            figure.add_annotation(x=edge, y=place, text=html_text(text), xanchor=anchor, showarrow=False)
    reached = [0, centre - case.noise, centre + case.noise, *(saving for row in rows for saving in row.savings)]
    room = 0.3 * (max(reached) - min(reached) or 1)
    figure.add_vrect(centre - case.noise, centre + case.noise, fillcolor=colours.muted, opacity=0.2, line_width=0)
    figure.add_vline(centre, line={"color": colours.ink, "width": 1})
    figure.add_vline(0, line={"color": colours.bad, "width": 1, "dash": "dot"}, layer="below")
    marks = ((centre, 1, "bottom", f"<b>{html_text(money(centre, case.currency))}</b>"), (0, 0, "top", "no saving"))
    for x, y, anchor, text in marks:
        figure.add_annotation(x=x, y=y, yref="paper", yanchor=anchor, text=text, showarrow=False)
    _in_rows(figure, [row.label for row in rows], dark).update_traces(hoverinfo="skip", showlegend=False)
    figure.update_xaxes(range=[min(reached) - room, max(reached) + room])
    return figure.update_layout(barmode="overlay", margin={"l": 0, "t": 22, "b": 22})


def days_chart(case: Case, height: int, *, dark: bool = False) -> go.Figure:
    """Each day's saving, with the mean and its interval across them."""
    saving, colours = case.saving, theme(dark)
    bars = go.Bar(
        x=[day.number for day in case.days],
        y=[day.saving for day in case.days],
        marker_color=[tone_colour("loss" if day.saving < 0 else "gain", dark) for day in case.days],
        hovertext=[card(day.label, f"{day.orders:,} orders", money(day.saving, case.currency)) for day in case.days],
        hovertemplate=HOVER,
        width=0.6,
    )
    figure = styled(go.Figure(bars), height, dark)
    figure.add_hrect(saving.low, saving.high, fillcolor=colours.muted, opacity=0.2, line_width=0)
    figure.add_hline(saving.mean, line={"color": colours.ink, "width": 1})
    mean = html_text(money(saving.mean, case.currency))
    figure.add_annotation(x=1, xref="paper", xanchor="left", y=saving.mean, text=f"<b>{mean}</b>", showarrow=False)
    step = max(1, case.days_wanted // 12)
    figure.update_xaxes(title_text="Day", tick0=1, dtick=step, range=[0.5, case.days_wanted + 0.5], fixedrange=True)
    return figure.update_xaxes(showgrid=False).update_yaxes(fixedrange=True).update_layout(margin_r=76)


def _in_rows(figure: go.Figure, labels: Sequence[str], dark: bool) -> go.Figure:
    figure.update_xaxes(visible=False, fixedrange=True)
    return figure.update_yaxes(
        tickvals=list(range(len(labels))),
        ticktext=[html_text(label) for label in labels],
        range=[len(labels) - 0.5, -0.5],
        tickfont_color=theme(dark).ink,
        showgrid=False,
        fixedrange=True,
    )
