"""`trbot generate`: an instance by the paper's recipe."""

from pathlib import Path
from typing import Annotated

import typer


def command(
    group: Annotated[str, typer.Argument(help="The paper's size, isg1 to isg6.", show_default=False)],
    out: Annotated[Path, typer.Option(metavar="INSTANCE.json", help="Where to write the instance.")],
    stops: Annotated[int | None, typer.Option(help="9, 21, 33, 45, 57 and so on. Default: the group's.")] = None,
    trucks: Annotated[int | None, typer.Option(min=0, help="Default: the group's.")] = None,
    seed: Annotated[int, typer.Option(min=0, help="Chooses the customers, the same at every stop count.")] = 0,
) -> None:
    """Make a random instance by the paper's recipe."""
    from trbot.model import save_instance
    from trbot.model.generator import generate

    instance = generate(group, seed=seed, stops=stops, trucks=trucks)
    save_instance(instance, out)
    sizes = f"{len(instance.customers)} customers, {len(instance.stops)} stops, {instance.fleet.trucks} trucks"
    print(f"Wrote {out}: {sizes}.")
