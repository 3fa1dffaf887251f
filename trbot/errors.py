"""The errors that trbot raises. Each message is one line that names the cause and the remedy."""


class TrbotError(Exception):
    """Anything that the user can put right; the command line and the dashboard show its message as it is."""


class InputError(TrbotError, ValueError):
    """A file, field or argument is malformed."""


class RuleError(TrbotError):
    """A plan breaks a rule of the model."""
