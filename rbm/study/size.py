"""How large a study may grow. The reader's limits and the store's follow from these, so that it always opens again."""

from typing import NamedTuple

from rbm.study.table import Table

MOST_ROWS = 300_000  # Of any table.
MOST_CELLS = 8_000_000  # Blank ones too.
MOST_FILLED = 5_200_000  # 50,000 modes by 100 experts.
MOST_TEXT = 40_000_000  # Bytes.
CELL_BYTES = 60  # What a workbook's XML takes for a cell, beside its text.


class Size(NamedTuple):
    cells: int
    filled: int
    text: int


MOST = Size(MOST_CELLS, MOST_FILLED, MOST_TEXT)


def of(table: Table) -> Size:
    columns = [table[name] for name in table.filled_names]
    texts = ("".join(cell for cell in cells if type(cell) is str) for cells in columns)
    filled = sum(len(cells) - cells.count(None) for cells in columns)
    return Size(len(table) * len(table.names), filled, sum(len(text.encode(errors="replace")) for text in texts))
