"""Excel workbooks. openpyxl reads the layout and the formats, and calamine the values.

One streaming pass over the XML comes first. It hands openpyxl the rows, columns and merges, and finds what calamine
would hide or choke on: it shows error cells and formulas with no stored result as blanks, allocates each sheet's whole
rectangle, and copies a shared text into every cell that uses it.
"""

from io import BytesIO
from xml.parsers import expat
from zipfile import ZipFile

from openpyxl.utils.cell import coordinate_to_tuple, range_boundaries
from openpyxl.worksheet.dimensions import ColumnDimension, RowDimension
from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from rbm.importing.formats.number_formats import PercentFormat
from rbm.importing.formats.sheet import (
    MOST_CELLS,
    MOST_ROWS,
    MOST_UNPACKED,
    UNCACHED,
    Extent,
    Fault,
    Place,
    Sheet,
    Source,
    Span,
    indices_within,
    put,
    refuse,
    tidy_rows,
)
from rbm.importing.formats.xlsx_workbook import Workbook, read_workbook

_CHUNK = 1 << 20
_MOST_LOOSE_BYTES = 24 << 20  # No row or text of a real workbook is this long.


def read(source: Source, archive: ZipFile) -> list[Sheet]:
    book, extent, texts = read_workbook(archive), Extent(source.name), _SharedTexts(source.name)
    if book.shared_texts:
        texts.run(archive, book.shared_texts)
    scans = {name: _SheetScan(name, book, extent, texts.lengths) for name in book.sheets}
    for name, scan in scans.items():
        scan.run(archive, book.sheets[name])
        extent.add(name, scan.lowest, scan.rightmost)
    if sum(scan.shared_text for scan in scans.values()) > MOST_UNPACKED:
        raise refuse("unpacks_too_large", source.name, most=MOST_UNPACKED >> 20)
    # Some programs store 0 for every formula, and leave the working out to whoever opens the file.
    if book.recalculates_on_load and not any(scan.computed for scan in scans.values()):
        for scan in scans.values():
            scan.faults |= dict.fromkeys(scan.zero_formulas, UNCACHED)
    with CalamineWorkbook.from_filelike(BytesIO(source.content)) as values:
        return [
            _sheet(source, values, scans[about.name], hidden=about.visible != SheetVisibleEnum.Visible)
            for about in values.sheets_metadata
            if about.typ == SheetTypeEnum.WorkSheet
        ]


def _sheet(source: Source, book: CalamineWorkbook, scan: "_SheetScan", hidden: bool) -> Sheet:
    values, rows = book.get_sheet_by_name(scan.name), []
    if start := values.start:
        rows = tidy_rows([""] * (start[1] if len(row) == values.width else 0) + row for row in values.iter_rows())
    for place, fault in scan.faults.items():
        put(rows, *place, fault)
    return Sheet(
        source.name,
        scan.name,
        rows,
        scan.merges,
        hidden,
        hidden_rows=indices_within(scan.hidden_rows, len(rows)),
        hidden_columns=indices_within(scan.hidden_columns, scan.rightmost[1] + 1),
        percent_formats=scan.percent_formats,
        dates_from_1904=scan.book.dates_from_1904,
    )


class _Stream:
    """A pass over one member's XML that holds none of it. Each row or text that ends sets `loose_bytes` back to 0."""

    loose_bytes = 0

    def run(self, archive: ZipFile, path: str) -> None:
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = self.start, self.end
        parser.CharacterDataHandler, parser.StartDoctypeDeclHandler = self.characters, self._doctype
        with archive.open(path) as member:
            while chunk := member.read(_CHUNK):
                self.loose_bytes += len(chunk)
                parser.Parse(chunk)
                self.check_size()
                if self.loose_bytes > _MOST_LOOSE_BYTES:
                    raise ValueError("no row ends")
        parser.Parse(b"", True)

    def _doctype(self, *declaration: object) -> None:
        raise ValueError("no workbook has a document type, whose entities could expand past the limits")

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        pass

    def end(self, tag: str) -> None:
        raise NotImplementedError

    def characters(self, text: str) -> None:
        raise NotImplementedError

    def check_size(self) -> None:
        raise NotImplementedError


class _SharedTexts(_Stream):
    """The length of each text that cells refer to by its number."""

    def __init__(self, file: str) -> None:
        self.file, self.length = file, 0
        self.lengths: list[int] = []

    def characters(self, text: str) -> None:
        self.length += len(text) if text.isascii() else len(text.encode())

    def end(self, tag: str) -> None:
        if tag.rpartition(":")[2] == "si":
            self.lengths.append(self.length)
            self.length = self.loose_bytes = 0

    def check_size(self) -> None:
        if len(self.lengths) > MOST_CELLS // 2:
            raise refuse("unpacks_too_large", self.file, most=MOST_UNPACKED >> 20)


class _SheetScan(_Stream):
    """All of a sheet but its values. `computed`: whether any formula has a stored result other than 0."""

    def __init__(self, name: str, book: Workbook, extent: Extent, text_lengths: list[int]) -> None:
        self.name, self.book, self.extent, self.text_lengths = name, book, extent, text_lengths
        self.faults: dict[Place, Fault] = {}
        self.zero_formulas: list[Place] = []
        self.merges: list[Span] = []
        self.hidden_rows: list[range] = []
        self.hidden_columns: list[range] = []
        self.percent_formats: dict[Place, PercentFormat] = {}
        self.computed, self.shared_text = False, 0
        self.lowest = self.rightmost = (0, 0)
        self.row = self.column = -1
        self.cell: dict[str, str] | None = None  # The attributes of the cell that is open.
        self.children: list[str] = []
        self.value, self.in_value = "", False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2] if ":" in tag else tag
        if tag == "c":
            self.cell, self.children, self.value = attributes, [], ""
        elif self.cell is not None:
            self.children.append(tag)
            self.in_value = tag == "v"
        elif tag == "row":
            self._row(attributes)
        elif tag == "col" and "min" in attributes:
            self._columns(attributes)
        elif tag == "mergeCell":
            left, top, right, bottom = range_boundaries(attributes["ref"])
            if top and left:  # Not whole rows or columns, such as A:B.
                self.merges.append((top - 1, left - 1, bottom - 1, right - 1))

    def characters(self, text: str) -> None:
        if self.in_value:
            self.value += text

    def end(self, tag: str) -> None:
        tag, self.in_value = tag.rpartition(":")[2] if ":" in tag else tag, False
        if tag == "c" and self.cell is not None:
            self._cell(self.cell)
            self.cell = None
        elif tag == "row":
            self.loose_bytes = 0

    def check_size(self) -> None:
        self.extent.check(self.name, self.lowest, self.rightmost)

    def _row(self, attributes: dict[str, str]) -> None:
        self.row, self.column = int(attributes["r"]) - 1 if "r" in attributes else self.row + 1, -1
        hidden = "hidden" in attributes and RowDimension(None, hidden=attributes["hidden"]).hidden
        if (hidden or attributes.get("ht") == "0") and self.row < MOST_ROWS:
            self.hidden_rows.append(range(self.row, self.row + 1))

    def _columns(self, attributes: dict[str, str]) -> None:
        columns = ColumnDimension(None, **{k: attributes[k] for k in ("min", "max", "hidden") if k in attributes})
        if columns.hidden or attributes.get("width") == "0":
            self.hidden_columns.append(range(columns.min - 1, columns.max or columns.min))

    def _cell(self, attributes: dict[str, str]) -> None:
        row, column = coordinate_to_tuple(attributes["r"]) if "r" in attributes else (self.row + 1, self.column + 2)
        place = self.row, self.column = row - 1, column - 1
        if not self.children:
            return
        if self.row > self.lowest[0]:
            self.lowest = place
        if self.column > self.rightmost[1]:
            self.rightmost = place
        kind, value = attributes.get("t", "n"), self.value
        if kind == "n" and value and (percent := self.book.percent_styles.get(attributes.get("s", "0"))):
            self.percent_formats[place] = percent
        if kind == "s" and value:
            self.shared_text += self.text_lengths[int(value)]
        elif kind == "e":
            self.faults[place] = Fault(value or "#N/A")
        elif "f" in self.children:
            if not value and not (kind == "str" and "v" in self.children):
                self.faults[place] = UNCACHED
            elif value == "0":
                self.zero_formulas.append(place)
            else:
                self.computed = True
