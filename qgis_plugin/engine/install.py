"""Installing the engine into a private environment, from the wheel that the plugin carries."""

from __future__ import annotations

import re
import shutil
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from ..about import FOLDER
from ..errors import JobError
from .child import run_child
from .command import ColdEngine
from .listener import Listener
from .locate import COMMAND, Whereabouts, find_engine, program_in
from .pythons import find_python

LINES_SHOWN = 15


def install_engine(environment: Path, listener: Listener) -> Path:
    """Return the new engine. An install that fails or is cancelled before it compiles changes nothing."""
    wheel = next(FOLDER.glob("*.whl"), None)
    if wheel is None:
        raise JobError("This copy of the plugin carries no engine. Use the zip from `mftw-gis qgis-plugin`.")
    listener.progress("Looking for Python")
    python = find_python(listener)
    listener.note(f"Installing the engine into {environment}, with {python}.")
    with _replacing(environment):
        listener.progress("Making a private environment")
        _step([python, "-I", "-m", "venv", environment], listener, "Python made no environment.")
        listener.progress("Fetching the engine's libraries")
        _step(
            [program_in(environment, "python"), "-I", "-m", "pip", "install", "--only-binary=:all:", wheel],
            listener,
            "The engine could not be installed. Check the internet connection and the free disk space.",
        )
        program = find_engine(Whereabouts(str(program_in(environment, COMMAND)), environment), listener)
    _compile(program, listener)
    return program


def _compile(program: Path, listener: Listener) -> None:
    """The engine works without this, and would then make its first plan wait."""
    listener.progress("Compiling the engine for this machine, which takes about a minute")
    try:
        ColdEngine(program).run(["compile", "--progress=json"], listener)
    except JobError as error:
        listener.note(f"The engine is installed, but the first plan will have to compile it: {error}")


@contextmanager
def _replacing(environment: Path) -> Iterator[None]:
    """An environment cannot be moved once made, so it is the old one that steps aside."""
    old = environment.with_suffix(".old")
    shutil.rmtree(old, ignore_errors=True)
    if environment.exists():
        environment.rename(old)
    try:
        yield
    except BaseException:
        shutil.rmtree(environment, ignore_errors=True)
        if old.exists():
            old.rename(environment)
        raise
    shutil.rmtree(old, ignore_errors=True)


def _step(command: Sequence[str | Path], listener: Listener, failure: str) -> None:
    lines: list[str] = []

    def hear(line: str) -> None:
        lines.append(line)
        if package := re.match(r"Collecting ([\w.-]+)", line):
            listener.progress(f"Fetching {package[1]}")
        elif line.startswith("Installing collected"):
            listener.progress("Unpacking, which takes a few minutes")

    if run_child(command, hear, listener.raise_if_cancelled):
        raise JobError("\n".join([failure, *lines[-LINES_SHOWN:]]))
