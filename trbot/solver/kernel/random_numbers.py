"""Random numbers from the worker's own stream, so that a seed repeats."""

import numpy as np

from trbot.solver.kernel.jit import compiled
from trbot.solver.kernel.working_memory import Search

# Knuth's 64-bit linear congruential generator, of which the top 31 bits are used.
_MULTIPLIER, _INCREMENT, _DROPPED = np.uint64(6364136223846793005), np.uint64(1442695040888963407), np.uint64(33)


@compiled
def uniform(search: Search) -> float:
    """Above 0 and below 1."""
    search.status.random = search.status.random * _MULTIPLIER + _INCREMENT
    return (int(search.status.random >> _DROPPED) + 0.5) / 2**31


@compiled
def below(search: Search, count: int) -> int:
    """A whole number from 0 to `count` - 1."""
    return int(uniform(search) * count)


@compiled
def skewed_below(search: Search, count: int) -> int:
    """Like `below`, favouring low numbers."""
    return int(uniform(search) * uniform(search) * count)


@compiled
def happens(search: Search, chance: float) -> bool:
    """True with this probability."""
    return uniform(search) < chance
