"""The files that a plan or a sweep is handed over as. Each maker imports its library only when it is called."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from trbot.case import Case
from trbot.errors import InputError
from trbot.files import replace_files
from trbot.garbage import collecting_rarely
from trbot.report.arrivals import arrival_table
from trbot.report.datafiles.csvfile import table_csv
from trbot.report.datafiles.geojson import routes_geojson
from trbot.report.order_tables import order_table
from trbot.report.phone import phone_sheet, phone_sheets, phone_sheets_zip
from trbot.report.study_tables import sweep_file_table
from trbot.report.tables import stop_table
from trbot.report.tours import tours
from trbot.scenario import PlannedDay
from trbot.study import Sweep


@dataclass(frozen=True)
class Export:
    """A kind of file. With `per_truck`, it can be made for one truck alone."""

    label: str
    mime: str
    about: str
    per_truck: bool = False


_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
EXPORTS = {
    "report.pdf": Export("Report", "application/pdf", "A few pages for a manager.", True),
    "drivers.pdf": Export("Drivers' sheets, to print", "application/pdf", "Map, load, turns and tasks.", True),
    "drivers.zip": Export(
        "Drivers' sheets, for phones", "application/zip", "A page for each truck, with ticks and navigation.", True
    ),
    "arrivals.csv": Export("Arrival ranges", "text/csv", "When to expect each order, with a message to send.", True),
    "map.html": Export("Interactive map", "text/html", "One file that opens offline, with playback.", True),
    "map.png": Export("Map picture", "image/png", "300 dpi, for a printed report.", True),
    "map.svg": Export("Map drawing", "image/svg+xml", "The same map, sharp at any size.", True),
    "schedule.xlsx": Export("Workbook", _XLSX, "Figures, orders, stops and tasks, with your own columns."),
    "schedule.csv": Export("Orders as CSV", "text/csv", "Each order's truck and arrival time."),
    "schedule-stops.csv": Export("Stops as CSV", "text/csv", "Each truck's stops, in visiting order.", True),
    "routes.geojson": Export("GeoJSON", "application/geo+json", "Every leg, stop and order, for GIS.", True),
    "routes.gpx": Export("GPX", "application/gpx+xml", "The trucks' routes, for a navigation device.", True),
}

PHONE_SHEET = "driver.html"  # one truck's page of drivers.zip, which `export` also makes

# Files that only some runs write. One that is left from an earlier plan would pass for part of this one.
_OPTIONAL_FILES = (
    "map.svg",
    "driver-*[0-9].html",
    *(f"map-truck-{'[0-9]' * digits}.{suffix}" for digits in range(1, 5) for suffix in ("png", "svg")),
)


@collecting_rarely()
def export(
    planned: PlannedDay,
    filename: str,
    *,
    truck: int | None = None,
    sweeps: Sequence[Sweep] = (),
    comparison: Case | None = None,
) -> bytes:
    """The content of one of `EXPORTS`. The report and the workbook take in the sweeps and the `comparison`.

    For one `truck`, the report is that driver's sheet alone, and "driver.html" is their page for a phone.
    """
    match filename:
        case "report.pdf" if truck is None:
            from trbot.report.printed.plan_report import report_pdf

            return report_pdf(planned, sweeps, comparison)
        case "report.pdf" | "drivers.pdf":
            from trbot.report.printed.driver import drivers_pdf

            return drivers_pdf(planned, truck)
        case "drivers.zip":
            return phone_sheets_zip(planned, truck)
        case "driver.html":
            if truck is None:
                raise InputError(f"{PHONE_SHEET} is one truck's. Choose a truck, or take drivers.zip for all of them.")
            return phone_sheet(planned, *tours(planned, truck))
        case "arrivals.csv":
            return table_csv(arrival_table(planned, truck))
        case "map.html":
            from trbot.report.webmap import map_html

            return map_html(planned, truck)
        case "map.png" | "map.svg":
            from trbot.report.printed.poster import map_picture

            return map_picture(planned, truck, filename.removeprefix("map."))
        case "schedule.xlsx":
            from trbot.report.datafiles.xlsx import schedule_xlsx

            return schedule_xlsx(planned, sweeps, comparison)
        case "schedule.csv":
            return table_csv(order_table(planned))
        case "schedule-stops.csv":
            return table_csv(stop_table(planned, truck))
        case "routes.geojson":
            return routes_geojson(planned, truck)
        case "routes.gpx":
            from trbot.report.datafiles.gpx import routes_gpx

            return routes_gpx(planned, truck)
    raise InputError(f"There is no export called {filename}. Choose from {', '.join(EXPORTS)}.")


@collecting_rarely()
def write_exports(
    planned: PlannedDay,
    folder: str | Path,
    *,
    svg: bool = False,
    truck: int | None = None,
    sweeps: Sequence[Sweep] = (),
    comparison: Case | None = None,
    progress: Callable[[str, float], None] | None = None,
    extra: Mapping[str, bytes] | None = None,
) -> list[Path]:
    """Write the map, report, schedule and route files into a folder, and return their paths.

    The drivers' pages for phones are files of their own, and are not packed as drivers.zip.
    `svg` adds the map as SVG. `truck`, counted from 1, adds a picture of that truck alone. `extra` holds further
    files, by name. All the files are replaced or none is, and an earlier plan's pictures and pages are deleted.
    """
    tours(planned, truck)  # refuse a truck that does not exist before any time is spent
    left_out = ["drivers.zip"] if svg else ["drivers.zip", "map.svg"]
    wanted: list[tuple[str, int | None]] = [(name, None) for name in EXPORTS if name not in left_out]
    if truck is not None:
        wanted += [(name, truck) for name, _ in wanted if name in ("map.png", "map.svg")]
    contents = dict(extra or {})
    for done, (kind, only_truck) in enumerate(wanted):
        name = kind.replace(".", f"-truck-{only_truck}.") if only_truck else kind
        if progress:
            progress(f"Writing {name}", done / len(wanted))
        contents[name] = export(planned, kind, truck=only_truck, sweeps=sweeps, comparison=comparison)
    return replace_files(folder, contents | phone_sheets(planned), stale=_OPTIONAL_FILES)


def write_sweep(sweep: Sweep, folder: str | Path) -> list[Path]:
    """Write `sweep.csv`, and the charts as `sweep.png` and `sweep.html`."""
    from trbot.report.charts.page import sweep_html
    from trbot.report.printed.sweep_pages import sweep_png

    makers = {"sweep.csv": sweep_csv, "sweep.png": sweep_png, "sweep.html": sweep_html}
    return replace_files(folder, {name: make(sweep) for name, make in makers.items()})


def sweep_csv(sweep: Sweep) -> bytes:
    """A row for each point of the sweep, as UTF-8 without a byte-order mark."""
    return table_csv(sweep_file_table(sweep), for_excel=False)


def font_hint(planned: PlannedDay) -> str | None:
    """What to do, if the picture and the PDF hold letters that no font on this computer has."""
    from trbot.report.printed.fonts import fonts_for_plan

    return fonts_for_plan(planned).hint
