"""One browser tab: whose workspace it shows, and what it has to tell them."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from trbot.ui import identity
from trbot.ui.markdown import literal
from trbot.ui.work.jobs import message_of
from trbot.ui.work.open_workspaces import workspace_for
from trbot.ui.work.workspace import Workspace


def token() -> str:
    """The token of this tab's browser, from its cookie."""
    if "token" not in st.session_state:
        st.session_state.token = identity.token_from(st.context.cookies.get(identity.COOKIE))
    return str(st.session_state.token)


def current_workspace() -> Workspace:
    """The workspace of this tab's browser."""
    return workspace_for(token())


def is_dark() -> bool:
    """Whether this tab shows the dark theme."""
    return st.context.theme.type == "dark"


def attempt(action: Callable[..., object], *arguments: Any, shown_at: str | None = None) -> bool:
    """Call `action` and return whether it worked. Its error shows at `show_refusal(shown_at)`, or else as a toast."""
    try:
        action(*arguments)
    except Exception as error:
        if shown_at:
            leave_refusal(shown_at, message_of(error))
        else:
            tell(message_of(error), is_refusal=True)
        return False
    return True


def callback(action: Callable[[], object], shown_at: str | None = None) -> Callable[[], None]:
    """`attempt`, for a widget to call."""

    def call() -> None:
        attempt(action, shown_at=shown_at)

    return call


def leave_refusal(place: str, message: str) -> None:
    """Leave an error in plain text for `show_refusal(place)` to draw."""
    st.session_state[f"refusal:{place}"] = message


def refusal_at(place: str) -> str:
    """The error that waits to be drawn at this place, or an empty text."""
    return str(st.session_state.get(f"refusal:{place}", ""))


def show_refusal(place: str) -> None:
    """Draw the error that `attempt` last left for this place, if any."""
    if message := st.session_state.pop(f"refusal:{place}", None):
        st.error(literal(message), icon=":material/error:")


def tell(message: str, *, is_refusal: bool = False) -> None:
    """Queue plain text, to show as a toast when the page is next drawn."""
    st.session_state.setdefault("messages", []).append((message, is_refusal))


def show_messages() -> None:
    """Show the queued toasts."""
    for message, is_refusal in st.session_state.pop("messages", []):
        icon = ":red[:material/error:]" if is_refusal else ":green[:material/check_circle:]"
        st.toast(f"{icon} {literal(message)}", duration="long" if is_refusal else "short")
