"""What is picked in a plan, and the moves by hand that are proposed for it and taken."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Literal

from trbot import editing
from trbot.errors import InputError
from trbot.report.tour_parts import Call
from trbot.report.tours import tours
from trbot.scenario import PlannedDay, TruckId
from trbot.ui.work.state import Solved, UndoStep
from trbot.ui.work.workspace import Workspace

Move = Callable[[PlannedDay], editing.Preview]

_OUTDATED = "The plan has changed since this move was worked out. Make the move again."


@dataclass(frozen=True)
class Picked:
    """Some orders or one stop, by id, or one truck, by label. With no `ids`, nothing is picked."""

    kind: Literal["orders", "stop", "truck"] = "orders"
    ids: tuple[str, ...] = ()

    @classmethod
    def orders(cls, ids: Iterable[str]) -> "Picked":
        """These orders."""
        return cls("orders", tuple(ids))

    def within(self, planned: PlannedDay) -> "Picked":
        """The part that still exists in this plan's day."""
        if self.kind == "orders":
            known = {order.id for order in planned.scenario.orders}
        elif self.kind == "stop":
            known = {site.id for site in planned.day.sites}
        else:
            known = {truck.label for truck in editing.trucks_of(planned.scenario)}
        ids = tuple(name for name in self.ids if name in known)
        return Picked(self.kind, ids) if ids else Picked()

    def orders_in(self, planned: PlannedDay) -> tuple[str, ...]:
        """The ids of the picked orders, or of those that the picked stop or truck serves."""
        if self.kind == "stop":
            return tuple(editing.stop_card(planned, self.ids[0]).orders)
        if self.kind == "truck":
            return tuple(editing.truck_card(planned, truck_called(planned, self.ids[0])).orders)
        return self.ids


@dataclass(frozen=True)
class Proposal:
    """A move that is shown and not yet taken. It holds only as long as the workspace is at `step`."""

    step: UndoStep
    preview: editing.Preview


def truck_called(planned: PlannedDay, label: str) -> TruckId:
    """The truck with this label. Raises `InputError` if the fleet has none."""
    for truck in editing.trucks_of(planned.scenario):
        if truck.label == label:
            return truck
    raise InputError(f"The fleet no longer has {label}.")


def truck_labels(planned: PlannedDay) -> list[str]:
    """The labels of the trucks that go out, in the plan's order."""
    return [tour.label for tour in tours(planned)]


def calls_of(planned: PlannedDay, truck: TruckId) -> tuple[Call, ...]:
    """A truck's stops and reloads, at the positions that `editing.move_stop` takes."""
    return next((tour.calls[1:-1] for tour in tours(planned) if tour.label == truck.label), ())


def hindrance(workspace: Workspace) -> str:
    """Why the plan cannot be changed by hand just now, or an empty text."""
    if workspace.running("plan"):
        return "Wait for the search, or stop it, to change the plan by hand."
    return "" if workspace.step.is_planned else "Plan the day first: its inputs have changed."


def propose(workspace: Workspace, move: Move) -> Proposal:
    """Work out a move on the current plan, and change nothing."""
    step = workspace.step
    return Proposal(step, move(_changeable(workspace)))


def dropped_move(picked: Picked, drop: Mapping[str, Any]) -> Move:
    """The move that a drag on the map stands for. `drop` names a truck, and for a stop two stop numbers from 1."""

    def move(planned: PlannedDay) -> editing.Preview:
        truck = truck_called(planned, drop["truck"])
        if "stops" in drop:
            numbers = [call.number for call in calls_of(planned, truck)]
            if not set(drop["stops"]) <= set(numbers):
                raise InputError(_OUTDATED)
            return editing.move_stop(planned, truck, *map(numbers.index, drop["stops"]))
        return editing.move_to_truck(planned, picked.ids, truck)

    return move


def take(workspace: Workspace, proposal: Proposal) -> None:
    """Make a proposed move, as one undo step. Raises `InputError` if the plan has changed since."""
    with workspace.lock:
        if proposal.step is not workspace.step or proposal.preview.planned is None:
            raise InputError(_OUTDATED)
        workspace.adopt(proposal.preview.label, Solved.of(proposal.preview.planned))


def change_pins(workspace: Workspace, label: str, change: Callable[[PlannedDay], PlannedDay]) -> None:
    """Pin, lock or release, as one undo step. The routes stay as they are."""
    with workspace.lock:
        changed = change(_changeable(workspace))
        workspace.open(label, changed.scenario, Solved.of(changed), workspace.baseline)


def _changeable(workspace: Workspace) -> PlannedDay:
    planned = workspace.planned
    if (reason := hindrance(workspace)) or planned is None:
        raise InputError(reason or "There is no plan yet.")
    return planned
