"""What each format tells of a sheet besides its values, and the guards of the pass that finds it."""

import io
import subprocess
import zipfile
from datetime import date

import openpyxl
import pytest
import xlsxwriter
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from rbm.importing.formats import sheets
from rbm.importing.formats.number_formats import PercentFormat, percent_format
from rbm.importing.formats.sheet import UNCACHED, Source
from tests.importing.files import refusals, xlsx
from tests.support import program

SCALED, SIGN_ONLY = PercentFormat.SCALED, PercentFormat.SIGN_ONLY


def laid_out():
    book = openpyxl.Workbook()
    book.epoch, sheet = CALENDAR_MAC_1904, book.active
    for row in (
        ["a", "b", "c", "d", "e"],
        [0.03, 0.5, 7, 8, date(2027, 3, 1)],
        ["x", 1, 2, 3, 4],
        ["y", None, 5, 6, 44985],
    ):
        sheet.append(row)
    sheet["A2"].number_format, sheet["B2"].number_format, sheet["A3"].number_format = "0%", '0.0"%"', "0%"
    sheet.merge_cells("B3:B4")
    sheet.column_dimensions.group("C", "D", hidden=True)
    sheet.row_dimensions[3].hidden = sheet.row_dimensions[900].hidden = True
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()


@pytest.fixture(scope="module", params=["xlsx", "xls", "ods"])
def sheet(request, tmp_path_factory):
    """The same sheet in each format, as LibreOffice converts it."""
    folder = tmp_path_factory.mktemp("formats")
    (folder / "a.xlsx").write_bytes(laid_out())
    if request.param != "xlsx":
        office = program("soffice", "libreoffice")
        command = [office, f"-env:UserInstallation={(folder / 'profile').as_uri()}", "--headless", "--convert-to"]
        subprocess.run([*command, request.param, "a.xlsx"], cwd=folder, check=True, capture_output=True)
    return sheets(Source("a", (folder / f"a.{request.param}").read_bytes()))[0]


def test_hidden_rows_and_columns_merges_formats_and_calendar(sheet):
    assert (sheet.hidden_rows, sheet.hidden_columns, sheet.merges) == ({2}, {2, 3}, [(2, 1, 3, 1)])
    assert sheet.percent_formats == {(1, 0): SCALED, (1, 1): SIGN_ONLY}
    assert sheet.dates_from_1904
    assert (sheet.text(1, 4), sheet.cell(2, 2)) == ("2027-03-01", 2)


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        ("0.00%", SCALED),
        ("[Blue]0.0 %;[Red]-0.0 %", SCALED),
        (r"0.0\%", SIGN_ONLY),
        (r'0\ "% a year"', SIGN_ONLY),
        ("0.0_%", None),
        ('0" at 5%"', None),
        ('0;"%"', None),
        ("General", None),
    ],
)
def test_percent_formats(code, expected):
    assert percent_format(code) is expected


def rewritten(source, change):
    with (
        zipfile.ZipFile(io.BytesIO(source.content)) as old,
        zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as new,
    ):
        for name in old.namelist():
            new.writestr(name, change(name, old.read(name)))
    return Source(source.name, buffer.getvalue())


def written(fill):
    with xlsxwriter.Workbook(buffer := io.BytesIO()) as book:
        fill(book.add_worksheet("modes"))
    return Source("a.xlsx", buffer.getvalue())


def in_strict_namespaces(name, xml):
    xml = xml.replace(b"schemas.openxmlformats.org/spreadsheetml/2006/main", b"purl.oclc.org/ooxml/spreadsheetml/main")
    return xml.replace(b"schemas.openxmlformats.org/officeDocument/2006/", b"purl.oclc.org/ooxml/officeDocument/")


def with_an_odd_font(name, xml):
    return xml.replace(b'<family val="2"', b'<family val="34"')


@pytest.mark.parametrize("change", [in_strict_namespaces, with_an_odd_font])
def test_workbooks_of_other_programs(change):
    (sheet,) = sheets(rewritten(Source("a.xlsx", laid_out()), change))
    assert (sheet.cell(0, 0), sheet.hidden_columns, sheet.percent_formats[1, 0]) == ("a", {2, 3}, SCALED)


def test_formulas_that_were_all_stored_as_zero_have_no_result():
    assert sheets(written(lambda sheet: sheet.write_formula(0, 0, "=1+1")))[0].rows == [[UNCACHED]]
    assert sheets(written(lambda sheet: sheet.write_formula(0, 0, "=1+1", None, 2)))[0].rows == [[2]]


def test_one_long_text_in_many_cells_is_too_large():
    source = written(lambda sheet: sheet.write_column(0, 0, ["x" * 32_000] * 12_000))
    assert refusals(source) == [("unpacks_too_large", None)]


@pytest.mark.parametrize(
    "change",
    [
        lambda xml: xml[: len(xml) // 2],
        lambda xml: xml.replace(b"<sheetData>", b"<sheetData>" + b" " * (26 << 20)),
        lambda xml: xml.replace(b"<worksheet", b"<!DOCTYPE worksheet><worksheet"),
    ],
    ids=["cut short", "no row ends", "a document type"],
)
def test_a_damaged_sheet(change):
    source = rewritten(
        xlsx("a.xlsx", modes=[["code"], ["M1"]]), lambda name, xml: change(xml) if "sheet1" in name else xml
    )
    assert refusals(source) == [("damaged", None)]
