"""Serving the scripts of Streamlit's page, of which a first screen loads over a hundred."""

from pathlib import Path

import streamlit
from starlette.responses import Response
from starlette.types import ASGIApp, Receive, Scope, Send

_KEPT_FOR_EVER = {"cache-control": "public, immutable, max-age=31536000"}  # each name holds a hash of the content


class PageScripts:
    """Answers on the server's own thread. Streamlit turns to another four times a file, and each turn waits for
    Python's lock while trbot is being imported."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app
        self._files = {file.name: file for file in (Path(streamlit.__file__).parent / "static/static/js").glob("*.js")}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        folder, _, name = scope.get("path", "").rpartition("/")
        if scope.get("method") == "GET" and folder.endswith("/static/js") and (file := self._files.get(name)):
            response = Response(file.read_bytes(), headers=_KEPT_FOR_EVER, media_type="text/javascript")
            await response(scope, receive, send)
        else:
            await self._app(scope, receive, send)
