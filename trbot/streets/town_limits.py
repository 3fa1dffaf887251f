"""How much trbot takes on. Beyond these it refuses at once, instead of running out of time or memory."""

from trbot.errors import InputError

MEGABYTE = 1_000_000

MAX_ORDERS = 5_000
MAX_STOPS = 1_000
MAX_AREA_KM2 = 2_500
MAX_DOWNLOAD_KM2 = 400
MAX_STREET_POINTS = 1_500_000
MAX_UNPACKED_BYTES = 1_000 * MEGABYTE
MAX_PARSED_BYTES = 200 * MEGABYTE  # JSON and GraphML are held in memory whole, at several times their size

MAX_SNAP_METRES = 200
MAX_LAUNCH_METRES = 25
MAX_WALK_METRES = 400


class TooLargeError(InputError):
    """A town or a file is beyond one of the limits."""
