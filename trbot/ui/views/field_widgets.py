"""The widget for a declared setting or attribute, chosen by its `FieldSpec`."""

import datetime
from collections.abc import Callable
from typing import Any

import streamlit as st

from trbot.report.table import titled
from trbot.scenario import FieldSpec
from trbot.spreadsheets.typed_fields import parse_field, typed_form
from trbot.ui import widgets
from trbot.ui.markdown import literal


def declared_field(
    spec: FieldSpec, key: str, value: Any, apply: Callable[[Any], object], currency: str, shown_at: str
) -> None:
    """Draw a field that shows `value`, and hands each checked new value to `apply`. Errors go to `shown_at`."""
    options: dict[str, Any] = {"shown_at": shown_at, "help": literal(spec.help) or None}
    if spec.type == "switch":
        widgets.bound(st.toggle, label_of(spec, currency), key, value, apply, **options)
    elif spec.type == "choice":
        labels = {choice: label[:1].upper() + label[1:] for choice, label in spec.choices.items()}
        options |= {"options": labels, "format_func": labels.get, "filter_mode": None}
        widgets.bound(st.selectbox, label_of(spec, currency), key, str(value), apply, **options)
    elif spec.type == "date":
        _date_field(spec, key, value, apply, options)
    else:
        # Numbers too are typed as text: a browser's number field drops a decimal comma unseen, and reads 2,5 as 25.
        def read(text: str) -> None:
            apply(parse_field(spec, text, currency))

        text, placeholder = typed_form(spec, value), spec.none_label or None
        widgets.bound(st.text_input, label_of(spec, currency), key, text, read, placeholder=placeholder, **options)


def label_of(spec: FieldSpec, currency: str) -> str:
    """A field's label with its unit, as Markdown."""
    # Only the planner's own text is escaped, since a screen reader speaks the backslashes.
    return titled(spec.label, spec.unit.format(currency=literal(currency)))


def _date_field(
    spec: FieldSpec, key: str, value: datetime.date | None, apply: Callable[[Any], object], options: dict[str, Any]
) -> None:
    # Only a date field that was created empty can be emptied again.
    def date_input(label: str, *, value: object, **arguments: Any) -> None:
        st.date_input(label, None, **arguments)

    options |= {"min_value": datetime.date(int(spec.low), 1, 1), "max_value": datetime.date(int(spec.high), 12, 31)}
    options["help"] = literal(f"{spec.help} With {spec.none_label}.")
    widgets.bound(date_input, spec.label, key, value, apply, format="YYYY-MM-DD", **options)
