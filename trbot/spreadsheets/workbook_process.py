"""A program: a workbook on standard input, its sheets as JSON on standard output, or null if it is damaged.

It imports nothing of trbot, so that it starts at once. It fails if the sheets hold more cells than its argument.
"""

import contextlib
import io
import json
import sys
from datetime import timedelta

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

MEMORY = 1 << 30
MAX_LETTERS = 100 << 20  # one shared string may be used in every cell


def _limit_memory() -> None:
    if sys.platform != "win32":
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        with contextlib.suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))


def _cell(value: object) -> str | float:
    if isinstance(value, timedelta):
        days, minutes = divmod(round(value.total_seconds() / 60), 24 * 60)
        clock = f"{minutes // 60:02}:{minutes % 60:02}"
        return f"{clock} {days:+}" if days else clock
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return str(value)


def _sheets(content: bytes, cells_left: int) -> dict[str, list[list[str | float]]]:
    workbook, sheets = CalamineWorkbook.from_filelike(io.BytesIO(content)), {}
    for about in workbook.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet or about.visible != SheetVisibleEnum.Visible:
            continue
        sheet = workbook.get_sheet_by_name(about.name)
        last_row, last_column = sheet.end or (0, 0)
        cells_left -= (last_row + 1) * (last_column + 1)
        if cells_left < 0:
            sys.exit(1)
        sheets[about.name] = [[_cell(value) for value in row] for row in sheet.to_python(skip_empty_area=False)]
    return sheets


if __name__ == "__main__":
    _limit_memory()
    try:
        document = json.dumps(_sheets(sys.stdin.buffer.read(), int(sys.argv[1])))
    except CalamineError as error:
        if "limit exceeded" in str(error):
            sys.exit(1)
        document = "null"
    if len(document) > MAX_LETTERS:
        sys.exit(1)
    sys.stdout.write(document)
