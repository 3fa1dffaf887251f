"""What the user sees of a long command, and how they end it early."""

import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager


@contextmanager
def progress_bar() -> Iterator[Callable[[str, float], None]]:
    """Yield `show(message, fraction)`, which draws a bar on a terminal and is silent anywhere else."""
    if not sys.stderr.isatty():
        yield lambda message, fraction: None
        return

    from rich.console import Console
    from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

    columns = (BarColumn(), TimeElapsedColumn(), TextColumn("{task.description}", markup=False))
    with Progress(*columns, console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task("", total=1)
        yield lambda message, fraction: bar.update(task, description=message, completed=fraction)


def announce_compiling() -> None:
    """Compile the solver now, and on a terminal say why that takes a while."""
    from trbot.solver import compile_solver, is_compiled

    if sys.stderr.isatty() and not is_compiled():
        print("Compiling the solver. This happens once, and takes about half a minute.", file=sys.stderr)
    compile_solver()


@contextmanager
def stop_on_interrupt() -> Iterator[threading.Event]:
    """The first Ctrl-C sets the event, and a second interrupts as usual."""
    stop = threading.Event()
    if threading.current_thread() is not threading.main_thread():
        yield stop
        return
    usual = signal.getsignal(signal.SIGINT)

    def request_stop(*_: object) -> None:
        stop.set()
        signal.signal(signal.SIGINT, usual)

    signal.signal(signal.SIGINT, request_stop)
    try:
        yield stop
    finally:
        signal.signal(signal.SIGINT, usual)
