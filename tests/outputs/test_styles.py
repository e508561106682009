import json
import os
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pyogrio
import pytest

from mftw_gis._outputs.geopackage import write_check
from mftw_gis._outputs.styles import STYLES, _reach_classes, style_table

QGIS_PYTHON = "/usr/bin/python3"


def test_every_layer_with_a_geometry_has_a_default_style(written):
    styles = pyogrio.read_dataframe(written, layer="layer_styles")
    assert list(styles.f_table_name) == [name for name, geometry in pyogrio.list_layers(written) if geometry]
    assert styles.useAsDefault.all()
    assert {ElementTree.fromstring(style).tag for style in styles.styleQML} == {"qgis"}


@pytest.mark.parametrize("most", range(40))
def test_every_count_of_hubs_has_one_class(most):
    counts = [count for least, last, _ in _reach_classes(most) for count in range(least, last + 1)]
    assert counts == list(range(1, max(most, 1) + 1))


def look_in_qgis(*files):
    if not Path(QGIS_PYTHON).exists() or subprocess.run([QGIS_PYTHON, "-Ic", "import qgis"]).returncode:
        pytest.skip("QGIS is not installed")
    clean = {name: value for name, value in os.environ.items() if not name.startswith(("PROJ", "GDAL"))}
    command = [QGIS_PYTHON, "-I", Path(__file__).with_name("look_in_qgis.py"), *files]
    return json.loads(subprocess.check_output(command, env=clean | {"QT_QPA_PLATFORM": "offscreen"}))


def test_qgis_draws_them_without_the_plugin(result, plan):
    write_check(result._prepared, Path("check.gpkg"))
    seen = look_in_qgis(plan, "check.gpkg")
    routes, stops, customers, hubs = (seen[0][name] for name in ("routes", "stops", "assignments", "hubs"))
    assert routes["colors"] == [["#37474f"], ["#1f77b4"], ["#1f77b4"]]
    assert routes["symbols"] == ["MarkerLine", "SimpleLine"]
    assert (routes["times"], stops["times"]) == (["leave_at", "return_at"], ["arrive_at", "leave_at"])
    assert stops["labels"] == ["1.1", "1.2", "1.2", "2.1", "2.2"]
    assert customers["colors"][3:] == [["#1f77b4"], ["#1f77b4", "#ffd400"], ["#e3001b"]]
    assert (hubs["colors"], hubs["labels"]) == ([["#00a651"], ["#ffffff"]], ["1", "H2"])
    assert hubs["bold"] == stops["bold"] == [True]
    assert customers["tips"][2:4] == ["=1+1", "&lt;b>Zoë&lt;/b>"]
    assert seen[1]["assignments"]["colors"][3:] == [["#2b95c4"], ["#ffd400"], ["#e3001b"]]
    assert (seen[1]["reach"]["colors"], seen[1]["reach"]["legend"]) == ([["#1f77b4"]], ["1"])


def test_names_stay_text_in_the_legend_and_its_rules(plan):
    hub, van = "[% 2+2 %]", "Zoë's \\ [% 1 %]' OR 'a"
    layers = {name: pyogrio.read_dataframe(plan, layer=name) for name in ("routes", "vehicles", "stops")}
    for frame in layers.values():
        frame.loc[frame.kind == "ev", ["vehicle", "base"]] = van, hub
    for name, frame in {**layers, STYLES: style_table(layers)}.items():
        pyogrio.write_dataframe(frame, "renamed.gpkg", layer=name, VERSION="1.2")
    routes = look_in_qgis("renamed.gpkg")[0]["routes"]
    assert f"{van} ({hub})" in [label.replace("\N{ZERO WIDTH SPACE}", "") for label in routes["legend"]]
    assert routes["colors"] == [["#37474f"], ["#1f77b4"], ["#1f77b4"]]


def test_no_font_has_a_weight_that_qt5_and_qt6_read_differently(written):
    styles = map(ElementTree.fromstring, pyogrio.read_dataframe(written, layer=STYLES).styleQML)
    assert {font.get("fontWeight") for style in styles for font in style.iter("text-style")} == {"-1"}
