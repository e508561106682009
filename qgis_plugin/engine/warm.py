"""The panel's engine: one `mftw-gis serve` that stays alive, with its libraries, roads and matrices."""

from __future__ import annotations

import contextlib
import json
import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from ..errors import CancelledError, NoEngineError
from .child import TICK_SECONDS, Child, clean_environment
from .command import BAD_INPUT, RULE_BROKEN, Transcript, ticker
from .listener import Listener
from .locate import Whereabouts, find_engine


class WarmEngine:
    """Any thread may ask, and they take turns. The process starts when needed, and again if it has died."""

    def __init__(self, whereabouts: Callable[[], Whereabouts]) -> None:
        self._whereabouts = whereabouts
        self._turn = threading.Lock()
        self._child: Child | None = None
        self._program = Path()
        self._started_with: object = None
        self._closed = False

    def start(self, listener: Listener) -> Path:
        """Look for the engine afresh, and return its program once it listens."""
        with self._my_turn(listener):
            self._end()
            self._running(listener)
            return self._program

    def run(
        self, arguments: Sequence[str | Path], listener: Listener, stop_file: Path | None = None
    ) -> dict[str, Any]:
        return self._ask({"run": [str(word) for word in arguments]}, listener, stop_file)

    def match(
        self,
        layer: str,
        table: Mapping[str, list[str]],
        fields: Mapping[str, str],
        constants: Mapping[str, str],
        listener: Listener,
    ) -> dict[str, list[str]]:
        """The columns of `table` that the engine would take for each field, given the user's choices."""
        stated = {f"{layer}.{field}": value for field, value in constants.items()}
        question = {"layer": layer, "table": table, "fields": fields, "constants": stated}
        return self._ask({"match": question}, listener)["columns"]

    @contextlib.contextmanager
    def paused(self, listener: Listener) -> Iterator[None]:
        """No process runs meanwhile, so its files can be replaced."""
        with self._my_turn(listener):
            self._end()
            yield

    def close(self) -> None:
        """Return once the process has gone. No other will start."""
        self._closed = True
        with self._turn:
            self._end()

    def _ask(self, request: object, listener: Listener, stop_file: Path | None = None) -> dict[str, Any]:
        with self._my_turn(listener):
            child, transcript = self._running(listener), Transcript(listener)
            child.tell(json.dumps(request))
            if not self._hear_out(child, transcript, ticker(listener, stop_file)):
                raise transcript.failure(child.end())
            if transcript.code not in (0, BAD_INPUT, RULE_BROKEN):
                # After a bug, nothing that it remembers is to be trusted.
                self._end()
            return transcript.outcome(transcript.code or 0)

    def _running(self, listener: Listener) -> Child:
        if self._child and self._child.is_alive() and self._started_with == self._circumstances():
            return self._child
        self._end()
        listener.progress("Starting the engine")
        self._program = find_engine(self._whereabouts(), listener)
        self._started_with = self._circumstances()
        child = self._child = Child([self._program, "serve"], listens=True)
        greeting = Transcript(listener)
        if self._hear_out(child, greeting, listener.raise_if_cancelled):
            return child
        if (code := child.end()) == BAD_INPUT:
            raise NoEngineError(
                f"The engine at {self._program} is older than this plugin. Install the one that it brings."
            )
        raise greeting.failure(code)

    def _circumstances(self) -> object:
        """When any of these changes, a new process would not be the one that runs."""
        installed_at = self._program.stat().st_mtime_ns if self._program.is_file() else None
        return self._whereabouts(), clean_environment(), installed_at

    def _hear_out(self, child: Child, transcript: Transcript, tick: Callable[[], None]) -> bool:
        """False if the process ends before its answer does."""

        def watch() -> None:
            self._raise_if_closed()
            tick()

        return child.follow(transcript.hear, watch, until=lambda: transcript.code is not None)

    @contextlib.contextmanager
    def _my_turn(self, listener: Listener) -> Iterator[None]:
        while not self._turn.acquire(timeout=TICK_SECONDS):
            listener.raise_if_cancelled()
        try:
            self._raise_if_closed()
            listener.raise_if_cancelled()
            yield
        finally:
            self._turn.release()

    def _raise_if_closed(self) -> None:
        if self._closed:
            raise CancelledError

    def _end(self) -> None:
        if self._child is not None:
            self._child.end()
            self._child = None
