"""The fields of the fleet and its costs."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from typing import Any

import streamlit as st

from trbot.report import html_text
from trbot.report.formatting import counted
from trbot.report.table import titled
from trbot.scenario import RANGES
from trbot.ui import session, widgets
from trbot.ui.markdown import literal
from trbot.ui.work.fit import findings
from trbot.ui.work.setting_edits import set_setting, set_typed, typed_form, unit_of
from trbot.ui.work.workspace import Workspace


class Card:
    """A group of settings. What is typed wrongly is explained at its foot."""

    def __init__(self, workspace: Workspace, title: str) -> None:
        self._workspace, self._settings, self._title = workspace, workspace.scenario.settings, title

    def numbers(self, **labels: str | tuple[str, str]) -> None:
        """A row of fields, each named by its setting and given a label, or a label and a longer explanation."""
        with st.container(horizontal=True, gap="xsmall", wrap=False, vertical_alignment="bottom"):
            for name, label in labels.items():
                self._number(name, *((label, None) if isinstance(label, str) else label))

    def choice(self, name: str, label: str, options: Mapping[Any, str], about: str) -> None:
        self._field(st.selectbox, name, label, options=options, format_func=options.get, help=about, filter_mode=None)

    def switch(self, name: str, label: str, about: str) -> None:
        self._field(st.toggle, name, label, help=about)

    def currency(self) -> None:
        self._field(st.text_input, "currency", "Currency", max_chars=8, help="A sign or a code. Nothing is converted.")

    def _number(self, name: str, label: str, about: str | None) -> None:
        allowed = RANGES[name]
        if allowed.whole:
            self._field(
                st.number_input, name, label, min_value=int(allowed.low), max_value=int(allowed.high), help=about
            )
            return
        # A browser's number field drops a decimal comma unseen, and would read 2,5 as 25.
        unit = literal(unit_of(self._settings, name)).replace("\\/", "/")  # a screen reader would speak the backslash
        label, text = titled(label, unit), typed_form(self._settings, name)
        apply = partial(set_typed, self._workspace, name)
        widgets.bound(st.text_input, label, f"set-{name}", text, apply, shown_at=self._title, help=about)

    def _field(self, widget: Callable[..., object], name: str, label: str, **options: Any) -> None:
        value, apply = getattr(self._settings, name), partial(set_setting, self._workspace, name)
        widgets.bound(widget, label, f"set-{name}", value, apply, shown_at=self._title, **options)


@contextmanager
def card(workspace: Workspace, title: str, about: str) -> Iterator[Card]:
    with st.container(key=f"card-{title}", border=True, gap="xsmall", height="stretch"):
        widgets.section(title, about)
        yield Card(workspace, title)
        session.show_refusal(title)


def fit(workspace: Workspace) -> None:
    items = [
        f'<li class="trbot-{"trouble" if found.is_trouble else "fine"}">{html_text(found.text)}</li>'
        for found in findings(workspace.scenario)
    ]
    if items:
        with st.container(key="card-fit", border=True, gap="xsmall"):
            widgets.section(f"How this fits your {counted(len(workspace.scenario.orders), 'order')}")
            st.html(f'<ul class="trbot-findings">{"".join(items)}</ul>')
