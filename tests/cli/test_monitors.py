import json
import math
import signal
from contextlib import closing

import numpy as np
import pytest
from click.testing import CliRunner
from mftw_gis_cli import main
from mftw_gis_cli._monitors import BarMonitor, EventMonitor, LineMonitor, TerminalMonitor

from tests.roads.mock_overpass import mock_overpass
from tests.studies.valley import write_valley


def test_events_are_plain_json_and_the_end_of_a_stage_is_never_dropped(capsys):
    monitor = EventMonitor()
    monitor.progress("Searching", np.float32(0.5), math.inf)
    monitor.progress("Searching", 1, 12.5)
    monitor.note("Zoë")
    assert [json.loads(line) for line in capsys.readouterr().err.splitlines()] == [
        {"event": "progress", "stage": "Searching", "done": 0.5, "best_cost": None},
        {"event": "progress", "stage": "Searching", "done": 1, "best_cost": 12.5},
        {"event": "note", "text": "Zoë"},
    ]


def test_a_log_gets_a_line_for_each_stage_and_no_control_characters(capsys):
    monitor = LineMonitor()
    for done in (0, 0.5, 1):
        monitor.progress("Searching", done)
    monitor.note("a\x07b")
    assert capsys.readouterr().err == "Searching...\na?b\n"


def test_the_bar_shows_the_best_cost_and_notes_as_they_are(capsys, monkeypatch):
    for name, value in {"TTY_COMPATIBLE": "1", "FORCE_COLOR": "1", "TERM": "xterm", "COLUMNS": "100"}.items():
        monkeypatch.setenv(name, value)
    with closing(BarMonitor()) as monitor:
        monitor.progress("Searching", 0.5, 1234.5)
        monitor.note("[red]:smile:")
    shown = capsys.readouterr().err
    assert "best cost 1,234.50" in shown and "50%" in shown and "[red]:smile:" in shown


def test_ctrl_c_in_a_download_quits_with_no_word_of_a_plan(tmp_path, monkeypatch):
    monkeypatch.setenv("MFTW_GIS_CACHE", str(tmp_path))
    with mock_overpass(lambda _: [], monkeypatch) as server:
        server.replies = [(429, "")]
        server.clock.sleep = lambda _: signal.raise_signal(signal.SIGINT)
        case = write_valley(tmp_path / "valley.gpkg", settings=None)
        outcome = CliRunner().invoke(main, ["plan", str(case), "--set", f"overpass_url={server.url}"])
    assert (outcome.exit_code, outcome.stderr.splitlines()[-1]) == (130, "Error: Interrupted.")
    assert "Trying again" in outcome.stderr and "best plan" not in outcome.stderr


def test_a_wait_for_the_server_is_not_taken_for_the_start_of_the_search():
    monitor = TerminalMonitor()
    monitor.progress("Downloading the roads", 0)
    monitor.should_stop()
    monitor.progress("Preparing the roads for the van")
    with pytest.raises(KeyboardInterrupt):
        monitor.interrupt()
