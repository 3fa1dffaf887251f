"""The `trbot` command. Each command imports what it needs when it runs, so that all of them start quickly."""

import io
import os
import sys
from collections.abc import Sequence
from typing import NoReturn

import typer

from trbot.cli import (
    app_command,
    compare_command,
    generate_command,
    paper_command,
    plan_command,
    solve_command,
    stops_command,
    sweep_command,
    workspaces_command,
)
from trbot.errors import TrbotError

INTERRUPTED = 130

cli = typer.Typer(add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)
cli.command("app")(app_command.command)
cli.command("plan")(plan_command.command)
cli.command("solve")(solve_command.command)
cli.command("compare")(compare_command.command)
cli.command("sweep")(sweep_command.command)
cli.command("stops")(stops_command.command)
cli.command("generate")(generate_command.command)
cli.command("paper")(paper_command.command)
cli.command("workspaces")(workspaces_command.command)


@cli.callback()
def _about() -> None:
    """Plan deliveries by trucks that carry sidewalk robots."""


def main(arguments: Sequence[str] | None = None) -> None:
    """Run a command. Whatever the user can put right ends in one line on stderr and a non-zero status."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # a pipe on Windows cannot hold every name or currency sign
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # its idle threads spin, and we multiply no large matrices
    given = list(sys.argv[1:] if arguments is None else arguments)
    try:
        status = cli(given or ["--help"], prog_name="trbot", standalone_mode=False)
    except TrbotError as error:
        _fail(str(error), 1)
    except typer.TyperException as error:
        _fail(f"{error.format_message()} See --help.", 2)
    except (typer.Abort, KeyboardInterrupt):
        _fail("Interrupted.", INTERRUPTED)
    if status:
        sys.exit(status)


def _fail(message: str, status: int) -> NoReturn:
    print("trbot:", " ".join(message.split()), file=sys.stderr)
    sys.exit(status)
