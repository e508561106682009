"""The plans that the panel has shown, for undoing. Each has a file of its own, which is never changed."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from pathlib import Path
from types import MappingProxyType
from typing import Any, NamedTuple

from .inputs import Inputs

MOST_STEPS = 100


class Step(NamedTuple):
    plan: Path
    # What led to it, as a sentence or two.
    story: str = ""
    # Vehicles and trips.
    locks: tuple[str, ...] = ()
    # The vehicle that the user has chosen for a customer.
    moves: Mapping[str, str] = MappingProxyType({})
    # None until it is known what the plan should be compared with.
    inputs: Inputs | None = None


class History:
    def __init__(self) -> None:
        self._done: list[Step] = []
        self._undone: list[Step] = []

    @property
    def current(self) -> Step | None:
        return self._done[-1] if self._done else None

    @property
    def previous(self) -> Step | None:
        return self._done[-2] if len(self._done) > 1 else None

    @property
    def next(self) -> Step | None:
        return self._undone[-1] if self._undone else None

    def add(self, step: Step) -> None:
        self._done, self._undone = [*self._done, step][-MOST_STEPS:], []

    def amend(self, step: Step) -> None:
        self._done[-1] = step

    def undo(self) -> None:
        self._undone.append(self._done.pop())

    def redo(self) -> None:
        self._done.append(self._undone.pop())

    def state(self, relative: Callable[[str], str]) -> list[Any]:
        return [
            (relative(str(plan)), story, locks, dict(moves), inputs)
            for plan, story, locks, moves, inputs in self._done
        ]

    def restore(self, state: list[Any], absolute: Callable[[str], str]) -> None:
        self._undone = []
        self._done = [
            Step(Path(absolute(plan)), story, tuple(locks), moves, inputs and Inputs(*inputs))
            for plan, story, locks, moves, inputs in state
        ]
