"""Small made-up files, written by other libraries than those that read them."""

import csv
import io

import openpyxl

from rbm.importing import open_sources, read
from rbm.importing.formats.sheet import Source
from rbm.importing.layout import Options
from rbm.present.problems import describe
from tests.support import EN, ES


def text_file(name, rows, separator=",", encoding="utf-8", before=""):
    buffer = io.StringIO()
    csv.writer(buffer, delimiter=separator).writerows(rows)
    return Source(name, (before + buffer.getvalue()).encode(encoding))


def typed(name, *lines):
    """A CSV file from lines whose cells are parted by bars."""
    return text_file(name, [line.split("|") for line in lines])


def xlsx(name, merges=(), cells=None, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    for span in merges:
        sheet.merge_cells(span)
    for place, value in (cells or {}).items():
        sheet[place] = value
    book.save(buffer := io.BytesIO())
    return Source(name, buffer.getvalue())


def xls(name, title, rows):
    import xlwt

    book = xlwt.Workbook()
    sheet = book.add_sheet(title)
    for r, row in enumerate(rows):
        for c, cell in enumerate(row):
            if cell == "#DIV/0!":
                sheet.row(r).set_cell_error(c, cell)
            elif cell is not None:
                sheet.write(r, c, cell)
    book.save(buffer := io.BytesIO())
    return Source(name, buffer.getvalue())


def ods(name, title, rows, gap=0):
    """With `gap`, that many empty rows come before the last."""
    from odf import opendocument, table, text

    book, sheet = opendocument.OpenDocumentSpreadsheet(), table.Table(name=title)
    for row in rows:
        if gap and row is rows[-1]:
            sheet.addElement(blank := table.TableRow(numberrowsrepeated=gap))
            blank.addElement(table.TableCell())
        sheet.addElement(line := table.TableRow())
        for value in row:
            kind = (
                {}
                if value is None
                else {"valuetype": "string"}
                if isinstance(value, str)
                else {"valuetype": "float", "value": value}
            )
            line.addElement(cell := table.TableCell(**kind))
            if value is not None:
                cell.addElement(text.P(text=str(value)))
    book.spreadsheet.addElement(sheet)
    book.write(buffer := io.BytesIO())
    return Source(name, buffer.getvalue())


def reading(*sources, base=None, **options):
    result = read(open_sources(sources), Options(**options), base)
    assert all(describe(problem, t) for problem in result.problems for t in (EN, ES))
    return result


def study_of(*sources, **options):
    result = reading(*sources, **options)
    assert result.study is not None, [describe(problem, EN) for problem in result.problems]
    return result.study


def refusals(*sources, **options):
    """The (cause, cell) of each error."""
    result = reading(*sources, **options)
    assert result.study is None
    return [(problem.key, problem.cell) for problem in result.problems if not problem.warning]


def warnings(*sources, **options):
    result = reading(*sources, **options)
    assert result.study is not None, [describe(problem, EN) for problem in result.problems]
    return {problem.key: problem for problem in result.problems}


def columns(study, table, *names):
    return list(zip(*(study.table(table)[name] for name in names), strict=True))
