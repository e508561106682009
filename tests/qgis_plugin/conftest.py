import os
import subprocess

import pytest

from tests.qgis_plugin.desktop import ENGINE, QGIS, QGIS_PROCESS, XVFB, running_qgis


@pytest.fixture(scope="session")
def plugin_zip(tmp_path_factory):
    path = tmp_path_factory.mktemp("zip") / "plugin.zip"
    subprocess.run([ENGINE, "qgis-plugin", "-o", path], check=True)
    return path


@pytest.fixture(scope="session")
def installed(tmp_path_factory, private_cache, plugin_zip):
    """One QGIS for all tests, with the zip installed into an empty profile."""
    if not (QGIS and QGIS_PROCESS and XVFB):
        reason = "QGIS or Xvfb is absent; on Debian, install qgis, python3-qgis, python3-venv and xvfb"
        (pytest.fail if os.environ.get("MFTW_GIS_REQUIRE_QGIS") == "1" else pytest.skip)(reason)
    with running_qgis(tmp_path_factory.mktemp("qgis")) as desktop:
        assert desktop.install(plugin_zip)
        yield desktop


@pytest.fixture
def user(installed):
    """An empty project, with the panel open."""
    installed.start_afresh()
    return installed


@pytest.fixture
def village(user):
    """Scratch layers on the equator, where a hundredth of a degree is 1.1 km, and straight lines between."""
    point = "Point?crs=EPSG:4326&field=id:string"
    user.add_layer("Warehouse", point, [["POINT (10 0)", "D"]])
    user.add_layer("Hubs", point, [["POINT (10.05 0)", "H"]])
    orders = [
        ["POINT (10.06 0)", "a", "10", 1, 7],
        ["POINT (10.05 0.01)", "b'<i>", "20", 1, 8],
        ["POINT (10.04 0)", "c", "30", 1, 9],
        ["POINT (10.15 0)", "far", "40", 1, 6],
    ]
    user.add_layer("Orders", f"{point}&field=weight:string&field=fid:integer&field=crates:integer", orders)
    user.pick("street_source", "None: straight lines")
    user.enter("ev_range", 10)
    user.enter("more", "iterations = 50\nworkers = 1")
    return user


@pytest.fixture
def script(tmp_path):
    """Makes a shell script that stands in for a program."""

    def make(body, name="mftw-gis"):
        if os.name == "nt":
            pytest.skip("needs a POSIX shell")
        path = tmp_path / name
        path.write_text(f"#!/bin/sh\n{body}\n")
        path.chmod(0o755)
        return path

    return make


class CountedEngine:
    """The real engine, behind a script that notes each process that serves."""

    def __init__(self, script, log):
        self.path, self._log = script(f'[ "$1" = serve ] && echo $$ >> "{log}"; exec "{ENGINE}" "$@"'), log

    def pids(self):
        return [int(line) for line in self._log.read_text().split()]

    def running(self):
        return [_is_running(pid) for pid in self.pids()]


def _is_running(pid):
    try:
        os.kill(pid, 0)
    except ProcessLookupError:
        return False
    return True


@pytest.fixture
def counted_engine(script, tmp_path):
    return CountedEngine(script, tmp_path / "pids")
