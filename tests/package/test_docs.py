"""The docs name every option and variable, and their links lead somewhere."""

import re

import pytest

from tests.package.interface import describe
from tests.package.sources import PROJECT

PAGES = sorted([PROJECT / "README.md", PROJECT / "data" / "README.md", *PROJECT.glob("docs/**/*.md")])
LINK = re.compile(r"\]\((?![a-z]+:)([^)#\s]*)(?:#([^)\s]+))?\)")


def anchors(page):
    """As GitHub makes them from the headings."""
    headings = re.findall(r"^#+ (.+)", page.read_text("utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_every_command_option_and_variable_is_named():
    text, interface = "".join(page.read_text("utf-8") for page in PAGES), describe()
    flags = {flag for command in interface["commands"].values() for flag in command["flags"]}
    names = [*(f"trbot {name}" for name in interface["commands"]), *sorted(flags), *interface["environment"]]
    assert [name for name in names if not re.search(rf"{name}(?![\w-])", text)] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(PROJECT)))
def test_no_link_is_broken(page):
    links = [(page.parent / (file or page.name), anchor) for file, anchor in LINK.findall(page.read_text("utf-8"))]
    broken = [(file, anchor) for file, anchor in links if not file.exists() or (anchor and anchor not in anchors(file))]
    assert [f"{file.name}#{anchor}" for file, anchor in broken] == []
