"""The options that say which day to plan. `trbot plan`, `trbot sweep` and `trbot compare` share them."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option


def _option(name: str, metavar: str, text: str) -> Any:
    return Option(name, metavar=metavar, help=text, show_default=False)


@dataclass(frozen=True)
class DayOptions:
    """Each field is an option. What is not given stays as the demo, the scenario file or the defaults have it."""

    scenario: Annotated[
        Path | None, Argument(metavar="SCENARIO.trbot", help="A saved scenario.", show_default=False)
    ] = None
    demo: Annotated[bool, Option("--demo", help="Use the demo day in central Helsinki.")] = False
    demo_town: Annotated[str | None, _option("--demo-town", "NAME", "Use the demo in helsinki or suburb.")] = None
    streets: Annotated[
        Path | None, _option("--streets", "FILE", "A map: .osm.pbf, .osm (also gz, bz2), Overpass JSON or GraphML.")
    ] = None
    place: Annotated[str | None, _option("--place", "NAME", "Download the map of a named place.")] = None
    radius: Annotated[
        str | None, _option("--radius", "KM", "Download the map this far round the depot, --centre or --place.")
    ] = None
    centre: Annotated[str | None, _option("--centre", "LAT,LON", "The centre for --radius.")] = None
    rectangle: Annotated[str | None, _option("--rectangle", "S,W,N,E", "Download the map of a rectangle.")] = None
    orders: Annotated[Path | None, _option("--orders", "FILE", "Orders: CSV, TSV, XLSX, XLS, ODS or GeoJSON.")] = None
    depot: Annotated[
        str | None, _option("--depot", "LAT,LON", "The depot: an address, or coordinates on or off the map.")
    ] = None
    depot_approach: Annotated[
        str | None,
        _option("--depot-approach", "MIN,KM", "The drive from a depot off the map to its edge. Default: an estimate."),
    ] = None
    other_depots: Annotated[
        list[str] | None,
        _option("--other-depot", "NAME=LAT,LON", "A further depot, for the kinds of vehicle that name it. Repeatable."),
    ] = None
    fleet: Annotated[Path | None, _option("--fleet", "FILE", "A spreadsheet with a row for each kind of vehicle.")] = (
        None
    )
    stops: Annotated[
        str | None, _option("--stops", "FILE|COUNT", "A file of stops, or how many to use. Default: 21 suggested.")
    ] = None
    closures: Annotated[
        list[str] | None,
        _option(
            "--close",
            "LAT,LON",
            "Close the street there. Add trucks or robots, and a direction such as northbound, to close less. "
            "Repeatable.",
        ),
    ] = None
    trucks: Annotated[int | None, _option("--trucks", "N", "Trucks available, of the first kind. Default: 3.")] = None
    robots: Annotated[int | None, _option("--robots", "N", "Robots per truck. Default: 4.")] = None
    policy: Annotated[str | None, _option("--policy", "P", "flexible (default), moving or waiting.")] = None
    driver: Annotated[
        str | None,
        _option("--driver", "WHEN", "Drivers deliver: never, needed (only what a robot cannot; default) or cheaper."),
    ] = None
    start: Annotated[str | None, _option("--start", "HH:MM", "Start of the shift. Default: 08:00.")] = None
    date: Annotated[
        str | None, _option("--date", "YYYY-MM-DD", "The day, for street rules by weekday. Default: a working day.")
    ] = None
    new_defaults: Annotated[
        bool, Option("--new-defaults", help="Switch on the rules that a scenario from trbot 1.0 lacks, and list them.")
    ] = False
    settings: Annotated[
        list[str] | None, _option("--set", "NAME=VALUE", "Any other setting, such as robot_speed_kmh=6. Repeatable.")
    ] = None
    columns: Annotated[
        list[str] | None,
        _option("--column", "ROLE=HEADER", "How to read a column of the orders, such as weight=Mass. Repeatable."),
    ] = None
    answers: Annotated[
        list[str] | None,
        _option("--answer", "KEY=VALUE", "Answer a question about the orders, such as swap=yes. Repeatable."),
    ] = None
    stop_columns: Annotated[list[str] | None, _option("--stop-column", "ROLE=HEADER", "The same, for stops.")] = None
    stop_answers: Annotated[list[str] | None, _option("--stop-answer", "KEY=VALUE", "The same, for stops.")] = None
    fleet_columns: Annotated[list[str] | None, _option("--fleet-column", "ROLE=HEADER", "The same, for the fleet.")] = (
        None
    )
    fleet_answers: Annotated[list[str] | None, _option("--fleet-answer", "KEY=VALUE", "The same, for the fleet.")] = (
        None
    )
    gcj02: Annotated[
        bool, Option("--gcj02", help="The coordinates given are GCJ-02, as Chinese map services give them.")
    ] = False
