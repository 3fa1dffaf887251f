"""The questions that an imported file raises, and how each of its columns is read."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

import streamlit as st

from trbot.report import html_text
from trbot.spreadsheets import ORDER_ROLES, STOP_ROLES, Imported, Question
from trbot.spreadsheets.column_doubts import OTHER_COLUMNS, doubtful_columns
from trbot.spreadsheets.fleet_columns import FLEET_ROLES
from trbot.spreadsheets.imported import NO_COLUMN
from trbot.ui import widgets
from trbot.ui.markdown import literal
from trbot.ui.work.imports import FileKind, Upload

_ROLES: dict[FileKind, Mapping[str, str]] = {
    "order": {"": "Keep as my own column"} | ORDER_ROLES,
    "stop": {"": "Not used"} | STOP_ROLES,
    "fleet": {"": "Not used"} | FLEET_ROLES,
}
_MOST_BUTTONS = 12  # a question with more answers shows its first two, and a list of all
_MOST_UNFOLDED = 12  # columns


def open_questions(upload: Upload, questions: Sequence[Question]) -> None:
    """Each open question, with a button for each answer."""
    if not questions:
        return
    with st.container(key="card-question", border=True):
        widgets.section(f"The file leaves {'one thing' if len(questions) == 1 else f'{len(questions)} things'} open")
        for number, question in enumerate(questions):
            st.html(f"<div>{html_text(question.text)}</div>")
            options = list(question.options.items())
            with st.container(horizontal=True, gap="xsmall"):
                for answer, label in options if len(options) <= _MOST_BUTTONS else options[:2]:
                    choose = partial(upload.answer, question.key, answer)
                    st.button(literal(label), key=f"answer-{number}-{answer}", on_click=choose)
                if len(options) > _MOST_BUTTONS:
                    _answer_list(upload, question, label_visibility="collapsed", placeholder="All the answers")
        if doubtful_columns(questions) > 1:
            choose = partial(upload.answer, OTHER_COLUMNS, NO_COLUMN)
            st.button("None of these columns matters for the plan", type="tertiary", on_click=choose)


def column_roles(upload: Upload, imported: Imported[Any]) -> None:
    """Each column with its role, to change. In a wide file those that are not used are folded away."""
    if imported.columns:
        widgets.section(
            "How each column was read", "Change any that is wrong. Your choices are remembered for such files."
        )
        is_wide = len(imported.columns) > _MOST_UNFOLDED
        folded = [number for number, column in enumerate(imported.columns) if is_wide and not column.role]
        _column_grid(upload, imported, [number for number in range(len(imported.columns)) if number not in folded])
        if folded:
            with st.expander(f"Columns that are not used ({len(folded)})"):
                _column_grid(upload, imported, folded)
    if imported.choices:
        with st.expander("Change an answer, a unit, a format or the encoding"):
            for question in imported.choices:
                _answer_list(upload, question)


def _answer_list(upload: Upload, question: Question, **look: Any) -> None:
    key, options = f"answer-list-{upload.turn}-{question.key}", list(question.options)
    st.selectbox(
        literal(question.text),
        options,
        index=options.index(question.chosen) if question.chosen in options else None,
        format_func=question.options.__getitem__,
        key=key,
        on_change=lambda: upload.answer(question.key, st.session_state[key]) if st.session_state[key] else None,
        **look,
    )


def _column_grid(upload: Upload, imported: Imported[Any], numbers: list[int]) -> None:
    roles, grid = _ROLES[upload.kind], st.grid(4, min_column_width=190)
    for number in numbers:
        column, key = imported.columns[number], f"role-{upload.turn}-{number}"
        with grid.container(gap="xxsmall"):
            st.html(f'<b class="trbot-clipped">{html_text(column.header)}</b>')
            st.selectbox(
                literal(f"Read {column.header} as"),
                roles,
                index=list(roles).index(column.role or ""),
                format_func=roles.__getitem__,
                key=key,
                label_visibility="collapsed",
                on_change=lambda key, header: upload.assign(header, st.session_state[key] or None, imported.columns),
                args=[key, column.header],
            )
            samples = f'<p class="trbot-note trbot-clipped">{html_text(" · ".join(column.samples))}</p>'
            st.html(samples + (f'<p class="trbot-note"><i>{html_text(column.note)}</i></p>' if column.note else ""))
