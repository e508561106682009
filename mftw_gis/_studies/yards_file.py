"""The yards of a plan from the depots as a layer of hubs, so that it can be verified and planned again."""

import json
from collections.abc import Iterable
from math import inf, nan
from pathlib import Path

from mftw_gis._files import atomic
from mftw_gis._model.clock import clock
from mftw_gis._outputs.schema import PRODUCT
from mftw_gis._outputs.solved import Solved

_MARK = {"generator": PRODUCT}


def check_yards_destination(path: Path, *, overwrite: bool, inputs: Iterable[Path] = ()) -> None:
    atomic.check_destination(path, overwrite=overwrite, inputs=inputs, is_ours=_is_ours)


def write_yards(result: Solved, path: Path, *, overwrite: bool) -> None:
    check_yards_destination(path, overwrite=overwrite)
    yards = result._prepared.case.hubs
    limits = yards.select_dtypes("number").replace(inf, nan)
    hours = {name: yards[name].map(clock) for name in ("tw_start", "tw_end")}
    layer = yards.assign(**dict(limits) | hours).to_geo_dict(na="drop", drop_id=True)
    with atomic.replacing(path) as temporary:
        temporary.write_text(json.dumps(_MARK | layer), "utf-8")


def _is_ours(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(100).startswith(json.dumps(_MARK)[:-1].encode())
