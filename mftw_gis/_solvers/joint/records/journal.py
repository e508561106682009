"""Takes a rejected step back by restoring only the records that it changed."""

from typing import TypeVar

from mftw_gis._solvers.joint.compiler.functions import compiled, inlined
from mftw_gis._solvers.joint.compiler.layout import Journaled
from mftw_gis._solvers.joint.compiler.memory import copy_words, saved_words
from mftw_gis._solvers.joint.records.state import State

Edited = TypeVar("Edited", bound=Journaled)

# An entry starts with the record's first word times this, plus its length in words.
_LENGTHS = 64


@inlined
def edit(s: State, record: Edited) -> Edited:
    """The record, saved so that it may be written to."""
    if record.stamp != s.search.stamp:
        _save(s, record)
    return record


@compiled
def _save(s: State, record: Journaled) -> None:
    at, length = s.search.logged, saved_words(record)
    s.log[at], s.search.logged = record.word * _LENGTHS + length, at + 1 + length
    record.stamp = s.search.stamp
    copy_words(s.log, at + 1, s.words, record.word, length)


@inlined
def touch(s: State, trip: int) -> None:
    """Note that a trip's derived fields are about to change."""
    if s.trips[trip].touched != s.search.stamp:
        s.trips[trip].touched, s.touched[s.search.touched] = s.search.stamp, trip
        s.search.touched += 1


@inlined
def keep(s: State) -> None:
    search = s.search
    search.logged, search.touched, search.dirty, search.unsettled = 0, 0, 0, 0
    search.stamp += 1


@inlined
def restore(s: State) -> None:
    """Put back all but the derived fields."""
    at = 0
    while at < s.search.logged:
        length = s.log[at] & (_LENGTHS - 1)
        copy_words(s.words, s.log[at] // _LENGTHS, s.log, at + 1, length)
        at += 1 + length
