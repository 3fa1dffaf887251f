"""How large a spreadsheet may be. Each limit is checked before the work that it protects."""

MAX_FILE_BYTES = 20 << 20
MAX_UNPACKED_BYTES = 100 << 20  # what a workbook unpacks to
MAX_CELLS = 5_000_000
MAX_ROWS = 1 << 20  # lines of a file, the empty ones too
MAX_ORDER_LINES = 25_000  # more than a day's orders, as a file may hold several days and a line for each item
