"""`trbot app`: the dashboard."""

from typing import Annotated

import typer


def command(
    port: Annotated[
        int | None, typer.Option(min=1, max=65535, metavar="N", help="Default: the first free port from 8501 up.")
    ] = None,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Do not open the dashboard in a browser.")] = False,
    host: Annotated[
        str, typer.Option(metavar="ADDRESS", help="Where to listen. The dashboard has no login of its own.")
    ] = "127.0.0.1",
) -> None:
    """Open the planner's dashboard."""
    from trbot.ui.serving import serve

    def announce(url: str) -> None:
        print(f"The dashboard is at {url}\nPress Ctrl+C to stop it.", flush=True)

    serve(host, port, open_browser=not no_browser, announce=announce)
