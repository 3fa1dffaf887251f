"""The card of what is picked in the plan: its facts, what can be done, and the preview of a move."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any

import streamlit as st

from trbot import editing
from trbot.report import html_text
from trbot.report.formatting import counted
from trbot.report.tour_parts import Call
from trbot.scenario import PlannedDay, TruckId
from trbot.ui import session, widgets
from trbot.ui.markdown import literal
from trbot.ui.views import picking
from trbot.ui.work import picks
from trbot.ui.work.picks import Move, Picked, Proposal
from trbot.ui.work.workspace import Workspace

_LOCKED = [("Locked", "The whole route stays as it is.")]
_MOST_LISTED = 40  # orders of a group or a stop; the Orders tab has them all


def card(workspace: Workspace, planned: PlannedDay, chosen: Picked) -> None:
    """Draw the card of the picked orders, stop or truck."""
    if chosen.kind == "truck":
        _truck(workspace, planned, picks.truck_called(planned, chosen.ids[0]))
    elif chosen.kind == "stop":
        _stop(workspace, planned, chosen.ids[0])
    else:
        _orders(workspace, planned, chosen.ids)


def _orders(workspace: Workspace, planned: PlannedDay, ids: Sequence[str]) -> None:
    cards = [editing.order_card(planned, order) for order in ids]
    if len(cards) == 1:
        can_act = _head(workspace, cards[0].title, [*cards[0].facts, *_LOCKED * cards[0].locked])
    else:
        trucks = [each.truck.label if each.truck else "No truck" for each in cards]
        facts = [(truck, counted(trucks.count(truck), "order")) for truck in sorted(set(trucks))]
        can_act = _head(workspace, counted(len(cards), "order"), facts)
    if can_act:
        with st.container(key="card-actions", horizontal=True, gap="xsmall"):
            _order_actions(workspace, planned, ids, cards)
        if len(cards) == 1 and cards[0].truck:
            _why_this_truck(workspace, planned, ids[0])
    if len(cards) > 1:
        _order_links(ids)


def _order_actions(
    workspace: Workspace, planned: PlannedDay, ids: Sequence[str], cards: Sequence[editing.OrderCard]
) -> None:
    others = [truck for truck in editing.trucks_of(planned.scenario) if any(each.truck != truck for each in cards)]
    _choice(workspace, "Move to a truck", {truck.label: partial(_to_truck, ids, truck) for truck in others})
    for by, label in (("driver", "Give to the driver"), ("robot", "Give to a robot")):
        if any(each.truck and each.by != by and by in each.may_go_by for each in cards):
            _move_button(workspace, label, partial(_give, ids, by))
    if held := [order for order, each in zip(ids, cards, strict=True) if each.held_back]:
        _move_button(workspace, "Bring back", lambda now: editing.bring_back(now, held))
    if len(held) < len(ids):
        _move_button(workspace, "Leave out", lambda now: editing.leave_out(now, ids))
    served = [order for order, each in zip(ids, cards, strict=True) if each.truck]
    what = f"order {ids[0]}" if len(ids) == 1 else counted(len(ids), "order")
    if any(each.truck and not each.pinned for each in cards):
        _pin_button(workspace, "Pin", f"pinning {what}", lambda now: editing.pin_orders(now, served))
    if any(each.pinned for each in cards):
        _pin_button(workspace, "Unpin", f"unpinning {what}", lambda now: editing.unpin_orders(now, ids))


def _to_truck(ids: Sequence[str], truck: TruckId, planned: PlannedDay) -> editing.Preview:
    return editing.move_to_truck(planned, ids, truck)


def _give(ids: Sequence[str], by: Any, planned: PlannedDay) -> editing.Preview:
    return editing.give_to(planned, ids, by)


def _why_this_truck(workspace: Workspace, planned: PlannedDay, order: str) -> None:
    fold = st.expander("Why this truck?", type="compact", key=f"why-{widgets.key_of(order)}", on_change="rerun")
    if fold.open:
        with fold:
            options = editing.why_this_truck(planned, order)
            _facts((option.truck.label, option.text) for option in options)


def _stop(workspace: Workspace, planned: PlannedDay, stop: str) -> None:
    shown = editing.stop_card(planned, stop)
    if _head(workspace, shown.title, shown.facts):
        for truck in shown.trucks:
            calls = picks.calls_of(planned, truck)
            for position in [position for position, call in enumerate(calls) if call.site.id == stop]:
                label = f"Move {truck.label}'s {_call_name(calls[position])}"
                _choice(workspace, label, _places_for(truck, calls, position), key=f"{truck.label} {position}")
    if shown.orders:
        label = f"Pick its {len(shown.orders):,} orders" if shown.orders[1:] else "Pick its order"
        st.button(label, on_click=picking.pick, args=[Picked.orders(shown.orders)], width="stretch")
        _order_links(shown.orders)


def _truck(workspace: Workspace, planned: PlannedDay, truck: TruckId) -> None:
    shown = editing.truck_card(planned, truck)
    if _head(workspace, shown.title, [*shown.facts, *_LOCKED * shown.locked]) and shown.orders:
        verb, change = ("Unlock", editing.unlock_route) if shown.locked else ("Lock", editing.lock_route)
        with st.container(key="card-actions", horizontal=True, gap="xsmall"):
            step = f"{verb.lower()}ing {truck.label}"
            _pin_button(workspace, f"{verb} the route", step, lambda now: change(now, truck))
            st.button("Pick its orders", on_click=picking.pick, args=[Picked.orders(shown.orders)])
    if calls := picks.calls_of(planned, truck):
        widgets.note("Its stops. Open one to change their order.")
        with st.container(key="listed", gap=None):
            for position, call in enumerate(calls):
                label = literal(f"{call.number or 'Reload'} · {planned.day.clock(call.arrive)} · {call.place}")
                chosen = Picked("stop", (call.site.id,))
                st.button(label, key=f"route-stop-{position}", type="tertiary", on_click=picking.pick, args=[chosen])


def _call_name(call: Call) -> str:
    return f"stop {call.number}" if call.number else "reload"


def _places_for(truck: TruckId, calls: Sequence[Call], position: int) -> dict[str, Move]:
    """Every other place in the route for the stop at `position`."""

    def move(new_position: int, planned: PlannedDay) -> editing.Preview:
        return editing.move_stop(planned, truck, position, new_position)

    return {
        f"{'Before' if other < position else 'After'} {_call_name(call)}, {call.place}": partial(move, other)
        for other, call in enumerate(calls)
        if other != position
    }


def _head(workspace: Workspace, title: str, facts: Iterable[tuple[str, str]]) -> bool:
    """Draw a card's title, any proposed move and the facts. Returns whether to offer actions under them."""
    with st.container(horizontal=True, wrap=False, gap="xsmall"):
        widgets.section(title)
        st.button("Close", key="close-card", type="tertiary", on_click=picking.pick, args=[Picked()])
    waiting = picking.proposal(workspace)
    with widgets.slot():
        if waiting:
            _preview(workspace, waiting)
    _facts(facts)
    if reason := picks.hindrance(workspace):
        widgets.note(reason)
    return not reason


def _preview(workspace: Workspace, waiting: Proposal) -> None:
    preview = waiting.preview
    with st.container(key="card-refusal" if preview.refusal else "card-preview", border=True, gap="xsmall"):
        if preview.refusal:
            widgets.section("That breaks a rule", f"{preview.refusal} Nothing was changed.")
        else:
            widgets.section(preview.label, preview.text)
            others = preview.changes.summary if preview.changes and preview.changes.moved else ""
            if preview.times or others:
                widgets.note(f"{preview.times} {others}".strip())
        with st.container(horizontal=True, gap="xsmall"):
            if not preview.refusal:
                widgets.action("Take the move", partial(picking.take_proposal, workspace, waiting), type="primary")
            st.button("Understood" if preview.refusal else "Cancel", on_click=picking.drop_proposal)


def _facts(facts: Iterable[tuple[str, str]]) -> None:
    rows = "".join(f"<tr><th>{html_text(label)}</th><td>{html_text(text)}</td></tr>" for label, text in facts)
    st.html(f'<table class="trbot-facts">{rows}</table>')


def _order_links(ids: Sequence[str]) -> None:
    with st.container(key="order-links", horizontal=True, gap="xsmall"):
        for order in ids[:_MOST_LISTED]:
            key, chosen = f"open-{widgets.key_of(order)}", Picked.orders([order])
            st.button(literal(order), key=key, type="tertiary", on_click=picking.pick, args=[chosen])


def _choice(workspace: Workspace, label: str, moves: dict[str, Move], key: str = "") -> None:
    """A list of moves. Choosing one proposes it, and the list is ready for another."""
    spoken, key = "Move this stop" if key else label, f"move-{widgets.key_of(key)}"

    def propose() -> None:
        name, st.session_state[key] = st.session_state[key], None
        if name in moves:
            picking.propose(workspace, moves[name])

    if moves:
        options: dict[str, Any] = {"placeholder": label, "label_visibility": "collapsed"}
        st.selectbox(spoken, moves, None, key=key, on_change=session.callback(propose), **options)


def _move_button(workspace: Workspace, label: str, move: Move) -> None:
    widgets.action(label, partial(picking.propose, workspace, move))


def _pin_button(workspace: Workspace, label: str, step: str, change: Callable[[PlannedDay], PlannedDay]) -> None:
    widgets.action(label, partial(picks.change_pins, workspace, step, change))
