"""Small pieces that several views use."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, Literal

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from trbot.report import Table, html_text
from trbot.ui import session
from trbot.ui.markdown import literal
from trbot.ui.work.jobs import Job
from trbot.ui.work.workspace import JobKind, Workspace

Height = int | Literal["stretch", "content"]

_CHART_CONFIG = {"displayModeBar": False}
_LOWER_IS_BETTER = {"cost", "per_parcel", "lateness", "finish", "truck_distance", "longest_wait"}
_LOWER_IS_BETTER |= {"penalty", "at_risk", "overtime", "paid_hours"}
_HIGHER_IS_BETTER = {"served", "on_time", "expected_on_time", "expected_in_window"}
_SHORT_CELL = 16  # letters that stay on one line
_PROGRESS_EVERY = 0.4  # seconds
_ORDERS_AT_USUAL_PACE = 1000


def heading(title: str, about: str) -> DeltaGenerator:
    """A page's title. Returns the place beside it, for the page's actions."""
    with st.container(key="heading", horizontal=True, vertical_alignment="center"):
        st.html(f'<div class="trbot-title"><h1>{html_text(title)}</h1><p>{html_text(about)}</p></div>')
        return st.container(horizontal=True, width="content", gap="xsmall", vertical_alignment="center")


def section(title: str, about: str = "") -> None:
    """A small heading with a line under it. Both are plain text."""
    note = f"<p>{html_text(about)}</p>" if about else ""
    st.html(f'<div class="trbot-section"><h2>{html_text(title)}</h2>{note}</div>')


def group_title(title: str) -> None:
    """A label in small capitals over a group of things."""
    st.html(f'<p class="trbot-group">{html_text(title)}</p>')


def note(text: str) -> None:
    """A quiet line of plain text."""
    st.html(f'<p class="trbot-note">{html_text(text)}</p>')


def advice(text: str) -> None:
    """Plain text that stands out as a conclusion."""
    st.html(f'<p class="trbot-advice">{html_text(text)}</p>')


def empty_state(text: str) -> None:
    """Says what will stand here, and how to get it."""
    st.html(f'<p class="trbot-empty">{html_text(text)}</p>')


def warn(text: str) -> None:
    """A warning in plain text."""
    st.warning(literal(text), icon=":material/warning:")


def bound(
    widget: Callable[..., object],
    label: str,
    key: str,
    value: object,
    apply: Callable[[Any], object],
    *,
    shown_at: str | None = None,
    **options: Any,
) -> None:
    """A widget that shows the workspace's `value`, whoever changed it, and hands what is entered to `apply`.

    Text that `apply` refuses stays in the field, and its reason at `shown_at`, until either is changed.
    """
    state, refused_key = st.session_state, f"refused:{key}"
    if shown_at and (refused := state.get(refused_key)) and refused[:2] == (value, state.get(key)):
        session.leave_refusal(shown_at, refused[2])
    else:
        state.pop(refused_key, None)
        if state.get(key) != value:  # a tab that has lost its session still sends what it last showed
            state[key] = value
    initial = {"index": list(options["options"]).index(value)} if "options" in options else {"value": value}

    def changed() -> None:
        if not session.attempt(apply, state[key], shown_at=shown_at) and shown_at and widget is st.text_input:
            state[refused_key] = (value, state[key], session.refusal_at(shown_at))

    widget(label, key=key, on_change=changed, **initial, **options)


def slot() -> DeltaGenerator:
    """A place for things that come and go, so that what follows them keeps its place and its state."""
    return st.container(gap=12)


def action(label: str, do: Callable[[], object], *, shown_at: str | None = None, **options: Any) -> None:
    """A button whose work is done before the page is drawn again."""
    st.button(label, on_click=session.callback(do, shown_at), **options)


@contextmanager
def form_popover(label: str, key: str, button: str, do: Callable[[], object], **options: Any) -> Iterator[None]:
    """A small form that drops down, and closes once its work is done.

    A new key closes it. One that reported its closing to the server would undo a click on another page's link.
    """
    uses = f"{key}-uses"

    def do_and_close() -> None:
        do()
        st.session_state[uses] = st.session_state.get(uses, 0) + 1

    with st.popover(label, key=f"{key}-{st.session_state.get(uses, 0)}", **options), st.form(key, border=False):
        yield
        st.form_submit_button(button, type="primary", on_click=session.callback(do_and_close, key))
        session.show_refusal(key)


def key_of(name: str) -> str:
    """A planner's own text as part of a widget's key, which also becomes a CSS class."""
    return name.encode(errors="replace").hex()


def gcj02_switch(label: str, **options: Any) -> bool:
    """A switch for the shifted coordinates of Chinese map services. Returns whether it is on."""
    return st.toggle(label, help="As Chinese map services give them, such as Amap and Tencent.", **options)


def change_chip(figure: str, change: str | None) -> str:
    """The HTML of a figure's change, coloured by whether it is for the better."""
    if not change:
        return ""
    mood = "good" if change.startswith("+") == (figure in _HIGHER_IS_BETTER) else "bad"
    mood = mood if figure in _LOWER_IS_BETTER | _HIGHER_IS_BETTER else "neutral"
    return f'<span class="trbot-change trbot-{mood}">{html_text(change)}</span>'


def table(content: Table, height: Height = "content", rows: Sequence[int] | None = None, **options: Any) -> None:
    """A report's table as a grid that can be sorted. `rows` gives their order; `options` go to `st.dataframe`."""
    import pandas as pd  # slow to import, and the first screen has no table

    numbers = {column.title: column.printf for column in content.columns if column.printf}
    config = {title: st.column_config.NumberColumn(format=printf) for title, printf in numbers.items()}
    frame = pd.DataFrame(content.as_columns())
    frame = frame if rows is None else frame.iloc[list(rows)].reset_index(drop=True)
    st.dataframe(frame, hide_index=True, column_config=config, height=height, placeholder="", **options)


def prose_table(content: Table) -> None:
    """A report's table as HTML, for cells that hold sentences, which a grid would cut off."""
    head = "".join(f"<th>{html_text(column.title)}</th>" for column in content.columns)
    rows = ("".join(map(cell, row)) for row in content.text_rows())
    st.html(f'<table class="trbot-prose"><tr>{head}</tr>{"".join(f"<tr>{row}</tr>" for row in rows)}</table>')


def cell(text: str) -> str:
    """The HTML of a table's cell."""
    return f"<td{' class=trbot-short' if len(text) <= _SHORT_CELL else ''}>{html_text(text)}</td>"


def chart(figure: object, key: str, **options: Any) -> Any:
    """Draw a Plotly figure, and return what is selected in it."""
    return st.plotly_chart(figure, theme=None, key=key, config=_CHART_CONFIG, **options)


def job_progress(
    workspace: Workspace, kind: JobKind, stop_label: str, more: Callable[[Job], None] | None = None
) -> None:
    """A live bar and a way to stop, while a job of this kind runs; its error, if the last one failed."""
    job = workspace.jobs.get(kind)
    if job and job.running:
        st.fragment(_progress, run_every=polling_seconds(workspace, _PROGRESS_EVERY))(job, kind, stop_label, more)
    elif job and job.error:
        st.error(literal(job.error), icon=":material/error:")


def polling_seconds(workspace: Workspace, usual: float) -> float:
    """How often to draw a job's progress. A large day's jobs are long, and need the processor themselves."""
    return usual * max(1, len(workspace.scenario.orders) / _ORDERS_AT_USUAL_PACE)


def _progress(job: Job, kind: JobKind, stop_label: str, more: Callable[[Job], None] | None) -> None:
    stopping = job.stop_requested.is_set()
    note("Stopping" if stopping else job.message)
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.progress(min(max(job.fraction, 0.0), 1.0))
        st.button(
            "Stop", key=f"stop-{kind}", icon=":material/stop_circle:", help=stop_label, on_click=job.stop_requested.set
        )
    if more:
        more(job)
