"""The seconds that the steps of a benchmark took, printed as they come and again as a table."""

import statistics
import time
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager


class Timings:
    def __init__(self) -> None:
        self._seconds: dict[str, list[float]] = defaultdict(list)

    def add(self, step: str, seconds: float) -> None:
        self._seconds[step].append(seconds)
        print(f"{seconds:6.2f} s  {step}", flush=True)

    @contextmanager
    def timed(self, step: str) -> Iterator[None]:
        began = time.perf_counter()
        yield
        self.add(step, time.perf_counter() - began)

    def print_table(self) -> None:
        print("\n| step | median (s) | slowest (s) | runs |\n|---|---|---|---|")
        for step, seconds in self._seconds.items():
            print(f"| {step} | {statistics.median(seconds):.2f} | {max(seconds):.2f} | {len(seconds)} |")
