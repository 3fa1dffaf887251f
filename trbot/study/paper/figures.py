"""The paper's Figures 3 and 4. Cost and time get a panel each: where two scales cross means nothing."""

import io
from collections.abc import Sequence

from matplotlib.figure import Figure

from trbot.study.paper.experiments import MeanCurve

THEIRS = {"label": "Paper's VNS", "color": "#D55E00", "marker": "s", "linestyle": "--"}
OURS = {"label": "Our VNS", "color": "#0072B2", "marker": "o"}


def draw_figure(title: str, curves: Sequence[MeanCurve]) -> bytes:
    """A PNG with a column for each group."""
    figure = Figure(figsize=(max(7, 5 * len(curves)), 6.5), layout="constrained")
    figure.suptitle(f"{title}\nMeasured on our instances; these are not the paper's costs", fontsize=11)
    panels = figure.subplots(2, len(curves), sharex=True, squeeze=False)
    for curve, (costs, times) in zip(curves, panels.T, strict=True):
        for runs, style in ((curve.theirs, THEIRS), (curve.ours, OURS)):
            costs.plot(curve.values, [run.cost for run in runs], **style)
            times.plot(curve.values, [run.seconds for run in runs], **style)
        costs.set(title=curve.group.upper(), ylabel="Mean cost")
        times.set(xlabel=curve.axis.capitalize(), xticks=curve.values, ylabel="Seconds (ours: to the best plan)")
        times.set_ylim(bottom=0)
    for panel in panels.flat:
        panel.grid(alpha=0.3)
        panel.spines[["top", "right"]].set_visible(False)
    figure.legend(*panels[0, 0].get_legend_handles_labels(), loc="outside lower center", ncols=2, frameon=False)
    png = io.BytesIO()
    figure.savefig(png, format="png", dpi=150)
    return png.getvalue()
