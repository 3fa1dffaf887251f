"""pyproject.toml declares what the code imports, and requirements.txt pins versions that it allows."""

import sys
import tomllib
from importlib.metadata import packages_distributions

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tests.package.sources import PROJECT, imports, parsed, product

METADATA = tomllib.loads((PROJECT / "pyproject.toml").read_text("utf-8"))["project"]
OWN = {"trbot", "benchmarks", "tests"}
# Needed without being imported by us.
INDIRECT = {"xstatic-leaflet": "its files are served", "uharfbuzz": "fpdf2 shapes text with it"}


def by_name(lines):
    requirements = [Requirement(line) for line in lines if line and not line.startswith("#")]
    return {canonicalize_name(requirement.name): requirement for requirement in requirements}


REQUIRED = by_name(METADATA["dependencies"])
EXTRAS = {extra: by_name(lines) for extra, lines in METADATA["optional-dependencies"].items()}
PINNED = by_name((PROJECT / "requirements.txt").read_text("utf-8").splitlines())


def distributions_imported(modules):
    providers = packages_distributions()
    roots = {name.partition(".")[0] for tree in modules.values() for name in imports(tree)}
    return {canonicalize_name(providers.get(root, [root])[0]) for root in roots - OWN - sys.stdlib_module_names}


def test_all_that_the_product_imports_is_declared():
    assert distributions_imported(product()) - {*REQUIRED, *EXTRAS["exact"], *EXTRAS["cluster"]} == set()


def test_all_that_the_benchmarks_import_is_declared():
    assert distributions_imported(parsed("benchmarks/*.py")) - {*REQUIRED, *EXTRAS["bench"]} == set()


def test_nothing_is_required_in_vain():
    assert set(REQUIRED) - distributions_imported(product()) - set(INDIRECT) == set()


def test_the_pins_are_versions_that_a_user_may_get():
    declared = REQUIRED | EXTRAS["exact"] | EXTRAS["cluster"] | EXTRAS["bench"]
    for name, requirement in declared.items():
        (pin,) = PINNED[name].specifier
        assert pin.version in requirement.specifier, name


@pytest.mark.parametrize("name", ["numba", "llvmlite", "streamlit", "folium", "branca", "streamlit-folium", "fpdf2"])
def test_a_library_whose_internals_we_use_is_held_to_the_tested_minor_version(name):
    (pin,) = PINNED[name].specifier
    major, minor = map(int, pin.version.split(".")[:2])
    assert f"{major}.{minor + 1}.0" not in REQUIRED[name].specifier
