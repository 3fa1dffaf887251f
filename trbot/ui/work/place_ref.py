"""Naming a depot, an order, a stop or a closure across edits."""

from dataclasses import dataclass
from typing import Literal

from trbot.streets import Closure

Kind = Literal["depot", "order", "stop", "closure"]


@dataclass(frozen=True)
class Ref:
    """A thing on the map. A depot's `id` is its index in `Scenario.depots`."""

    kind: Kind
    id: str

    def __str__(self) -> str:
        return f"{self.kind} {self.id}" if self.kind in ("order", "stop") else f"a {self.kind}"


def depot_ref(index: int) -> Ref:
    """The depot with this index."""
    return Ref("depot", str(index))


def closure_ref(closure: Closure) -> Ref:
    """The closure of this stretch of street, whoever it is closed to."""
    return Ref("closure", f"{closure.way}/{closure.start}/{closure.end}")


DEPOT = depot_ref(0)  # the main one
