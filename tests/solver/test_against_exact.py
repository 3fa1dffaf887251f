"""A sample of `benchmarks.tiny_days`."""

import pytest

from benchmarks.tiny_days import OPTIMAL, compare, tiny_day

WITH_SHORT_CUTS = (161, 193, 576, 597, 1873, 2340)


@pytest.mark.parametrize("seed", [*range(120), *WITH_SHORT_CUTS])
def test_the_search_finds_the_proven_optimum(seed):
    assert compare(tiny_day(seed)) == OPTIMAL
