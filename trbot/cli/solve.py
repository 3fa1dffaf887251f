"""`trbot solve`: an instance file to a plan file."""


def command() -> None:
    """Solve an instance file."""
