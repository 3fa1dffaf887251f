"""The Python examples of the README and the docs run, and the reference names all that is public."""

import re
from functools import wraps

import pytest

import trbot
from tests.package.sources import PROJECT
from tests.small_day import small_day

EXAMPLE = re.compile(r"^```python\n(.*?)^```", re.MULTILINE | re.DOTALL)
PAGES = [
    page for page in [PROJECT / "README.md", *PROJECT.glob("docs/*.md")] if EXAMPLE.search(page.read_text("utf-8"))
]
SEARCHES = ("plan_day", "solve", "sweep", "compare", "useful_stops")


def hurried(search):
    """The search, with a few iterations in place of the example's seconds."""

    @wraps(search)
    def run(*arguments, seconds=None, **options):
        return search(*arguments, **{"iterations": 100} | options)

    return run


@pytest.mark.parametrize("page", sorted(PAGES), ids=lambda page: page.name)
def test_the_examples_of_a_page_run_in_order(page, tmp_path, monkeypatch):
    (tmp_path / "data").symlink_to(PROJECT / "data")
    monkeypatch.chdir(tmp_path)
    for name in SEARCHES:
        monkeypatch.setattr(trbot, name, hurried(getattr(trbot, name)))
    examples = EXAMPLE.findall(page.read_text("utf-8"))
    # A page may take a planned day as given.
    names = {} if "planned =" in "".join(examples) else {"planned": trbot.plan_day(small_day(), workers=1)}
    for example in examples:
        exec(compile(example, page.name, "exec"), names)


def test_every_public_name_can_be_imported_and_is_in_the_reference():
    reference = (PROJECT / "docs" / "reference.md").read_text("utf-8")
    assert [getattr(trbot, name).__name__ for name in trbot.__all__] == trbot.__all__
    assert [name for name in trbot.__all__ if not re.search(rf"`{name}\b", reference)] == []
