"""Takes a rejected step back by restoring only the records that it changed."""

from mftw_gis._solvers.joint.compiler.functions import compiled, inlined
from mftw_gis._solvers.joint.records.state import Record, State

# An extent is a record's first word times this, plus its length in words.
EXTENT = 64


@inlined
def edit(s: State, record: Record) -> Record:
    """The record, saved so that it may be written to."""
    if record.stamp != s.search[0].stamp:
        _save(s.words, s.log, s.search[0], record.extent)
        record.stamp = s.search[0].stamp
    return record


@compiled
def _save(words: Record, log: Record, search: Record, extent: int) -> None:
    first, length, at = extent // EXTENT, extent % EXTENT, search.logged
    for word in range(length):
        log[at + 1 + word] = words[first + word]
    log[at], search.logged = extent, at + 1 + length


@inlined
def keep(s: State) -> None:
    s.search[0].logged = 0
    s.search[0].stamp += 1


@compiled
def undo(s: State) -> None:
    at = 0
    while at < s.search[0].logged:
        first, length = s.log[at] // EXTENT, s.log[at] % EXTENT
        for word in range(length):
            s.words[first + word] = s.log[at + 1 + word]
        at += 1 + length
    keep(s)
