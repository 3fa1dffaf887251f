"""`trbot workspaces`: list and delete the work that the dashboard has stored."""

from datetime import datetime
from typing import TYPE_CHECKING, Annotated

import typer

from trbot.errors import InputError

if TYPE_CHECKING:
    from trbot.ui.work.stored import StoredWorkspace

_SHOWN_LETTERS = 12  # of an id


def command(
    ids: Annotated[
        list[str] | None, typer.Argument(metavar="[ID]...", help="Only these. The start of an id will do.")
    ] = None,
    older_than: Annotated[
        int | None, typer.Option(min=0, metavar="DAYS", help="Only those unchanged for this many days.")
    ] = None,
    delete: Annotated[bool, typer.Option("--delete", help="Delete the listed workspaces, after asking.")] = False,
    yes: Annotated[bool, typer.Option("--yes", help="With --delete: do not ask.")] = False,
) -> None:
    """List the planners' work that the dashboard has stored, or delete some."""
    from trbot.ui.work import stored

    if delete and not ids and older_than is None:
        raise InputError("Say which workspaces to delete: give their ids, or --older-than DAYS.")
    chosen = stored.stored_workspaces()
    if ids:
        chosen = list(dict.fromkeys(_with_id(chosen, prefix) for prefix in ids))
    if older_than is not None:
        chosen = [one for one in chosen if (datetime.now() - one.changed).days >= older_than]
    if chosen:
        print(f"{'id':{_SHOWN_LETTERS}}  {'last changed':16}  {'size':>9}  scenario")
    for one in chosen:
        print(f"{one.id[:_SHOWN_LETTERS]}  {one.changed:%Y-%m-%d %H:%M}  {stored.size_text(one.size):>9}  {one.name}")
    count = f"{len(chosen):,} workspace{'' if len(chosen) == 1 else 's'}"
    print(f"{count} in {stored.workspaces_dir()}")
    if delete and chosen:
        if not yes and not typer.confirm(f"Delete {count}? This cannot be undone."):
            print("Nothing was deleted.")
            return
        for one in chosen:
            stored.delete_folder(one.folder)
        print(f"Deleted {count}.")


def _with_id(workspaces: "list[StoredWorkspace]", prefix: str) -> "StoredWorkspace":
    found = [one for one in workspaces if prefix and one.id.startswith(prefix)]
    if len(found) != 1:
        cause = f"{len(found)} workspaces have an id that starts" if found else "No workspace has an id that starts"
        raise InputError(f'{cause} with "{prefix}". Give an id as `trbot workspaces` lists it.')
    return found[0]
