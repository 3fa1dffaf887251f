"""The benchmarks still import, and the two solvers that they compare read a VRPLIB file alike."""

from importlib import import_module

import pytest
import pyvrp
import pyvrp.stop

from benchmarks.published import read_published
from benchmarks.vrplib_files import read_vrplib, rounding_of
from tests.package.sources import parsed
from trbot.solver.methods import exact

# A depot, and customers 5 and 10 away in one direction.
PLACES = "NODE_COORD_SECTION\n1 0 0\n2 3 4\n3 6 8\nDEMAND_SECTION\n1 0\n2 4\n3 4\n"
WINDOWS = "TIME_WINDOW_SECTION\n1 0 100\n2 0 50\n3 0 50\n"
FILES = {
    "HFVRP": ("VEHICLES: 2", "CAPACITY_SECTION\n1 4\n2 8\nVEHICLES_UNIT_DISTANCE_COST_SECTION\n1 50\n2 150\n", 10 + 15),
    "MTVRPTWR": ("VEHICLES: 1\nCAPACITY: 5", f"{WINDOWS}VEHICLES_RELOAD_DEPOT_SECTION\n1 1\n", 100 + 200),
    "PCVRPTW": ("VEHICLES: 1\nCAPACITY: 8", f"{WINDOWS}PRIZE_SECTION\n1 0\n2 30\n3 7\n", 100 + 70),
    "VRPTW": ("VEHICLES: 2\nCAPACITY: 8\nSERVICE_TIME: 45", WINDOWS, 100 + 200),
}


@pytest.mark.parametrize("module", parsed("benchmarks/*.py"))
def test_a_benchmark_imports_and_says_what_it_is(module):
    assert import_module(module).__doc__


def tiny_file(kind, folder):
    header, sections, _ = FILES[kind]
    file = folder / "tiny.vrp"
    header += f"\nNAME: tiny\nTYPE: {kind}\nEDGE_WEIGHT_TYPE: EUC_2D\nDIMENSION: 3\n"
    file.write_text(f"{header}{PLACES}{sections}DEPOT_SECTION\n1\nEOF\n")
    return file


@pytest.mark.parametrize(("kind", "written", "cost"), [("VRPTW", "30.0", 300), ("PCVRPTW", "170", 170)])
def test_a_published_cost_comes_in_the_units_of_the_instance(kind, written, cost, tmp_path):
    file = tiny_file(kind, tmp_path)
    file.with_suffix(".sol").write_text(f"Route #1: 1\nCost {written}\n")
    assert read_published(file).best == cost


@pytest.mark.parametrize("kind", FILES)
def test_both_solvers_find_the_optimum_of_a_tiny_file(kind, tmp_path):
    file, cost = tiny_file(kind, tmp_path), FILES[kind][2]
    rounding = rounding_of(file)
    theirs = pyvrp.solve(pyvrp.read(file, rounding.pyvrp_name), pyvrp.stop.MaxIterations(200), display=False)
    assert exact.run(read_vrplib(file)).plan.rank == (0, pytest.approx(cost))
    assert theirs.cost() / rounding.pyvrp_scale == pytest.approx(cost)
