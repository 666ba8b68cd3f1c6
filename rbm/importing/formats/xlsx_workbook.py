"""What an Excel workbook says of itself as a whole: its sheets, its calendar and its number formats.

openpyxl reads each of these parts. Its `load_workbook` is not used: that refuses a whole file over one font or fill
that it does not know, and gives merges and hidden columns only with every cell in memory.
"""

from collections.abc import Mapping
from typing import NamedTuple
from xml.etree.ElementTree import Element, fromstring
from zipfile import ZipFile

from openpyxl.packaging.relationship import get_dependents
from openpyxl.styles.numbers import BUILTIN_FORMATS, NumberFormat
from openpyxl.workbook.properties import CalcProperties, WorkbookProperties

from rbm.importing.formats.number_formats import PercentFormat, percent_format


class Workbook(NamedTuple):
    """`sheets` is {name: its member of the archive}. `percent_styles` is by a cell's style number, as written."""

    sheets: dict[str, str]
    shared_texts: str | None
    dates_from_1904: bool
    recalculates_on_load: bool
    percent_styles: dict[str, PercentFormat]


def read_workbook(archive: ZipFile) -> Workbook:
    members = {name.lower(): name for name in archive.namelist()}
    root, styles = fromstring(archive.read("xl/workbook.xml")), members.get("xl/styles.xml")
    return Workbook(
        _sheets(archive, root, members),
        members.get("xl/sharedstrings.xml"),
        bool(WorkbookProperties(date1904=_attribute(root, "workbookPr", "date1904")).date1904),
        bool(CalcProperties(fullCalcOnLoad=_attribute(root, "calcPr", "fullCalcOnLoad")).fullCalcOnLoad),
        _percent_styles(fromstring(archive.read(styles))) if styles else {},
    )


def _attribute(root: Element, tag: str, name: str) -> str | None:
    return next((element.get(name) for element in root.iterfind(f"{{*}}{tag}")), None)


def _sheets(archive: ZipFile, root: Element, members: Mapping[str, str]) -> dict[str, str]:
    targets = {link.Id: link.Target.lower() for link in get_dependents(archive, "xl/_rels/workbook.xml.rels")}
    paths = {}
    for sheet in root.iterfind(".//{*}sheet"):
        target = targets.get(next(value for key, value in sheet.items() if key.endswith("}id")), "")
        if path := members.get(target) or members.get(target.removeprefix("xl/")):
            paths[sheet.attrib["name"]] = path
    return paths


def _percent_styles(styles: Element) -> dict[str, PercentFormat]:
    own = (NumberFormat(e.get("numFmtId"), e.get("formatCode", "")) for e in styles.iterfind("{*}numFmts/{*}numFmt"))
    codes = BUILTIN_FORMATS | {declared.numFmtId: declared.formatCode for declared in own}
    used = (codes.get(int(style.get("numFmtId", 0)), "") for style in styles.iterfind("{*}cellXfs/{*}xf"))
    return {str(number): found for number, code in enumerate(used) if (found := percent_format(code))}
