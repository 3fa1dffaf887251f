"""The colours of every map and chart."""

from dataclasses import dataclass

# The first eight are after Okabe and Ito, and Paul Tol. Each of the rest is the colour farthest from those before it
# under simulated colour blindness. Red is kept for trouble.
_ON_LIGHT = (
    *("#0072b2", "#e69f00", "#009e73", "#882255", "#56b4e9", "#332288", "#cc79a7", "#6b5b00"),
    *("#8787ff", "#96b45a", "#5a2d1e", "#ff6987", "#b45a4b", "#a50f87", "#f0692d", "#874bd2"),
)
_ON_DARK = (
    *("#56b4e9", "#e69f00", "#1fae85", "#f2b8dc", "#f0e442", "#7470f0", "#b8508f", "#b9eedd"),
    *("#78782d", "#69ff87", "#78b45a", "#f04bc3", "#a5695a", "#c3d296", "#b4e15a", "#7896f0"),
)


@dataclass(frozen=True)
class Theme:
    """Text and panels first, then the map's own colours."""

    ink: str
    muted: str
    panel: str
    line: str
    accent: str
    bad: str
    warn: str
    walking: str
    handling: str
    land: str
    water: str
    park: str
    building: str
    road: str
    major: str
    kerb: str
    lane: str
    footway: str
    rail: str
    label: str


LIGHT = Theme(
    ink="#1b2533",
    muted="#5d6877",
    panel="#ffffff",
    line="#dde2e8",
    accent="#0072b2",
    bad="#c8202f",
    warn="#ffd23f",
    walking="#a8703a",
    handling="#8e44ad",
    land="#eceeeb",
    water="#c3dbec",
    park="#d9e8d2",
    building="#e0e0dd",
    road="#ffffff",
    major="#fffaeb",
    kerb="#aab0b8",
    lane="#b0b6be",
    footway="#cbcbc4",
    rail="#c2c4ca",
    label="#5f6976",
)
DARK = Theme(
    ink="#eef1f5",
    muted="#a0aab8",
    panel="#171c24",
    line="#323a47",
    accent="#56b4e9",
    bad="#ff6470",
    warn="#ffd23f",
    walking="#d6a16c",
    handling="#c792ea",
    land="#14181f",
    water="#13283a",
    park="#17251f",
    building="#1e232c",
    road="#2e3541",
    major="#3c4452",
    kerb="#12151b",
    lane="#303845",
    footway="#2a303a",
    rail="#2f3440",
    label="#8993a2",
)


def theme(dark: bool) -> Theme:
    """The colours for a dark page, or a light one."""
    return DARK if dark else LIGHT


def truck_colour(number: int, dark: bool = False) -> str:
    """The colour of truck 1, 2 and so on. The seventeenth starts the round again."""
    colours = _ON_DARK if dark else _ON_LIGHT
    return colours[(number - 1) % len(colours)]


def heat_colour(shade: float, dark: bool = False) -> str:
    """One hue from faint at 0 to strong at 1, which reads the same without colour vision."""
    colours = theme(dark)
    return mixed(colours.panel, colours.accent, 0.08 + 0.92 * shade)


def channels(colour: str) -> tuple[int, int, int]:
    """The red, green and blue of "#rrggbb", each 0-255."""
    red, green, blue = bytes.fromhex(colour[1:])
    return red, green, blue


def ink_on(colour: str) -> str:
    """Dark or white, whichever reads better on this colour."""
    red, green, blue = channels(colour)
    return LIGHT.ink if 0.299 * red + 0.587 * green + 0.114 * blue > 135 else "#ffffff"


def mixed(colour: str, other: str, share: float) -> str:
    """`colour` with this share of `other` stirred in."""
    pairs = zip(channels(colour), channels(other), strict=True)
    return "#" + bytes(round(first + (second - first) * share) for first, second in pairs).hex()
