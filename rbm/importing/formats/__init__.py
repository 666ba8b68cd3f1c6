"""A file's bytes to sheets of cells, whatever its format. The content decides, not the name."""

import zipfile
from io import BytesIO

from rbm.importing.formats import ods, text, xls
from rbm.importing.formats.number_formats import PercentFormat
from rbm.importing.formats.sheet import MOST_BYTES, MOST_UNPACKED, Sheet, Source, refuse
from rbm.study.kinds import NumberFrom1904, Percentage
from rbm.study.problems import StudyError

ENDINGS = (".xlsx", ".xlsm", ".xls", ".ods", ".csv", ".tsv", ".txt")


def sheets(source: Source) -> list[Sheet]:
    """Raises `StudyError` for a file that is no spreadsheet, is damaged, or is past a limit."""
    if len(source.content) > MOST_BYTES:
        raise refuse("file_too_large", source.name, most=MOST_BYTES >> 20)
    if source.content[:1024].lstrip().startswith(b"%PDF-"):
        raise refuse("pdf_file", source.name)
    packed, binary = source.content.startswith(b"PK\x03\x04"), source.content.startswith(b"\xd0\xcf\x11\xe0")
    if not (packed or binary):
        return [text.read(source)]
    try:
        return [_as_shown(sheet) for sheet in (_packed(source) if packed else xls.read(source))]
    except (StudyError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # A damaged file trips the libraries in any way, and a Rust panic is no Exception.
        raise refuse("damaged", source.name) from error


def _packed(source: Source) -> list[Sheet]:
    with zipfile.ZipFile(BytesIO(source.content)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MOST_UNPACKED:
            raise refuse("unpacks_too_large", source.name, most=MOST_UNPACKED >> 20)
        names = archive.namelist()
        if "xl/workbook.xml" in names:
            from rbm.importing.formats import xlsx  # Here, because openpyxl is slow to import.

            return xlsx.read(source, archive)
        if "content.xml" in names and b"spreadsheet" in archive.read("mimetype"):
            return ods.read(source, archive)
    raise refuse("not_a_spreadsheet", source.name)


def _as_shown(sheet: Sheet) -> Sheet:
    """The sheet with its numbers marked by what their format and its calendar make of them."""
    for (row, column), percent in sheet.percent_formats.items():
        if type(value := sheet.cell(row, column)) in (int, float):
            sheet.rows[row][column] = Percentage(value / 100 if percent is PercentFormat.SIGN_ONLY else value)
    for cells in sheet.rows if sheet.dates_from_1904 else ():
        cells[:] = [NumberFrom1904(cell) if type(cell) in (int, float) else cell for cell in cells]
    return sheet
