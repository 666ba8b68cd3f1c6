"""The life-cycle model as a workbook of live formulas, each with the app's value cached for previews."""

from xlsxwriter.utility import xl_col_to_name

from rbm.exporting.cost_model_option import add_option, add_replacement
from rbm.exporting.cost_model_size import MOST_FORMULAS, formulas
from rbm.exporting.excel import HEADING, TITLE, Book
from rbm.exporting.formula_sheet import CENTS, MONEY, PERCENT, PLAIN, FormulaSheet
from rbm.present.blocks import SERIES
from rbm.present.language import Language
from rbm.study.model import Study
from rbm.study.schema import SETTINGS
from rbm.topics.costs.analysis.lcc import Result, compare
from rbm.topics.costs.analysis.options import Terms
from rbm.topics.costs.analysis.replacement import Replacement, replacements
from rbm.topics.costs.present.answers import failures


def cost_workbook(study: Study, t: Language, notice: str = "") -> bytes:
    """A summary with the shared inputs and the results, and a sheet for each option. The study must have options."""
    if (count := formulas(study)) > MOST_FORMULAS:
        raise ValueError(t("costs.model_too_large", count=count, most=MOST_FORMULAS))
    book, compared = Book(), compare(study)
    summary, shared = FormulaSheet(book, t("costs.book.summary"), {}), compared.terms
    summary.sheet.set_column(1, len(compared.results), 30)
    summary.text(study.setting("title") or t("page.costs.title"), **TITLE)
    summary.text(t("costs.book.note", currency=study.setting("currency")))
    summary.text(notice, bold=True)
    _add_terms(summary, study, shared, t)
    sheets = [add_option(book, study, result, shared, summary.refs, t) for result in compared.results]
    summary.row += 1
    top, columns = summary.row + 1, [_results(result, shared, t) for result in compared.results]
    summary.text(t("costs.results"), *compared.labels(compared.by_name), **HEADING)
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
    summary.put_formula(1, best, compared.ranked[0].label, PLAIN, bold=True)
    summary.text(t("costs.book.best"), bold=True)
    _add_replacements(summary, study, dict(zip(compared.by_name, sheets, strict=True)), t)
    summary.text(t("costs.book.irr_note"))
    if study.setting("charge_failure_losses"):
        summary.text(failures(study, t))
    _add_chart(summary, sheets, study.setting("currency"), t)
    return book.close()


def _add_terms(summary: FormulaSheet, study: Study, shared: Terms, t: Language) -> None:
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
    setting("inflation", shared.inflation, PERCENT)
    summary.single(
        "real_rate",
        t("costs.book.real_rate"),
        shared.real_rate,
        PERCENT,
        "({discount_rate}-{inflation})/(1+{inflation})",
    )
    if study.has("landed_costs"):
        setting("exchange_rate", shared.exchange_rate, CENTS)


def _payback(total: str, flow: str, years: int, never: str) -> str:
    short = f"SUMPRODUCT(MAX(({{all_{total}}}<-1E-9)*({{all_year}}+1)))"  # The last year in the red, counted from 1.
    within = f"{short}-1-INDEX({{all_{total}}},{short})/INDEX({{all_{flow}}},{short}+1)"
    return f'IF({short}=0,0,IF({short}>{years},"{never}",{within}))'


def _irr(rates: tuple[float, ...], shared: Terms, unfound: str) -> tuple[str, float | None]:
    """A formula that tries a few guesses, and the IRR nearest the discount rate, which is its first."""
    nearest = min(rates, key=lambda rate: abs(rate - shared.rate), default=None)
    irr = f'"{unfound}"'
    for guess in (-0.9, -0.5, 0.1, *([] if nearest is None else [nearest])):
        irr = f"IFERROR(IRR({{all_net}},{guess:.6f}),{irr})"
    return irr, nearest


def _last_lowest(values: str, years: str) -> str:
    return f"SUMPRODUCT(MAX(({values}<=MIN({values})+1E-11*MAX(MAX({values}),-MIN({values})))*{years}))"


def _replacing(found: Replacement, shared: Terms, t: Language) -> dict[str, tuple[str, object, str]]:
    never, unfound = t("costs.never"), t("costs.no_irr")
    irr, nearest = _irr(found.irr, shared, unfound)
    payback = _payback("total", "net", len(found.flows) - 1, never)
    return {
        t("costs.figure.extra_investment"): ("-INDEX({all_net},1)", found.extra_investment, MONEY),
        t("costs.figure.extra_payback"): (payback, never if found.payback is None else found.payback, "0.0"),
        t("costs.figure.extra_irr"): (irr, unfound if nearest is None else nearest, PERCENT),
        t("costs.figure.keep_years"): (_last_lowest("{all_waiting}", "{waits}"), found.keep_years, PLAIN),
        **(
            {t("costs.book.flag", name=t("costs.buy_then")): ("{pays}", int(found.buy_then), PLAIN)}
            if shared.has_revenue
            else {}
        ),
    }


def _add_replacements(summary: FormulaSheet, study: Study, sheets: dict[str, FormulaSheet], t: Language) -> None:
    found, shared = replacements(study), compare(study).terms
    if not found:
        return
    summary.row += 1
    summary.text(t("costs.against_keeping"), *(one.buy.label for one in found), **HEADING)
    own = [add_replacement(summary.book, one, sheets[one.keep.name], sheets[one.buy.name], shared, t) for one in found]
    columns = [_replacing(one, shared, t) for one in found]
    for label in columns[0]:
        for column, (sheet, figures) in enumerate(zip(own, columns, strict=True), 1):
            formula, value, number_format = figures[label]
            summary.put_formula(column, formula.format(**sheet.refs), value, number_format)
        summary.text(label)


def _results(result: Result, shared: Terms, t: Language) -> dict[str, tuple[str, object, str]]:
    """Each figure's formula, value and number format, by its label."""
    absent, never, unfound = t("costs.not_applicable"), t("costs.never"), t("costs.no_irr")
    any_price, seek = t("costs.any_price"), t("costs.book.goal_seek")

    def present(*rows: str) -> str:
        return "SUMPRODUCT(" + "+".join(f"{{all_{row}}}" for row in rows) + ",{all_factor})"

    def if_earning(formula: str, value: object, otherwise: str, number_format: str) -> tuple[str, object, str]:
        shown = absent if result.zero_margin_price is None else otherwise if value is None else value
        return f'IF({{rental_price}}*{{given_rental_days}}>0,{formula},"{absent}")', shown, number_format

    def payback(total: str, flow: str, value: float | None) -> tuple[str, object, str]:
        return if_earning(_payback(total, flow, result.option.horizon, never), value, never, "0.0")

    irr, nearest = _irr(result.irr, shared, unfound)
    price = f"{{rental_price}}*(1-{{npv}}/((1-{{tax_rate}})*{present('revenue')}))"
    break_even = f'IF(AND({{offset}}<>1,{{tax_rate}}>0),"{seek}",IF({price}<0,"{any_price}",{price}))'
    linear, outlay = shared.loss_offset or not shared.tax_rate, present("investment", "costs", "tax")
    return {
        t("costs.figure.npv"): ("SUM({all_discounted})", result.npv, MONEY),
        t("costs.figure.irr"): if_earning(irr, nearest, unfound, PERCENT),
        t("costs.figure.eav"): (f"{{npv}}/PV({{real_rate}},{result.option.horizon},-1)", result.eav, MONEY),
        t("costs.heading.benefit_cost"): if_earning(
            f'IF({outlay}>0,{present("revenue", "salvage")}/{outlay},"{absent}")', result.benefit_cost, absent, "0.000"
        ),
        t("costs.figure.lcc"): (f"{present('investment', 'costs')}-{present('salvage')}", result.lcc, MONEY),
        t("costs.heading.payback"): payback("total", "net", result.payback),
        t("costs.heading.discounted_payback"): payback("cumulative", "discounted", result.discounted_payback),
        t("costs.figure.break_even_price"): if_earning(
            break_even, result.break_even_price if linear else seek, any_price, CENTS
        ),
        t("costs.figure.yearly_cost"): ("{yearly_cost}", result.yearly_cost, MONEY),
        t("costs.figure.yearly_margin"): (
            "{rental_price}*{given_rental_days}-{yearly_cost}",
            result.yearly_margin,
            MONEY,
        ),
        t("costs.figure.economic_life"): (_last_lowest("{later_level}", "{later_year}"), result.economic_life, PLAIN),
        t("costs.figure.lowest_yearly_cost"): ("MIN({later_level})", result.lowest_yearly_cost, MONEY),
    }


def _add_chart(summary: FormulaSheet, sheets: list[FormulaSheet], currency: str, t: Language) -> None:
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
