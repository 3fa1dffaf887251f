"""The product's source files, and what each imports."""

import ast
from functools import cache
from pathlib import Path

PROJECT = Path(__file__).parents[2]


@cache
def parsed(*folders):
    """The syntax tree of every Python file in the folders, by its dotted name."""
    files = (file for folder in folders for file in sorted(PROJECT.glob(folder)))
    return {_dotted(file): ast.parse(file.read_text("utf-8")) for file in files}


def product():
    return parsed("trbot/**/*.py", "pages/*.py", "app.py")


def imports(tree):
    """Every dotted name imported, inside functions and for type checkers too. `from a import b` gives `a.b`."""
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, "Write imports in full."
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def _dotted(file):
    return ".".join(file.relative_to(PROJECT).with_suffix("").parts).removesuffix(".__init__")
