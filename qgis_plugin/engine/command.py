"""Running one of the engine's commands, and passing on what it says."""

from __future__ import annotations

import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Protocol

from ..errors import JobError
from .child import run_child
from .listener import Listener

BAD_INPUT = 2
# With a whole answer, whose `faults` say which.
RULE_BROKEN = 3
# By SIGKILL, as a child of ours or behind a shell.
KILLED = (-9, 137)


class Engine(Protocol):
    def run(
        self, arguments: Sequence[str | Path], listener: Listener, stop_file: Path | None = None
    ) -> dict[str, Any]:
        """Return the object that `--json` printed, if any. A failure raises JobError in its own words."""


@dataclass(frozen=True)
class ColdEngine:
    """A new process for each command, so that several can run at once."""

    program: Path

    def run(
        self, arguments: Sequence[str | Path], listener: Listener, stop_file: Path | None = None
    ) -> dict[str, Any]:
        transcript = Transcript(listener)
        code = run_child([self.program, *arguments], transcript.hear, ticker(listener, stop_file))
        return transcript.outcome(code)


def ticker(listener: Listener, stop_file: Path | None) -> Callable[[], None]:
    def tick() -> None:
        listener.raise_if_cancelled()
        if stop_file and listener.should_stop():
            stop_file.touch()

    return tick


class Transcript:
    """What the engine says during one command."""

    def __init__(self, listener: Listener) -> None:
        # A warm engine says this, where a cold one would exit with it.
        self.code: int | None = None
        self._answer: dict[str, Any] = {}
        self._listener = listener
        self._errors: list[str] = []
        self._prose: list[str] = []

    def hear(self, line: str) -> None:
        try:
            message = json.loads(line)
        except ValueError:
            message = None
        if not isinstance(message, dict):
            self._prose.append(line)
        elif "event" not in message:
            self._answer = message
        elif message["event"] == "progress":
            self._listener.progress(message["stage"], message.get("done"), message.get("best_cost"))
        elif message["event"] == "note":
            self._listener.note(message["text"])
        elif message["event"] == "error":
            self._errors.append(message["text"])
        elif message["event"] == "done":
            self.code = message["code"]

    def outcome(self, code: int) -> dict[str, Any]:
        # A study answers in full although some of its scenarios had bad input.
        if code and not (code in (BAD_INPUT, RULE_BROKEN) and self._answer):
            raise self.failure(code)
        return self._answer

    def failure(self, code: int) -> JobError:
        if code == BAD_INPUT and (self._errors or self._prose):
            return JobError("\n".join(self._errors or self._prose))
        cause = " The system does that when memory runs out." if code in KILLED else ""
        headline = self._errors or [f"The engine stopped unexpectedly, with exit code {code}.{cause}"]
        return JobError("\n".join([*headline, *self._prose]))
