"""The kerbs that stay useful, as a table and as the files that a planner takes to the city."""

from pathlib import Path

from trbot.files import replace_files
from trbot.report.datafiles.csvfile import table_csv
from trbot.report.table import Cell, Column, Table, make_table
from trbot.study import KerbUse, StopStudy

KERBS_TITLE = "Where the stops should be"


def kerb_table(study: StopStudy) -> Table:
    """A row for each kerb that is kept, numbered as on the map."""
    columns = [
        Column("No.", "count"),
        Column("Street"),
        Column("Truck faces"),
        Column(f"Days used of {study.days}", "count"),
        Column("Parcels a day", "count"),
        Column("Robots a day", "count"),
        Column("Latitude", "degrees"),
        Column("Longitude", "degrees"),
        Column("Stop"),
    ]
    return make_table(KERBS_TITLE, columns, (_cells(number, kerb) for number, kerb in enumerate(study.kept, 1)))


def _cells(number: int, kerb: KerbUse) -> list[Cell]:
    use = [kerb.days, round(kerb.parcels), round(kerb.robots)]
    return [number, kerb.street or "(no name)", kerb.facing, *use, kerb.lat, kerb.lon, kerb.site.name or kerb.site.id]


def kerbs_csv(study: StopStudy) -> bytes:
    """The kept kerbs as a file of stops, which trbot reads again."""
    columns = [Column("id"), Column("name"), Column("lat", "degrees"), Column("lon", "degrees")]
    rows = [(kerb.site.id, kerb.site.name or kerb.street, kerb.lat, kerb.lon) for kerb in study.kept]
    return table_csv(make_table(KERBS_TITLE, columns, rows))


def kerbs_pdf(study: StopStudy) -> bytes:
    """The advice, the map and the list."""
    from trbot.report.printed.kerb_pages import kerb_report  # Matplotlib takes a moment to import

    return kerb_report(study, kerb_table(study))


def write_kerbs(study: StopStudy, folder: str | Path) -> list[Path]:
    """Write `stops.csv` and `stops.pdf`, and return their paths."""
    return replace_files(folder, {"stops.csv": kerbs_csv(study), "stops.pdf": kerbs_pdf(study)})
