"""Puts the loose customers back, one after another."""

from math import inf

from mftw_gis._solvers.joint.compiler.functions import compiled, inlined
from mftw_gis._solvers.joint.placing.insertion import insert
from mftw_gis._solvers.joint.records.chance import below, uniform
from mftw_gis._solvers.joint.records.state import State

# Beyond any of the other keys, so that a higher priority goes first.
_KEY_A_LEVEL = 1e7


@inlined
def _sort_loose(s: State, by_priority: bool) -> None:
    """At random, or first the heavy, far, near, tight, early or late: no one order suits every ruin."""
    rule = below(s, 14 if s.sizes.timed else 11)
    for count in range(s.search.loose):
        customer = s.loose[count]
        node, key = s.nodes[customer], uniform(s)
        if 4 <= rule < 8:
            key = 1e-3 * key - node.demand - node.pickup
        elif rule in (8, 9):
            key = -s.orders[customer].remoteness
        elif rule == 10:
            key = s.orders[customer].remoteness
        elif rule == 11:
            key += min(node.closes - node.opens, 1e6)
        elif rule == 12:
            key += min(node.closes, 1e6)
        elif rule == 13:
            key -= node.opens
        key -= by_priority * _KEY_A_LEVEL * s.orders[customer].level
        at = count
        while at and s.keys[at - 1] > key:
            s.loose[at], s.keys[at] = s.loose[at - 1], s.keys[at - 1]
            at -= 1
        s.loose[at], s.keys[at] = customer, key


@compiled
def recreate(s: State, limit: float, stake: float) -> float:
    """`stake` is the prizes of the loose who were absent. Returns it less the prizes of those left out.

    Insertions only add cost, so this gives up, with -inf, once the plan is over the limit by that much.
    """
    tally = s.tally
    _sort_loose(s, stake > 0 and s.sizes.levels > 1 and uniform(s) < 0.5)
    for at in range(s.search.loose):
        customer, bound = s.loose[at], limit - tally.cost - tally.guide + stake
        if bound <= 0:
            return -inf
        if not s.nodes[customer].trip and not insert(s, customer, bound, False):
            stake -= s.prizes[customer]
    return stake
