"""OpenDocument spreadsheets. calamine reads the values; a pass over the XML first finds all else, and the errors."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from io import BytesIO
from itertools import product
from xml.parsers import expat
from zipfile import ZipFile

from rbm.importing.formats.number_formats import PercentFormat
from rbm.importing.formats.sheet import (
    MOST_COLUMNS,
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

_CELLS = ("table:table-cell", "table:covered-table-cell")


@dataclass
class _Table:
    """All of a sheet but its values. `column_styles` holds the style of the cells that name none."""

    faults: dict[Place, Fault] = field(default_factory=dict)
    merges: list[Span] = field(default_factory=list)
    hidden_rows: list[range] = field(default_factory=list)
    hidden_columns: list[range] = field(default_factory=list)
    percent_formats: dict[Place, PercentFormat] = field(default_factory=dict)
    column_styles: list[str] = field(default_factory=list)


class _Styles:
    """Which cell styles only write a percent sign after the number. A true percentage is a type of cell instead."""

    def __init__(self) -> None:
        self.number_style: str | None = None  # The one that is open.
        self.with_sign: set[str] = set()
        self.of_cells: dict[str, tuple[str | None, str | None]] = {}  # Each one's number style, and its parent.

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "number:number-style":
            self.number_style = attributes.get("style:name")
        elif tag == "style:style" and attributes.get("style:family") == "table-cell":
            own, parent = attributes.get("style:data-style-name"), attributes.get("style:parent-style-name")
            self.of_cells[attributes.get("style:name", "")] = own, parent

    def characters(self, text: str) -> None:
        if self.number_style and text.strip().startswith("%"):
            self.with_sign.add(self.number_style)

    def end(self, tag: str) -> None:
        if tag == "number:number-style":
            self.number_style = None

    def adds_sign(self, cell_style: str) -> bool:
        own, parent = self.of_cells.get(cell_style, (None, None))
        return (own or self.of_cells.get(parent or "", (None, None))[0]) in self.with_sign


class _Scan:
    def __init__(self, file: str) -> None:
        self.extent, self.text = Extent(file), 0
        self.tables: dict[str, _Table] = {}
        self.table, self.styles, self.dates_from_1904 = _Table(), _Styles(), False
        self.name, self.row, self.column, self.rows, self.columns = "", 0, 0, 1, 1
        self.lowest = self.rightmost = (0, 0)

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        hidden = attributes.get("table:visibility", "visible") != "visible"
        if tag == "table:table":
            self.name, self.row, self.lowest, self.rightmost = attributes["table:name"], 0, (0, 0), (0, 0)
            self.table = self.tables[self.name] = _Table()
        elif tag == "table:table-column":
            first = len(self.table.column_styles)
            count = min(int(attributes.get("table:number-columns-repeated", 1)), MOST_COLUMNS - first)
            self.table.column_styles += [attributes.get("table:default-cell-style-name", "")] * count
            self.table.hidden_columns += [range(first, first + count)] if hidden else []
        elif tag == "table:table-row":
            self.column, self.rows = 0, int(attributes.get("table:number-rows-repeated", 1))
            self.table.hidden_rows += [range(self.row, self.row + self.rows)] if hidden else []
        elif tag in _CELLS:
            self.columns = int(attributes.get("table:number-columns-repeated", 1))
            self._cell(attributes)
        elif tag == "text:s":
            self.characters("", int(attributes.get("text:c", 1)))
        elif tag == "table:null-date":
            self.dates_from_1904 = attributes.get("table:date-value", "").startswith("1904")
        else:
            self.styles.start(tag, attributes)

    def _cell(self, attributes: dict[str, str]) -> None:
        down, across = (int(attributes.get(f"table:number-{way}-spanned", 1)) for way in ("rows", "columns"))
        if down * across > 1:
            self.table.merges.append((self.row, self.column, self.row + down - 1, self.column + across - 1))
        formula = "table:formula" in attributes
        if not (
            formula or any(key.startswith("office:") and key.endswith(("value", "value-type")) for key in attributes)
        ):
            return
        last = (self.row + self.rows - 1, self.column + self.columns - 1)
        self.lowest, self.rightmost = last, max(self.rightmost, last, key=lambda cell: cell[1])
        self.extent.check(self.name, self.lowest, self.rightmost)
        failed = attributes.get("calcext:value-type") == "error"
        # LibreOffice gives a formula whose result is the empty text no type, but does give it a paragraph.
        untyped = formula and "office:value-type" not in attributes
        kind = attributes.get("office:value-type")
        if failed or untyped:
            self.table.faults |= dict.fromkeys(self._places(), Fault("#ERROR") if failed else UNCACHED)
        elif kind == "percentage":
            self.table.percent_formats |= dict.fromkeys(self._places(), PercentFormat.SCALED)
        elif kind == "float" and self.styles.with_sign:
            defaults = self.table.column_styles
            for row, column in self._places():
                default = defaults[column] if column < len(defaults) else ""
                if self.styles.adds_sign(attributes.get("table:style-name", default)):
                    self.table.percent_formats[row, column] = PercentFormat.SIGN_ONLY

    def _places(self) -> Iterator[Place]:
        """Those of the cell that is open, which may be repeated down and across."""
        return product(range(self.row, self.row + self.rows), range(self.column, self.column + self.columns))

    def characters(self, text: str, spaces: int = 0) -> None:
        self.styles.characters(text)
        self.text += (len(text) + spaces) * self.rows * self.columns
        if self.text > MOST_UNPACKED:
            raise refuse("unpacks_too_large", self.extent.file, most=MOST_UNPACKED >> 20)

    def end(self, tag: str) -> None:
        if tag == "text:p" and self.table.faults.get((self.row, self.column)) is UNCACHED:
            del self.table.faults[self.row, self.column]
        elif tag in _CELLS:
            self.column, self.columns = self.column + self.columns, 0
        elif tag == "table:table-row":
            self.row += self.rows
        elif tag == "table:table":
            self.extent.add(self.name, self.lowest, self.rightmost)
        else:
            self.styles.end(tag)


def _parse(archive: ZipFile, path: str, reader: _Scan | _Styles) -> None:
    parser = expat.ParserCreate()
    parser.StartElementHandler, parser.EndElementHandler = reader.start, reader.end
    parser.CharacterDataHandler = reader.characters
    with archive.open(path) as member:
        parser.ParseFile(member)


def read(source: Source, archive: ZipFile) -> list[Sheet]:
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    scan = _Scan(source.name)
    if "styles.xml" in archive.namelist():
        _parse(archive, "styles.xml", scan.styles)
    _parse(archive, "content.xml", scan)
    found = []
    with CalamineWorkbook.from_filelike(BytesIO(source.content)) as book:
        for about in book.sheets_metadata:
            rows = tidy_rows(book.get_sheet_by_name(about.name).to_python(skip_empty_area=False))
            table = scan.tables[about.name]
            for place, fault in table.faults.items():
                put(rows, *place, fault)
            found.append(
                Sheet(
                    source.name,
                    about.name,
                    rows,
                    table.merges,
                    about.visible != SheetVisibleEnum.Visible,
                    hidden_rows=indices_within(table.hidden_rows, len(rows)),
                    hidden_columns=indices_within(table.hidden_columns, max(map(len, rows), default=0)),
                    percent_formats=table.percent_formats,
                    dates_from_1904=scan.dates_from_1904,
                )
            )
    return found
