"""A table as CSV."""

import csv
import io

from trbot.report.table import Table
from trbot.report.text import csv_text


def table_csv(table: Table, *, for_excel: bool = True) -> bytes:
    """UTF-8. Excel needs a byte-order mark to know that, but a script would read it into the first heading."""
    buffer = io.StringIO()
    writer = csv.writer(buffer)
    writer.writerow(csv_text(column.title) for column in table.columns)
    for row in table.rows:
        writer.writerow(
            csv_text(cell) if isinstance(cell, str) else column.text(cell, grouped=False)
            for column, cell in zip(table.columns, row, strict=True)
        )
    return buffer.getvalue().encode("utf-8-sig" if for_excel else "utf-8", errors="replace")
