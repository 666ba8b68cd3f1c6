"""Excel 97-2003 workbooks. xlrd reads them, because it shows their error cells and keeps sparse sheets sparse."""

import io
from typing import Any

from rbm.importing.formats.number_formats import percent_format
from rbm.importing.formats.sheet import Extent, Fault, Sheet, Source, tidy_rows


def read(source: Source) -> list[Sheet]:
    import xlrd

    options = {"formatting_info": True, "ragged_rows": True, "on_demand": True, "logfile": io.StringIO()}
    book, extent, found = xlrd.open_workbook(file_contents=source.content, **options), Extent(source.name), []

    def value(kind: int, raw: Any) -> object:
        if kind == xlrd.XL_CELL_ERROR:
            return Fault(xlrd.error_text_from_code.get(raw, "#N/A"))
        if kind == xlrd.XL_CELL_DATE and 0 <= raw < 2_900_000:
            return xlrd.xldate_as_datetime(raw, book.datemode)
        return bool(raw) if kind == xlrd.XL_CELL_BOOLEAN else raw

    codes = {number: declared.format_str for number, declared in book.format_map.items()}
    percent_styles = {style.xf_index: percent_format(codes.get(style.format_key) or "") for style in book.xf_list}
    for index in range(book.nsheets):
        sheet = book.sheet_by_index(index)
        filled = [
            (r, len(kinds) - 1) for r in range(sheet.nrows) if (kinds := bytes(sheet.row_types(r)).rstrip(b"\x00\x06"))
        ]
        extent.add(sheet.name, max(filled, default=(0, 0)), max(filled, default=(0, 0), key=lambda cell: cell[1]))
        rows: list[list[object]] = [[] for _ in range(filled[-1][0] + 1 if filled else 0)]
        for row, last in filled:
            rows[row] = list(map(value, sheet.row_types(row, 0, last + 1), sheet.row_values(row)))
        merges = [(top, left, bottom - 1, right - 1) for top, bottom, left, right in sheet.merged_cells]
        numbers = (
            (r, c) for r, _ in filled for c, kind in enumerate(sheet.row_types(r)) if kind == xlrd.XL_CELL_NUMBER
        )
        styled = ((place, percent_styles.get(sheet.cell_xf_index(*place))) for place in numbers)
        width = max(map(len, rows), default=0)
        found.append(
            Sheet(
                source.name,
                sheet.name,
                tidy_rows(rows),
                merges,
                bool(sheet.visibility),
                hidden_rows=frozenset(r for r, about in sheet.rowinfo_map.items() if about.hidden and r < len(rows)),
                hidden_columns=frozenset(
                    c for c, about in sheet.colinfo_map.items() if (about.hidden or not about.width) and c < width
                ),
                percent_formats={place: percent for place, percent in styled if percent},
                dates_from_1904=bool(book.datemode),
            )
        )
        book.unload_sheet(index)
    return found
