"""What the solver's benchmarks share: their options, gaps, and tables in Markdown."""

import argparse
from collections.abc import Sequence
from statistics import mean


def make_parser(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--seed", type=int, default=1)
    return parser


def gap(cost: float, best: float) -> float:
    """Per cent above the best."""
    return 100 * (cost / best - 1)


def percent(value: float | None) -> str:
    return "no full plan" if value is None else f"{round(value, 2) + 0:+.2f}%"


def mean_and_worst(gaps: Sequence[float | None]) -> str:
    """None stands for a run that left customers unserved."""
    known = [value for value in gaps if value is not None]
    if not known:
        return percent(None)
    missing = f" ({len(gaps) - len(known)} with no full plan)" if len(known) < len(gaps) else ""
    return f"{percent(mean(known))} / {percent(max(known))}{missing}"


def print_header(*titles: str) -> None:
    print()
    print_row(*titles)
    print("|---" * len(titles) + "|")


def print_row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)
