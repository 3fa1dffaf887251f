"""The interactive map: Folium elements that need no CDN and no tiles.

Python sends data, and the scripts in `static/` draw it on canvases, so a plan of any size is one small element.
"""

from trbot.report.webmap.assets import publish_assets
from trbot.report.webmap.layers import base_map, map_html, plan_layer
from trbot.report.webmap.script import Script, packed, script_json

__all__ = ["Script", "base_map", "map_html", "packed", "plan_layer", "publish_assets", "script_json"]
