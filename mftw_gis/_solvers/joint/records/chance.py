"""Random choices from a generator that each worker carries in its state, so that runs repeat."""

from mftw_gis._solvers.joint.compiler.functions import inlined
from mftw_gis._solvers.joint.records.state import State

# How often a place is passed over, so that the same ruin is not always mended the same way.
_BLINK = 0.01


@inlined
def uniform(s: State) -> float:
    """Above 0 and below 1. The generator is drand48's."""
    search = s.search
    search.random = (int(search.random) * 0x5DEECE66D + 11) & (2**48 - 1)
    return (search.random + 0.5) / 2**48


@inlined
def below(s: State, count: int) -> int:
    return int(uniform(s) * count)


@inlined
def blinks(s: State) -> bool:
    return not s.search.exacting and uniform(s) < _BLINK
