"""Importing what the first screen needs, less the work that libraries do on import for features that we never use."""

import importlib.util
import inspect
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from typing import Any

# Streamlit asks `inspect` which module declares a component, and that looks at every loaded file unless it knows.
_DECLARING_COMPONENTS = ("streamlit_folium", "trbot.ui.maps", "trbot.ui.shell")


def import_first_screen() -> None:
    """Call this once, before any page runs: no other thread may import meanwhile."""
    with _without_pandas(), _templates_compiled_on_use():
        importlib.import_module("folium.plugins")
    importlib.import_module("trbot.ui.views.plan_panels")
    _send_no_tables_to_maps()
    for name in _DECLARING_COMPONENTS:
        if (spec := importlib.util.find_spec(name)) and spec.origin:
            inspect.modulesbyfile[os.path.normcase(Path(spec.origin).absolute())] = name


def import_the_rest() -> None:
    """Import pandas, or wait for the thread that does: Plotly fails on a pandas that is half imported."""
    importlib.import_module("pandas")


def _send_no_tables_to_maps() -> None:
    """Streamlit imports pandas to ask whether a component's argument is a data frame. No argument of a map is."""
    from streamlit.components.v1 import custom_component

    vars(custom_component).update(is_dataframe_like=lambda _: False)


@contextmanager
def _without_pandas() -> Iterator[None]:
    """Folium imports pandas if it can, in case that it is given a data frame."""
    if "pandas" in sys.modules:
        yield
        return
    sys.modules["pandas"] = None  # type: ignore[assignment]
    try:
        yield
    finally:
        del sys.modules["pandas"]


@contextmanager
def _templates_compiled_on_use() -> Iterator[None]:
    """Folium and branca compile a Jinja template for each of their hundred classes, of which the maps use five."""
    from jinja2 import Environment

    from_string = Environment.from_string

    class LazyTemplate:
        def __init__(self, *arguments: Any, **options: Any) -> None:
            self._arguments, self._options = arguments, options

        @cached_property
        def _compiled(self) -> Any:
            return from_string(*self._arguments, **self._options)

        def __getattr__(self, name: str) -> Any:
            if name.startswith("__"):
                raise AttributeError(name)
            return getattr(self._compiled, name)

    def deferred(*arguments: Any, **options: Any) -> Any:
        return LazyTemplate(*arguments, **options)

    Environment.from_string = deferred  # type: ignore[method-assign]
    try:
        yield
    finally:
        Environment.from_string = from_string  # type: ignore[method-assign]
