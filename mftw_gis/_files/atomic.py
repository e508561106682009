"""Outputs appear whole or not at all: they are made beside their place, then renamed into it."""

import glob
import os
import secrets
import shutil
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path

from mftw_gis._model.errors import InputError

# A workspace this old belongs to a writer that was killed.
_ABANDONED_SECONDS = 3600


def check_destination(
    path: Path,
    *,
    overwrite: bool = False,
    inputs: Iterable[Path] = (),
    is_ours: Callable[[Path], bool] | None = None,
) -> None:
    """Refuse, before any long work, a file that may not or cannot be written.

    A file that `is_ours` recognises is replaced without `overwrite`; one of the `inputs` never is.
    """
    with write_errors(path):
        if any(same_file(path, source) for source in inputs):
            raise InputError(f"{path} is an input of this run and is never replaced: choose another name.")
        if path.exists():
            _check_existing(path, overwrite or (path.is_file() and is_ours is not None and is_ours(path)))
        if not path.resolve().parent.is_dir():
            raise InputError(f"Cannot write {path}: there is no folder {path.parent}. Create it first.")
        with workspace(path.resolve()) as folder:
            (folder / path.name).write_bytes(b"\0")


def _check_existing(path: Path, may_replace: bool) -> None:
    if not path.is_file():
        raise InputError(f"{path} is {'a folder' if path.is_dir() else 'not a file'}: name a file to write.")
    if not may_replace:
        raise InputError(f"{path} already exists: choose another name, or pass --overwrite to replace it.")
    if not os.access(path, os.W_OK):
        raise InputError(f"{path} is read-only: choose another name, or make it writable.")


def same_file(one: Path, other: Path) -> bool:
    try:
        return one.samefile(other)
    except (OSError, ValueError):
        return one.absolute() == other.absolute()


def free_name(path: Path) -> Path:
    """`plan_2.gpkg`, or the first such name that is not taken."""
    names = (path.with_stem(f"{path.stem}_{number}") for number in count(2))
    return next(name for name in names if not os.path.lexists(name))


@contextmanager
def replacing(path: Path, move: Callable[[Path, Path], object] = os.replace) -> Iterator[Path]:
    """Give a temporary file name; what is written there takes the place of `path` if nothing fails."""
    with write_errors(path):
        target = path.resolve()
        with workspace(target) as folder:
            temporary = folder / f"new{path.suffix}"
            yield temporary
            flush(temporary)
            # Some network drives have no modes to set.
            with suppress(OSError):
                shutil.copymode(target, temporary)
            move(temporary, target)


@contextmanager
def workspace(target: Path) -> Iterator[Path]:
    """A hidden folder beside the target, so that a rename stays on one disk."""
    prefix = f".{target.name[:40]}."
    for old in target.parent.glob(f"{glob.escape(prefix)}*.partial"):
        with suppress(OSError):
            if time.time() - old.stat().st_mtime > _ABANDONED_SECONDS:
                shutil.rmtree(old)
    # Not mkdtemp: on Windows its owner-only rights would stay on the files that move out of it.
    folder = target.with_name(f"{prefix}{secrets.token_hex(4)}.partial")
    folder.mkdir()
    try:
        yield folder
    finally:
        shutil.rmtree(folder, ignore_errors=True)


def flush(path: Path) -> None:
    """Without this, a power cut could keep the rename and lose the contents."""
    with path.open("rb+") as file:
        os.fsync(file.fileno())


@contextmanager
def write_errors(path: Path) -> Iterator[None]:
    """A full disk or a locked file is for the user to mend, and no bug of ours."""
    try:
        yield
    except OSError as error:
        locked = isinstance(error, PermissionError) and os.path.lexists(path)
        advice = "Close it if it is open in another program, or choose" if locked else "Choose"
        raise InputError(
            f"Cannot write {path}: {error.strerror or error}. {advice} another place."
        ) from error
