"""Reading and writing through GDAL without its surprises."""

import errno
import tempfile
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import pandas as pd
import pyogrio
from pyogrio.errors import DataLayerError, DataSourceError
from pyogrio.util import vsi_path

_SYNCHRONOUS = "OGR_SQLITE_SYNCHRONOUS"
# GDAL's options belong to the whole process.
_options_lock = threading.Lock()


@contextmanager
def plain_name(path: Path) -> Iterator[Path]:
    """A name for the file that pyogrio takes literally. It reads `!` and `;` as the syntax of a URI."""
    path = path.resolve()
    if vsi_path(str(path)) == str(path):
        yield path
        return
    with tempfile.TemporaryDirectory() as folder:
        link = Path(folder, f"link{path.suffix}")
        # A shapefile needs its neighbours, and so a link to its folder.
        by_folder = vsi_path(path.name) == path.name
        link.symlink_to(path.parent if by_folder else path, target_is_directory=by_folder)
        yield link / path.name if by_folder else link


def write_layer(frame: pd.DataFrame, path: Path, **options: object) -> None:
    """Write a layer, and count the rows that arrived: GDAL drops some without an error.

    The file must be a temporary one, which `atomic` flushes once it is whole.
    """
    try:
        with plain_name(path) as name, _without_flushing():
            pyogrio.write_dataframe(frame, name, **options)
            written = pyogrio.read_info(name, layer=options.get("layer"))["features"]
    except (DataLayerError, DataSourceError) as error:
        raise OSError(
            errno.EIO, f"the disk may be full ({str(error).rpartition(': ')[2].strip()})"
        ) from error
    if written != len(frame):
        raise OSError(errno.EIO, f"only {written:,} of {len(frame):,} rows arrived")


@contextmanager
def _without_flushing() -> Iterator[None]:
    """SQLite would wait for the disk many times in each layer, which takes longer than the writing."""
    with _options_lock:
        before = pyogrio.get_gdal_config_option(_SYNCHRONOUS)
        pyogrio.set_gdal_config_options({_SYNCHRONOUS: False})
        try:
            yield
        finally:
            pyogrio.set_gdal_config_options({_SYNCHRONOUS: before})
