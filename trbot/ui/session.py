"""One browser tab: whose workspace it shows, and what it has to tell them."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from trbot.ui import identity
from trbot.ui.markdown import literal
from trbot.ui.work.jobs import message_of
from trbot.ui.work.workspace import Workspace, workspace_for


def token() -> str:
    if "token" not in st.session_state:
        st.session_state.token = identity.token_from(st.context.cookies.get(identity.COOKIE))
    return str(st.session_state.token)


def current_workspace() -> Workspace:
    return workspace_for(token())


def is_dark() -> bool:
    return st.context.theme.type == "dark"


def attempt(action: Callable[..., object], *arguments: Any, shown_at: str | None = None) -> bool:
    """Do what the planner asked. A refusal appears where `show_refusal(shown_at)` stands, or else floats by."""
    try:
        action(*arguments)
    except Exception as error:
        if shown_at:
            st.session_state[f"refusal:{shown_at}"] = message_of(error)
        else:
            tell(message_of(error), is_refusal=True)
        return False
    return True


def callback(action: Callable[[], object], shown_at: str | None = None) -> Callable[[], None]:
    """`attempt`, for a widget to call."""

    def call() -> None:
        attempt(action, shown_at=shown_at)

    return call


def show_refusal(place: str) -> None:
    if message := st.session_state.pop(f"refusal:{place}", None):
        st.error(literal(message), icon=":material/error:")


def tell(message: str, *, is_refusal: bool = False) -> None:
    """Plain text, shown in passing when the page is next drawn."""
    st.session_state.setdefault("messages", []).append((message, is_refusal))


def show_messages() -> None:
    for message, is_refusal in st.session_state.pop("messages", []):
        icon = ":red[:material/error:]" if is_refusal else ":green[:material/check_circle:]"
        st.toast(f"{icon} {literal(message)}", duration="long" if is_refusal else "short")
