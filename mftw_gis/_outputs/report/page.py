"""Fills a template and writes it, with its scripts, styles and data inlined."""

import base64
import hashlib
import json
import math
from collections.abc import Iterable, Mapping
from importlib.resources import files
from pathlib import Path
from typing import Any

from markupsafe import Markup

from mftw_gis._files import atomic
from mftw_gis._model.clock import clock
from mftw_gis._model.errors import InputError
from mftw_gis._outputs.report.words import counted, number, signed
from mftw_gis._outputs.templating import templates
from mftw_gis._version import VERSION

_MARK = b'<meta name="generator" content="mftw-gis'
_SCRIPTS = ("vendor/leaflet.js", "vendor/chart.js", "assets/map.js", "assets/charts.js")
_OWN_SCRIPTS = {
    "plan": ("assets/plan_map.js", "assets/plan_charts.js", "assets/against.js", "assets/plan.js"),
    "study": ("assets/study.js",),
}
_STYLES = ("vendor/leaflet.css", "assets/page.css")
_LICENCES = ("leaflet", "chart", "color")


def check_page_destination(path: Path, *, overwrite: bool = False, inputs: Iterable[Path] = ()) -> None:
    """An earlier page of ours is replaced."""
    atomic.check_destination(path, overwrite=overwrite, inputs=inputs, is_ours=_is_page)
    if path.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"{path}: a report is a web page, so end its name in .html.")


def write_page(path: Path, name: str, context: Mapping[str, Any], data: Mapping[str, Any]) -> None:
    """`context` is for `templates/NAME.html`, and `data` for its scripts."""
    scripts = [_text(script) for script in (*_SCRIPTS, *_OWN_SCRIPTS[name])]
    environment = templates(__package__, clock=clock, counted=counted, number=number, signed=signed)
    html = environment.get_template(f"{name}.html").render(
        **context,
        version=VERSION,
        # Only these scripts may run, whatever is in the user's ids.
        script_hashes=Markup(" ".join(f"'sha256-{_hash(script)}'" for script in scripts)),
        scripts=map(Markup, scripts),
        styles=[Markup(_text(style)) for style in _STYLES],
        licences=[Markup(_text(f"vendor/LICENSE-{library}.txt")) for library in _LICENCES],
        data=Markup(json.dumps(_finite(data), separators=(",", ":")).replace("<", "\\u003c")),
    )
    with atomic.replacing(path) as temporary:
        temporary.write_text(html, "utf-8", errors="replace", newline="\n")


def _is_page(path: Path) -> bool:
    with path.open("rb") as file:
        return _MARK in file.read(300)


def _text(name: str) -> str:
    return files(__package__).joinpath(name).read_text("utf-8")


def _hash(script: str) -> str:
    return base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()


def _finite(value: Any) -> Any:
    """JSON has no NaN or infinity."""
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    if isinstance(value, dict):
        return {key: _finite(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [item if type(item) is int else _finite(item) for item in value]
    return value
