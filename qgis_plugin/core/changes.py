"""Jobs on a plan that exists. Each blocks, so it belongs on a background thread."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from ..engine.command import Engine
from ..engine.listener import Listener
from ..errors import JobError, NoEngineError, RefusedError
from .stored import rows


@dataclass(frozen=True)
class Change:
    """What `replan` is asked, beside fitting the plan to its case."""

    # From a customer to a vehicle.
    moves: Mapping[str, str] = field(default_factory=dict)
    without: Sequence[str] = ()
    restore: Sequence[str] = ()
    locks: Sequence[str] = ()
    now: str = ""

    def flags(self) -> list[str]:
        return [
            *(f"--move={customer}={vehicle}" for customer, vehicle in self.moves.items()),
            *(f"--without={vehicle}" for vehicle in self.without),
            *(f"--restore={vehicle}" for vehicle in self.restore),
            *(f"--lock={name}" for name in self.locks),
            *([f"--now={self.now}"] if self.now else []),
        ]


def replan_keeping(
    earlier_moves: Mapping[str, str],
    change: Change,
    run: Callable[[list[str]], dict[str, Any]],
) -> tuple[dict[str, Any], dict[str, str]]:
    """Ask for the user's earlier moves again, or the search would undo those that cost much.

    One that can no longer be, as when its order is cancelled, is given up. `run` takes the flags. Returns its
    answer, and the moves that hold.
    """
    kept = {customer: vehicle for customer, vehicle in earlier_moves.items() if customer not in change.moves}
    while True:
        moves = {**kept, **change.moves}
        try:
            return run(replace(change, moves=moves).flags()), moves
        except NoEngineError:
            raise
        except JobError as error:
            possible = {name: to for name, to in kept.items() if f"Moving {name} to {to}" not in str(error)}
            if possible == kept:
                raise RefusedError(str(error)) from error
            kept = possible


def stress_plan(
    engine: Engine, plan: Path, flags: Sequence[str], output: Path, listener: Listener
) -> dict[str, Any]:
    return engine.run(["stress", plan, *flags, f"--output={output}", "--json", "--progress=json"], listener)


def locks_in(new: Path, old: Path, locks: Sequence[str]) -> tuple[str, ...]:
    """What the locks are called in a newer plan. A trip's number falls when an earlier trip is emptied."""
    if not locks:
        return ()
    before, after = _trips_of_customers(old), _trips_of_customers(new)
    renamed = {trip: after[customer] for customer, trip in before.items() if customer in after}
    # A trip whose customers have all gone is no more, though another may bear its number.
    emptied = set(before.values()) - set(renamed)
    names = {row[key] for row in rows(new, "routes") for key in ("vehicle", "route_id")}
    kept = (renamed.get(name, name) for name in locks if name not in emptied)
    return tuple(name for name in kept if name in names)


def _trips_of_customers(plan: Path) -> dict[str, str]:
    return {row["place"]: row["route_id"] for row in rows(plan, "stops", "role = 'customer'")}
