"""Excel workbooks. calamine reads the values; a pass over the XML first finds what it would hide or choke on.

It shows error cells and formulas with no stored result as blanks, allocates each sheet's whole rectangle, and copies
a shared text into every cell that uses it.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache
from io import BytesIO
from xml.etree import ElementTree
from zipfile import ZipFile

from rbm.files.reading.formats.sheet import (
    MOST_CELLS,
    MOST_UNPACKED,
    UNCACHED,
    Extent,
    Fault,
    Sheet,
    Source,
    Span,
    column_number,
    put,
    refuse,
    tidy_rows,
)

_ELEMENT = re.compile(
    rb"<(?:\w+:)?(?:c(?=[\s>/])([^>]*?)(?:/>|>(.*?)</(?:\w+:)?c>)|row(?=[\s>/])([^>]*)>|mergeCell\s([^>]*)>)", re.DOTALL
)
_PLACE = re.compile(rb"""\br\s*=\s*["']([A-Za-z]*)(\d+)""")
_TYPE = re.compile(rb"""\bt\s*=\s*["'](\w+)""")
_VALUE = re.compile(rb"<(?:\w+:)?v(?:\s[^>]*)?>([^<]+)")
_FORMULA = re.compile(rb"<(?:\w+:)?f[\s>/]")
_MOST_LOOSE_BYTES = 24 << 20  # No row or text of a real workbook is this long.
_column = cache(lambda name: column_number(name.decode()))


@dataclass
class _Scan:
    faults: dict[tuple[int, int], Fault] = field(default_factory=dict)
    merges: list[Span] = field(default_factory=list)
    zero_formulas: list[tuple[int, int]] = field(default_factory=list)
    computed: bool = False
    text: int = 0


def read(source: Source, archive: ZipFile) -> list[Sheet]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    extent, lengths = Extent(source.name), _text_lengths(archive, source.name)
    scans = {name: _scan(archive, path, name, extent, lengths) for name, path in _sheet_paths(archive).items()}
    if sum(scan.text for scan in scans.values()) > MOST_UNPACKED:
        raise refuse("unpacks_too_large", source.name, most=MOST_UNPACKED >> 20)
    # Some programs store 0 for every formula, and leave the working out to whoever opens the file.
    unworked = b"fullCalcOnLoad" in archive.read("xl/workbook.xml") and not any(
        scan.computed for scan in scans.values()
    )
    found = []
    with CalamineWorkbook.from_filelike(BytesIO(source.content)) as book:
        for about in book.sheets_metadata:
            if about.typ == SheetTypeEnum.WorkSheet:
                scan, values = scans[about.name], book.get_sheet_by_name(about.name)
                rows = (
                    tidy_rows(
                        [""] * (values.start[1] if len(row) == values.width else 0) + row for row in values.iter_rows()
                    )
                    if values.start
                    else []
                )
                for place, fault in (
                    scan.faults | dict.fromkeys(scan.zero_formulas if unworked else (), UNCACHED)
                ).items():
                    put(rows, *place, fault)
                found.append(
                    Sheet(source.name, about.name, rows, scan.merges, about.visible != SheetVisibleEnum.Visible)
                )
    return found


def _sheet_paths(archive: ZipFile) -> dict[str, str]:
    links = {
        link.get("Id"): link.get("Target", "")
        for link in ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    }
    members = {name.lower(): name for name in archive.namelist()}
    paths = {}
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
        target = links.get(next(value for key, value in sheet.items() if key.endswith("}id")), "").lstrip("/").lower()
        if path := members.get(f"xl/{target}") or members.get(target):
            paths[sheet.attrib["name"]] = path
    return paths


def _pieces(archive: ZipFile, path: str, element: bytes) -> Iterator[bytes]:
    """A member in pieces that each end where such an element does, so that none is held whole."""
    rest = b""
    with archive.open(path) as member:
        while chunk := member.read(1 << 20):
            rest += chunk
            ends = [
                match.end()
                for match in re.finditer(rb"</(?:\w+:)?%b>|<(?:\w+:)?%b\b[^>]*/>" % (element, element), chunk)
            ]
            if ends:
                cut = len(rest) - len(chunk) + ends[-1]
                yield rest[:cut]
                rest = rest[cut:]
            if len(rest) > _MOST_LOOSE_BYTES:
                raise ValueError("no row ends")
    yield rest


def _text_lengths(archive: ZipFile, file: str) -> list[int]:
    path = next((name for name in archive.namelist() if name.lower() == "xl/sharedstrings.xml"), None)
    lengths: list[int] = []
    for piece in _pieces(archive, path, b"si") if path else ():
        lengths += map(len, re.split(rb"<(?:\w+:)?si[\s>/]", piece)[1:])
        if len(lengths) > MOST_CELLS // 2:
            raise refuse("unpacks_too_large", file, most=MOST_UNPACKED >> 20)
    return lengths


def _scan(archive: ZipFile, path: str, name: str, extent: Extent, lengths: list[int]) -> _Scan:
    scan, row, column = _Scan(), -1, -1
    lowest = rightmost = (0, 0)
    for piece in _pieces(archive, path, b"row"):
        for cell, content, row_start, merge in _ELEMENT.findall(piece):
            if merge:
                corners = [(int(r) - 1, _column(c)) for c, r in re.findall(rb"([A-Z]+)\$?(\d+)", merge)]
                scan.merges.append((*corners[0], *corners[-1]))
            elif row_start or not (cell or content):
                row, column = int(place[2]) - 1 if (place := _PLACE.search(row_start)) else row + 1, -1
            else:
                row, column = (
                    (int(place[2]) - 1, _column(place[1])) if (place := _PLACE.search(cell)) else (row, column + 1)
                )
                if content:
                    lowest = (row, column) if row > lowest[0] else lowest
                    rightmost = (row, column) if column > rightmost[1] else rightmost
                    _inspect(scan, (row, column), cell, content, lengths)
        extent.check(name, lowest, rightmost)
    extent.add(name, lowest, rightmost)
    return scan


def _inspect(scan: _Scan, place: tuple[int, int], attributes: bytes, content: bytes, lengths: list[int]) -> None:
    kind = found[1] if (found := _TYPE.search(attributes)) else b"n"
    value = found[1] if (found := _VALUE.search(content)) else b""
    if kind == b"s" and value:
        scan.text += max(0, lengths[int(value)] - 20)  # Less its tags.
    elif kind == b"e":
        scan.faults[place] = Fault(value.decode() or "#N/A")
    elif _FORMULA.search(content):
        if not value and not (kind == b"str" and re.search(rb"<(?:\w+:)?v[\s>/]", content)):
            scan.faults[place] = UNCACHED
        elif value == b"0":
            scan.zero_formulas.append(place)
        else:
            scan.computed = True
