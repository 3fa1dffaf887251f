"""Keeping Python's collector of cycles out of the way. A large day makes millions of objects and few cycles."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

_OBJECTS_BETWEEN_COLLECTIONS = 5_000_000


@contextmanager
def collecting_rarely() -> Iterator[None]:
    """At its usual rate, the collector would take a fifth of the time of the work within this block."""
    usual = gc.get_threshold()
    if usual[0] == _OBJECTS_BETWEEN_COLLECTIONS:  # an outer block, or another thread's, will put it back
        yield
        return
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS, *usual[1:])
    try:
        yield
    finally:
        gc.set_threshold(*usual)
