"""The ways of showing progress, and of being told to stop."""

import json
import math
import os
import re
import sys
import threading
import time
from pathlib import Path

import click

from mftw_gis import Monitor

_SECONDS_BETWEEN_EVENTS = 0.1
_STOPPING = "Finishing with the best plan so far. Press Ctrl-C again to quit without it."
# How the library's stages of downloading begin.
_DOWNLOADING = "Downloading"


def printable(text: str) -> str:
    """Ids come from users' files, and a control character in one would steer the terminal."""
    return re.sub(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]", "?", text)


def emit(**event: object) -> None:
    click.echo(json.dumps(event), err=True)


class TerminalMonitor(Monitor):
    """Shows notes but no progress, and stops the search on Ctrl-C or when the stop file appears."""

    def __init__(self, stop_file: Path | None = None) -> None:
        self._stop_file = stop_file
        self._interrupted = False
        self._searching = False
        self._downloading = False
        # The notes that have been shown, which the closing table need not repeat.
        self.told: set[str] = set()

    @property
    def stopped(self) -> bool:
        # Unlike Path.exists, this never raises in the middle of a search.
        asked = self._stop_file is not None and os.path.exists(self._stop_file)  # noqa: PTH110
        return self._interrupted or asked

    def should_stop(self) -> bool:
        self._searching |= not self._downloading
        return self.stopped

    def interrupt(self) -> None:
        """Ctrl-C ends the search; before there is one, in a download or pressed again, the command."""
        if self._interrupted or self._downloading or not self._searching:
            raise KeyboardInterrupt
        self._interrupted = True
        # This runs as a signal handler, perhaps in the middle of a write to the same stream.
        threading.Thread(target=self.note, args=[_STOPPING]).start()

    def progress(self, stage: str, done: float | None = None, best_cost: float | None = None) -> None:
        if best_cost is not None and not math.isfinite(best_cost):
            best_cost = None
        self._searching |= best_cost is not None
        self._downloading = stage.startswith(_DOWNLOADING)
        self._show(stage, done, best_cost)

    def note(self, text: str) -> None:
        self.told.add(text)
        click.secho(printable(text), err=True, dim=True)

    def close(self) -> None:
        """The work is over."""

    def _show(self, stage: str, done: float | None, best_cost: float | None) -> None:
        pass


class LineMonitor(TerminalMonitor):
    """A line for each stage, for logs."""

    _stage = ""

    def _show(self, stage: str, done: float | None, best_cost: float | None) -> None:
        if stage != self._stage:
            self._stage = stage
            click.echo(f"{printable(stage)}...", err=True)


class EventMonitor(TerminalMonitor):
    """A JSON object a line, for programs."""

    _stage = ""
    _shown_at = 0.0

    def note(self, text: str) -> None:
        emit(event="note", text=text)

    def _show(self, stage: str, done: float | None, best_cost: float | None) -> None:
        now = time.monotonic()
        if stage != self._stage or done == 1 or now - self._shown_at >= _SECONDS_BETWEEN_EVENTS:
            self._stage, self._shown_at = stage, now
            done, best_cost = (None if value is None else float(value) for value in (done, best_cost))
            emit(event="progress", stage=stage, done=done, best_cost=best_cost)


class BarMonitor(TerminalMonitor):
    """One live bar for the stage at hand, with the notes above it."""

    def __init__(self, stop_file: Path | None = None) -> None:
        from rich import progress
        from rich.console import Console

        super().__init__(stop_file)
        self._bars = progress.Progress(
            progress.TextColumn("{task.description}", markup=False),
            progress.BarColumn(bar_width=24),
            progress.TaskProgressColumn(),
            progress.TimeElapsedColumn(),
            progress.TextColumn("{task.fields[best]}"),
            console=Console(file=sys.stderr, markup=False, emoji=False, highlight=False),
            transient=True,
            redirect_stdout=False,
            refresh_per_second=5,
        )
        self._stage = ""
        self._task = self._bars.add_task("Starting", total=None, best="")
        self._bars.start()

    def note(self, text: str) -> None:
        self._bars.console.print(printable(text), style="dim")

    def close(self) -> None:
        self._bars.stop()

    def _show(self, stage: str, done: float | None, best_cost: float | None) -> None:
        if stage != self._stage:
            self._stage = stage
            self._bars.remove_task(self._task)
            self._task = self._bars.add_task(printable(stage), total=None, best="")
        if done is not None:
            self._bars.update(self._task, total=1, completed=done)
        if best_cost is not None:
            self._bars.update(self._task, best=f"best cost {best_cost:,.2f}")
