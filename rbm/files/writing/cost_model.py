"""The life-cycle model as a workbook of live formulas, each with the app's value cached for previews."""

from collections.abc import Iterable
from math import isfinite

import numpy as np
from xlsxwriter.utility import quote_sheetname, xl_col_to_name

from rbm.analysis.costs.cash_flows import Terms
from rbm.analysis.costs.lcc import Result, compare
from rbm.files.writing.cost_model_size import MOST_FORMULAS, formulas
from rbm.files.writing.excel import HEADING, TITLE, Book
from rbm.present.blocks import SERIES
from rbm.present.costs.answers import failures, line_name
from rbm.present.language import Language
from rbm.study.model import Study
from rbm.study.schema import SETTINGS, TABLES

MONEY, CENTS, PERCENT, PLAIN = "#,##0", "#,##0.00", "0.00%", "General"
_FIRST_YEAR = 6  # The column of year 0, after a cost line's name and its five inputs.


class _Sheet:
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
        """Name the row about to be written. {all_name} is then all its years."""
        first, last, row = xl_col_to_name(_FIRST_YEAR), xl_col_to_name(_FIRST_YEAR + cells - 1), self.row + 1
        self.rows[name], self.refs[f"all_{name}"] = row, f"{self.prefix}${first}${row}:${last}${row}"

    def yearly(self, name: str, label: str, values: Iterable[float], formula: str, form: str = MONEY) -> None:
        """A formula in each year. In it, a row's name is its cell in that year, and {row}_before that of the last."""
        self.name_row(name, len(amounts := list(values)))
        for column, value in enumerate(amounts, _FIRST_YEAR):
            now, first, before = map(xl_col_to_name, (column, _FIRST_YEAR, max(column - 1, _FIRST_YEAR)))
            cells = {"column": now, "first": f"${first}", "row": str(self.row + 1)}
            for other, row in self.rows.items():
                cells |= {other: f"{now}{row}", f"{other}_before": f"{before}{row}"}
            self.put_formula(column, formula.format(**self.refs, **cells), float(value), form, bold=name == "net")
        self.text(label, bold=name == "net")


def cost_workbook(study: Study, t: Language) -> bytes:
    """A summary with the shared inputs and the results, and a sheet for each option. The study must have options."""
    if (count := formulas(study)) > MOST_FORMULAS:
        raise ValueError(t("costs.model_too_large", count=count, most=MOST_FORMULAS))
    book, compared = Book(), compare(study)
    summary, shared = _Sheet(book, t("costs.book.summary"), {}), compared.terms
    summary.sheet.set_column(1, len(compared.results), 22)
    summary.text(study.setting("title") or t("page.costs.title"), **TITLE)
    summary.text(t("costs.book.note", currency=study.setting("currency")))
    summary.row += 1
    _add_terms(summary, study, shared, t)
    sheets = [_add_option(book, result, shared, summary.refs, t) for result in compared.results]
    summary.row += 1
    top, columns = summary.row + 1, [_results(result, shared, t) for result in compared.results]
    summary.text(t("costs.results"), *compared.by_name, **HEADING)
    places = {label: top + 1 + index for index, label in enumerate(columns[0])}
    npv_row, eav_row, last = places[t("costs.figure.npv")], places[t("costs.figure.eav")], xl_col_to_name(len(sheets))
    for label in columns[0]:
        for column, (sheet, figures) in enumerate(zip(sheets, columns, strict=True), 1):
            formula, value, number_format = figures[label]
            npv = f"{xl_col_to_name(column)}{npv_row}"
            summary.put_formula(column, formula.format(**sheet.refs, npv=npv), value, number_format)
        summary.text(label)
    eavs = f"B{eav_row}:{last}{eav_row}"
    best = f"INDEX(B{top}:{last}{top},MATCH(MAX({eavs}),{eavs},0))"
    summary.put_formula(1, best, compared.ranked[0].name, PLAIN, bold=True)
    summary.text(t("costs.book.best"), bold=True)
    summary.text(t("costs.book.irr_note"))
    if study.setting("charge_failure_losses"):
        summary.text(failures(study, t))
    _add_chart(summary, sheets, study.setting("currency"), t)
    return book.close()


def _add_terms(summary: _Sheet, study: Study, shared: Terms, t: Language) -> None:
    def setting(name: str, value: object, number_format: str) -> None:
        summary.single(name, t.show(SETTINGS[name].label), value, number_format)

    setting("rental_price", shared.price, CENTS)
    setting("discount_rate", shared.rate, PERCENT)
    setting("rental_days", shared.days, PLAIN)
    setting("rental_growth", shared.growth[0], PERCENT)
    setting("rental_growth_pessimistic", shared.growth[1], PERCENT)
    setting("tax_rate", shared.tax_rate, PERCENT)
    summary.single("pessimistic", t("costs.book.flag", name=t("costs.book.pessimistic")), shared.pessimistic, PLAIN)
    summary.single("offset", t("costs.book.flag", name=SETTINGS["tax_loss_offset"].label), shared.loss_offset, PLAIN)
    if study.has("landed_costs"):
        setting("exchange_rate", shared.exchange_rate, CENTS)


def _add_purchase(sheet: _Sheet, result: Result, t: Language) -> None:
    option, invested = result.option, float(result.years.investment[0])

    def column(name: str, value: object, number_format: str = MONEY, formula: str = "") -> None:
        sheet.single(f"given_{name}", t.show(TABLES["options"].column(name).label), value, number_format, formula)

    if option.foreign:
        sheet.single("foreign", t("costs.book.foreign"), option.foreign, CENTS)
        sheet.single("local", t.show(TABLES["landed_costs"].column("local_costs").label), option.local, MONEY)
    column("investment", invested, formula="{local}+{foreign}*{exchange_rate}" if option.foreign else "")
    if option.purchase_cost is None:
        column("purchase_cost", invested, formula="{given_investment}")
    else:
        column("purchase_cost", option.purchase_cost)
    column("salvage", option.salvage)
    by_units = option.method == "units_of_production"
    life = t("costs.book.life_by_units") if by_units else t.show(TABLES["options"].column("life").label)
    sheet.single("life", life, option.life if isfinite(option.life) else None, PLAIN)
    column("years_depreciated", option.years_depreciated, PLAIN)
    declining = option.method == "declining_balance"
    sheet.single("declining", t("costs.book.flag", name=t("costs.book.declining")), declining, PLAIN)


def _add_option(book: Book, result: Result, shared: Terms, refs: dict[str, str], t: Language) -> _Sheet:
    option, years = result.option, result.years
    sheet = _Sheet(book, t("costs.book.option", name=option.name), refs)
    sheet.sheet.set_column(1, _FIRST_YEAR + option.horizon, 15)
    sheet.sheet.freeze_panes(0, 1)
    sheet.text(" · ".join(filter(None, (option.name, option.description))), **TITLE)
    _add_purchase(sheet, result, t)
    sheet.row += 1
    inputs = ("amount", "every_years", "growth_optimistic", "growth_pessimistic")
    headings = [t.show(TABLES["costs"].column(name).label) for name in inputs]
    headings.append(t("costs.book.flag", name=TABLES["costs"].column("recharged").label))
    sheet.name_row("year", option.horizon + 1)
    sheet.text(t("costs.book.lines"), *headings, *range(option.horizon + 1), **HEADING)
    top = sheet.row + 1
    for line in option.lines:
        cells = (line.amount, line.every, *line.growth, line.recharged)
        for column, cell in enumerate(zip(cells, (CENTS, PLAIN, PERCENT, PERCENT, PLAIN), strict=True), 1):
            sheet.put_input(column, *cell)
        grown = "$B{row}*(1+IF({pessimistic}=1,$E{row},$D{row}))^({year}-1)"
        formula = f"IF(AND({{year}}>0,MOD({{year}},$C{{row}})=0),{grown},0)"
        sheet.yearly("line", line_name(line, t), line.by_year(option.horizon, shared.pessimistic), formula)
    bottom = sheet.row + 1  # The blank row after the lines, so that a line inserted above it is counted.
    sheet.row += 1
    growth = "(1+IF({pessimistic}=1,{rental_growth_pessimistic},{rental_growth}))^({year}-1)"
    used, cost = "({given_years_depreciated}+{year})", "{given_purchase_cost}"
    floor, last = f"MAX(0,MIN({{given_salvage}},{cost}))", f"({{year}}={option.horizon})"
    straight = f"{floor}+({cost}-{floor})*MAX(1-{used}/{{life}},0)"
    declining = f"MAX({floor},{cost}*MAX(1-2/{{life}},0)^MIN({used},{{life}}))"
    rows = {
        "costs": f'SUMIF($F{top}:$F{bottom},"<>1",{{column}}{top}:{{column}}{bottom})',
        "revenue": f"IF({{year}}>0,{{rental_price}}*{{rental_days}}*{growth},0)",
        "investment": "{given_investment}*({year}=0)",
        "salvage": f"{{given_salvage}}*{last}",
        "book_value": f"IF(OR({{life}}=0,{used}=0),{cost},IF({{declining}}=1,{declining},{straight}))",
        "depreciation": "{book_value_before}-{book_value}",
        "gain": f"({{given_salvage}}-{{book_value}})*{last}",
        "taxable": "{revenue}-{costs}-{depreciation}+{gain}",
        "tax": "{tax_rate}*IF({offset}=1,{taxable},MAX({taxable},0))",
        "net": "{revenue}-{costs}-{tax}+{salvage}-{investment}",
    }
    for name, formula in rows.items():
        sheet.yearly(name, t(f"costs.row.{name}"), getattr(years, name), formula)
    discounted = years.net * years.factors
    sheet.yearly("factor", t("costs.book.factor"), years.factors, "1/(1+{discount_rate})^{year}", "0.0000")
    sheet.yearly("discounted", t("costs.row.discounted"), discounted, "{net}*{factor}")
    running = (
        ("total", "net", years.net, "costs.book.total"),
        ("cumulative", "discounted", discounted, "costs.row.cumulative"),
    )
    for name, of, flows, label in running:
        sheet.yearly(name, t(label), np.cumsum(flows), f"SUM({{first}}{sheet.rows[of]}:{{{of}}})")
    amounts, every = (f"{sheet.prefix}${column}${top}:${column}${bottom}" for column in "BC")
    sheet.refs["yearly_cost"] = f"SUMPRODUCT({amounts}*({every}<={option.horizon})/({every}+({every}=0)))"
    return sheet


def _results(result: Result, shared: Terms, t: Language) -> dict[str, tuple[str, object, str]]:
    """Each figure's formula, value and number format, by its label."""
    absent, never, unfound = t("costs.not_applicable"), t("costs.never"), t("costs.no_irr")
    any_price, seek = t("costs.any_price"), t("costs.book.goal_seek")

    def present(*rows: str) -> str:
        return "SUMPRODUCT(" + "+".join(f"{{all_{row}}}" for row in rows) + ",{all_factor})"

    def if_earning(formula: str, value: object, otherwise: str, number_format: str) -> tuple[str, object, str]:
        shown = absent if not shared.has_revenue else otherwise if value is None else value
        return f'IF({{rental_price}}*{{rental_days}}>0,{formula},"{absent}")', shown, number_format

    def payback(total: str, flow: str, value: float | None) -> tuple[str, object, str]:
        short = f"SUMPRODUCT(MAX(({{all_{total}}}<0)*({{all_year}}+1)))"  # The last year in the red, counted from 1.
        within = f"{short}-1-INDEX({{all_{total}}},{short})/INDEX({{all_{flow}}},{short}+1)"
        return if_earning(
            f'IF({short}=0,0,IF({short}>{result.option.horizon},"{never}",{within}))', value, never, "0.0"
        )

    nearest = min(result.irr, key=lambda rate: abs(rate - shared.rate), default=None)
    irr = f'"{unfound}"'
    for guess in (-0.9, -0.5, 0.1, *([] if nearest is None else [nearest])):
        irr = f"IFERROR(IRR({{all_net}},{guess:.6f}),{irr})"
    price = f"{{rental_price}}*(1-{{npv}}/((1-{{tax_rate}})*{present('revenue')}))"
    break_even = f'IF(AND({{offset}}<>1,{{tax_rate}}>0),"{seek}",IF({price}<0,"{any_price}",{price}))'
    linear, outlay = shared.loss_offset or not shared.tax_rate, present("investment", "costs", "tax")
    return {
        t("costs.figure.npv"): ("SUM({all_discounted})", result.npv, MONEY),
        t("costs.figure.irr"): if_earning(irr, nearest, unfound, PERCENT),
        t("costs.figure.eav"): ("{npv}/(SUM({all_factor})-1)", result.eav, MONEY),
        t("costs.heading.benefit_cost"): (
            f'IF({outlay}>0,{present("revenue", "salvage")}/{outlay},"{absent}")',
            absent if result.benefit_cost is None else result.benefit_cost,
            "0.000",
        ),
        t("costs.figure.lcc"): (f"{present('investment', 'costs')}-{present('salvage')}", result.lcc, MONEY),
        t("costs.heading.payback"): payback("total", "net", result.payback),
        t("costs.heading.discounted_payback"): payback("cumulative", "discounted", result.discounted_payback),
        t("costs.figure.break_even_price"): if_earning(
            break_even, result.break_even_price if linear else seek, any_price, CENTS
        ),
        t("costs.figure.yearly_cost"): ("{yearly_cost}", result.yearly_cost, MONEY),
        t("costs.figure.yearly_margin"): ("{rental_price}*{rental_days}-{yearly_cost}", result.yearly_margin, MONEY),
    }


def _add_chart(summary: _Sheet, sheets: list[_Sheet], currency: str, t: Language) -> None:
    chart = summary.book.workbook.add_chart({"type": "scatter", "subtype": "straight_with_markers"})
    for sheet, colour in zip(sheets, SERIES, strict=False):
        marker = {"type": "circle", "fill": {"color": colour}, "border": {"none": True}}
        ranges = {"categories": "=" + sheet.refs["all_year"], "values": "=" + sheet.refs["all_cumulative"]}
        chart.add_series({"name": [sheet.sheet.name, 0, 0], **ranges, "line": {"color": colour}, "marker": marker})
    chart.set_title({"name": t("costs.chart.cumulative"), "name_font": {"size": 12}})
    chart.set_x_axis({"name": t("costs.year"), "label_position": "low"})
    chart.set_y_axis({"name": t("costs.book.amounts", currency=currency), "num_format": MONEY})
    chart.set_legend({"position": "bottom"})
    summary.sheet.fit_to_pages(1, 1)
    summary.sheet.insert_chart(summary.row + 1, 0, chart, {"x_scale": 1.5, "y_scale": 1.2})
