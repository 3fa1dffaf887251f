"""From a table's rows to stops."""

from trbot.errors import InputError
from trbot.scenario.places import LeftOutRow, StopSite
from trbot.spreadsheets.cells import as_text, quoted
from trbot.spreadsheets.columns import Roles
from trbot.spreadsheets.imported import Imported
from trbot.spreadsheets.line_items import row_ids
from trbot.spreadsheets.meanings import yes_or_no
from trbot.spreadsheets.positions import Positions
from trbot.spreadsheets.source_table import require_whole_row
from trbot.streets import Town


def import_stops(roles: Roles, name: str, town: Town | None, gcj02: bool) -> Imported[StopSite]:
    """The stops of the good rows, and each of the others with its cause."""
    rows = roles.table.rows
    records, ids = [roles.record(row) for row in rows], row_ids(rows, roles)
    positions = Positions(records, town, gcj02, roles.dialogue)
    stops, left_out, first_rows = [], [], dict[str, int]()
    for row, record in zip(rows, records, strict=True):
        stop_id = ids[row.number]
        try:
            require_whole_row(row, roles.table)
            if stop_id in first_rows:
                raise InputError(f"Its id repeats that of row {first_rows[stop_id]}. Give each row its own.")
            if (flipped := yes_or_no(record.get("flipped", ""))) is None:
                raise InputError(
                    f"{quoted(record['flipped'])} does not say whether the stop is flipped. Write yes or no."
                )
            point, _ = positions.read(record, row.number, stop_id)
            stops.append(StopSite(stop_id, *point, flipped, as_text(record.get("name", ""))))
            first_rows[stop_id] = row.number
        except InputError as error:
            left_out.append(LeftOutRow(name, row.number, stop_id if record.get("id", "") != "" else "", str(error)))
    return Imported(name, tuple(stops), left_out=tuple(left_out), places_to_check=tuple(positions.to_check))
