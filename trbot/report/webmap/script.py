"""Putting JavaScript and data on a Folium map without letting anything read them as a template."""

import json
import re
from typing import Any

import numpy as np
from branca.element import Element, MacroElement
from folium.template import Template
from numpy.typing import ArrayLike

PER_DEGREE = 10**6

# HTML's tags, Jinja's openers, and the underscore, after which streamlit-folium looks for names to rewrite.
_SPECIAL = re.compile(r"[<>&_]|\{(?=[{%#])")


class Verbatim(Element):
    """Folium renders an element's output a second time, as a template. This one is left as it is."""

    def __init__(self, text: str) -> None:
        super().__init__()
        self.text = text

    def render(self, **kwargs: Any) -> str:
        """The text, as it was given."""
        return self.text


class Script(MacroElement):
    """JavaScript that runs once its map or feature group exists, which it knows as `parent`."""

    _template = Template("{% macro script(this, kwargs) %}{{ this.call }}{% endmacro %}")

    def __init__(self, code: str) -> None:
        super().__init__()
        self._name = "Script"
        self.code = code

    @property
    def call(self) -> str:
        """The code, wrapped so that it is given its parent. streamlit-folium reads this through the template."""
        assert self._parent is not None
        return f";(function (parent) {{\n{self.code}\n}})({self._parent.get_name()});"

    def render(self, **kwargs: Any) -> Any:
        """Add the code to the page's script, past Folium's second rendering."""
        root: Any = self.get_root()
        root.script.add_child(Verbatim(self.call), name=self.get_name())


def script_json(data: object) -> str:
    """JSON that is safe inside a script, whatever its strings hold."""
    text = json.dumps(data, separators=(",", ":"), allow_nan=False)
    return _SPECIAL.sub(lambda match: f"\\u{ord(match[0]):04x}", text)


def packed(points: ArrayLike) -> list[int]:
    """A line as millionths of a degree: lat, lon, then the step to each next point. `trbot.unpack` reads it."""
    whole = np.rint(np.asarray(points) * PER_DEGREE).astype(np.int64).ravel()
    return [*whole[:2].tolist(), *(whole[2:] - whole[:-2]).tolist()]
