"""A folder of files that belong together, and so appear together."""

import os
import re
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from mftw_gis._files.atomic import flush, same_file, workspace, write_errors
from mftw_gis._model.errors import InputError
from mftw_gis._model.wording import some


@contextmanager
def replacing(path: Path, names: str, *, overwrite: bool, inputs: Iterable[Path]) -> Iterator[Path]:
    """Give an empty folder; what is written there goes into `path` if nothing fails.

    Older files there that match the pattern `names` go too: yesterday's `van-09.gpx` must not stay among
    today's eight. All other files are left alone.
    """
    with write_errors(path):
        target = path.resolve()
        if target.exists() and not target.is_dir():
            raise InputError(f"{path} is a file: name a folder to write.")
        target.parent.mkdir(parents=True, exist_ok=True)
        present = sorted(target.iterdir()) if target.exists() else []
        shared = any(not re.fullmatch(names, old.name) for old in present) or _is_pinned(target)
        with workspace(target / "export" if shared else target) as work:
            new, aside = work / "new", work / "old"
            new.mkdir()
            yield new
            doomed = [old for old in present if re.fullmatch(names, old.name) or (new / old.name).exists()]
            _check(path, doomed, overwrite, list(inputs))
            for file in new.iterdir():
                flush(file)
            if shared:
                aside.mkdir()
                moves = [(old, aside / old.name) for old in doomed]
                _move_all(moves + [(file, target / file.name) for file in new.iterdir()])
            elif target.exists():
                with suppress(OSError):
                    shutil.copymode(target, new)
                _move_all([(target, aside), (new, target)])
            else:
                new.rename(target)


def _is_pinned(folder: Path) -> bool:
    """Whether the folder itself has to stay where it is."""
    if not folder.exists():
        return False
    return os.path.ismount(folder) or folder.samefile(Path.cwd()) or not os.access(folder.parent, os.W_OK)


def _check(path: Path, doomed: list[Path], overwrite: bool, inputs: list[Path]) -> None:
    for old in doomed:
        if old.is_dir() or any(same_file(old, source) for source in inputs):
            what = "a folder" if old.is_dir() else "an input"
            raise InputError(f"{path / old.name} is {what} and is never replaced: choose another folder.")
    if doomed and not overwrite:
        raise InputError(
            f"{path} already holds {some((old.name for old in doomed), 1)}: choose another folder, "
            "or pass --overwrite."
        )


def _move_all(moves: list[tuple[Path, Path]]) -> None:
    """Undone if one fails, as it does on Windows for a file that is open."""
    done = []
    try:
        for source, destination in moves:
            source.rename(destination)
            done.append((source, destination))
    except BaseException:
        for source, destination in reversed(done):
            destination.rename(source)
        raise
