"""Replace a plan again and again while things go wrong, and print what is there each time.

A program of its own, because it forks, which is safe only in a process with no other threads.
"""

import os
import resource
import shutil
import signal
import sqlite3
import sys
import time
from contextlib import closing
from pathlib import Path

from mftw_gis import InputError, read_case, write_plan
from mftw_gis._outputs import database
from tests.outputs.town import result_for, with_case

MOMENTS = 10


def contents(path):
    with closing(sqlite3.connect(path)) as connection:
        assert connection.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
        names = sorted(database.tables(path) - {"layer_styles"})
        return {name: connection.execute(f"SELECT * FROM {name}").fetchall() for name in names}


def kill(moment, seconds):
    """The first moments are spread over the writing; the others are close together, around the move."""

    def die_after(delay):
        signal.setitimer(signal.ITIMER_REAL, delay)

    def move(new, target, move=database.move):
        die_after(0.00002 * 5 ** (moment - 5))
        move(new, target)

    # Nothing handles this signal, so it ends the process wherever it is, as a kill does.
    signal.signal(signal.SIGALRM, signal.SIG_DFL)
    if moment < 5:
        die_after(seconds * (moment + 0.5) / 5)
        database.move = lambda *_: signal.pause()
    else:
        database.move = move


def fill_disk(moment, size):
    signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size * moment // MOMENTS,) * 2)


def attempt(mishap, moment, result, path, seconds, size):
    if mishap == "kill-while-open":
        reader = sqlite3.connect(path)
        reader.execute("PRAGMA journal_mode = WAL")
        reader.execute("SELECT * FROM summary").fetchall()
    if moment < MOMENTS:
        fill_disk(moment, size) if mishap == "full-disk" else kill(moment, seconds)
    try:
        write_plan(result, path)
    except InputError as error:
        assert mishap == "full-disk" and str(error).startswith("Cannot write"), error


def main(folder):
    result = with_case(result_for(read_case(folder / "town.gpkg")), name="newer")
    old, new = folder / "town_plan.gpkg", write_plan(result, folder / "new.gpkg")
    started = time.monotonic()
    write_plan(result, new)
    seconds, whole = time.monotonic() - started, {"old": contents(old), "new": contents(new)}
    for mishap in ("kill", "kill-while-open", "full-disk"):
        outcomes = []
        # At the last moment, nothing goes wrong.
        for moment in range(MOMENTS + 1):
            path = Path(shutil.copy(old, folder / f"{mishap}-{moment}.gpkg"))
            if not (child := os.fork()):
                attempt(mishap, moment, result, path, seconds, new.stat().st_size)
                os._exit(0)
            assert os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) in (0, -signal.SIGALRM)
            found = contents(path)
            [outcome] = [name for name, expected in whole.items() if found == expected]
            outcomes.append(outcome)
        print(mishap, *outcomes, flush=True)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
