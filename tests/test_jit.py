import errno
import sys
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path

import numba
import pytest
from numba.core.caching import IndexDataCacheFile

from mftw_gis import Monitor, _jit
from mftw_gis._jit import announce_compilation

SOURCE = """
from mftw_gis._jit import kernel

@kernel()
def double(x):
    return 2 * x
"""


class Notes(Monitor):
    def __init__(self):
        self.notes = []

    def note(self, text):
        self.notes.append(text)


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Loads the kernel as a new process would, calls it, and tells whether it said that it would compile."""
    source = tmp_path / "install/sums.py"
    source.parent.mkdir()
    source.write_text(SOURCE)
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))

    def announces():
        _jit._cache_folder.cache_clear()
        spec, monitor = spec_from_file_location("sums", source), Notes()
        module = module_from_spec(spec)
        monkeypatch.setitem(sys.modules, "sums", module)
        spec.loader.exec_module(module)
        announce_compilation(module.double, "the sums", monitor)
        assert module.double(21) == 42
        assert bool(monitor.notes) == bool(module.double.stats.cache_misses)
        return bool(monitor.notes)

    return announces


def test_compiled_code_is_kept_outside_the_install(run, tmp_path):
    assert [run(), run()] == [True, False]
    assert not list(tmp_path.glob("install/**/*.nbi"))


def test_with_no_folder_each_run_compiles(run, tmp_path):
    (tmp_path / "cache").write_text("A file stands where the folder would go, which stops root too.")
    assert [run(), run()] == [True, True]


def test_with_a_full_disk_each_run_compiles(run, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(IndexDataCacheFile, "_open_for_write", full)
    assert [run(), run()] == [True, True]


@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
@pytest.mark.parametrize("share", [0, 0.5])
def test_a_truncated_file_is_made_again(run, tmp_path, suffix, share):
    run()
    [file] = tmp_path.rglob(f"*.{suffix}")
    file.write_bytes(file.read_bytes()[: int(share * file.stat().st_size)])
    assert [run(), run()] == [True, False]


def test_other_sources_or_bounds_checks_compile_afresh(run, tmp_path, monkeypatch):
    run()
    (tmp_path / "install/moves").mkdir()
    (tmp_path / "install/moves/swap.py").write_text("STEP = 2")
    assert run()
    monkeypatch.setattr(numba.config, "BOUNDSCHECK", not numba.config.BOUNDSCHECK)
    assert run()


def test_a_kernel_depends_on_its_whole_solver():
    joint = Path(_jit.__file__).parent / "_solvers/joint"
    assert _jit._package_of(joint / "strategy/kernel.py") == _jit._package_of(joint / "kernel.py") == joint
