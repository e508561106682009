"""Handing a user's file to GDAL so that the right file is read, and nothing is written beside it."""

import glob
import re
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory

_SQLITE = b"SQLite format 3\0"
_WAL_MODE = b"\x02"
# pyogrio reads these as the syntax of a URI, and would open another path.
_URI_MARKS = re.compile(r"[!;]")


@contextmanager
def readable(path: Path) -> Iterator[Path]:
    """The file itself, or where that is not safe a copy, with the edits of any program that has it open."""
    real = path.resolve()
    journals = [file for end in ("-wal", "-journal") if (file := real.with_name(real.name + end)).exists()]
    if not (journals or _in_wal_mode(real) or _URI_MARKS.search(str(path.absolute()))):
        yield path.absolute()
        return
    companions = (
        real.parent.glob(f"{glob.escape(real.stem)}.???") if real.suffix.lower() == ".shp" else journals
    )
    with TemporaryDirectory(prefix="mftw-gis-", ignore_cleanup_errors=True) as folder:
        copy = _copy(real, folder)
        for file in companions:
            # A journal goes when its owner closes the file.
            with suppress(FileNotFoundError):
                _copy(file, folder)
        yield copy


def _copy(path: Path, folder: str) -> Path:
    target = Path(folder, _URI_MARKS.sub("_", path.name))
    return Path(shutil.copytree(path, target) if path.is_dir() else shutil.copyfile(path, target))


def _in_wal_mode(path: Path) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as file:
        head = file.read(20)
    return head.startswith(_SQLITE) and head[18:19] == _WAL_MODE
