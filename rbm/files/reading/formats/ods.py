"""OpenDocument spreadsheets. calamine reads the values; a pass over the XML first finds extents, merges and errors."""

from io import BytesIO
from xml.parsers import expat
from zipfile import ZipFile

from rbm.files.reading.formats.sheet import (
    MOST_UNPACKED,
    UNCACHED,
    Extent,
    Fault,
    Sheet,
    Source,
    Span,
    put,
    refuse,
    tidy_rows,
)

_CELLS = ("table:table-cell", "table:covered-table-cell")


class _Scan:
    def __init__(self, file: str) -> None:
        self.extent, self.text = Extent(file), 0
        self.faults: dict[str, dict[tuple[int, int], Fault]] = {}
        self.merges: dict[str, list[Span]] = {}
        self.name, self.row, self.column, self.rows, self.columns = "", 0, 0, 1, 1
        self.lowest = self.rightmost = (0, 0)

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "table:table":
            self.name, self.row, self.lowest, self.rightmost = attributes["table:name"], 0, (0, 0), (0, 0)
            self.faults[self.name], self.merges[self.name] = {}, []
        elif tag == "table:table-row":
            self.column, self.rows = 0, int(attributes.get("table:number-rows-repeated", 1))
        elif tag in _CELLS:
            self.columns = int(attributes.get("table:number-columns-repeated", 1))
            self._cell(attributes)
        elif tag == "text:s":
            self.characters("", int(attributes.get("text:c", 1)))

    def _cell(self, attributes: dict[str, str]) -> None:
        down, across = (int(attributes.get(f"table:number-{way}-spanned", 1)) for way in ("rows", "columns"))
        if down * across > 1:
            self.merges[self.name].append((self.row, self.column, self.row + down - 1, self.column + across - 1))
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
        if failed or untyped:
            places = [(r, c) for r in range(self.row, last[0] + 1) for c in range(self.column, last[1] + 1)]
            self.faults[self.name] |= dict.fromkeys(places, Fault("#ERROR") if failed else UNCACHED)

    def characters(self, text: str, spaces: int = 0) -> None:
        self.text += (len(text) + spaces) * self.rows * self.columns
        if self.text > MOST_UNPACKED:
            raise refuse("unpacks_too_large", self.extent.file, most=MOST_UNPACKED >> 20)

    def end(self, tag: str) -> None:
        if tag == "text:p" and self.faults.get(self.name, {}).get((self.row, self.column)) is UNCACHED:
            del self.faults[self.name][self.row, self.column]
        elif tag in _CELLS:
            self.column, self.columns = self.column + self.columns, 0
        elif tag == "table:table-row":
            self.row += self.rows
        elif tag == "table:table":
            self.extent.add(self.name, self.lowest, self.rightmost)


def read(source: Source, archive: ZipFile) -> list[Sheet]:
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    scan, parser = _Scan(source.name), expat.ParserCreate()
    parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = (
        scan.start,
        scan.end,
        scan.characters,
    )
    with archive.open("content.xml") as content:
        parser.ParseFile(content)
    found = []
    with CalamineWorkbook.from_filelike(BytesIO(source.content)) as book:
        for about in book.sheets_metadata:
            rows = tidy_rows(book.get_sheet_by_name(about.name).to_python(skip_empty_area=False))
            for place, fault in scan.faults[about.name].items():
                put(rows, *place, fault)
            found.append(
                Sheet(source.name, about.name, rows, scan.merges[about.name], about.visible != SheetVisibleEnum.Visible)
            )
    return found
