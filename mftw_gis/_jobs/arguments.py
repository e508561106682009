"""Arguments that several public functions take."""

import os
from pathlib import Path

from mftw_gis._model.case import Case
from mftw_gis._model.errors import InputError

FileName = str | os.PathLike[str]


def as_path(name: FileName | None) -> Path | None:
    return None if name is None else Path(name).expanduser()


def require_case(case: object) -> None:
    if not isinstance(case, Case):
        raise InputError(f"A {type(case).__name__} is no case: give what `read_case` returns.")


def refuse_options(options: dict[str, object]) -> None:
    """For a case that has been read already."""
    if options:
        raise InputError(f"The case is already read: give {', '.join(options)} to `read_case` instead.")
