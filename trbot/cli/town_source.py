"""The town that a day's options name: a street file, or an area to download."""

import re
from collections.abc import Callable

from trbot.cli.day_files import files_without_town
from trbot.cli.day_options import DayOptions
from trbot.cli.option_values import naming, point_of, tell
from trbot.errors import InputError
from trbot.spreadsheets import parse_number, surroundings
from trbot.streets import MAX_DOWNLOAD_KM2, Bounds, Place, Town, download_town, load_town, search_places
from trbot.streets.loading import CROP_MARGIN_M


def town_of(options: DayOptions, progress: Callable[[str, float], None] | None) -> Town:
    """Load or download the town. A large one is cropped to the surroundings of the day's places."""
    around = _surroundings(options)
    if options.streets:
        town = load_town(options.streets, around=around, progress=progress)
    else:
        area, name = _area(options, around)
        town = download_town(area, name=name, progress=progress)
    for note in town.notes:
        tell(note)
    return town


def _area(options: DayOptions, around: Bounds | None) -> tuple[Bounds | Place, str | None]:
    """What to download, and its name if it has one."""
    if options.rectangle:
        with naming("--rectangle"):
            sides = options.rectangle.split(";" if ";" in options.rectangle else ",")
            if len(sides) != 4:
                raise InputError("Give four numbers: south, west, north, east.")
            return Bounds(*(parse_number(side.replace(",", "."), ".") for side in sides)), None
    if not options.place:
        if not options.centre and not options.depot:
            raise InputError("--radius needs a middle: give --depot, --centre or --place too.")
        option, text = ("--centre", options.centre) if options.centre else ("--depot", options.depot or "")
        return Bounds.around([point_of(option, text, options)], _radius_metres(options)), None
    if not (places := search_places(options.place)):
        raise InputError(f'No place called "{options.place}" was found. Check the spelling, or add its country.')
    # Of several places with one name, the orders show which is meant.
    near = [place for place in places if around and place.bounds.contains(*around.centre)]
    place = (near or places)[0]
    name = place.name.partition(",")[0]
    if options.radius:
        return Bounds.around([(place.lat, place.lon)], _radius_metres(options)), name
    if around and near and place.bounds.area_km2 > MAX_DOWNLOAD_KM2:
        print(f"{name} covers {place.bounds.area_km2:,.0f} km², so only the orders' surroundings are downloaded.")
        return around.grown(CROP_MARGIN_M), name
    return place, name


def _radius_metres(options: DayOptions) -> float:
    with naming("--radius"):
        if not (metres := 1000 * parse_number((options.radius or "").casefold().removesuffix("km"))) > 0:
            raise InputError("Give a distance in kilometres, above 0.")
    return metres


def _surroundings(options: DayOptions) -> Bounds | None:
    """The rectangle round the depot, orders and stops. The files are read here first, so that they fail early."""
    files = files_without_town(options)
    try:
        depot = files[0].depot if options.depot is None else point_of("--depot", options.depot, options)
    except InputError:
        if not re.search(r"[^\W\d]{2}", options.depot or ""):
            raise
        depot = None  # an address, which only the map can place
    return surroundings(files, depot)
