"""Searches from many sources, and paths to many doors, give what one plain search at a time does."""

import numpy as np
import pytest
from scipy.sparse import csr_array, vstack
from scipy.sparse.csgraph import dijkstra

from tests.small_day import small_day
from trbot.scenario import locate
from trbot.streets.routing import contraction
from trbot.streets.routing.contraction import ContractedGraph
from trbot.streets.routing.distance_table import sparse_graph


@pytest.mark.parametrize("arcs", [0, 150, 700, 4000])
def test_a_contracted_graph_has_the_distances_of_the_plain_one(arcs):
    random, size, sources = np.random.default_rng(arcs), 300, 40
    tails, heads = np.divmod(random.choice(size * size, arcs, replace=False), size)
    graph = sparse_graph(tails, heads, random.integers(0, 50, arcs), size)
    entries = np.arange(sources).repeat(2), random.choice(size, 2 * sources, replace=False)
    starts = csr_array((random.integers(0, 9, 2 * sources).astype(float), entries), (sources, size))
    whole, targets = csr_array(vstack([graph, starts])), random.integers(size, size=90)
    whole.resize(size + sources, size + sources)
    expected = dijkstra(whole, indices=size + np.arange(sources))[:, targets]
    assert np.array_equal(ContractedGraph(graph).distances(starts, targets), expected)


def test_a_towns_times_are_the_same_with_and_without_contraction(monkeypatch):
    layout = locate(small_day())
    trucks, robots = layout.network._reach.trucks, layout.network._reach.robots
    edges, spots = np.array([site.kerb.edge for site in layout.stops]), robots._spots(layout.doors)
    plain = trucks._measure(edges, edges), robots._measure(spots[:5], spots)
    monkeypatch.setattr(contraction, "_FEWEST_SOURCES", 0)
    monkeypatch.setattr(contraction, "_FEWEST_NODES", 0)
    assert np.array_equal(trucks._measure(edges, edges), plain[0])
    assert np.array_equal(robots._measure(spots[:5], spots), plain[1])


def test_paths_to_many_doors_are_those_to_each():
    layout = locate(small_day())
    network, kerb, doors = layout.network, layout.stops[0].kerb, layout.doors
    for door, path, seconds in zip(
        doors, network.robot_paths(kerb, doors), network.robot_times([kerb], doors)[0], strict=True
    ):
        alone = network.robot_path(kerb, door)
        assert path.seconds == pytest.approx(seconds)
        assert np.array_equal(path.points, alone.points)
        assert np.array_equal(path.times, alone.times)
        assert path.stretches == alone.stretches
