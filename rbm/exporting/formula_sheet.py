"""A sheet of labelled inputs and formulas, with a column for each year."""

from collections.abc import Iterable, Sequence

from xlsxwriter.utility import quote_sheetname, xl_col_to_name

from rbm.exporting.excel import Book

MONEY, CENTS, PERCENT, PLAIN = "#,##0", "#,##0.00", "0.00%", "General"


FIRST_YEAR = 10  # The column of year 0, after a cost line's name, its eight inputs and its yearly amount.


class FormulaSheet:
    """Writes a sheet row by row. Formulas name cells as {name}: `refs` holds each one's address."""

    def __init__(self, book: Book, name: str, refs: dict[str, str]) -> None:
        self.book, self.sheet, self.refs, self.row = book, book.sheet(name), dict(refs), 0
        self.prefix = quote_sheetname(self.sheet.name) + "!"
        self.rows: dict[str, int] = {}
        self.sheet.set_column(0, 0, 52)
        self.sheet.set_landscape()

    def text(self, label: str, *headings: object, **style: object) -> None:
        """A label, and the headings of any columns of numbers beside it."""
        self.book.put(self.sheet, self.row, 0, label, self.book.style(**style))
        self.book.put_row(self.sheet, self.row, headings, self.book.style(**style, align="right"), first=1)
        self.row += 1

    def put_input(self, column: int, value: object, number_format: str) -> None:
        style = self.book.style(num_format=number_format, font_color="#0000FF", bg_color="#FFF9DB")
        self.book.put(self.sheet, self.row, column, int(value) if isinstance(value, bool) else value, style)

    def put_formula(self, column: int, formula: str, value: object, number_format: str, bold: bool = False) -> None:
        style = self.book.style(num_format=number_format, align="right", bold=bold)
        self.sheet.write_formula(self.row, column, "=" + formula, style, value)

    def single(self, name: str, label: str, value: object, number_format: str, formula: str = "") -> None:
        """A labelled input, or a labelled formula."""
        if formula:
            self.put_formula(1, formula.format(**self.refs), value, number_format)
        else:
            self.put_input(1, value, number_format)
        self.refs[name] = f"{self.prefix}$B${self.row + 1}"
        self.text(label)

    def name_row(self, name: str, cells: int) -> None:
        """Name the row about to be written. {all_name} is then all its years, and {later_name} those from 1."""
        first, last, row = xl_col_to_name(FIRST_YEAR), xl_col_to_name(FIRST_YEAR + cells - 1), self.row + 1
        self.rows[name], self.refs[f"all_{name}"] = row, f"{self.prefix}${first}${row}:${last}${row}"
        self.refs[f"later_{name}"] = f"{self.prefix}${xl_col_to_name(FIRST_YEAR + 1)}${row}:${last}${row}"

    def at(self, name: str, year: int) -> str:
        """The address of a named row's cell in that year."""
        return f"{self.prefix}${xl_col_to_name(FIRST_YEAR + year)}${self.rows[name]}"

    def each_year(self, name: str, label: str, cells: Sequence[tuple[str, object]]) -> None:
        """A formula of its own and its value in each year; with no formula, the value is an input, if there is one."""
        self.name_row(name, len(cells))
        for column, (formula, value) in enumerate(cells, FIRST_YEAR):
            if formula:
                self.put_formula(column, formula, value, MONEY)
            elif value is not None:
                self.put_input(column, value, MONEY)
        self.text(label)

    def yearly(self, name: str, label: str, values: Iterable[float], formula: str, form: str = MONEY) -> None:
        """A formula in each year. In it, a row's name is its cell in that year, and {row}_before that of the last."""
        self.name_row(name, len(amounts := list(values)))
        for column, value in enumerate(amounts, FIRST_YEAR):
            now, first, before = map(xl_col_to_name, (column, FIRST_YEAR, max(column - 1, FIRST_YEAR)))
            cells = {"column": now, "first": f"${first}", "row": str(self.row + 1)}
            for other, row in self.rows.items():
                cells |= {other: f"{now}{row}", f"{other}_before": f"{before}{row}"}
            self.put_formula(column, formula.format(**self.refs, **cells), float(value), form, bold=name == "net")
        self.text(label, bold=name == "net")
