"""Sizes far above real use, past which input is refused. docs/limitations.md lists them."""

MAX_FILE_BYTES = 200_000_000
MAX_UNPACKED_BYTES = 1_000_000_000
MAX_SHEET_CELLS = 50_000_000
MAX_ROWS = 2_000_000
MAX_MARKS = 30
MAX_REPLICATES = 100_000
MAX_CONFIG_BYTES = 1_000_000
