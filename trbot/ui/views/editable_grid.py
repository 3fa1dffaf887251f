"""A grid whose cells are edited in place, with buttons at the start of each row."""

import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import pandas as pd
import streamlit as st

from trbot.scenario import Scenario
from trbot.ui.markdown import literal
from trbot.ui.work.jobs import message_of
from trbot.ui.work.workspace import Workspace

TypedCells = Mapping[int, Mapping[str, Any]]  # by row, then by column

ROW_PIXELS = 30


@dataclass(frozen=True)
class GridColumn:
    """`config` is one of `st.column_config`. A column of buttons has the icons' names as its `cells`."""

    cells: Sequence[Any]
    config: Any


@dataclass
class _GridState:
    """A grid keeps showing what was typed into it. That is right only while nothing else changes the scenario."""

    generation: int = field(default_factory=time.time_ns)  # no grid of an earlier session had this key
    applied: dict[tuple[int, str], object] = field(default_factory=dict)
    scenario: Scenario | None = None
    refusal: str = ""

    def forget_typing(self) -> None:
        self.generation, self.applied, self.refusal = self.generation + 1, {}, ""


def button_column(key: str, icons: Sequence[str], on_click: Callable[[int], object]) -> GridColumn:
    """A narrow column of Material icons. `on_click` is given the index of the row."""

    def clicked() -> None:
        on_click(int(st.session_state[key]["row"]))

    config = st.column_config.ButtonColumn("", width=36, pinned=True, type="tertiary", key=key, on_click=clicked)
    return GridColumn([f":material/{icon}:" for icon in icons], config)


def editable_grid(
    workspace: Workspace,
    name: str,
    columns: Mapping[str, GridColumn],
    apply: Callable[[TypedCells], object],
    **options: Any,
) -> None:
    """Draw the grid, and hand newly typed cells to `apply`. Cells that it refuses stay as typed, under the reason."""
    state: _GridState = st.session_state.setdefault(f"edits-{name}", _GridState())
    was_hidden = f"grid-{name}-{state.generation}" not in st.session_state
    if (state.applied or state.refusal) and (was_hidden or state.scenario is not workspace.scenario):
        state.forget_typing()
    key = f"grid-{name}-{state.generation}"
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        if state.refusal:
            st.error(literal(f"Not taken yet. {state.refusal}"), icon=":material/error:")
            st.button("Discard", key=f"discard-{name}", on_click=state.forget_typing)
    st.data_editor(
        pd.DataFrame({title: column.cells for title, column in columns.items()}),
        key=key,
        column_config={title: column.config for title, column in columns.items()},
        hide_index=True,
        row_height=ROW_PIXELS,
        placeholder="",
        on_change=lambda: _apply_new_cells(workspace, state, st.session_state[key]["edited_rows"], apply),
        **options,
    )


def _apply_new_cells(
    workspace: Workspace, state: _GridState, edited: TypedCells, apply: Callable[[TypedCells], object]
) -> None:
    """The grid reports every cell ever typed into it; only those that have not been applied yet are."""
    typed = {(int(row), title): value for row, cells in edited.items() for title, value in cells.items()}
    new: dict[int, dict[str, object]] = {}
    for (row, title), value in typed.items():
        if (row, title) not in state.applied or state.applied[row, title] != value:
            new.setdefault(row, {})[title] = value
    try:
        if new:
            apply(new)
        state.applied, state.refusal = typed, ""
    except Exception as error:
        state.refusal = message_of(error)
    state.scenario = workspace.scenario
